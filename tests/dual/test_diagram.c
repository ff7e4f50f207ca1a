/* Diagrams of random slack sums against enumeration. The weights are whole, so sums are exact and
   ties are many. */
#include "dual/diagram/order.h"
#include "dual/diagram/sizes.h"
#include "dual/diagram/windows.h"
#include "referee.h"

#include <math.h>

enum {
    MOST_VARIABLES = 11,
    UNLIMITED = 1 << 20
};

typedef struct bench {
    arena memory;
    dc_oracle *oracle;
    search_node *node;
    int32_t n;
    double costs[1 << MOST_VARIABLES]; /* by set */
    slack_sum sum;
    sweep_order order;
    diagram built;
    diagram_paths paths;
    sized_path path;
} bench;

static bench made;

static void open_bench(void)
{
    memset(&made, 0, sizeof made);
    made.sum.memory = &made.memory;
    made.path.most_cells = made.path.window = UNLIMITED;
    ASSERT_OK(dc_location_create(1, 1, DC_ROW_MAJOR, NULL, NULL, (double[]){0}, NULL, NULL,
                                 &made.oracle));
    ASSERT_OK(node_create(made.oracle, NULL, &made.node));
    made.node->pause_time = INFINITY;
}

static void close_bench(void)
{
    node_destroy(made.node);
    dc_oracle_free(made.oracle);
    arena_free(&made.memory);
}

static void add_row(random_source *random, uint32_t members)
{
    bool packs = random_below(random, 2) == 0;
    double weight = random_below(random, 4);
    slack_sum_add_row(&made.sum, packs, weight);
    for (uint32_t set = 0; set < 1U << made.n; set++) {
        int32_t count = __builtin_popcount(set & members);
        made.costs[set] += weight * (packs ? fmax(count - 1, 0) : count == 0);
    }
}

/* Some sums have so many rows that a state takes several words. */
static void draw_sum(random_source *random)
{
    made.n = random_below(random, MOST_VARIABLES + 1);
    ASSERT_OK(slack_sum_begin(&made.sum, made.n));
    memset(made.costs, 0, sizeof made.costs);
    for (int32_t variable = 0; variable < made.n; variable++) {
        double *cost = made.sum.variables[variable].cost;
        cost[DC_OUT] = random_below(random, 4);
        cost[DC_IN] = random_below(random, 4);
        for (uint32_t set = 0; set < 1U << made.n; set++) {
            made.costs[set] += cost[set >> variable & 1];
        }
    }
    int32_t lists = random_below(random, random_below(random, 8) == 0 ? 150 : 12);
    for (; lists > 0; lists--) {
        ASSERT_OK(slack_sum_begin_list(&made.sum, made.n));
        uint32_t members = 0;
        add_row(random, members);
        for (int32_t tries = made.n > 0 ? random_below(random, 6) : 0; tries > 0; tries--) {
            int32_t variable = random_below(random, made.n);
            if ((members >> variable & 1) == 0) {
                members |= 1U << variable;
                slack_sum_extend_list(&made.sum, variable);
                add_row(random, members);
            }
        }
    }
    ASSERT_OK(slack_sum_index(&made.sum, made.node));
}

static size_rule draw_rule(random_source *random)
{
    size_rule rule = {0};
    rule.fewest = random_below(random, made.n + 1);
    rule.most = rule.fewest + random_below(random, 2) * random_below(random, 3);
    rule.price = random_below(random, 5) - 2;
    return random_below(random, 4) == 0 ? (size_rule){0, made.n, 0} : rule;
}

static double cost_with_size(const size_rule *rule, uint32_t set)
{
    int32_t size = __builtin_popcount(set);
    if (size < rule->fewest || size > rule->most) {
        return INFINITY;
    }
    return made.costs[set] +
           fabs(rule->price) * (rule->price > 0 ? rule->most - size : size - rule->fewest);
}

/* Among the sets with these bits in `mask`; without a rule, of any size. */
static double least_cost(const size_rule *rule, uint32_t mask, uint32_t bits)
{
    double least = INFINITY;
    for (uint32_t set = 0; set < 1U << made.n; set++) {
        if ((set & mask) == bits) {
            least = fmin(least, rule != NULL ? cost_with_size(rule, set) : made.costs[set]);
        }
    }
    return least;
}

static uint32_t solve(diagram_limits limits, const size_rule *rule)
{
    ASSERT_OK(order_variables(&made.order, &made.sum, made.node));
    ASSERT_OK(diagram_build(&made.built, &made.sum, made.order.sequence, limits, made.node));
    ASSERT_OK(
        paths_measure(&made.paths, &made.built, *rule, limits.budget, &made.memory, made.node));
    ASSERT_OK(find_sized_path(&made.path, &made.built, &made.paths, limits.budget, &made.memory,
                              made.node));
    uint32_t set = 0;
    for (int32_t variable = 0; made.path.found && variable < made.n; variable++) {
        set |= (uint32_t)made.path.sides[variable] << variable;
    }
    return set;
}

/* A diagram says nothing of the sets above its budget. */
static void judge_figure(double figure, double truth, double budget, bool exact)
{
    ck_assert(truth > budget || figure - made.paths.error <= truth);
    ck_assert(!exact || figure >= fmin(truth, budget) - 1e-9);
}

