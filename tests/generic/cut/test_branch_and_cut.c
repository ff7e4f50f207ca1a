/* Branch and cut against enumeration: each formulation, each kind of cut, the knapsack table, and
   whole searches. */
#include "api/solver.h"
#include "generic/cut/cuts.h"
#include "generic/cut/knapsack_table.h"
#include "referee.h"
#include "tunings.h"

enum {
    MOST_ROWS = 7
};

typedef enum function_kind {
    LINEAR,
    PLANTS,
    COVERAGE,
    SATURATED,
    COVER,
    PARTITION,
    KINDS
} function_kind;

typedef struct specimen {
    function_kind kind;
    int32_t n;
    int32_t rows;
    double cells[MOST_ROWS * REFEREE_MAX_N];
    double of_element[REFEREE_MAX_N];
    double of_row[MOST_ROWS];
} specimen;

static trial task;

static double row_value(const specimen *data, int32_t row, uint32_t set)
{
    double least = INFINITY;
    double sum = 0;
    for (int32_t element = 0; element < data->n; element++) {
        if ((set >> (uint32_t)element & 1U) != 0) {
            least = fmin(least, data->cells[row * data->n + element]);
            sum += data->cells[row * data->n + element];
        }
    }
    switch (data->kind) {
    case LINEAR:
        return 0;
    case PLANTS:
        return least;
    case COVERAGE:
        return sum > 0 ? data->of_row[row] : 0;
    case SATURATED:
        return fmin(sum, data->of_row[row]);
    default:
        return sum == 1 || (sum > 1 && data->kind == COVER) ? 0 : INFINITY;
    }
}

static dc_oracle *oracle_of(const specimen *data)
{
    dc_oracle *oracle = NULL;
#define MATRIX data->rows, data->n, DC_ROW_MAJOR, NULL, NULL, data->cells
    switch (data->kind) {
    case LINEAR:
        ASSERT_OK(dc_linear_create(data->n, DC_MAXIMIZE, data->of_element, 0, &oracle));
        break;
    case PLANTS:
        ASSERT_OK(dc_location_create(MATRIX, data->of_element, NULL, &oracle));
        break;
    case COVERAGE:
        ASSERT_OK(dc_coverage_create(MATRIX, data->of_row, &oracle));
        break;
    case SATURATED:
        ASSERT_OK(dc_saturated_create(MATRIX, NULL, data->of_row, &oracle));
        break;
    case COVER:
        ASSERT_OK(dc_set_cover_create(MATRIX, data->of_element, &oracle));
        break;
    default:
        ASSERT_OK(dc_set_partition_create(MATRIX, data->of_element, &oracle));
    }
    return oracle;
}

static double random_cell(random_source *random, function_kind kind, double unit)
{
    int32_t draw = random_below(random, 12);
    if (kind == PLANTS) {
        return draw == 0 ? INFINITY : draw == 1 ? 1e9 : unit * random_below(random, 30);
    }
    return draw >= 4 ? 0 : kind == SATURATED ? unit * (1 + random_below(random, 9)) : 1;
}

/* Knapsacks that bind, of either side and with some negative weights; equations; and conflicts. */
static rules binding_rules(random_source *random, int32_t n, double unit)
{
    rules limits = no_rules(n);
    limits.row_count = 1 + random_below(random, REFEREE_MAX_ROWS);
    for (int32_t row = 0; row < limits.row_count; row++) {
        linear_rule *rule = &limits.rows[row];
        int32_t shape = random_below(random, 6);
        double total = 0;
        for (int32_t element = 0; element < n; element++) {
            double weight = shape < 2 ? random_below(random, 2) : random_below(random, 24) - 3;
            rule->coefficients[element] = weight * (shape == 2 ? 2 : 1) * unit;
            total += weight;
        }
        double limit = unit * (shape < 2 ? 1 : floor(total / (shape == 3 ? 5 : 2)));
        rule->lower = shape == 2 || shape == 4 ? limit : -INFINITY;
        rule->upper = shape == 4 ? INFINITY : limit;
    }
    return limits;
}

