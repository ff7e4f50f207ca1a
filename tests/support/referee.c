/* Nothing here uses the library's own idea of feasibility or value. */
#include "referee.h"

#include <math.h>

rules no_rules(int32_t n)
{
    return (rules){.at_most = n};
}

static linear_rule random_row(random_source *random, int32_t n)
{
    enum {
        BUDGET,
        TENTHS,
        QUOTA,
        CONFLICT,
        GENERAL,
        KINDS
    };
    int32_t kind = random_below(random, KINDS);
    linear_rule made = {.lower = -INFINITY};
    double sum = 0; /* of some set, so that the row is tight for it */
    for (int32_t element = 0; element < n; element++) {
        const double choices[KINDS] = {
            [BUDGET] = random_below(random, 10),
            [TENTHS] = 0.1 * (1 + element % 7),
            [QUOTA] = (element + n) % 3 == 0,
            [GENERAL] = element % 4 - 2 + (element > n / 2),
        };
        made.coefficients[element] = choices[kind];
        sum += random_below(random, 3) == 0 ? choices[kind] : 0;
    }
    made.upper = sum;
    if (kind == CONFLICT && n > 0) {
        made.coefficients[random_below(random, n)] = 1;
        made.coefficients[random_below(random, n)] = 1;
        made.upper = 1;
    } else if (kind != BUDGET && random_below(random, 2) == 0) {
        made.lower = sum - random_below(random, 2);
        made.lower = fabs(made.lower) < 1e-9 ? 0 : made.lower; /* or the empty set would miss it */
        made.upper = random_below(random, 2) == 0 ? INFINITY : sum;
    }
    return made;
}

rules random_rules(random_source *random, int32_t n)
{
    rules limits = no_rules(n);
    int32_t size = random_below(random, n + 2);
    switch (random_below(random, 7)) {
    case 0:
        limits.at_most = size;
        break;
    case 1:
        limits.at_least = size;
        limits.at_most = n + 1;
        break;
    case 2:
    case 3:
        limits.at_least = limits.at_most = size;
        break;
    case 4:
        limits.at_least = size;
        limits.at_most = size + random_below(random, 4);
        break;
    default:
        break;
    }
    for (int32_t rows = random_below(random, 9) - 4; limits.row_count < rows;) {
        limits.rows[limits.row_count++] = random_row(random, n);
    }
    bool fixing = random_below(random, 3) == 0;
    for (int32_t element = 0; fixing && element < n; element++) {
        int32_t draw = random_below(random, 8);
        limits.forced |= (uint32_t)(draw == 0) << element;
        limits.forbidden |= (uint32_t)(draw == 1) << element;
    }
    return limits;
}

rules random_constraints(random_source *random, int32_t n)
{
    rules limits = no_rules(n);
    for (int32_t rows = 1 + random_below(random, 3); limits.row_count < rows;) {
        limits.rows[limits.row_count++] = random_row(random, n);
    }
    return limits;
}

bool rules_allow(const rules *limits, uint32_t set)
{
    int32_t size = __builtin_popcount(set);
    bool allowed = (set & limits->forced) == limits->forced && (set & limits->forbidden) == 0 &&
                   size >= limits->at_least && size <= limits->at_most;
    for (int32_t index = 0; allowed && index < limits->row_count; index++) {
        const linear_rule *rule = &limits->rows[index];
        double sum = 0;
        for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
            sum += rule->coefficients[__builtin_ctz(rest)];
        }
        allowed = sum >= rule->lower - 1e-9 && sum <= rule->upper + 1e-9;
    }
    return allowed;
}

dc_interval *interval_of(const rules *limits, int32_t n)
{
    dc_interval *interval = NULL;
    ASSERT_OK(dc_interval_create(n, &interval));
    ASSERT_OK(dc_interval_set_size(interval, limits->at_least, limits->at_most));
    for (int32_t element = 0; element < n; element++) {
        if (((limits->forced | limits->forbidden) >> element) & 1U) {
            bool in = (limits->forced >> element) & 1U;
            ASSERT_OK(dc_interval_set(interval, element, in ? DC_IN : DC_OUT));
        }
    }
    for (int32_t index = 0; index < limits->row_count; index++) {
        const linear_rule *rule = &limits->rows[index];
        ASSERT_OK(dc_interval_add_constraint(interval, NULL, rule->coefficients, n, rule->lower,
                                             rule->upper));
    }
    return interval;
}

