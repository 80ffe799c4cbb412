/* A plain C user of the library, driven by one command a line on standard input.
 * Each reply is one line of tab-separated fields: status, milliseconds taken, reason, details. */
#define _GNU_SOURCE
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <slicewright_mme.h>

enum { THREADS = 4, CALLS = 50 };

static slicewright_mme *bridge;
static slicewright_mme_options options;
static slicewright_mme_gateways gateways;
static char details[4096];

#define DETAIL(...) sprintf(details + strlen(details), __VA_ARGS__)

static double now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int ask(const char *imsi, const char *apn)
{
    memset(&gateways, 'x', sizeof gateways);
    int status = slicewright_mme_select(bridge, imsi, apn, &gateways, sizeof gateways);
    DETAIL("\t%s\t%s\t%s\t%s\t%s\t%llu\t%llu", gateways.service, gateways.plane, gateways.replica,
           gateways.spgwc, gateways.spgwu, (unsigned long long)gateways.uprate_bps,
           (unsigned long long)gateways.downrate_bps);
    return status;
}

/* Counts right answers. Every thread has its own plane, and a bad IMSI for its reason to name. */
static void *ask_often(void *number)
{
    static const char *const endings[] = {"11", "12", "23", "24"};
    static const char *const planes[] = {"video1", "video2", "web1", "web2"};
    long thread = (long)number, right = 0;
    slicewright_mme *own = NULL;
    if (!bridge)
        slicewright_mme_start(&options, sizeof options, &own);
    slicewright_mme *used = bridge ? bridge : own;
    for (int call = 0; call < CALLS; call++) {
        char imsi[32];
        slicewright_mme_gateways got;
        sprintf(imsi, "00101777%05d%s", call, endings[thread]);
        right += slicewright_mme_select(used, imsi, NULL, &got, sizeof got) == SLICEWRIGHT_MME_OK &&
                 strcmp(got.plane, planes[thread]) == 0 &&
                 slicewright_mme_release(used, imsi, NULL) == SLICEWRIGHT_MME_OK &&
                 slicewright_mme_release(used, planes[thread], NULL) == SLICEWRIGHT_MME_BAD_ARGUMENT &&
                 strstr(slicewright_mme_reason(), planes[thread]);
    }
    slicewright_mme_close(own);
    return (void *)right;
}

static void in_threads(void)
{
    pthread_t threads[THREADS];
    for (long thread = 0; thread < THREADS; thread++)
        pthread_create(&threads[thread], NULL, ask_often, (void *)thread);
    for (int thread = 0; thread < THREADS; thread++) {
        void *right;
        pthread_join(threads[thread], &right);
        DETAIL("\t%ld", (long)right);
    }
}

static void misuse(void)
{
    const char *imsi = "001010000000011";
    slicewright_mme *other;
    struct { slicewright_mme_options known; long added; } newer = {options, 1};
    DETAIL("\t%d", slicewright_mme_start(NULL, sizeof options, &other));
    DETAIL("\t%d", slicewright_mme_start(&options, sizeof options, NULL));
    DETAIL("\t%d", slicewright_mme_start(&options, sizeof(void *), &other));
    DETAIL("\t%d", slicewright_mme_start(&newer.known, sizeof newer, &other));
    DETAIL("\t%d", slicewright_mme_select(bridge, NULL, NULL, &gateways, sizeof gateways));
    DETAIL("\t%d", slicewright_mme_select(bridge, imsi, NULL, NULL, sizeof gateways));
    DETAIL("\t%d", slicewright_mme_select(bridge, imsi, NULL, &gateways, sizeof(void *)));
    DETAIL("\t%d", slicewright_mme_release(bridge, NULL, NULL));
}

static void describe_process(void)
{
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0)
            DETAIL("\t%d=%p,%d", number, (void *)action.sa_handler, sigismember(&mask, number));
    }
    DETAIL("\t%s", setlocale(LC_ALL, NULL));
}

/* SIGUSR1 ends the process if any of the library's threads accepts it. */
static int wait_for_own_signal(void)
{
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &wanted, NULL);
    kill(getpid(), SIGUSR1);
    return sigwaitinfo(&wanted, NULL);
}

static int in_child(void)
{
    int ending;
    if (fork() == 0) {
        int status = ask("001010000000011", NULL);
        slicewright_mme_close(bridge);
        _exit(status == slicewright_mme_start(&options, sizeof options, &bridge) ? -status : 0);
    }
    wait(&ending);
    return -WEXITSTATUS(ending);
}

static int run(const char *command, const char *first, const char *second)
{
#define IS(name) (strcmp(command, name) == 0)
    if (IS("start")) return slicewright_mme_start(&options, sizeof options, &bridge);
    if (IS("select")) return ask(first, second);
    if (IS("release")) return slicewright_mme_release(bridge, first, second);
    if (IS("signal")) return wait_for_own_signal();
    if (IS("fork")) return in_child();
    if (IS("close")) slicewright_mme_close(bridge), bridge = NULL;
    else if (IS("threads")) in_threads();
    else if (IS("misuse")) misuse();
    else if (IS("process")) describe_process();
    else abort();
    return SLICEWRIGHT_MME_OK;
}

static void on_signal(int number) { (void)number; }

int main(int count, char **arguments)
{
    char line[4096];
    if (count != 3)
        return 2;
    options.target = arguments[1];
    options.deadline_ms = atoi(arguments[2]);
    signal(SIGINT, SIG_DFL);
    signal(SIGHUP, on_signal);
    while (fgets(line, sizeof line, stdin)) {
        char *command = strtok(line, "\t\n"), *first = strtok(NULL, "\t\n"), *second = strtok(NULL, "\t\n");
        details[0] = '\0';
        double began = now_ms();
        int status = run(command, first, second);
        printf("%d\t%.3f\t%s%s\n", status, now_ms() - began, slicewright_mme_reason(), details);
        fflush(stdout);
    }
    return 0;
}
