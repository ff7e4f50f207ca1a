/* The lines of the report that the presenters share. */
#ifndef DCSOLVE_PRESENTERS_LINES_H
#define DCSOLVE_PRESENTERS_LINES_H

#include "answer/answer.h"

/* Starts a line of the report's summary. */
void report_heading(const char *heading);

/* Ends a sentence with the labels of the chosen elements. */
void report_chosen(const answer *result);

enum {
    LONGEST_TABLE = 30, /* with more chosen elements than this, */
    SHORT_TABLE = 20    /* only so many get a row of their own */
};

#endif
