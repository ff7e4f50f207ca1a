/* The Hammer polynomial and the methods on it, against enumeration and the worked examples. */
#include "engine/part.h"
#include "instances.h"
#include "problems/location/papers/papers.h"

#include <string.h>

static trial task;
static instance data;

static const char *const METHODS[] = {"dca-splp", "dca-splp-erlenkotter", "bilde-krarup-a",
                                      "bilde-krarup-b"};
static const char *const REDUCTIONS[] = {"rp-khachaturov-minoux", "rp-erlenkotter"};

/* Coefficients by the mask of a term's sites. */
typedef struct polynomial {
    double coefficient[1 << REFEREE_MAX_N];
    int32_t count;
    int32_t degree;
} polynomial;

static polynomial found;

static int32_t record(void *user, const int32_t *sites, int32_t degree, double coefficient)
{
    polynomial *terms = user;
    uint32_t mask = mask_of(sites, degree);
    bool sound = coefficient != 0 && terms->coefficient[mask] == 0 && degree >= terms->degree;
    for (int32_t i = 1; i < degree; i++) {
        sound &= sites[i - 1] < sites[i];
    }
    terms->coefficient[mask] = coefficient;
    terms->degree = degree;
    terms->count++;
    return sound ? 0 : 1;
}

static void read_polynomial(const dc_oracle *oracle, const dc_interval *interval)
{
    memset(&found, 0, sizeof found);
    ASSERT_OK(dc_location_hammer(oracle, interval, record, &found));
}

/* Instance (11) of the chapter, a row a client. */
static dc_oracle *chapter_example(void)
{
    const double costs[] = {7, 8, 16, 9, 12, 9, 17, 13, 22, 18, 10, 10, 13, 17, 27, 11};
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(4, 4, DC_ROW_MAJOR, NULL, NULL, costs, (double[]){9, 4, 3, 6},
                                 NULL, &oracle));
    return oracle;
}

START_TEST(the_polynomial_of_instance_11_is_as_printed)
{
    const double printed[16] = {
        [0x0] = 59, [0x1] = -8, [0x2] = -1, [0x4] = -3, [0x8] = -4,      [0x3] = 2,
        [0x9] = 4,  [0xc] = 8,  [0xb] = 21, [0xe] = 4,  [0xf] = INFINITY};
    dc_oracle *oracle = chapter_example();
    read_polynomial(oracle, NULL);
    for (int mask = 0; mask < 16; mask++) {
        ck_assert(found.coefficient[mask] == printed[mask]);
    }
    dc_oracle_free(oracle);
}

START_TEST(rp_solves_instance_11_where_khumawala_fixes_nothing)
{
    dc_oracle *oracle = chapter_example();
    const char *const names[] = {"khumawala", REDUCTIONS[0], REDUCTIONS[1]};
    for (int i = 0; i < 3; i++) {
        rules none = no_rules(4);
        dc_interval *interval = interval_of(&none, 4);
        dc_reducer *reducer = NULL;
        ASSERT_OK(dc_reducer_create(oracle, names[i], &reducer));
        ASSERT_OK(dc_reducer_apply(reducer, interval, 0, NULL));
        for (int32_t site = 0; site < 4; site++) {
            int32_t optimal = site % 2 == 1 ? DC_IN : DC_OUT;
            ck_assert_int_eq(dc_interval_get(interval, site), i == 0 ? DC_FREE : optimal);
        }
        dc_reducer_free(reducer);
        dc_interval_free(interval);
    }
    dc_oracle_free(oracle);
}

static void expect_branch(dc_oracle *oracle, const dc_interval *interval, const char *name,
                          int32_t site, int32_t side)
{
    dc_brancher *brancher = NULL;
    int32_t chosen = -1;
    int32_t first = -1;
    ASSERT_OK(dc_brancher_create(oracle, name, &brancher));
    ASSERT_OK(dc_brancher_apply(brancher, interval, &chosen, &first));
    ck_assert_int_eq(chosen, site);
    ck_assert_int_eq(first, side);
    dc_brancher_free(brancher);
}

START_TEST(instance_11_branches_on_the_site_whose_t_is_37)
{
    dc_oracle *oracle = chapter_example();
    rules none = no_rules(4);
    dc_interval *interval = interval_of(&none, 4);
    expect_branch(oracle, interval, "largest-nonlinear", 3, DC_IN);
    dc_interval_free(interval);
    dc_oracle_free(oracle);
}

