/* Solves one instance for submodular.py or budgets.py, by a built-in oracle or through callbacks.
   Usage: submodular_driver FILE facility|coverage|influence built-in|callbacks K [OPTION VALUE]...
   The file holds two int32 (rows, columns), then doubles: the rows' weights, and the matrix by
   rows. If the columns' costs follow, K is a budget for them, and otherwise the size. */
#include <dc/dc.h>
#include <dc/selection.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    LANES = 8 /* separate sums, which a compiler may vectorise without reordering any */
};

typedef struct instance {
    int32_t rows;
    int32_t columns;
    double *weights;
    double *values;
    double *costs; /* or null */
} instance;

/* A state has a number a row: its best similarity so far, or else the weight not yet reached.
   Coverage is influence with probabilities of 1. */
typedef struct host {
    bool is_facility;
    size_t rows;
    size_t *starts; /* of each column's entries: all of them for facility, else the nonzero ones */
    int32_t *row_of;
    double *entries;
    double *states; /* a stack, from the empty set's up */
    double *top;
    double *scratch;
    int64_t value_calls;
    int64_t gains_calls;
    int64_t gains;
    int64_t changes;
} host;

static void require(bool holds, const char *fault)
{
    if (!holds) {
        (void)fprintf(stderr, "submodular_driver: %s\n", fault);
        _Exit(1);
    }
}

static void check(dc_status status)
{
    require(status == DC_OK, dc_last_error());
}

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    require(memory != NULL, "out of memory");
    return memory;
}

static double facility_gain(const host *self, const double *best, int32_t column)
{
    const double *similarity = self->entries + self->starts[column];
    double sums[LANES] = {0};
    for (size_t row = 0; row < self->rows; row += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            double rise = similarity[row + lane] - best[row + lane];
            sums[lane] += rise > 0 ? rise : 0;
        }
    }
    double gain = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        gain += sums[lane];
    }
    return gain;
}

static double gain_of(const host *self, const double *state, int32_t column)
{
    if (self->is_facility) {
        return facility_gain(self, state, column);
    }
    double gain = 0;
    for (size_t at = self->starts[column]; at < self->starts[column + 1]; at++) {
        gain += self->entries[at] * state[self->row_of[at]];
    }
    return gain;
}

static void apply(const host *self, double *state, int32_t column)
{
    if (self->is_facility) {
        const double *similarity = self->entries + self->starts[column];
        for (size_t row = 0; row < self->rows; row++) {
            state[row] = similarity[row] > state[row] ? similarity[row] : state[row];
        }
        return;
    }
    for (size_t at = self->starts[column]; at < self->starts[column + 1]; at++) {
        state[self->row_of[at]] *= 1 - self->entries[at];
    }
}

static int32_t host_value(void *user, const int32_t *items, int32_t count, double *value)
{
    host *self = user;
    self->value_calls++;
    memcpy(self->scratch, self->states, self->rows * sizeof(double));
    for (int32_t i = 0; i < count; i++) {
        apply(self, self->scratch, items[i]);
    }
    double change = 0;
    for (size_t row = 0; row < self->rows; row++) {
        change += self->scratch[row] - self->states[row];
    }
    *value = self->is_facility ? change : -change;
    return 0;
}

static int32_t host_gains(void *user, const int32_t *items, int32_t count,
                          const int32_t *candidates, int32_t candidate_count, double *gains)
{
    (void)items, (void)count;
    host *self = user;
    self->gains_calls++;
    self->gains += candidate_count;
    for (int32_t i = 0; i < candidate_count; i++) {
        gains[i] = gain_of(self, self->top, candidates[i]);
    }
    return 0;
}

static int32_t host_add(void *user, int32_t element)
{
    host *self = user;
    self->changes++;
    memcpy(self->top + self->rows, self->top, self->rows * sizeof(double));
    self->top += self->rows;
    apply(self, self->top, element);
    return 0;
}

static int32_t host_undo(void *user, int32_t element)
{
    (void)element;
    host *self = user;
    self->changes++;
    self->top -= self->rows;
    return 0;
}

static void host_fill(host *self, const instance *data)
{
    size_t columns = (size_t)data->columns;
    size_t used = 0;
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < (size_t)data->rows; row++) {
            double value = data->values[row * columns + column];
            if (self->is_facility || value != 0) {
                self->row_of[used] = (int32_t)row;
                self->entries[used++] = self->is_facility ? data->weights[row] * value : value;
            }
        }
        used = self->is_facility ? (column + 1) * self->rows : used;
        self->starts[column + 1] = used;
    }
    if (!self->is_facility) {
        memcpy(self->states, data->weights, (size_t)data->rows * sizeof(double));
    }
}