void apply_rules(const rules *limits, int32_t n, dc_solver *solver)
{
    dc_interval *interval = interval_of(limits, n);
    ASSERT_OK(dc_solver_set_interval(solver, interval));
    dc_interval_free(interval);
}

uint32_t mask_of(const int32_t *items, int32_t count)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < count; i++) {
        ck_assert_msg(((set >> items[i]) & 1U) == 0, "element %d is listed twice", items[i]);
        set |= 1U << items[i];
    }
    return set;
}

int32_t items_of(uint32_t set, int32_t *items)
{
    int32_t count = 0;
    for (; set != 0; set &= set - 1) {
        items[count++] = __builtin_ctz(set);
    }
    return count;
}

uint32_t solution_of(const dc_solver *solver)
{
    int32_t items[32];
    int32_t count = 0;
    ASSERT_OK(dc_solver_solution(solver, items, 32, &count));
    return mask_of(items, count);
}

double statistic_of(const dc_solver *solver, const char *name)
{
    double value = NAN;
    ASSERT_OK(dc_solver_statistic(solver, name, &value));
    return value;
}

void finish_nodes(dc_solver *solver, int64_t nodes)
{
    int64_t wanted = (int64_t)statistic_of(solver, "nodes") + nodes;
    do {
        ASSERT_OK(dc_solver_step(solver, nodes));
        nodes = wanted - (int64_t)statistic_of(solver, "nodes");
    } while (nodes > 0 && dc_solver_state(solver) == DC_RUNNING);
}

/* Higher is better. */
static double merit(const trial *task, double value)
{
    return task->sense == DC_MAXIMIZE ? value : -value;
}

/* The documented tolerance, and the noise of the table's own sums where they cancel. */
static double tolerance(const trial *task, double value)
{
    double size = 0;
    for (int32_t element = 0; element < task->n; element++) {
        double single = fabs(task->values[1U << element]);
        size = isfinite(single) && single > 0 && (size == 0 || single < size) ? single : size;
    }
    return task->noise + 1e-13 * size + (isfinite(value) ? 1e-9 * fabs(value) : 0);
}

static bool not_worse(const trial *task, double figure, double value)
{
    return merit(task, figure) >= merit(task, value) - tolerance(task, value);
}

static bool agree(const trial *task, double figure, double value)
{
    return not_worse(task, figure, value) && not_worse(task, value, figure);
}

double optimum_under(const trial *task, const rules *limits, uint32_t *best)
{
    double optimum = merit(task, -INFINITY);
    for (uint32_t set = 0; set < 1U << task->n; set++) {
        if (merit(task, task->values[set]) > merit(task, optimum) && rules_allow(limits, set)) {
            optimum = task->values[set];
            if (best != NULL) {
                *best = set;
            }
        }
    }
    return optimum;
}

static int32_t table_value(void *user, const int32_t *items, int32_t count, double *value)
{
    *value = ((const trial *)user)->values[mask_of(items, count)];
    return 0;
}

static int32_t table_gains(void *user, const int32_t *items, int32_t count,
                           const int32_t *candidates, int32_t candidate_count, double *gains)
{
    const trial *task = user;
    uint32_t set = mask_of(items, count);
    ck_assert(isfinite(task->values[set]) && (set & mask_of(candidates, candidate_count)) == 0);
    for (int32_t i = 0; i < candidate_count; i++) {
        gains[i] = task->values[set | 1U << candidates[i]] - task->values[set];
    }
    return 0;
}

dc_oracle *table_oracle(trial *task, bool batched)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_oracle_create(task->n, task->sense, table_value, task, &oracle));
    ASSERT_OK(dc_oracle_set_gains(oracle, batched ? table_gains : NULL));
    ASSERT_OK(dc_oracle_declare(oracle, "thread_safe"));
    return oracle;
}

