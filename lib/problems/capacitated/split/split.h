/* Split demand: a set of sites costs its fixed costs plus a minimum-cost flow. Without least loads
   that is supermodular (Nemhauser, Wolsey and Fisher, 1978). */
#ifndef DC_CAPACITATED_SPLIT_SPLIT_H
#define DC_CAPACITATED_SPLIT_SPLIT_H

#include "engine/method.h"
#include "problems/capacitated/capacitated.h"

extern const cursor_ops flow_cursor_ops;
extern const part split_lagrangean_part;

dc_status split_create(const capacitated_input *input, dc_oracle **out);

#endif
