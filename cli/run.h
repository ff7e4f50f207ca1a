/* The search, from its start or a checkpoint to its stop. */
#ifndef DCSOLVE_RUN_H
#define DCSOLVE_RUN_H

#include "answer/answer.h"
#include "common/errors.h"
#include "input/arguments.h"

#include <dc/dc.h>

#include <stdbool.h>

/* Solves until the solver stops or Ctrl-C is pressed. */
outcome run_solver(const arguments *asked, const problem *posed);

/* Adds the answers to the further questions, in the time that the solver has left over. */
outcome run_questions(const arguments *asked, answer *result);

/* Does nothing without --checkpoint. */
outcome save_checkpoint(const arguments *asked, dc_solver *solver);

/* SIGINT and SIGTERM stop the search, and with `ends_waits` the wait for a pipe's reader. */
void catch_signals(bool ends_waits);

#endif
