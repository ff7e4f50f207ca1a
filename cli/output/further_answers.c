/* A table in the report and a list in the JSON, for each question that was asked. */
#include "output/further_answers.h"

#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "presenters/lines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED = 8,      /* elements in a row */
    MOST_REVERSALS = 10, /* of each side, once the what-if table is too long */
    FIGURE_WIDTH = 16
};

static bool lists(const int32_t *items, int32_t count, int32_t element)
{
    for (int32_t i = 0; i < count; i++) {
        if (items[i] == element) {
            return true;
        }
    }
    return false;
}

static bool is_chosen(const answer *result, int32_t element)
{
    return lists(result->chosen, result->chosen_count, element);
}

/* Null unless the elements have fixed costs that count in the value. The caller frees them. */
static double *fixed_costs_of(const dc_oracle *oracle)
{
    int32_t count = dc_oracle_size(oracle);
    const char *kind = dc_oracle_kind(oracle);
    double *costs = allocate((size_t)count, sizeof *costs);
    if (strcmp(kind, "location") == 0) {
        (void)dc_location_fixed_costs(oracle, costs);
    } else if (strcmp(kind, "cover") == 0 || strcmp(kind, "partial-cover") == 0 ||
               has_capacities(oracle)) {
        (void)dc_places_numbers(oracle, "fixed_costs", costs, count, &count);
    }
    for (int32_t i = 0; i < count; i++) {
        if (costs[i] != 0) {
            return costs;
        }
    }
    free(costs);
    return NULL;
}

/* ---- The report ---- */

void report_before(const answer *result)
{
    const problem *posed = result->posed;
    if (posed->existing_count == 0) {
        return;
    }
    report_heading("Before");
    if (!isfinite(result->before.value)) {
        print_label(result->shortfall[0] != '\0' ? result->shortfall
                                                 : "What exists is no solution by itself.",
                    0);
        putchar('\n');
        return;
    }
    printf("%s with the %d existing", value_figure(posed->oracle, result->before.value).text,
           posed->existing_count);
    if (result->before.value != result->before.bound && has_capacities(posed->oracle)) {
        printf(" (not proved their best use)");
    }
    if (result->solution != NULL) {
        double change = result->value - result->before.value;
        printf("; the answer is %s %s", value_figure(posed->oracle, fabs(change)).text,
               change > 0 ? "more" : "less");
        if (change != 0 && result->before.value != 0) {
            printf(" (%s%%)", amount_to(fabs(100 * change / result->before.value), 3, round).text);
        }
    }
    putchar('\n');
}

/* Ends a row's figures with the value, its distance from another, and what is proved. */
static void print_figures(const dc_oracle *oracle, const further_answer *row, double other)
{
    static const char *const proofs[] = {[DC_OPTIMAL] = "optimal", [DC_INFEASIBLE] = "infeasible"};
    proof_figures shown = figures_of(oracle, row->value, row->bound);
    double change = row->value - other;
    char text[2 * sizeof(figure)];
    (void)snprintf(text, sizeof text, "%s%s", change > 0 && isfinite(change) ? "+" : "",
                   amount_to(change, 3, round).text);
    printf(" %*s %*s  ", FIGURE_WIDTH, shown.value.text, FIGURE_WIDTH - 2, text);
    if (row->state == DC_OPTIMAL || row->state == DC_INFEASIBLE) {
        (void)snprintf(text, sizeof text, "%s", proofs[row->state]);
    } else if (isfinite(row->bound)) {
        (void)snprintf(text, sizeof text, "bound %s", shown.bound.text);
    } else {
        (void)snprintf(text, sizeof text, "no bound");
    }
    printf("%-10s", text);
}

static void print_headings(const char *first, int width, const char *last)
{
    printf("  %-*s %*s %*s  %-10s  %s\n", width, first, FIGURE_WIDTH, "Value", FIGURE_WIDTH - 2,
           "Change", "Proof", last);
}

