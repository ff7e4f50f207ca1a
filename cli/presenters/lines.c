/* The lines of the report that the presenters share. */
#include "presenters/lines.h"

#include "common/labels.h"
#include "common/numbers.h"

#include <stdio.h>

enum {
    LABELS_A_LINE = 10,
    MOST_LISTED = 1000
};

void report_heading(const char *heading)
{
    printf("%-12s", heading);
}

void report_chosen(const answer *result)
{
    int32_t listed = result->count < MOST_LISTED ? result->count : MOST_LISTED;
    putchar(listed > 0 ? ':' : '.');
    for (int32_t i = 0; i < listed; i++) {
        figure room;
        printf("%s %7s", i % LABELS_A_LINE == 0 ? "\n" : "",
               label_of(result->posed->oracle, result->solution[i], &room));
    }
    putchar('\n');
    if (listed < result->count) {
        printf("\n--json lists the other %d too.\n", result->count - listed);
    }
}
