/* A presenter for each kind of problem. Each is defined in a file of this folder, and choice.c
   lists it. */
#ifndef DCSOLVE_PRESENTERS_KINDS_H
#define DCSOLVE_PRESENTERS_KINDS_H

#include "answer/answer.h"

extern const presenter location_presenter;
extern const presenter max_cut_presenter;
extern const presenter permutation_presenter;
extern const presenter planner_presenter;
extern const presenter qubo_presenter;
extern const presenter tree_presenter;
extern const presenter selection_presenter;
extern const presenter set_cover_presenter;
extern const presenter set_partition_presenter;
extern const presenter tour_presenter;

#endif
