/* Linked into a copy of dcsolve, this applies DC_TUNING, such as "dive_nodes=16", as it starts. */
#include "tunings.h"

#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void tune_from_environment(void)
{
    const char *list = getenv("DC_TUNING");
    if (list != NULL && !tune(list)) {
        (void)fprintf(stderr, "DC_TUNING must list NAME=NUMBER from lib/core/tuning.def\n");
        _Exit(2);
    }
}
