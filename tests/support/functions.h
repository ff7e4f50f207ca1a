/* Seeded random submodular functions, as tables. */
#ifndef DC_TESTS_SUPPORT_FUNCTIONS_H
#define DC_TESTS_SUPPORT_FUNCTIONS_H

#include "referee.h"

/* Fills a trial with a function of up to `most_n` elements, a sense and rules: sums of cuts,
   covers, concave terms and a linear one, with ties, negative values, and scales from 1e-9 to 1e12.
   Returns whether every value is whole. */
bool random_trial(trial *task, int32_t seed, int32_t most_n);

/* The same, but nondecreasing (when maximising). */
bool random_monotone_trial(trial *task, int32_t seed, int32_t most_n);

/* A quadratic cost partition function of exactly n elements that needs some search; no rules. */
void hard_trial(trial *task, int32_t seed, int32_t n);

#endif
