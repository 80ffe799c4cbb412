/* Slicewright's MME bridge: asks the NSSF which gateways serve a subscriber.
 *
 * Compile and link with `pkg-config --cflags --libs slicewright-mme`.
 *
 * Any thread may call any function at any time, except on a bridge that is being closed.
 * None may be called from a signal handler. Later releases only add functions, status codes
 * and members at the end of the structs, which is why the calls take the structs' sizes.
 */
#ifndef SLICEWRIGHT_MME_H
#define SLICEWRIGHT_MME_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Compare with SLICEWRIGHT_MME_OK. No call returns 0, so a zeroed variable is never a success. */
typedef enum slicewright_mme_status {
    SLICEWRIGHT_MME_OK = 1,

    /* Failures, -1 to -99: the NSSF decided nothing. Use the MME's configured gateway. */
    SLICEWRIGHT_MME_BAD_ARGUMENT = -1, /* a malformed IMSI, APN or option, or a missing pointer */
    SLICEWRIGHT_MME_NOT_STARTED = -2,  /* the bridge is NULL */
    SLICEWRIGHT_MME_START_FAILED = -3, /* Python or the bridge's Python half cannot be loaded */
    SLICEWRIGHT_MME_UNREACHABLE = -4,  /* no connection to the NSSF, or TLS failed */
    SLICEWRIGHT_MME_TIMEOUT = -5,      /* no reply within the deadline */
    SLICEWRIGHT_MME_NOT_READY = -6,    /* the NSSF has no slice table yet */
    SLICEWRIGHT_MME_BAD_REPLY = -7,    /* the peer answered with an error or an unusable reply */
    SLICEWRIGHT_MME_FORKED = -8,       /* started before fork(), and called in the child */
    SLICEWRIGHT_MME_INTERNAL = -9,     /* a fault in the bridge itself */

    /* Refusals, -100 and below: the NSSF said no. */
    SLICEWRIGHT_MME_REFUSED = -100,            /* for a cause that has no code of its own */
    SLICEWRIGHT_MME_UNKNOWN_SUBSCRIBER = -101, /* nothing gives the IMSI a service */
    SLICEWRIGHT_MME_NOT_SUBSCRIBED = -102,     /* the APN is that of a service the IMSI lacks */
    SLICEWRIGHT_MME_NO_GATEWAY = -103,         /* the service has no usable gateway at present */
    SLICEWRIGHT_MME_SERVICE_FULL = -104        /* the service has reached its limit of sessions */
} slicewright_mme_status;

#define SLICEWRIGHT_MME_IS_REFUSAL(status) ((status) <= SLICEWRIGHT_MME_REFUSED)

typedef struct slicewright_mme slicewright_mme;

/* Start from all zeros; only `target` is required. The strings are not used after the start. */
typedef struct slicewright_mme_options {
    const char *target;          /* HOST:PORT, [IPV6]:PORT, unix:PATH or ipv4:ADDR:PORT,ADDR:PORT */
    uint32_t deadline_ms;        /* for each select and release; 0 means 50 */
    uint32_t connect_ms;         /* how long the start may wait for a silent NSSF; 0 means 1000 */
    const char *tls_ca_file;     /* PEM; turns TLS on */
    const char *tls_cert_file;   /* PEM; with tls_key_file, the MME's identity for mutual TLS */
    const char *tls_key_file;    /* PEM, without a passphrase */
    const char *tls_server_name; /* the name in the NSSF's certificate, if not the target's host */
} slicewright_mme_options;

/* Every string ends with a NUL. */
typedef struct slicewright_mme_gateways {
    uint64_t uprate_bps; /* the UE's rates, in bit/s */
    uint64_t downrate_bps;
    char spgwc[64]; /* IP addresses, as inet_pton() reads them */
    char spgwu[64];
    char service[256];
    char plane[256];
    char replica[256];
} slicewright_mme_gateways;

/* Loads Python, unless the process runs it already, and connects. This is the one slow call:
 * make it at start-up, after any fork(). It succeeds without the NSSF too, and connects later.
 * Signal handlers, the signal mask and the locale stay as found. On failure *bridge is NULL. */
slicewright_mme_status slicewright_mme_start(const slicewright_mme_options *options,
                                             size_t options_size, slicewright_mme **bridge);

/* Has the NSSF choose and record a UE's gateways. `imsi` is its digits, leading zeros included.
 * `apn` is dotted text, or NULL. Unless the result is OK, *gateways is all zeros. */
slicewright_mme_status slicewright_mme_select(slicewright_mme *bridge, const char *imsi,
                                              const char *apn, slicewright_mme_gateways *gateways,
                                              size_t gateways_size);

/* Has the NSSF forget the UE's assignment for `apn`, or with NULL all of them. OK if it had none. */
slicewright_mme_status slicewright_mme_release(slicewright_mme *bridge, const char *imsi,
                                               const char *apn);

/* Disconnects and frees the bridge, which may be NULL. Python stays loaded for the next start. */
void slicewright_mme_close(slicewright_mme *bridge);

/* Why this thread's last start, select or release ended as it did, in UTF-8, for the log.
 * Never NULL; valid until the thread's next call. */
const char *slicewright_mme_reason(void);

#ifdef __cplusplus
}
#endif

#endif
