/* Rows with cancelling, tiny and huge coefficients, in every family, against exact arithmetic. */
#include "census.h"
#include "names.h"

#include <math.h>

enum {
    MOST_ROWS = 2,
    MOST_PARTIALS = CENSUS_MOST_N + 2
};

typedef struct test_row {
    double coefficients[CENSUS_MOST_N];
    double lower;
    double upper;
} test_row;

typedef struct row_case {
    specimen made;
    census all;
    int32_t row_count;
    test_row rows[MOST_ROWS];
} row_case;

static row_case task;

/* An exact sum as doubles that do not overlap, the least first (Shewchuk, 1997). The library uses
   another method. */
typedef struct expansion {
    int32_t count;
    double partials[MOST_PARTIALS];
} expansion;

static void expand(expansion *sum, double term)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < sum->count; i++) {
        double high = term + sum->partials[i];
        double taken = high - term;
        sum->partials[kept] = (term - (high - taken)) + (sum->partials[i] - taken);
        kept += sum->partials[kept] != 0;
        term = high;
    }
    sum->partials[kept] = term;
    sum->count = kept + (term != 0);
}

/* The set's sum less `level`, with the exact sign. */
static double excess_over(const test_row *row, uint64_t set, double level)
{
    expansion sum = {0};
    expand(&sum, -level);
    for (; set != 0; set &= set - 1) {
        expand(&sum, row->coefficients[__builtin_ctzll(set)]);
    }
    double total = 0;
    for (int32_t i = 0; i < sum.count; i++) {
        total += sum.partials[i];
    }
    return total;
}

/* No less than the documented tolerance. */
static double most_tolerance(const test_row *row, uint64_t set, double limit)
{
    double fractions = 0;
    for (; set != 0; set &= set - 1) {
        double coefficient = row->coefficients[__builtin_ctzll(set)];
        fractions += coefficient != floor(coefficient) ? fabs(coefficient) : 0;
    }
    return 1.001e-12 * fabs(limit) + 1.001e-10 * fractions;
}

static bool meets(uint64_t set, bool leniently)
{
    bool met = true;
    for (const test_row *row = task.rows; row < task.rows + task.row_count; row++) {
        met &= row->upper == INFINITY || excess_over(row, set, row->upper) <=
                                             leniently * most_tolerance(row, set, row->upper);
        met &= row->lower == -INFINITY || -excess_over(row, set, row->lower) <=
                                              leniently * most_tolerance(row, set, row->lower);
    }
    return met;
}

static double draw_size(random_source *random, int32_t least_exponent, int32_t most_exponent)
{
    int32_t exponent = least_exponent + random_below(random, most_exponent - least_exponent + 1);
    return pow(10, exponent) * (random_below(random, 2) ? 1 : 1 + random_fraction(random));
}

static int32_t draw_element(random_source *random, uint64_t anchor)
{
    int32_t items[CENSUS_MOST_N];
    int32_t count = members_of(anchor, items);
    return count > 0 && random_below(random, 4) > 0 ? items[random_below(random, count)]
                                                    : random_below(random, task.all.n);
}

/* Decimals of some scale, among which a few are tiny, huge, or cancel each other. */
static void draw_coefficients(random_source *random, uint64_t anchor, double *coefficients)
{
    static const double scales[] = {1, 1, 1, 100, 1e-9, 1e12, 1e-300, 1e80};
    double scale = scales[random_below(random, 8)];
    int32_t offset = random_below(random, 2) * 500;
    for (int32_t element = 0; element < task.all.n; element++) {
        coefficients[element] = (random_below(random, 1000) - offset) / 100.0 * scale;
    }
    for (int32_t oddities = random_below(random, 4); oddities > 0; oddities--) {
        int32_t kind = random_below(random, 5);
        double size = kind == 0   ? draw_size(random, -20, -10) * scale
                      : kind == 1 ? draw_size(random, -323, -300)
                      : kind == 2 ? draw_size(random, 20, 98)
                                  : draw_size(random, 9, 18) * scale;
        double *first = &coefficients[draw_element(random, anchor)];
        double *second = &coefficients[draw_element(random, anchor)];
        *first = random_below(random, 2) ? size : -size;
        *second = random_below(random, 3) ? -*first : *second;
    }
}

