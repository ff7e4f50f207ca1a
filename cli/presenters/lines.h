/* The lines of the report that the presenters share. */
#ifndef DCSOLVE_PRESENTERS_LINES_H
#define DCSOLVE_PRESENTERS_LINES_H

#include "answer/answer.h"

/* Starts a line of the report's summary. */
void report_heading(const char *heading);

/* An answer's figures. A planner's are rounded, but a value and a bound that differ never look the
   same, and the bound and the gap stay true. */
figure value_figure(const answer *result);
figure bound_figure(const answer *result);
figure gap_figure(const answer *result);

/* Ends a sentence with the labels of the chosen elements. */
void report_chosen(const answer *result);

enum {
    LONGEST_TABLE = 30, /* with more chosen elements than this, */
    SHORT_TABLE = 20    /* only so many get a row of their own */
};

#endif
