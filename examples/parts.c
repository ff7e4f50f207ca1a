/* Writes a search by hand from a reducer, a bounder and a brancher, with no solver. It finds the
   largest cut of the Petersen graph, which has 12 of its 15 edges. */
#include <dc/dc.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    VERTICES = 10,
    EDGES = 15,
    LARGEST_CUT = 12
};

typedef struct search {
    dc_oracle *oracle;
    dc_reducer *reducer;
    dc_bounder *bounder;
    dc_brancher *brancher;
    double best;
    int nodes;
} search;

static int32_t count_cut_edges(void *user, const int32_t *items, int32_t count, double *value)
{
    static const int edges[EDGES][2] = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0},
                                        {0, 5}, {1, 6}, {2, 7}, {3, 8}, {4, 9},
                                        {5, 7}, {7, 9}, {9, 6}, {6, 8}, {8, 5}};
    (void)user;
    int inside[VERTICES] = {0};
    for (int32_t i = 0; i < count; i++) {
        inside[items[i]] = 1;
    }
    *value = 0;
    for (int edge = 0; edge < EDGES; edge++) {
        *value += inside[edges[edge][0]] != inside[edges[edge][1]];
    }
    return 0;
}

static void check(dc_status status)
{
    if (status != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Reduces the interval, tries its smallest set, and splits it if it may hold a better one. */
static void explore(search *state, dc_interval *interval)
{
    state->nodes++;
    check(dc_reducer_apply(state->reducer, interval, 0, NULL));

    int32_t items[VERTICES];
    int32_t count = 0;
    double value = 0;
    check(dc_interval_items(interval, DC_IN, items, VERTICES, &count));
    check(dc_oracle_value(state->oracle, items, count, &value));
    state->best = fmax(state->best, value);

    double bound = 0;
    check(dc_bounder_apply(state->bounder, interval, &bound));
    if (bound <= state->best || dc_interval_count(interval, DC_FREE) == 0) {
        return;
    }

    int32_t element = 0;
    int32_t first = DC_IN;
    check(dc_brancher_apply(state->brancher, interval, &element, &first));
    const int32_t sides[] = {first, first == DC_IN ? DC_OUT : DC_IN};
    for (int i = 0; i < 2; i++) {
        dc_interval *half = NULL;
        check(dc_interval_copy(interval, &half));
        check(dc_interval_set(half, element, sides[i]));
        explore(state, half);
        dc_interval_free(half);
    }
}

int main(void)
{
    search state = {.best = -INFINITY};
    dc_interval *all_sets = NULL;
    check(dc_oracle_create(VERTICES, DC_MAXIMIZE, count_cut_edges, NULL, &state.oracle));
    check(dc_reducer_create(state.oracle, "pp", &state.reducer));
    check(dc_bounder_create(state.oracle, "khachaturov", &state.bounder));
    check(dc_brancher_create(state.oracle, "largest-gain", &state.brancher));
    check(dc_interval_create(VERTICES, &all_sets));

    explore(&state, all_sets);
    printf("The largest cut has %g edges; %d intervals prove it.\n", state.best, state.nodes);

    dc_interval_free(all_sets);
    dc_brancher_free(state.brancher);
    dc_bounder_free(state.bounder);
    dc_reducer_free(state.reducer);
    dc_oracle_free(state.oracle);
    return state.best == LARGEST_CUT ? EXIT_SUCCESS : EXIT_FAILURE;
}