dc_solver *solver_for(const trial *task, dc_oracle *oracle, const char *method)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    apply_rules(&task->rules, task->n, solver);
    return solver;
}

void judge_oracle(const trial *task, dc_oracle *oracle)
{
    int32_t everything[REFEREE_MAX_N];
    items_of((1U << task->n) - 1, everything);
    uint32_t step = task->n < 6 ? 1 : (1U << (task->n - 4)) - 1;
    for (uint32_t set = 0; set < 1U << task->n; set += step) {
        int32_t items[REFEREE_MAX_N];
        int32_t count = items_of(set, items);
        double value = NAN;
        ASSERT_OK(dc_oracle_value(oracle, items, count, &value));
        ck_assert_msg(agree(task, value, task->values[set]), "seed %d, set %x: %.17g, not %.17g",
                      task->seed, set, value, task->values[set]);
        if (!isfinite(value)) {
            continue;
        }
        double gains[REFEREE_MAX_N];
        ASSERT_OK(dc_oracle_gains(oracle, items, count, everything, task->n, gains));
        for (int32_t element = 0; element < task->n; element++) {
            double expected = task->values[set | 1U << element] - value;
            ck_assert_msg(gains[element] == expected ||
                              fabs(gains[element] - expected) <=
                                  tolerance(task, value) + tolerance(task, expected),
                          "seed %d, set %x, element %d: gain %.17g, not %.17g", task->seed, set,
                          element, gains[element], expected);
        }
    }
}

static bool has_value(const trial *task, uint32_t set, double value)
{
    return task->has_details ? not_worse(task, task->values[set], value)
                             : agree(task, value, task->values[set]);
}

void judge_moment(const trial *task, const dc_solver *solver, double optimum)
{
    double value = dc_solver_value(solver);
    double bound = dc_solver_bound(solver);
    ck_assert_msg(not_worse(task, bound, optimum) && not_worse(task, optimum, value),
                  "seed %d: the optimum %.17g is not between value %.17g and bound %.17g",
                  task->seed, optimum, value, bound);
    if (isfinite(value)) {
        uint32_t set = solution_of(solver);
        ck_assert_msg(rules_allow(&task->rules, set) && has_value(task, set, value),
                      "seed %d: the set %x is infeasible or misvalued", task->seed, set);
    }
}

void judge_end(const trial *task, const dc_solver *solver, double optimum)
{
    double accuracy = NAN;
    double relative = NAN;
    ASSERT_OK(dc_solver_get_number(solver, "accuracy", &accuracy));
    ASSERT_OK(dc_solver_get_number(solver, "relative_accuracy", &relative));
    int32_t state = dc_solver_state(solver);
    double value = dc_solver_value(solver);
    double allowed = fmax(accuracy, relative * fabs(value));
    bool right = state == DC_INFEASIBLE;
    if (isfinite(optimum) && state == DC_OPTIMAL) {
        right = agree(task, value, optimum) && dc_solver_gap(solver) == 0;
    } else if (isfinite(optimum)) {
        right = state == DC_WITHIN_ACCURACY && allowed > 0 &&
                dc_solver_gap(solver) <= allowed + tolerance(task, value);
    }
    ck_assert_msg(right, "seed %d: state %d, value %.17g, bound %.17g, optimum %.17g, allowed %g",
                  task->seed, state, value, dc_solver_bound(solver), optimum, allowed);
}

void judge_solver(const trial *task, dc_solver *solver)
{
    uint32_t best = 0;
    double optimum = optimum_under(task, &task->rules, &best);
    if (isfinite(optimum) && optimum != 0) {
        int32_t items[REFEREE_MAX_N];
        ASSERT_OK(dc_solver_watch(solver, items, items_of(best, items)));
    }
    while (dc_solver_state(solver) == DC_RUNNING) {
        judge_moment(task, solver, optimum);
        double before = dc_solver_bound(solver);
        dc_status status = dc_solver_step(solver, 1);
        ck_assert_msg(status == DC_OK, "seed %d: %s", task->seed, dc_last_error());
        ck_assert_msg(not_worse(task, before, dc_solver_bound(solver)),
                      "seed %d: the bound grew weaker", task->seed);
    }
    judge_moment(task, solver, optimum);
    judge_end(task, solver, optimum);
}