/* Adds `factor` times a new function to the trial's values. */
static dc_oracle *draw_function(random_source *random, function_kind kind, double unit,
                                double factor)
{
    specimen data = {kind, task.n, 3 + random_below(random, MOST_ROWS - 2), {0}, {0}, {0}};
    for (int32_t element = 0; element < data.n; element++) {
        data.of_element[element] = unit * (random_below(random, 20) - 2);
    }
    for (int32_t row = 0; row < data.rows; row++) {
        data.of_row[row] = unit * (1 + random_below(random, 12));
        for (int32_t element = 0; element < data.n; element++) {
            data.cells[row * data.n + element] = random_cell(random, data.kind, unit);
        }
    }
    bool has_costs = data.kind != COVERAGE && data.kind != SATURATED;
    task.sense = has_costs && data.kind != LINEAR ? DC_MINIMIZE : DC_MAXIMIZE;
    for (uint32_t set = 0; set < 1U << (uint32_t)data.n; set++) {
        for (int32_t element = 0; has_costs && element < data.n; element++) {
            task.values[set] += factor * (set >> (uint32_t)element & 1U) * data.of_element[element];
        }
        for (int32_t row = 0; row < data.rows; row++) {
            task.values[set] += factor * row_value(&data, row, set);
        }
    }
    return oracle_of(&data);
}

/* Fills the trial. Some functions are sums of two families. */
static dc_oracle *draw_problem(int32_t seed, random_source *random)
{
    static const function_kind partners[KINDS] = {SATURATED, COVER, LINEAR, COVERAGE, PLANTS};
    function_kind kind = (function_kind)(seed % KINDS);
    double unit = random_below(random, 2) == 0 ? 1 : 0.37;
    task.seed = seed;
    task.noise = unit == 1 ? 0 : 1e-13;
    task.n = 6 + random_below(random, 4);
    task.rules = random_below(random, 3) == 0 ? random_rules(random, task.n)
                                              : binding_rules(random, task.n, unit == 1 ? 1 : 0.25);
    memset(task.values, 0, sizeof task.values);
    dc_oracle *terms[2] = {draw_function(random, kind, unit, 1)};
    if (kind == PARTITION || seed / KINDS % 4 != 3) {
        return terms[0];
    }
    double factors[2] = {1, unit == 1 ? 2 : 0.3};
    terms[1] = draw_function(random, partners[kind], unit, factors[1]);
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_sum_create(2, terms, factors, &sum));
    dc_oracle_free(terms[0]);
    dc_oracle_free(terms[1]);
    return sum;
}

/* A node on the trial's interval, with its program solved. */
static search_node *solved_node(dc_oracle *oracle, cut_program **program)
{
    search_node *node = NULL;
    ASSERT_OK(node_create(oracle, NULL, &node));
    dc_interval *interval = interval_of(&task.rules, task.n);
    ASSERT_OK(interval_assign(node->interval, interval));
    dc_interval_free(interval);
    node->root = node->interval;
    node_begin(node, INFINITY, 0);
    node_update_cutoff(node);
    ASSERT_OK(node_workspace(node, &cut_program_type, program));
    program_set_frame(*program, node->interval);
    ASSERT_OK(program_build(*program, node));
    ASSERT_OK(program_solve(*program, node, 100));
    return node;
}

/* Held to any feasible set, the program with all its cuts must give that set's score. */
static void judge_program(cut_program *program, search_node *node)
{
    for (uint32_t set = 0; set < 1U << (uint32_t)task.n; set++) {
        if (rules_allow(&task.rules, set) && isfinite(task.values[set])) {
            for (int32_t element = 0; element < task.n; element++) {
                double member = set >> (uint32_t)element & 1U;
                lp_set_bounds(program->relaxed, element, member, member);
            }
            ASSERT_OK(program_solve(program, node, 100));
            double score = oracle_signed(node->oracle, task.values[set]);
            double slack = program->relaxed->bound - score;
            double reach = node->oracle->sense == DC_MINIMIZE ? 1e3 : 1e-5; /* costs reach 1e9 */
            ck_assert_msg(slack >= -1e-12 * (1 + fabs(score)) && slack <= reach,
                          "seed %d: set %u scores %g, and its bound is %g", task.seed, set, score,
                          program->relaxed->bound);
        }
    }
}

