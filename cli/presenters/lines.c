/* The lines of the report that the presenters share. */
#include "presenters/lines.h"

#include "common/labels.h"
#include "common/numbers.h"

#include <math.h>
#include <stdio.h>

enum {
    LABELS_A_LINE = 10,
    MOST_LISTED = 1000
};

void report_heading(const char *heading)
{
    printf("%-12s", heading);
}

static bool is_planners(const answer *result)
{
    return dc_places_client_count(result->posed->oracle) >= 0;
}

static int answer_digits(const answer *result)
{
    return result->gap > 0 ? digits_apart(result->value, result->bound) : PLANNER_DIGITS;
}

figure value_figure(const answer *result)
{
    return is_planners(result) ? amount_to(result->value, answer_digits(result), round)
                               : readable(result->value);
}

figure bound_figure(const answer *result)
{
    if (!is_planners(result)) {
        return readable(result->bound);
    }
    bool is_upper = dc_oracle_sense(result->posed->oracle) == DC_MAXIMIZE;
    return result->gap == 0
               ? value_figure(result)
               : amount_to(result->bound, answer_digits(result), is_upper ? ceil : floor);
}

figure gap_figure(const answer *result)
{
    return is_planners(result) ? amount_to(result->gap, 3, ceil) : readable(result->gap);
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