static void judge_sides(const size_rule *rule, double budget)
{
    for (int32_t variable = 0; variable < made.n; variable++) {
        for (uint32_t side = DC_OUT; side <= DC_IN; side++) {
            judge_figure(made.paths.through[variable][side],
                         least_cost(rule, 1U << variable, side << variable), budget,
                         made.built.exact && rule->fewest == 0 && rule->most >= made.n &&
                             rule->price == 0);
        }
    }
}

START_TEST(a_wide_diagram_is_exact)
{
    open_bench();
    random_source random = {1};
    for (int32_t run = 0; run < CASES(2000); run++) {
        draw_sum(&random);
        size_rule rule = draw_rule(&random);
        double budget = least_cost(NULL, 0, 0) - 0.5 + random_below(&random, 30);
        uint32_t set =
            solve((diagram_limits){run % 2 == 0, NULL, UNLIMITED, UNLIMITED, budget}, &rule);
        ck_assert(made.built.exact);
        judge_sides(&rule, budget);
        double optimum = least_cost(&rule, 0, 0);
        judge_figure(made.path.bound, optimum, budget, true);
        ck_assert(optimum > budget || (made.path.found && cost_with_size(&rule, set) == optimum));
    }
    close_bench();
}

START_TEST(a_relaxed_diagram_bounds_at_any_width_and_window)
{
    open_bench();
    random_source random = {2};
    int32_t inexact = 0;
    for (int32_t run = 0; run < CASES(4000); run++) {
        draw_sum(&random);
        size_rule rule = draw_rule(&random);
        made.path.window = random_below(&random, 3);
        made.path.most_cells = run % 5 == 0 ? 12 : UNLIMITED;
        double budget = least_cost(NULL, 0, 0) + 0.5 + random_below(&random, 30);
        int32_t width = 1 + random_below(&random, 8);
        solve((diagram_limits){true, NULL, width, run % 3 == 0 ? 20 : UNLIMITED, budget}, &rule);
        inexact += !made.built.exact;
        judge_sides(&rule, budget);
        judge_figure(made.path.bound, least_cost(&rule, 0, 0), budget, false);
    }
    ck_assert_int_gt(inexact, CASES(1000));
    close_bench();
}

START_TEST(a_restricted_diagram_has_true_paths_and_its_guide)
{
    open_bench();
    random_source random = {3};
    for (int32_t run = 0; run < CASES(1000); run++) {
        draw_sum(&random);
        size_rule any_size = {0, made.n, 0};
        int32_t width = 1 + random_below(&random, 4);
        uint32_t guided = (uint32_t)random_below(&random, 1 << made.n);
        uint8_t guide[MOST_VARIABLES];
        for (int32_t variable = 0; variable < made.n; variable++) {
            guide[variable] = guided >> variable & 1;
        }
        uint32_t set = solve((diagram_limits){false, guide, width, UNLIMITED, 1e9}, &any_size);
        ck_assert_double_le(made.costs[set], made.costs[guided]);
        ck_assert(made.path.found);
        ck_assert_double_eq(made.costs[set], made.paths.least);
    }
    close_bench();
}

/* Each triangle of covering rows has four covers, so there are 4^200 in all. */
START_TEST(independent_parts_add_their_nodes)
{
    const int32_t triangles = 200;
    open_bench();
    ASSERT_OK(slack_sum_begin(&made.sum, 3 * triangles));
    for (int32_t edge = 0; edge < 3 * triangles; edge++) {
        ASSERT_OK(slack_sum_begin_list(&made.sum, 2));
        slack_sum_extend_list(&made.sum, edge);
        slack_sum_extend_list(&made.sum, (edge + triangles) % (3 * triangles));
        slack_sum_add_row(&made.sum, false, 1);
    }
    ASSERT_OK(slack_sum_index(&made.sum, made.node));
    ASSERT_OK(order_variables(&made.order, &made.sum, made.node));
    ASSERT_OK(diagram_build(&made.built, &made.sum, made.order.sequence,
                            (diagram_limits){true, NULL, UNLIMITED, UNLIMITED, 1e9}, made.node));
    ck_assert(made.built.exact);
    ck_assert_int_le(made.built.starts[made.built.depth], (int64_t)7 * triangles);
    close_bench();
}

START_TEST(windows_share_no_row_and_leave_no_variable_unseen)
{
    open_bench();
    random_source random = {4};
    window_cut cut = {0};
    for (int32_t run = 0; run < CASES(500); run++) {
        draw_sum(&random);
        double ones[MOST_VARIABLES];
        for (int32_t variable = 0; variable < made.n; variable++) {
            ones[variable] = 1;
        }
        ASSERT_OK(cut_windows(&cut, &made.sum, ones, 1, made.node));
        ck_assert_ptr_null(memchr(cut.roles, WINDOW_UNSEEN, (size_t)made.n));
        ck_assert(made.n == 0 || memchr(cut.roles, WINDOW_INSIDE, (size_t)made.n) != NULL);
        for (int32_t row = 0; row < made.sum.row_count; row++) {
            const int32_t *members = made.sum.members + made.sum.rows[row].start;
            int32_t inside = 0;
            for (int32_t i = 0; i < made.sum.rows[row].count; i++) {
                inside += cut.roles[members[i]] == WINDOW_INSIDE;
            }
            ck_assert_int_le(inside, 1);
        }
    }
    close_bench();
}

TEST_SUITE("diagrams", a_wide_diagram_is_exact, a_relaxed_diagram_bounds_at_any_width_and_window,
           a_restricted_diagram_has_true_paths_and_its_guide, independent_parts_add_their_nodes,
           windows_share_no_row_and_leave_no_variable_unseen)
