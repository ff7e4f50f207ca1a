/* libdc chooses the best subset under diminishing returns, and proves how good the choice is.

   Elements count from 0. Constructors copy their input, and write null to `out` when they fail.
   Handles may be freed in any order, and freeing null does nothing. One thread at a time may use a
   handle. docs/c-api.md has the rules in full. */
#ifndef DC_DC_H
#define DC_DC_H

#include <dc/assignment.h>
#include <dc/bounder.h>
#include <dc/box.h>
#include <dc/brancher.h>
#include <dc/capacitated.h>
#include <dc/checkpoint.h>
#include <dc/covering.h>
#include <dc/file.h>
#include <dc/host.h>
#include <dc/interval.h>
#include <dc/leveling.h>
#include <dc/location.h>
#include <dc/logdet.h>
#include <dc/matrix.h>
#include <dc/options.h>
#include <dc/oracle.h>
#include <dc/places.h>
#include <dc/plan.h>
#include <dc/quadratic.h>
#include <dc/reader.h>
#include <dc/reducer.h>
#include <dc/selection.h>
#include <dc/solver.h>
#include <dc/status.h>
#include <dc/study.h>
#include <dc/tour.h>
#include <dc/tree.h>

#endif
