/* Changes to the library's table of tuning constants. An oracle must be made and freed under one.
 */
#ifndef DC_TESTS_SUPPORT_TUNINGS_H
#define DC_TESTS_SUPPORT_TUNINGS_H

#include "core/random.h"
#include "core/tuning.h"

#include <stdbool.h>

void restore_tuning(void);

/* Lowers each size threshold, or with a random source about half of them, and restores the rest. */
void lower_thresholds(random_source *random);

/* Sets entries from a list such as "dive_nodes=16,work_between_polls=0". False for a wrong one. */
bool tune(const char *list);

#endif