/* Names the items that the other set lacks. */
static void print_names(const dc_oracle *oracle, const char *lead, const int32_t *items,
                        int32_t count, const int32_t *others, int32_t other_count)
{
    int32_t named = 0;
    for (int32_t i = 0; i < count; i++) {
        figure room;
        if (!lists(others, other_count, items[i]) && named++ < MOST_NAMED) {
            (void)fputs(named == 1 ? lead : ", ", stdout);
            print_label(label_of(oracle, items[i], &room), 0);
        }
    }
    if (named > MOST_NAMED) {
        printf(" and %d more", named - MOST_NAMED);
    }
}

static void print_difference(const answer *result, const further_answer *row)
{
    const dc_oracle *oracle = result->posed->oracle;
    if (row->solution != NULL) {
        print_names(oracle, "  with ", row->solution, row->count, result->chosen,
                    result->chosen_count);
        print_names(oracle, "  without ", result->chosen, result->chosen_count, row->solution,
                    row->count);
    }
}

static void print_frontier(const answer *result, const answer_list *list)
{
    bool budgets = result->posed->limits_are_budgets;
    int width = budgets ? FIGURE_WIDTH - 4 : 5;
    printf("\nThe best for each %s:\n", budgets ? "budget" : "k");
    print_headings(budgets ? "Budget" : "k", width, "Choice");
    for (int32_t i = 0; i < list->count; i++) {
        const further_answer *row = &list->answers[i];
        printf("  %-*s", width, readable(row->subject).text);
        print_figures(result->posed->oracle, row, i > 0 ? row[-1].value : NAN);
        print_names(result->posed->oracle, "  ", row->solution, row->count, NULL, 0);
        putchar('\n');
    }
}

static void print_alternatives(const answer *result, const answer_list *list)
{
    printf("\nThe %d best%s:\n", list->count, list->state == DC_OPTIMAL ? "" : " that were found");
    print_headings("Rank", 5, "Difference from the answer");
    for (int32_t i = 0; i < list->count; i++) {
        printf("  %-5d", i + 1);
        print_figures(result->posed->oracle, &list->answers[i], result->value);
        print_difference(result, &list->answers[i]);
        putchar('\n');
    }
}

static int by_value(const void *first, const void *second)
{
    const further_answer *one = first;
    const further_answer *other = second;
    return one->value != other->value ? (one->value > other->value) - (one->value < other->value)
                                      : (int)(one->subject - other->subject);
}

static void print_reversal(const answer *result, const further_answer *row, int width,
                           const double *fixed_costs)
{
    int32_t element = (int32_t)row->subject;
    bool open = is_chosen(result, element);
    figure room;
    printf("  %-7s ", open ? "without" : "with");
    print_label(label_of(result->posed->oracle, element, &room), width);
    print_figures(result->posed->oracle, row, result->value);
    if (fixed_costs == NULL) {
        print_difference(result, row);
    } else if (isinf(row->margin)) {
        printf("  any");
    } else if (!isnan(row->margin)) {
        printf("  %s or %s (now %s)",
               amount_to(fixed_costs[element] + (open ? row->margin : -row->margin), PLANNER_DIGITS,
                         open ? floor : ceil)
                   .text,
               open ? "less" : "more", amount(fixed_costs[element]).text);
    }
    putchar('\n');
}

/* The chosen elements come first, and on each side the closest calls. */
static void print_what_if(const answer *result, const answer_list *list)
{
    const dc_oracle *oracle = result->posed->oracle;
    further_answer *sorted = allocate((size_t)list->count, sizeof *sorted);
    double sign = dc_oracle_sense(oracle) == DC_MINIMIZE ? 1 : -1;
    int width = 0;
    for (int32_t i = 0; i < list->count; i++) {
        figure room;
        int needed = label_width(label_of(oracle, i, &room));
        width = needed > width ? needed : width;
        sorted[i] = (further_answer){.subject = i, .value = sign * list->answers[i].value};
    }
    qsort(sorted, (size_t)list->count, sizeof *sorted, by_value);
    double *fixed_costs = fixed_costs_of(oracle);
    puts("\nThe best with one decision reversed:");
    print_headings("What if", width + 8,
                   fixed_costs != NULL ? "The answer stays optimal at a fixed cost of"
                                       : "Difference from the answer");
    int32_t most = list->count > LONGEST_TABLE ? MOST_REVERSALS : list->count;
    int32_t shown[2] = {0, 0};
    for (int open = 1; open >= 0; open--) {
        for (int32_t i = 0; i < list->count && shown[open] < most; i++) {
            int32_t element = (int32_t)sorted[i].subject;
            if (is_chosen(result, element) == open) {
                print_reversal(result, &list->answers[element], width, fixed_costs);
                shown[open]++;
            }
        }
    }
    if (shown[0] + shown[1] < list->count) {
        printf("--json lists the other %d too.\n", list->count - shown[0] - shown[1]);
    }
    free(fixed_costs);
    free(sorted);
}

