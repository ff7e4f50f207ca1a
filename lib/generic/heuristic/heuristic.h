/* Heuristics that need only an oracle. Each offers its solution, and proves what
   bound it can for the instance at hand. */
#ifndef DC_GENERIC_HEURISTIC_HEURISTIC_H
#define DC_GENERIC_HEURISTIC_HEURISTIC_H

#include "engine/method.h"

extern const part greedy_part;
extern const part lazy_greedy_part;
extern const part cost_benefit_greedy_part;
extern const part enumeration_greedy_part;
extern const part double_greedy_part;
extern const part interchange_part;

/* Lazy greedy, once at the root, so that an exact search is never behind it for long. */
extern const part greedy_floor_part;

/* For exact searches: greedy at the root, and one interchange once the search has grown costly. */
extern const part initial_solution_part;

#endif
