/* The answer as a short report for people. */
#include "output/report.h"

#include "common/labels.h"
#include "common/numbers.h"
#include "input/problem.h"
#include "output/further_answers.h"
#include "output/profile.h"
#include "presenters/lines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void print_status(const answer *result)
{
    const char *message = dc_solver_message(result->posed->solver);
    report_heading("Status");
    if (result->state == DC_OPTIMAL) {
        puts("Optimal: it is proved that no choice is better.");
    } else if (result->state == DC_WITHIN_ACCURACY) {
        puts("Proved to be within the accuracy that was asked for.");
    } else {
        puts(message);
    }
    if (result->solution == NULL && result->state != DC_INFEASIBLE) {
        report_heading("");
        puts("No solution was found before the stop.");
    }
}

static void print_bound(const answer *result)
{
    proof_figures shown = figures_of(result->posed->oracle, result->value, result->bound);
    if (isfinite(result->bound)) {
        report_heading("Bound");
        printf("%s (no choice is better than this)\n", shown.bound.text);
    }
    if (isfinite(result->gap)) {
        report_heading("Gap");
        printf("%s", shown.gap.text);
        if (result->gap > 0 && result->value != 0) {
            printf(" (%s)", readable_gap(result->gap, result->value).text);
        }
        putchar('\n');
    }
}

static void print_notes(const answer *result)
{
    for (int32_t i = 0; answer_note(result, i) != NULL; i++) {
        char *note = spell_flags(answer_note(result, i));
        report_heading("Note");
        print_label(note, 0);
        putchar('\n');
        free(note);
    }
}

outcome print_report(const answer *result)
{
    const problem *posed = result->posed;
    report_heading("File");
    printf("%s (%s)\n", posed->name, dc_reader_format(posed->reader));
    report_heading("Problem");
    result->show->describe(posed->oracle);
    print_status(result);
    if (result->solution != NULL && result->show->value != NULL) {
        TRY(result->show->value(result));
    } else if (result->solution != NULL) {
        report_heading(result->show->value_heading);
        puts(readable(result->value).text);
    }
    print_bound(result);
    report_before(result);
    if (!isnan(result->spent)) {
        report_heading("Budget");
        printf("%s of %s spent\n", readable(result->spent).text, readable(posed->budget).text);
    }
    report_heading("Search");
    printf("%.0f node%s in %.3f s\n", result->nodes, plural(result->nodes), result->seconds);
    print_notes(result);
    if (result->solution != NULL) {
        TRY(result->show->solution(result));
    }
    report_further_answers(result);
    report_profile(posed->solver);
    return SUCCESS;
}