void judge_method(const trial *task, dc_oracle *oracle, const char *method, random_source *random)
{
    double optimum = optimum_under(task, &task->rules, NULL);
    double size = isfinite(optimum) && optimum != 0 ? fabs(optimum) : 1;
    double share = pow(random_fraction(random), 3);
    const double accuracies[][2] = {{0, 0}, {share * size, 0}, {0, share}};
    for (size_t i = 0; i < sizeof accuracies / sizeof *accuracies; i++) {
        dc_solver *solver = solver_for(task, oracle, method);
        ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracies[i][0]));
        ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", accuracies[i][1]));
        judge_solver(task, solver);
        dc_solver_free(solver);
    }
    void (*const long_runs[])(const trial *, dc_oracle *, const char *,
                              double) = {judge_threads, judge_resumed, judge_jobs};
    int32_t way = task->seed / 2 % 4;
    if (way < 3) {
        long_runs[way](task, oracle, method, task->seed % 3 == 0 ? share * size : 0);
    }
}

void judge_bounder(const trial *task, dc_oracle *oracle, const char *name)
{
    dc_bounder *bounder = NULL;
    ASSERT_OK(dc_bounder_create(oracle, name, &bounder));
    /* Twice, as a part keeps state from call to call. */
    const rules both[] = {no_rules(task->n), task->rules};
    for (int i = 0; i < 2; i++) {
        dc_interval *interval = interval_of(&both[i], task->n);
        double bound = NAN;
        ASSERT_OK(dc_bounder_apply(bounder, interval, &bound));
        double optimum = optimum_under(task, &both[i], NULL);
        ck_assert_msg(not_worse(task, bound, optimum), "seed %d: %s gave %.17g for optimum %.17g",
                      task->seed, name, bound, optimum);
        dc_interval_free(interval);
    }
    dc_bounder_free(bounder);
}

void judge_reducer(const trial *task, dc_oracle *oracle, const char *name, double accuracy)
{
    dc_reducer *reducer = NULL;
    ASSERT_OK(dc_reducer_create(oracle, name, &reducer));
    dc_interval *interval = interval_of(&task->rules, task->n);
    double spent = NAN;
    ASSERT_OK(dc_reducer_apply(reducer, interval, accuracy, &spent));
    rules after = task->rules;
    for (int32_t element = 0; element < task->n; element++) {
        after.forced |= (uint32_t)(dc_interval_get(interval, element) == DC_IN) << element;
        after.forbidden |= (uint32_t)(dc_interval_get(interval, element) == DC_OUT) << element;
    }
    double optimum = optimum_under(task, &task->rules, NULL);
    double kept = optimum_under(task, &after, NULL);
    ck_assert_msg(spent <= accuracy * (1 + 1e-15) &&
                      not_worse(task, kept + merit(task, spent), optimum),
                  "seed %d: %s kept %.17g of %.17g, and spent %g of %g", task->seed, name, kept,
                  optimum, spent, accuracy);
    dc_interval_free(interval);
    dc_reducer_free(reducer);
}

void judge_brancher(const trial *task, dc_oracle *oracle, const char *name)
{
    dc_brancher *brancher = NULL;
    ASSERT_OK(dc_brancher_create(oracle, name, &brancher));
    dc_interval *interval = interval_of(&task->rules, task->n);
    int32_t element = -1;
    int32_t first = -1;
    if (dc_interval_count(interval, DC_FREE) > 0) {
        ASSERT_OK(dc_brancher_apply(brancher, interval, &element, &first));
        ck_assert_int_eq(dc_interval_get(interval, element), DC_FREE);
        ck_assert(first == DC_IN || first == DC_OUT);
    }
    dc_interval_free(interval);
    dc_brancher_free(brancher);
}
