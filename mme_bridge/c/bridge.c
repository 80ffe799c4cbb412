/* The entry points. Each checks its pointers, calls session.py and copies the outcome out. */
#include "interpreter.h"

#include <pthread.h>
#include <signal.h>

#pragma GCC visibility push(default)
#include "slicewright_mme.h"
#pragma GCC visibility pop

struct slicewright_mme {
    PyObject *session;
    pid_t process;
};

static _Thread_local char reason[1024];

static const char FORKED[] = "the bridge was started before fork(); start it only in the child";

static slicewright_mme_status explained(int status, const char *why)
{
    snprintf(reason, sizeof reason, "%s", why);
    return status;
}

static slicewright_mme_status explained_by_exception(int status)
{
    PyObject *type, *error, *traceback;
    py.PyErr_Fetch(&type, &error, &traceback);
    PyObject *text = error ? py.PyObject_Str(error) : NULL;
    const char *cause = text ? py.PyUnicode_AsUTF8(text) : NULL;
    snprintf(reason, sizeof reason, "the bridge's Python half raised %s: %s",
             type ? ((PyTypeObject *)type)->tp_name : "an error", cause ? cause : "");
    py.PyErr_Clear();
    py.Py_DecRef(text);
    py.Py_DecRef(type);
    py.Py_DecRef(error);
    py.Py_DecRef(traceback);
    return status;
}

typedef struct {
    int cancellation;
    PyGILState_STATE lock;
} visit;

/* A thread cancelled inside Python would take the interpreter's lock with it. */
static visit enter_python(void)
{
    visit entered;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &entered.cancellation);
    entered.lock = py.PyGILState_Ensure();
    return entered;
}

static void leave_python(visit entered)
{
    py.PyGILState_Release(entered.lock);
    pthread_setcancelstate(entered.cancellation, NULL);
}

/* Consumes what a call returned: (status, reason, value), or NULL after an exception.
 * With OK, and only then, the caller owns a reference to *value. */
static slicewright_mme_status unpack(PyObject *outcome, PyObject **value)
{
    int status;
    const char *why;
    if (outcome && py.PyArg_ParseTuple(outcome, "isO", &status, &why, value))
        explained(status, why);
    else
        status = explained_by_exception(SLICEWRIGHT_MME_INTERNAL);
    if (status == SLICEWRIGHT_MME_OK)
        py.Py_IncRef(*value);
    py.Py_DecRef(outcome);
    return status;
}

static slicewright_mme_status open_session(const slicewright_mme_options *options, PyObject **session)
{
    const char *problem = interpreter_start();
    if (problem)
        return explained(SLICEWRIGHT_MME_START_FAILED, problem);

    slicewright_mme_status status;
    visit entered = enter_python();
    PyObject *module = py.PyImport_ImportModule("mme_bridge.session");
    if (module)
        status = unpack(py.PyObject_CallMethod(module, "start", "yIIyyyy", options->target,
                                               options->deadline_ms ? options->deadline_ms : 50,
                                               options->connect_ms ? options->connect_ms : 1000,
                                               options->tls_ca_file, options->tls_cert_file,
                                               options->tls_key_file, options->tls_server_name),
                        session);
    else
        status = explained_by_exception(SLICEWRIGHT_MME_START_FAILED);
    py.Py_DecRef(module);
    leave_python(entered);
    return status;
}

/* gRPC's threads inherit the mask, and so never receive a signal that is meant for the MME. */
static slicewright_mme_status open_session_undisturbed(const slicewright_mme_options *options,
                                                       PyObject **session)
{
    sigset_t blocked, found;
    int cancellation;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGILL);
    sigdelset(&blocked, SIGSEGV);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_sigmask(SIG_BLOCK, &blocked, &found);
    slicewright_mme_status status = open_session(options, session);
    pthread_sigmask(SIG_SETMASK, &found, NULL);
    pthread_setcancelstate(cancellation, NULL);
    return status;
}

