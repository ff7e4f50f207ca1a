/* The subtour bound on programs that are too large to be written in the usual way. */
#include "support.h"

#include <dc/dc.h>

#include <math.h>

enum {
    MOST_CITIES = 100
};

/* Two rings of edges of cost 1, with all other edges inside a ring at 2. The only bridges between
   them cost 100, and join the first three cities of each. A shortest tour takes two bridges, and
   all but one edge of each ring. */
static void check_two_rings(int32_t ring)
{
    static double costs[MOST_CITIES * MOST_CITIES];
    int32_t n = 2 * ring;
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to < n; to++) {
            int32_t apart = (from - to + n) % ring;
            double within = apart == 1 || apart == ring - 1 ? 1 : 2;
            double across = apart == 0 && from % ring < 3 ? 100 : INFINITY;
            costs[from * n + to] = from / ring == to / ring ? within : across;
        }
    }
    dc_oracle *oracle = NULL;
    dc_bounder *bounder = NULL;
    dc_interval *all = NULL;
    double bound = 0;
    ASSERT_OK(dc_tour_create(n, costs, &oracle));
    ASSERT_OK(dc_interval_create(n * (n - 1) / 2, &all));
    ASSERT_OK(dc_bounder_create(oracle, "subtour-lp", &bounder));
    ASSERT_OK(dc_bounder_apply(bounder, all, &bound));
    ck_assert_double_eq(bound, 2 * 100 + 2 * (ring - 1));
    dc_bounder_free(bounder);
    dc_interval_free(all);
    dc_oracle_free(oracle);
}

START_TEST(a_long_cut_is_written_by_the_edges_that_cross_it)
{
    if (has_clp_for("subtour-lp")) {
        check_two_rings(50);
    }
}

TEST_SUITE("large tours", a_long_cut_is_written_by_the_edges_that_cross_it)