/* The anchor meets the row exactly, misses it by a last digit, or is a little way off. */
static void draw_row(random_source *random, uint64_t anchor, test_row *row)
{
    draw_coefficients(random, anchor, row->coefficients);
    double level = excess_over(row, anchor, 0);
    if (anchor != 0 && random_below(random, 4) == 0 && fabs(level) < 1e98) {
        for (int32_t element = 0; element < task.all.n; element++) {
            row->coefficients[element] -= level / __builtin_popcountll(anchor);
        }
        level = 0;
    }
    level += random_below(random, 4) == 0 ? 0.005 * (random_below(random, 3) - 1) : 0;
    int32_t sides = random_below(random, 3);
    row->lower = sides == 0 ? -INFINITY : level;
    row->upper = sides == 1 ? INFINITY : level;
}

static dc_solver *solver_under_rows(const char *preset)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(task.made.oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", preset));
    ASSERT_OK(dc_solver_set_size(solver, 0, INT32_MAX));
    for (const test_row *row = task.rows; row < task.rows + task.row_count; row++) {
        ASSERT_OK(dc_solver_add_constraint(solver, NULL, row->coefficients, task.all.n, row->lower,
                                           row->upper));
    }
    return solver;
}

/* Holds the library's test of every set to the exact one. Returns the best set that it admits. */
static int32_t best_admitted(void)
{
    dc_solver *solver = solver_under_rows("auto");
    int32_t best = -1;
    for (int32_t index = 0; index < task.all.count; index++) {
        uint64_t set = task.all.sets[index];
        int32_t items[CENSUS_MOST_N];
        bool admitted = dc_solver_offer(solver, items, members_of(set, items)) == DC_OK;
        ck_assert_msg(admitted ? meets(set, true) : !meets(set, false),
                      "%s, seed %d: set %llx is %s", task.made.kind->name, task.made.seed,
                      (unsigned long long)set, admitted ? "admitted" : "refused");
        if (admitted && (best < 0 || task.all.merits[index] > task.all.merits[best])) {
            best = index;
        }
    }
    dc_solver_free(solver);
    return best;
}

static void judge(const char *preset, int32_t best, bool watched)
{
    dc_solver *solver = solver_under_rows(preset);
    int32_t items[CENSUS_MOST_N];
    if (best >= 0 && watched) {
        ASSERT_OK(dc_solver_watch(solver, items, members_of(task.all.sets[best], items)));
    }
    /* Some methods have no bound at all, and a tour has 2^30 sets. */
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", strcmp(preset, "auto") == 0 ? 1e6 : 2000));
    dc_status status = dc_solver_run(solver);
    double optimum = best >= 0 ? task.all.merits[best] : -INFINITY;
    ck_assert_msg(status == DC_OK && tells_truth(solver, task.all.sign, optimum),
                  "%s, seed %d, method %s: value %g, bound %g, optimum %g. %s",
                  task.made.kind->name, task.made.seed, preset, dc_solver_value(solver),
                  dc_solver_bound(solver), task.all.sign * optimum,
                  status == DC_OK ? "" : dc_last_error());
    if (strcmp(preset, "auto") == 0) {
        ck_assert_int_eq(dc_solver_state(solver), best >= 0 ? DC_OPTIMAL : DC_INFEASIBLE);
    }
    int32_t count = 0;
    if (dc_solver_solution(solver, items, CENSUS_MOST_N, &count) == DC_OK) {
        ck_assert(meets(set_of(items, count), true));
    }
    dc_solver_free(solver);
}

static void try_case(const species *kind, int32_t seed)
{
    task.made = (specimen){.kind = kind, .size = kind->small_size, .seed = seed};
    ASSERT_OK(specimen_make(&task.made));
    census_take(&task.all, &task.made);
    random_source *random = &task.made.random;
    uint64_t anchor = task.all.count > 0 ? task.all.sets[random_below(random, task.all.count)] : 0;
    task.row_count = 1 + random_below(random, MOST_ROWS);
    for (int32_t row = 0; row < task.row_count; row++) {
        draw_row(random, anchor, &task.rows[row]);
    }
    int32_t best = best_admitted();
    name_list methods = methods_for(&task.made);
    judge("auto", best, seed % 2 == 0);
    for (int32_t turn = 0; turn < 3; turn++) {
        judge(methods.names[(3 * seed + turn) % methods.count], best, seed % 2 != 0);
    }
    dc_oracle_free(task.made.oracle);
}

START_TEST(every_family_keeps_each_set_that_meets_its_rows_exactly)
{
    for (const species *kind = all_species; kind < all_species + species_count; kind++) {
        for (int32_t seed = 0; kind->shape != POINTS && seed < by_patience(CASES(40), 600);
             seed++) {
            try_case(kind, seed);
        }
    }
}

TEST_SUITE("rows", every_family_keeps_each_set_that_meets_its_rows_exactly)