void report_further_answers(const answer *result)
{
    static void (*const printers[])(const answer *,
                                    const answer_list *) = {[FRONTIER] = print_frontier,
                                                            [WHAT_IF] = print_what_if,
                                                            [ALTERNATIVES] = print_alternatives};
    for (question kind = 0; kind < QUESTION_COUNT; kind++) {
        const answer_list *list = &result->further[kind];
        if (list->answers == NULL) {
            continue;
        }
        printers[kind](result, list);
        if (list->state == DC_LIMIT || list->state == DC_INTERRUPTED) {
            printf("This search %s before it had proved everything.\n",
                   list->state == DC_LIMIT ? "stopped" : "was interrupted");
        }
    }
}

/* ---- The JSON ---- */

static void json_reversal(const answer *result, const further_answer *row,
                          const double *fixed_costs)
{
    int32_t element = (int32_t)row->subject;
    bool open = is_chosen(result, element);
    (void)fputs(", \"label\": ", stdout);
    json_print_label(result->posed->oracle, element);
    printf(", \"open\": %s", open ? "true" : "false");
    json_print_number("margin", row->margin);
    if (fixed_costs != NULL) {
        double cost = fixed_costs[element];
        double ends[2] = {open ? -INFINITY : cost - row->margin,
                          open ? cost + row->margin : INFINITY};
        json_print_number("fixed_cost", cost);
        json_print_numbers("fixed_cost_range", isnan(row->margin) ? NULL : ends, 2);
    }
}

static void json_answers(const answer *result, question kind, const double *fixed_costs)
{
    const answer_list *list = &result->further[kind];
    for (int32_t i = 0; i < list->count; i++) {
        const further_answer *row = &list->answers[i];
        printf("%s{\"status\": \"%s\"", i > 0 ? ", " : "", status_name(row->state));
        if (kind == FRONTIER && result->posed->limits_are_budgets) {
            json_print_number("budget", row->subject);
            json_print_number("k", row->solution != NULL ? (double)row->count : NAN);
        } else if (kind == FRONTIER) {
            json_print_number("k", row->subject);
        } else if (kind == WHAT_IF) {
            json_reversal(result, row, fixed_costs);
        }
        json_print_number("value", row->value);
        json_print_number("bound", row->bound);
        json_print_integers("solution", row->solution, row->count);
        json_print_label_list("labels", result->posed->oracle, row->solution, row->count);
        if (places_say(result->posed->oracle, "sourcing", "single")) {
            json_print_integers("assignment", row->assignment,
                                client_count_of(result->posed->oracle));
        }
        putchar('}');
    }
}

void json_further_answers(const answer *result)
{
    static const char *const keys[] = {
        [FRONTIER] = "frontier", [WHAT_IF] = "what_if", [ALTERNATIVES] = "alternatives"};
    const problem *posed = result->posed;
    if (posed->existing_count > 0) {
        json_print_number("before", result->before.value);
        if (has_capacities(posed->oracle)) {
            json_print_text("before_status", status_name(result->before.state));
            json_print_text("before_message", result->shortfall);
        }
        json_print_label_list("existing", posed->oracle, posed->existing, posed->existing_count);
    }
    double *fixed_costs = result->further[WHAT_IF].asked ? fixed_costs_of(posed->oracle) : NULL;
    for (question kind = 0; kind < QUESTION_COUNT; kind++) {
        const answer_list *list = &result->further[kind];
        if (list->asked && json_print_open_list(keys[kind], list->answers)) {
            char key[32];
            json_answers(result, kind, fixed_costs);
            putchar(']');
            (void)snprintf(key, sizeof key, "%s_status", keys[kind]);
            json_print_text(key, status_name(list->state));
        }
    }
    free(fixed_costs);
}