/* Their Table 7 ends with slacks 2, 2, 0, 1, 0, and the fifth plant is marked first. */
START_TEST(the_ascent_of_bilde_and_krarup_ends_at_28)
{
    const double costs[] = {2, 8, 9, 7, 1, 10, 7, 7, 10, 9, 9, 9, 6, 7, 15, 8, 2, 2, 5, 4};
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(4, 5, DC_ROW_MAJOR, NULL, NULL, costs, (double[]){6, 6, 7, 3, 5},
                                 NULL, &oracle));
    rules none = no_rules(5);
    dc_interval *interval = interval_of(&none, 5);
    dc_bounder *bounder = NULL;
    double bound = 0;
    int32_t sites[5];
    int32_t count = 0;
    ASSERT_OK(dc_bounder_create(oracle, "bilde-krarup", &bounder));
    ASSERT_OK(dc_bounder_apply(bounder, interval, &bound));
    ASSERT_OK(dc_bounder_solution(bounder, sites, 5, &count, NULL));
    ck_assert_double_eq(bound, 28);
    ck_assert_uint_eq(mask_of(sites, count), 0x14);
    expect_branch(oracle, interval, "largest-slack", 0, DC_OUT);
    expect_branch(oracle, interval, "first-marked", 4, DC_IN);
    dc_bounder_free(bounder);
    dc_interval_free(interval);
    dc_oracle_free(oracle);
}

/* Turns each coefficient into the polynomial's value with those sites closed. Returns its size. */
static double sum_over_subsets(int32_t sites)
{
    double size = 0;
    for (uint32_t mask = 0; mask < 1U << sites; mask++) {
        size += isinf(found.coefficient[mask]) ? 0 : fabs(found.coefficient[mask]);
    }
    for (uint32_t bit = 1; bit < 1U << sites; bit *= 2) {
        for (uint32_t mask = 0; mask < 1U << sites; mask++) {
            found.coefficient[mask] += mask & bit ? found.coefficient[mask ^ bit] : 0;
        }
    }
    return size;
}

static dc_oracle *sparse_oracle(void)
{
    static int32_t clients[MOST_CLIENTS * REFEREE_MAX_N];
    static int32_t sites[MOST_CLIENTS * REFEREE_MAX_N];
    static double costs[MOST_CLIENTS * REFEREE_MAX_N];
    int32_t count = 0;
    for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
        clients[count] = pair / data.sites;
        sites[count] = pair % data.sites;
        costs[count] = data.costs[pair];
        count += !isinf(data.costs[pair]);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(data.clients, data.sites, count, clients, sites, costs, data.fixed,
                                 data.weights, &oracle));
    return oracle;
}

/* Every other instance becomes one of similarities, in which a client may go without a site. */
static dc_oracle *random_oracle(int32_t seed)
{
    random_instance(&data, &task, seed / 2);
    if (seed % 2 == 0) {
        return seed % 6 == 0 ? sparse_oracle() : oracle_of(&data);
    }
    for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
        data.costs[pair] = isinf(data.costs[pair]) ? 0 : -fabs(data.costs[pair]);
    }
    memset(data.fixed, 0, sizeof data.fixed);
    tabulate(&data, &task);
    task.sense = DC_MAXIMIZE;
    task.values[0] = 0;
    for (uint32_t set = 1; set < 1U << data.sites; set++) {
        task.values[set] = -task.values[set];
    }
    for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
        data.costs[pair] = fabs(data.costs[pair]);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_facility_create(data.clients, data.sites, (int64_t)data.clients * data.sites, NULL,
                                 NULL, data.costs, data.weights, &oracle));
    return oracle;
}

START_TEST(the_polynomial_has_the_value_of_every_set)
{
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        dc_oracle *oracle = random_oracle(seed);
        rules fixed = no_rules(task.n);
        fixed.forced = task.rules.forced;
        fixed.forbidden = task.rules.forbidden & ~fixed.forced;
        dc_interval *interval = interval_of(&fixed, task.n);
        read_polynomial(oracle, interval);
        double size = sum_over_subsets(task.n);
        bool agrees = true;
        for (uint32_t set = task.n == 0; set < 1U << task.n; set++) {
            double value = found.coefficient[~set & ((1U << task.n) - 1)];
            bool served = set != 0 || data.clients > 0;
            agrees &= !served || !rules_allow(&fixed, set) || value == task.values[set] ||
                      fabs(value - task.values[set]) <= 1e-12 * size;
        }
        ck_assert_msg(agrees, "seed %d", seed);
        dc_interval_free(interval);
        dc_oracle_free(oracle);
    }
}

static int32_t refuse(void *user, const int32_t *sites, int32_t degree, double coefficient)
{
    record(user, sites, degree, coefficient);
    return 7;
}