static void judge_cuts(dc_status (*separate)(cut_program *, search_node *))
{
    int32_t cut_count = 0;
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        random_source random = {(uint64_t)seed};
        dc_oracle *oracle = draw_problem(seed, &random);
        cut_program *program = NULL;
        search_node *node = solved_node(oracle, &program);
        for (int32_t round = 0; round < 3 && program_is_solved(program); round++) {
            ASSERT_OK(separate(program, node));
            ASSERT_OK(program_solve(program, node, 100));
        }
        if (program->model.rows.count > program->given_rows || seed < 30) {
            cut_count += program->model.rows.count - program->given_rows;
            judge_program(program, node);
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(cut_count, CASES(600) / 20);
}

START_TEST(cliques_keep_every_feasible_set)
{
    if (has_clp_for("cliques")) {
        judge_cuts(separate_cliques);
    }
}

START_TEST(lifted_covers_keep_every_feasible_set)
{
    if (has_clp_for("covers")) {
        judge_cuts(separate_covers);
    }
}

START_TEST(rounded_rows_keep_every_feasible_set)
{
    if (has_clp_for("rounded rows")) {
        judge_cuts(separate_row_roundings);
    }
}

START_TEST(gomory_cuts_keep_every_feasible_set)
{
    if (has_clp_for("Gomory's cuts")) {
        judge_cuts(separate_gomory_cuts);
    }
}

START_TEST(the_knapsack_table_bounds_at_any_size_and_solves_a_lone_knapsack)
{
    int32_t lowered = 0;
    for (int32_t seed = 0; seed < CASES(1800); seed++) {
        if (!has_clp_for("the knapsack table")) {
            return;
        }
        random_source random = {(uint64_t)seed};
        dc_oracle *oracle = draw_problem(seed, &random);
        cut_program *program = NULL;
        search_node *node = solved_node(oracle, &program);
        double optimum = oracle_signed(oracle, optimum_under(&task, &task.rules, NULL));
        double bound = INFINITY;
        bool roomy = seed % 5 != 0;
        if (program_is_solved(program)) {
            ASSERT_OK(bound_by_knapsack_table(program, node, roomy ? 1 << 20 : 400, &bound));
            lowered += bound < program->relaxed->bound - 1e-6;
        }
        ck_assert_msg(bound >= optimum - 1e-9, "seed %d: %g < %g", seed, bound, optimum);
        bool lone = strcmp(oracle->family->kind, "linear") == 0 && task.rules.row_count == 1 &&
                    task.rules.at_least == 0 && task.rules.at_most >= task.n;
        if (lone && roomy && isfinite(bound) && isfinite(optimum)) {
            ck_assert_double_eq_tol(bound, optimum, 1e-6);
            ck_assert_double_eq_tol(node->best.score, optimum, 1e-6);
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(lowered, CASES(1800) / 50);
}

/* Without cuts and tables, small problems still need a tree. */
START_TEST(searches_agree_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(720); seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(seed % 5 < 2 ? NULL : &random);
        ck_assert(tune(seed % 7 < 4 ? "cut_rounds=0,cut_frame_cells=0,cut_frame_dives=0" : ""));
        /* The relief comes at the root or a little below it, and wins or is judged as usual. */
        tuning.relief_patience = tuning.relief_free_patience = 0.01 * random_below(&random, 3);
        ck_assert(tune(seed % 11 < 8 ? "relief_share=-1,relief_free_share=-1" : ""));
        dc_oracle *oracle = draw_problem(seed, &random);
        judge_method(&task, oracle, "auto", &random);
        if (has_clp_for("the method branch-and-cut")) {
            judge_method(&task, oracle, "branch-and-cut", &random);
            judge_bounder(&task, oracle, "branch-and-cut");
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

typedef struct loan_tally {
    const search_node *node;
    int64_t lent_number; /* of the node, while the family has it on loan; else 0 */
    int32_t finished;
    int32_t recalled;
} loan_tally;

static int32_t tally_loans(void *user, int32_t kind, const char *rule, int32_t element,
                           int32_t side, double amount)
{
    (void)kind, (void)rule, (void)element, (void)side, (void)amount;
    loan_tally *tally = user;
    const search_node *node = tally->node;
    if (tally->lent_number != 0 && node->relieved) {
        tally->recalled += node->number == tally->lent_number;
        tally->finished += node->number != tally->lent_number;
    }
    tally->lent_number = node->loan_level > 0 && !node->relieved ? node->number : 0;
    return 0;
}

/* Branch and cut takes over at once, and the family is either poor or rich. */
START_TEST(lent_subtrees_agree_with_enumeration)
{
    loan_tally tally = {0};
    for (int32_t seed = 0; seed < CASES(2400); seed++) {
        if (!has_clp_for("loans of subtrees")) {
            return;
        }
        random_source random = {(uint64_t)seed};
        lower_thresholds(seed % 5 < 2 ? NULL : &random);
        ck_assert(tune("cut_rounds=0,cut_frame_cells=0,cut_frame_dives=0,cut_node_cells=0"));
        ck_assert(tune("relief_patience=0,relief_free_patience=0"));
        ck_assert(tune("relief_share=-1,relief_free_share=-1,cut_reliable_count=0"));
        tuning.loan_share = seed % 7 < 3 ? 0 : 1;
        tuning.loan_least_nodes = tuning.loan_share * (2 + random_below(&random, 4));
        dc_oracle *oracle = draw_problem(seed, &random);
        /* Where terms cancel, the table's own rounding is beyond any relative tolerance. */
        if (fabs(optimum_under(&task, &task.rules, NULL)) < 1e-9) {
            dc_oracle_free(oracle);
            continue;
        }
        dc_solver *solver = solver_for(&task, oracle, "auto");
        tally.node = solver->team.lead.node;
        tally.lent_number = 0;
        ASSERT_OK(dc_solver_on_event(solver, tally_loans, &tally));
        int32_t before = tally.finished + tally.recalled;
        judge_solver(&task, solver);
        bool lent = tally.finished + tally.recalled > before;
        dc_solver_free(solver);
        if (lent) {
            judge_method(&task, oracle, "auto", &random);
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
    ck_assert_int_gt(tally.finished, CASES(2400) / 200);
    ck_assert_int_gt(tally.recalled, CASES(2400) / 200);
}

START_TEST(even_weights_never_add_up_to_an_odd_limit)
{
    enum {
        N = 60
    };
    double weights[N];
    for (int32_t element = 0; element < N; element++) {
        weights[element] = 2 * (element + 7);
    }
    dc_interval *interval = NULL;
    ASSERT_OK(interval_create(NULL, N, &interval));
    ASSERT_OK(constraints_add(&interval->constraints, NULL, weights, N, -3, 1001));
    ck_assert_double_eq(interval->constraints.items[0].lower, -2);
    ck_assert_double_eq(interval->constraints.items[0].upper, 1000);
    ck_assert_int_eq(constraints_propagate(interval), -1);
    ASSERT_OK(constraints_add(&interval->constraints, NULL, weights, N, 501, 501));
    ck_assert_int_eq(constraints_propagate(interval), 1);
    interval_destroy(interval);
}

TEST_SUITE("branch and cut", cliques_keep_every_feasible_set, lifted_covers_keep_every_feasible_set,
           rounded_rows_keep_every_feasible_set, gomory_cuts_keep_every_feasible_set,
           the_knapsack_table_bounds_at_any_size_and_solves_a_lone_knapsack,
           searches_agree_with_enumeration, lent_subtrees_agree_with_enumeration,
           even_weights_never_add_up_to_an_odd_limit)
