/* The search, from its start or a checkpoint to its stop. */
#ifndef DCSOLVE_RUN_H
#define DCSOLVE_RUN_H

#include "common/errors.h"
#include "input/arguments.h"

#include <dc/dc.h>

#include <stdbool.h>

/* Solves until the solver stops or Ctrl-C is pressed. */
outcome run_solver(const arguments *asked, dc_solver *solver);

/* Does nothing without --checkpoint. */
outcome save_checkpoint(const arguments *asked, dc_solver *solver);

/* SIGINT and SIGTERM stop the search, and with `ends_waits` the wait for a pipe's reader. */
void catch_signals(bool ends_waits);

#endif
