/* The answer as a short report for people. */
#include "dcsolve.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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
               label_of(result->task->oracle, result->solution[i], &room));
    }
    putchar('\n');
    if (listed < result->count) {
        printf("\n--json lists the other %d too.\n", result->count - listed);
    }
}

static void print_status(const answer *result)
{
    const char *message = dc_solver_message(result->task->solver);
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
    if (isfinite(result->bound)) {
        report_heading("Bound");
        printf("%s (no choice is better than this)\n", readable(result->bound).text);
    }
    if (isfinite(result->gap)) {
        report_heading("Gap");
        printf("%s", readable(result->gap).text);
        if (result->gap > 0 && result->value != 0) {
            printf(" (%s)", readable_gap(result->gap, result->value).text);
        }
        putchar('\n');
    }
}

static void print_notes(const dc_solver *solver)
{
    for (int32_t i = 0; dc_solver_note(solver, i) != NULL; i++) {
        char *note = spell_flags(dc_solver_note(solver, i));
        report_heading("Note");
        print_label(note, 0);
        putchar('\n');
        free(note);
    }
}

outcome print_report(const answer *result)
{
    const problem *task = result->task;
    report_heading("File");
    printf("%s (%s)\n", task->name, dc_reader_format(task->reader));
    report_heading("Problem");
    result->show->describe(task->oracle);
    print_status(result);
    if (result->solution != NULL && result->show->value != NULL) {
        TRY(result->show->value(result));
    } else if (result->solution != NULL) {
        report_heading(result->show->value_heading);
        puts(readable(result->value).text);
    }
    print_bound(result);
    if (!isnan(result->spent)) {
        report_heading("Budget");
        printf("%s of %s spent\n", readable(result->spent).text, readable(task->budget).text);
    }
    report_heading("Search");
    printf("%.0f node%s in %.3f s\n", result->nodes, plural(result->nodes), result->seconds);
    print_notes(task->solver);
    if (result->solution != NULL) {
        TRY(result->show->solution(result));
    }
    report_profile(task->solver);
    return SUCCESS;
}
