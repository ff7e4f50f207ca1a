/* The lines of the report that the presenters share. */
#ifndef DCSOLVE_PRESENTERS_LINES_H
#define DCSOLVE_PRESENTERS_LINES_H

#include "answer/answer.h"

/* Starts a line of the report's summary. */
void report_heading(const char *heading);

typedef struct proof_figures {
    figure value;
    figure bound;
    figure gap;
} proof_figures;

/* A planner's figures are rounded, but a value and a bound that differ never look the same, and
   the bound and the gap stay true. Other problems keep the digits of a published optimum. */
proof_figures figures_of(const dc_oracle *oracle, double value, double bound);

/* Any other number in the value's unit. */
figure value_figure(const dc_oracle *oracle, double number);

/* Ends a sentence with the labels of the chosen elements. */
void report_chosen(const answer *result);

enum {
    LONGEST_TABLE = 30, /* with more chosen elements than this, */
    SHORT_TABLE = 20    /* only so many get a row of their own */
};

#endif
