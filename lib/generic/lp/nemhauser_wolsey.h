/* The two algorithms of Nemhauser and Wolsey (1981), and their parts. */
#ifndef DC_GENERIC_LP_NEMHAUSER_WOLSEY_H
#define DC_GENERIC_LP_NEMHAUSER_WOLSEY_H

#include "engine/method.h"

extern const part greedy_lp_part;
extern const part generated_lp_part;
extern const part lp_fractional_part;
extern const part greedy_order_part;

extern const method constraint_generation_method;
extern const method lp_branch_and_bound_method;

#endif
