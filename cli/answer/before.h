/* The existing sites alone. */
#ifndef DCSOLVE_ANSWER_BEFORE_H
#define DCSOLVE_ANSWER_BEFORE_H

#include "answer/answer.h"

/* With capacities it takes a search to value them, and to say why they fall short. Makes its
   solver, or gives null if no search is needed. The caller frees it, whatever the outcome. */
outcome before_create(const answer *result, dc_solver **out);

/* Takes what that solver, which may be null, has found. */
outcome before_collect(const dc_solver *solver, answer *result);

#endif
