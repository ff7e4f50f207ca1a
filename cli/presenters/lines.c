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

static bool is_planners(const dc_oracle *oracle)
{
    return dc_places_client_count(oracle) >= 0;
}

proof_figures figures_of(const dc_oracle *oracle, double value, double bound)
{
    double gap = fabs(value - bound);
    if (!is_planners(oracle)) {
        return (proof_figures){readable(value), readable(bound), readable(gap)};
    }
    int digits = digits_apart(value, bound);
    bool is_upper = dc_oracle_sense(oracle) == DC_MAXIMIZE;
    return (proof_figures){amount_to(value, digits, round),
                           amount_to(bound, digits,
                                     gap == 0   ? round
                                     : is_upper ? ceil
                                                : floor),
                           amount_to(gap, 3, ceil)};
}

figure value_figure(const dc_oracle *oracle, double number)
{
    return is_planners(oracle) ? amount(number) : readable(number);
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
