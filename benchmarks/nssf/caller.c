/* Reads a count, then that many lines of IMSI and APN (- for none). Selects for each, and then
 * prints a line for each: microseconds, plane, SPGW-U. Repeats until its input ends. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include <slicewright_mme.h>

enum { MOST = 1000 };

static struct {
    char imsi[16], apn[101];
    double microseconds;
    slicewright_mme_gateways chosen;
} calls[MOST];

static double now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static int failure(void)
{
    fprintf(stderr, "%s\n", slicewright_mme_reason());
    return 1;
}

int main(int argc, char **argv)
{
    slicewright_mme_options options = {.target = argc > 1 ? argv[1] : NULL, .deadline_ms = 10000};
    slicewright_mme *bridge;
    int count;
    if (slicewright_mme_start(&options, sizeof options, &bridge) != SLICEWRIGHT_MME_OK)
        return failure();
    while (scanf("%d", &count) == 1 && count <= MOST) {
        for (int i = 0; i < count; i++)
            if (scanf("%15s %100s", calls[i].imsi, calls[i].apn) != 2)
                return 2;
        for (int i = 0; i < count; i++) {
            const char *apn = strcmp(calls[i].apn, "-") ? calls[i].apn : NULL;
            double began = now_us();
            if (slicewright_mme_select(bridge, calls[i].imsi, apn, &calls[i].chosen,
                                       sizeof calls[i].chosen) != SLICEWRIGHT_MME_OK)
                return failure();
            calls[i].microseconds = now_us() - began;
        }
        for (int i = 0; i < count; i++)
            printf("%.1f %s %s\n", calls[i].microseconds, calls[i].chosen.plane, calls[i].chosen.spgwu);
        fflush(stdout);
    }
    slicewright_mme_close(bridge);
    return 0;
}
