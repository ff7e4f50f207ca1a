/* The time and the counts of each part of the search, the slowest part first. */
#include "output/profile.h"

#include "common/errors.h"
#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The statistics that count a part's work, each with its heading. */
static const struct {
    const char *name;
    const char *heading;
} counts[] = {
    {"evaluations", "Evaluations"},
    {"inner_nodes", "Inner nodes"},
    {"preserved", "Preserved"},
    {"corrected", "Corrected"},
    {"fixed", "Fixed"},
    {"fathomed", "Fathomed"},
    {"branched", "Branched"},
    {"solutions", "Solutions"},
};

enum {
    COUNT_KINDS = sizeof counts / sizeof *counts
};

typedef struct part_row {
    const char *name;
    double seconds;
    double counts[COUNT_KINDS];
} part_row;

typedef struct profile {
    part_row *rows; /* null without the option */
    int32_t row_count;
    part_row total;
} profile;

static double part_statistic(const dc_solver *solver, const char *statistic, const char *part)
{
    char name[128];
    double value = 0;
    (void)snprintf(name, sizeof name, "%s:%s", statistic, part);
    (void)dc_solver_statistic(solver, name, &value);
    return value;
}

static int slowest_first(const void *first, const void *second)
{
    const part_row *one = first;
    const part_row *other = second;
    if (one->seconds != other->seconds) {
        return one->seconds > other->seconds ? -1 : 1;
    }
    return strcmp(one->name, other->name);
}

/* The caller frees the rows. */
static profile read_profile(const dc_solver *solver)
{
    profile parts = {.total = {.name = "Total"}};
    double wanted = 0;
    if (dc_solver_get_number(solver, "profile", &wanted) != DC_OK || wanted == 0) {
        return parts;
    }
    while (dc_solver_profiled_part(solver, parts.row_count) != NULL) {
        parts.row_count++;
    }
    parts.rows = allocate((size_t)parts.row_count, sizeof *parts.rows);
    for (int32_t i = 0; i < parts.row_count; i++) {
        part_row *row = &parts.rows[i];
        row->name = dc_solver_profiled_part(solver, i);
        row->seconds = part_statistic(solver, "seconds", row->name);
        parts.total.seconds += row->seconds;
        for (int kind = 0; kind < COUNT_KINDS; kind++) {
            row->counts[kind] = part_statistic(solver, counts[kind].name, row->name);
            parts.total.counts[kind] += row->counts[kind];
        }
    }
    qsort(parts.rows, (size_t)parts.row_count, sizeof *parts.rows, slowest_first);
    return parts;
}

/* A count that is 0 for every part gets no column. */
static int column_width(const profile *parts, int kind)
{
    int digits = snprintf(NULL, 0, "%.0f", parts->total.counts[kind]);
    int letters = label_width(counts[kind].heading);
    return parts->total.counts[kind] == 0 ? 0 : 2 + (digits > letters ? digits : letters);
}

static void print_row(const profile *parts, const part_row *row, int name_width)
{
    double share = parts->total.seconds > 0 ? row->seconds / parts->total.seconds : 0;
    printf("  %-*s %9.3f %5.0f%%", name_width, row->name, row->seconds, 100 * share);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        int width = column_width(parts, kind);
        if (width > 0) {
            printf("%*s", width, row->counts[kind] > 0 ? readable(row->counts[kind]).text : "-");
        }
    }
    putchar('\n');
}

static void print_table(const profile *parts)
{
    int name_width = label_width(parts->total.name);
    for (int32_t i = 0; i < parts->row_count; i++) {
        int needed = label_width(parts->rows[i].name);
        name_width = needed > name_width ? needed : name_width;
    }
    printf("\nProfile, summed over the threads:\n  %-*s   Seconds  Share", name_width, "Part");
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        int width = column_width(parts, kind);
        printf("%*s", width, width > 0 ? counts[kind].heading : "");
    }
    putchar('\n');
    for (int32_t i = 0; i < parts->row_count; i++) {
        print_row(parts, &parts->rows[i], name_width);
    }
    print_row(parts, &parts->total, name_width);
}

void report_profile(const dc_solver *solver)
{
    profile parts = read_profile(solver);
    if (parts.row_count > 0) {
        print_table(&parts);
    } else if (parts.rows != NULL) {
        puts("\nThe profile is empty, as no part has run.");
    }
    free(parts.rows);
}

void json_profile(const dc_solver *solver)
{
    profile parts = read_profile(solver);
    if (parts.rows == NULL) {
        return;
    }
    printf(", \"profile\": {");
    for (int32_t i = 0; i < parts.row_count; i++) {
        printf("%s", i > 0 ? ", " : "");
        json_print_string(parts.rows[i].name);
        printf(": {\"seconds\": %s", exact(parts.rows[i].seconds).text);
        for (int kind = 0; kind < COUNT_KINDS; kind++) {
            json_print_number(counts[kind].name, parts.rows[i].counts[kind]);
        }
        putchar('}');
    }
    putchar('}');
    free(parts.rows);
}