START_TEST(listing_stops_at_a_failing_callback_or_a_wrong_interval)
{
    dc_oracle *oracle = chapter_example();
    rules none = no_rules(5);
    dc_interval *interval = interval_of(&none, 5);
    memset(&found, 0, sizeof found);
    ck_assert_int_eq(dc_location_hammer(oracle, interval, record, &found), DC_ERROR_ARGUMENT);
    ck_assert_int_eq(dc_location_hammer(oracle, NULL, NULL, NULL), DC_ERROR_ARGUMENT);
    ck_assert_int_eq(dc_location_hammer(oracle, NULL, refuse, &found), DC_ERROR_CALLBACK);
    ck_assert_int_eq(found.count, 1);
    dc_interval_free(interval);
    dc_oracle_free(oracle);
}

START_TEST(each_preset_agrees_with_enumeration)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(500); seed++) {
        dc_oracle *oracle = random_oracle(seed);
        for (int i = 0; i < 4; i++) {
            judge_method(&task, oracle, METHODS[i], &random);
        }
        dc_oracle_free(oracle);
    }
}

START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(2000); seed++) {
        dc_oracle *oracle = random_oracle(seed);
        judge_bounder(&task, oracle, "bilde-krarup");
        judge_brancher(&task, oracle, "largest-nonlinear");
        judge_brancher(&task, oracle, "largest-slack");
        judge_brancher(&task, oracle, "first-marked");
        for (int constrained = 1; constrained >= 0; constrained--) {
            judge_reducer(&task, oracle, "khumawala", 0);
            judge_reducer(&task, oracle, "khumawala-correcting", seed % 7);
            judge_reducer(&task, oracle, REDUCTIONS[0], 0);
            judge_reducer(&task, oracle, REDUCTIONS[1], 0);
            task.rules = no_rules(task.n);
        }
        dc_oracle_free(oracle);
    }
}

static int32_t pause_once_preserved(void *user, int32_t kind, const char *rule, int32_t element,
                                    int32_t side, double amount)
{
    (void)rule, (void)element, (void)side, (void)amount;
    if (kind == DC_EVENT_PRESERVED) {
        ((search_node *)user)->pause_time = -INFINITY;
    }
    return 0;
}

/* Runs a part to its end on a new node. RP's heuristic polls before it works, so there the pauses
   begin only after it. */
static search_node *run_through(dc_oracle *oracle, const dc_interval *root, const part *chosen,
                                bool pausing)
{
    search_node *node = NULL;
    ASSERT_OK(node_create(oracle, NULL, &node));
    ASSERT_OK(interval_assign(node->interval, root));
    node->root = root;
    node->is_root = true;
    if (pausing && (chosen == &rp_khachaturov_minoux_part || chosen == &rp_erlenkotter_part)) {
        node->on_event = pause_once_preserved;
        node->event_user = node;
    } else if (pausing) {
        node->pause_time = -INFINITY;
    }
    node_begin(node, INFINITY, 0);
    node_update_cutoff(node);
    ASSERT_OK(node_settle(node));
    node->part = chosen;
    dc_status status = node->closed ? DC_OK : chosen->run(node);
    while (status == STATUS_PAUSED) {
        status = chosen->run(node);
    }
    ASSERT_OK(status);
    return node;
}

START_TEST(pausing_at_every_poll_changes_nothing)
{
    const part *const parts[] = {&khumawala_part, &rp_khachaturov_minoux_part, &rp_erlenkotter_part,
                                 &bilde_krarup_part, &first_marked_part};
    for (int32_t seed = 0; seed < CASES(500); seed++) {
        dc_oracle *oracle = random_oracle(seed);
        dc_interval *root = interval_of(&task.rules, task.n);
        search_node *plain = run_through(oracle, root, parts[seed % 5], false);
        search_node *paused = run_through(oracle, root, parts[seed % 5], true);
        ck_assert(plain->dual_bound == paused->dual_bound &&
                  plain->best.score == paused->best.score);
        ck_assert_int_eq(plain->split.element, paused->split.element);
        for (int32_t site = 0; site < task.n; site++) {
            ck_assert_int_eq(interval_membership(plain->interval, site),
                             interval_membership(paused->interval, site));
        }
        node_destroy(plain);
        node_destroy(paused);
        dc_interval_free(root);
        dc_oracle_free(oracle);
    }
}

TEST_SUITE("location hammer", the_polynomial_of_instance_11_is_as_printed,
           rp_solves_instance_11_where_khumawala_fixes_nothing,
           instance_11_branches_on_the_site_whose_t_is_37,
           the_ascent_of_bilde_and_krarup_ends_at_28, the_polynomial_has_the_value_of_every_set,
           listing_stops_at_a_failing_callback_or_a_wrong_interval,
           each_preset_agrees_with_enumeration, each_part_alone_keeps_its_promise,
           pausing_at_every_poll_changes_nothing)
