#include "interpreter.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

/* Written by build.py: PYTHON_EXECUTABLE, PYTHON_LIBRARY and PYTHON_BOOTSTRAP. */
#include "installation.h"

#define QUOTED(text) #text
#define SERIES(major, minor) QUOTED(major) "." QUOTED(minor) "."
#define PYTHON_SERIES SERIES(PY_MAJOR_VERSION, PY_MINOR_VERSION)

struct python_functions py;

static char problem[1024];
static _Atomic pid_t embedding_process;

static bool fail(const char *what, const char *cause)
{
    snprintf(problem, sizeof problem, "%s: %s", what, cause ? cause : "no cause given");
    return false;
}

static bool find_functions(void)
{
    /* RTLD_GLOBAL, because extension modules expect to find Python's symbols in the process. */
    if (!dlsym(RTLD_DEFAULT, "Py_IsInitialized") && !dlopen(PYTHON_LIBRARY, RTLD_NOW | RTLD_GLOBAL))
        return fail("cannot load Python's shared library", dlerror());
#define LOOK_UP(name)                                                                              \
    if (!(py.name = dlsym(RTLD_DEFAULT, #name)))                                                   \
        return fail("this process's Python lacks a function", #name);
    PYTHON_FUNCTIONS(LOOK_UP)
    return true;
}

/* The isolated configuration reads no environment variable and leaves locale and stdio alone.
 * Naming the executable keeps Python from searching PATH, and brings in its virtual environment. */
static PyStatus initialize(void)
{
    PyPreConfig preconfig;
    py.PyPreConfig_InitIsolatedConfig(&preconfig);
    preconfig.utf8_mode = 1;
    PyStatus status = py.Py_PreInitialize(&preconfig);
    if (py.PyStatus_Exception(status))
        return status;

    PyConfig config;
    py.PyConfig_InitIsolatedConfig(&config);
    status = py.PyConfig_SetBytesString(&config, &config.program_name, PYTHON_EXECUTABLE);
    if (!py.PyStatus_Exception(status))
        status = py.Py_InitializeFromConfig(&config);
    py.PyConfig_Clear(&config);
    return status;
}

static bool embed(void)
{
    if (strncmp(py.Py_GetVersion(), PYTHON_SERIES, strlen(PYTHON_SERIES)) != 0)
        return fail("built for Python " PYTHON_SERIES "x, but the process has", py.Py_GetVersion());
    if (access(PYTHON_EXECUTABLE, F_OK) != 0)
        return fail("the bridge must be built again, as its Python is gone", PYTHON_EXECUTABLE);

    struct sigaction on_interrupt;
    sigaction(SIGINT, NULL, &on_interrupt);
    embedding_process = getpid();
    PyStatus status = initialize();
    if (py.PyStatus_Exception(status))
        return fail("cannot start " PYTHON_EXECUTABLE, status.err_msg);

    /* The first import of `signal` takes SIGINT whatever the configuration says: get it over with. */
    int failed = py.PyRun_SimpleStringFlags("import signal\n" PYTHON_BOOTSTRAP, NULL);
    sigaction(SIGINT, &on_interrupt, NULL);
    py.PyEval_SaveThread();
    return !failed || fail("cannot prepare " PYTHON_EXECUTABLE, "see standard error");
}

static void start_once(void)
{
    if (find_functions() && !py.Py_IsInitialized())
        embed();
}

const char *interpreter_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_once);
    return problem[0] ? problem : NULL;
}

bool interpreter_lost_in_fork(void)
{
    return embedding_process && embedding_process != getpid();
}