static dc_oracle *create_hosted(const instance *data, host *self)
{
    size_t columns = (size_t)data->columns;
    self->rows = ((size_t)data->rows + LANES - 1) / LANES * LANES;
    self->starts = allocate(columns + 1, sizeof(size_t));
    self->row_of = allocate(columns * self->rows, sizeof(int32_t));
    self->entries = allocate(columns * self->rows, sizeof(double));
    self->states = allocate((columns + 1) * self->rows, sizeof(double));
    self->scratch = allocate(self->rows, sizeof(double));
    self->top = self->states;
    host_fill(self, data);
    dc_oracle *oracle = NULL;
    check(dc_oracle_create(data->columns, DC_MAXIMIZE, host_value, self, &oracle));
    check(dc_oracle_set_gains(oracle, host_gains));
    check(dc_oracle_set_incremental(oracle, host_add, host_undo));
    check(dc_oracle_declare(oracle, "monotone"));
    return oracle;
}

static void host_free(host *self)
{
    free(self->starts);
    free(self->row_of);
    free(self->entries);
    free(self->states);
    free(self->scratch);
}

static dc_oracle *create_built_in(const instance *data, const char *family)
{
    dc_status (*create)(int32_t, int32_t, int64_t, const int32_t *, const int32_t *, const double *,
                        const double *, dc_oracle **) = dc_influence_create;
    create = strcmp(family, "facility") == 0 ? dc_facility_create : create;
    create = strcmp(family, "coverage") == 0 ? dc_coverage_create : create;
    dc_oracle *oracle = NULL;
    check(create(data->rows, data->columns, (int64_t)data->rows * data->columns, NULL, NULL,
                 data->values, data->weights, &oracle));
    return oracle;
}

static instance read_instance(const char *path)
{
    FILE *file = fopen(path, "rb");
    require(file != NULL, "cannot open the file");
    int32_t sizes[2];
    require(fread(sizes, sizeof sizes, 1, file) == 1 && sizes[0] > 0 && sizes[1] > 0, "bad sizes");
    size_t count = (size_t)sizes[0] * ((size_t)sizes[1] + 1);
    size_t with_costs = count + (size_t)sizes[1];
    double *numbers = allocate(with_costs, sizeof(double));
    size_t found = fread(numbers, sizeof(double), with_costs, file);
    require(found == count || found == with_costs, "the file is cut off");
    (void)fclose(file);
    return (instance){sizes[0], sizes[1], numbers, numbers + sizes[0],
                      found == with_costs ? numbers + count : NULL};
}

static double now(void)
{
    struct timespec moment;
    (void)clock_gettime(CLOCK_MONOTONIC, &moment);
    return (double)moment.tv_sec + 1e-9 * (double)moment.tv_nsec;
}

static void print_answer(const dc_solver *solver, const host *self, double seconds)
{
    double nodes = 0;
    double evaluations = 0;
    int32_t count = 0;
    check(dc_solver_statistic(solver, "nodes", &nodes));
    check(dc_solver_statistic(solver, "evaluations", &evaluations));
    check(dc_solver_solution(solver, NULL, 0, &count));
    int32_t *items = allocate((size_t)count, sizeof *items);
    check(dc_solver_solution(solver, items, count, &count));
    printf("{\"proved\": %d, \"value\": %.17g, \"seconds\": %.9f, \"nodes\": %.0f, "
           "\"evaluations\": %.0f, \"calls\": %lld, \"changes\": %lld, \"solution\": [",
           dc_solver_state(solver) == DC_OPTIMAL, dc_solver_value(solver), seconds, nodes,
           self->top != NULL ? (double)(self->value_calls + self->gains) : evaluations,
           (long long)self->value_calls + self->gains_calls, (long long)self->changes);
    for (int32_t i = 0; i < count; i++) {
        printf("%s%d", i > 0 ? ", " : "", items[i]);
    }
    puts("]}");
    free(items);
}

int main(int argc, char **argv)
{
    require(argc >= 5 && argc % 2 == 1, "give FILE FAMILY built-in|callbacks K [OPTION VALUE]...");
    instance data = read_instance(argv[1]);
    host self = {.is_facility = strcmp(argv[2], "facility") == 0};
    int32_t k = (int32_t)strtol(argv[4], NULL, 10);
    double start = now();
    dc_oracle *oracle = strcmp(argv[3], "callbacks") == 0 ? create_hosted(&data, &self)
                                                          : create_built_in(&data, argv[2]);
    dc_solver *solver = NULL;
    check(dc_solver_create(oracle, &solver));
    check(data.costs != NULL ? dc_solver_add_budget(solver, data.costs, k)
                             : dc_solver_set_size(solver, k, k));
    for (int i = 5; i < argc; i += 2) {
        check(dc_solver_set_text(solver, argv[i], argv[i + 1]));
    }
    check(dc_solver_run(solver));
    print_answer(solver, &self, now() - start);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    host_free(&self);
    free(data.weights);
    return 0;
}
