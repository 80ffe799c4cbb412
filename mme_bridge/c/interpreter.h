/* Python, looked up at run time.
 *
 * The library is not linked with libpython. Inside a Python process it has to use that process's
 * interpreter, which may be part of the executable, and not bring a second one.
 */
#ifndef INTERPRETER_H
#define INTERPRETER_H

#include <Python.h>
#include <stdbool.h>

#define PYTHON_FUNCTIONS(X)                                                                        \
    X(PyArg_ParseTuple) X(PyConfig_Clear) X(PyConfig_InitIsolatedConfig)                           \
    X(PyConfig_SetBytesString) X(PyErr_Clear) X(PyErr_Fetch) X(PyEval_SaveThread)                  \
    X(PyGILState_Ensure) X(PyGILState_Release) X(PyImport_ImportModule) X(PyObject_CallMethod)     \
    X(PyObject_Str) X(PyPreConfig_InitIsolatedConfig) X(PyRun_SimpleStringFlags)                   \
    X(PyStatus_Exception) X(PyUnicode_AsUTF8) X(Py_DecRef) X(Py_GetVersion) X(Py_IncRef)           \
    X(Py_InitializeFromConfig) X(Py_IsInitialized) X(Py_PreInitialize)

#define AS_MEMBER(name) __typeof__(name) *name;
extern struct python_functions {
    PYTHON_FUNCTIONS(AS_MEMBER)
} py;

/* Makes `py` usable from any thread. Returns NULL, or why that cannot be done. */
const char *interpreter_start(void);

/* True in the child of a process whose interpreter this library started. */
bool interpreter_lost_in_fork(void);

#endif