slicewright_mme_status slicewright_mme_start(const slicewright_mme_options *options,
                                             size_t options_size, slicewright_mme **bridge)
{
    if (bridge)
        *bridge = NULL;
    if (!bridge || !options)
        return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "options and bridge must not be NULL");
    if (options_size < sizeof *options)
        return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "options_size must be the size of *options");
    /* To ignore an option of a later release might be to ignore a security setting. */
    for (size_t at = sizeof *options; at < options_size; at++)
        if (((const char *)options)[at])
            return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "an option needs a newer bridge library");
    if (interpreter_lost_in_fork())
        return explained(SLICEWRIGHT_MME_FORKED, FORKED);

    slicewright_mme *started = malloc(sizeof *started);
    if (!started)
        return explained(SLICEWRIGHT_MME_START_FAILED, "out of memory");
    started->process = getpid();
    slicewright_mme_status status = open_session_undisturbed(options, &started->session);
    if (status == SLICEWRIGHT_MME_OK)
        *bridge = started;
    else
        free(started);
    return status;
}

#define COPIED_WHOLE(member, text) ((size_t)snprintf(member, sizeof member, "%s", text) < sizeof member)

static slicewright_mme_status copy_gateways(PyObject *value, slicewright_mme_gateways *gateways)
{
    unsigned long long uprate, downrate;
    const char *spgwc, *spgwu, *service, *plane, *replica;
    if (!py.PyArg_ParseTuple(value, "KKsssss", &uprate, &downrate, &spgwc, &spgwu, &service, &plane,
                             &replica))
        return explained_by_exception(SLICEWRIGHT_MME_BAD_REPLY);

    slicewright_mme_gateways copy = {.uprate_bps = uprate, .downrate_bps = downrate};
    if (!(COPIED_WHOLE(copy.spgwc, spgwc) && COPIED_WHOLE(copy.spgwu, spgwu) &&
          COPIED_WHOLE(copy.service, service) && COPIED_WHOLE(copy.plane, plane) &&
          COPIED_WHOLE(copy.replica, replica)))
        return explained(SLICEWRIGHT_MME_BAD_REPLY, "a name in the NSSF's reply is too long");
    *gateways = copy;
    return SLICEWRIGHT_MME_OK;
}

static slicewright_mme_status ask(slicewright_mme *bridge, const char *method, const char *imsi,
                                  const char *apn, slicewright_mme_gateways *gateways)
{
    if (!bridge)
        return explained(SLICEWRIGHT_MME_NOT_STARTED, "the bridge is not started");
    /* The child has neither gRPC's threads nor, perhaps, anyone to release Python's lock. */
    if (bridge->process != getpid())
        return explained(SLICEWRIGHT_MME_FORKED, FORKED);
    if (!imsi)
        return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "imsi must not be NULL");

    PyObject *value;
    visit entered = enter_python();
    slicewright_mme_status status =
        unpack(py.PyObject_CallMethod(bridge->session, method, "yy", imsi, apn ? apn : ""), &value);
    if (status == SLICEWRIGHT_MME_OK) {
        if (gateways)
            status = copy_gateways(value, gateways);
        py.Py_DecRef(value);
    }
    leave_python(entered);
    return status;
}

slicewright_mme_status slicewright_mme_select(slicewright_mme *bridge, const char *imsi,
                                              const char *apn, slicewright_mme_gateways *gateways,
                                              size_t gateways_size)
{
    if (!gateways)
        return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "gateways must not be NULL");
    memset(gateways, 0, gateways_size);
    if (gateways_size < sizeof *gateways)
        return explained(SLICEWRIGHT_MME_BAD_ARGUMENT, "gateways_size must be the size of *gateways");
    return ask(bridge, "select", imsi, apn, gateways);
}

slicewright_mme_status slicewright_mme_release(slicewright_mme *bridge, const char *imsi,
                                               const char *apn)
{
    return ask(bridge, "release", imsi, apn, NULL);
}

void slicewright_mme_close(slicewright_mme *bridge)
{
    if (bridge && bridge->process == getpid()) {
        visit entered = enter_python();
        py.Py_DecRef(py.PyObject_CallMethod(bridge->session, "close", NULL));
        py.PyErr_Clear();
        py.Py_DecRef(bridge->session);
        leave_python(entered);
    }
    free(bridge);
}

const char *slicewright_mme_reason(void)
{
    return reason;
}
