/* Shows a chosen subset as a ranking: each element with what it adds to those above it. */
#include "answer/answer.h"
#include "common/errors.h"
#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct ranking {
    int32_t *order;
    double *gains;
} ranking;

/* The caller frees the ranking, whatever the outcome. */
static outcome rank(const answer *result, ranking *ranked)
{
    ranked->order = allocate((size_t)result->count, sizeof *ranked->order);
    ranked->gains = allocate((size_t)result->count, sizeof *ranked->gains);
    return check(dc_oracle_rank(result->posed->oracle, result->solution, result->count,
                                ranked->order, ranked->gains));
}

static void ranking_free(ranking *ranked)
{
    free(ranked->order);
    free(ranked->gains);
}

static void describe(const dc_oracle *oracle)
{
    int32_t n = dc_oracle_size(oracle);
    printf("%s, with %d candidate%s\n", dc_oracle_kind(oracle), n, plural(n));
}

static void print_table(const answer *result, const ranking *ranked)
{
    const dc_oracle *oracle = result->posed->oracle;
    int32_t rows = result->count > LONGEST_TABLE ? SHORT_TABLE : result->count;
    figure room;
    int width = label_width("Candidate");
    for (int32_t row = 0; row < rows; row++) {
        int needed = label_width(label_of(oracle, ranked->order[row], &room));
        width = needed > width ? needed : width;
    }
    printf("  %-*s %18s\n", width, "Candidate", "Gain");
    for (int32_t row = 0; row < rows; row++) {
        printf("  ");
        print_label(label_of(oracle, ranked->order[row], &room), width);
        printf(" %18s\n", readable(ranked->gains[row]).text);
    }
    if (rows < result->count) {
        printf("\n--json lists the other %d too.\n", result->count - rows);
    }
}

static outcome print_solution(const answer *result)
{
    if (result->count == 0) {
        puts("\nChoose none.");
        return SUCCESS;
    }
    ranking ranked;
    outcome status = rank(result, &ranked);
    if (status == SUCCESS) {
        printf("\nChoose %d%s:\n", result->count,
               result->count > 1 ? ", each with what it adds to those above" : "");
        print_table(result, &ranked);
    }
    ranking_free(&ranked);
    return status;
}

static outcome add_ranking(const answer *result)
{
    ranking ranked = {0};
    outcome status = result->solution != NULL ? rank(result, &ranked) : SUCCESS;
    json_print_integers("order", status == SUCCESS ? ranked.order : NULL, result->count);
    json_print_numbers("gains", status == SUCCESS ? ranked.gains : NULL, result->count);
    ranking_free(&ranked);
    return status;
}

const presenter selection_presenter = {.describe = describe,
                                       .value_heading = "Value",
                                       .solution = print_solution,
                                       .json = add_ranking};
