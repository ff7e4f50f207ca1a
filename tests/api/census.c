/* The values come from dc_oracle_value, which each family's tests hold to a plain formula. */
#include "census.h"

#include <math.h>

uint64_t set_of(const int32_t *items, int32_t count)
{
    uint64_t set = 0;
    for (int32_t i = 0; i < count; i++) {
        set |= (uint64_t)1 << items[i];
    }
    return set;
}

int32_t members_of(uint64_t set, int32_t *items)
{
    int32_t count = 0;
    for (; set != 0; set &= set - 1) {
        items[count++] = __builtin_ctzll(set);
    }
    return count;
}

void read_fixed(const dc_interval *interval, int32_t n, scope *within)
{
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        int32_t items[CENSUS_MOST_N];
        int32_t count = 0;
        ASSERT_OK(dc_interval_items(interval, side, items, n, &count));
        within->fixed[side] = set_of(items, count);
    }
}

static void record(census *all, const dc_oracle *oracle, const int32_t *items, int32_t count)
{
    double value = NAN;
    ASSERT_OK(dc_oracle_value(oracle, items, count, &value));
    if (isfinite(value)) {
        ck_assert_int_lt(all->count, CENSUS_ROOM);
        all->sets[all->count] = set_of(items, count);
        all->merits[all->count++] = all->sign * value;
    }
}

/* Writes the permutation of this rank, and returns false past the last. */
static bool unrank(int32_t rank, int32_t count, int32_t *order)
{
    for (int32_t i = 0; i < count; i++) {
        int32_t place = rank % (i + 1);
        rank /= i + 1;
        order[i] = place == i ? i : order[place];
        order[place] = i;
    }
    return rank == 0;
}

static void record_orders(census *all, const specimen *made)
{
    int32_t size = made->size;
    bool tours = made->kind->shape == TOURS;
    int32_t order[CENSUS_MOST_N];
    int32_t items[CENSUS_MOST_N];
    order[size - 1] = size - 1;
    for (int32_t rank = 0; unrank(rank, size - tours, order); rank++) {
        for (int32_t i = 0; i < size; i++) {
            items[i] = i * size + order[i];
        }
        ASSERT_OK(tours ? dc_tour_items(made->oracle, order, items) : DC_OK);
        record(all, made->oracle, items, size);
    }
}

void census_take(census *all, const specimen *made)
{
    all->n = dc_oracle_size(made->oracle);
    all->sign = dc_oracle_sense(made->oracle) == DC_MAXIMIZE ? 1 : -1;
    all->continuous = made->kind->shape == POINTS;
    all->count = all->continuous;
    all->sets[0] = 0;
    all->merits[0] = 0;
    ck_assert_int_lt(all->n, CENSUS_MOST_N);
    if (made->kind->shape == ANY_SETS) {
        for (uint64_t set = 0; set >> all->n == 0; set++) {
            int32_t items[CENSUS_MOST_N];
            record(all, made->oracle, items, members_of(set, items));
        }
    } else if (!all->continuous) {
        record_orders(all, made);
    }
}

static bool scope_holds(const scope *within, uint64_t set)
{
    if ((within->fixed[DC_IN] & ~set) != 0 || (within->fixed[DC_OUT] & set) != 0) {
        return false;
    }
    int32_t size = __builtin_popcountll(set);
    bool holds = size >= within->at_least && size <= within->at_most;
    for (int32_t i = 0; holds && i < within->demand_count; i++) {
        const demand *row = &within->demands[i];
        int32_t sum =
            __builtin_popcountll(set & row->ones) + 2 * __builtin_popcountll(set & row->twos);
        holds = sum >= row->lower && sum <= row->upper;
    }
    return holds;
}

double census_optimum(const census *all, const scope *within)
{
    double optimum = -INFINITY;
    for (int32_t i = 0; i < all->count; i++) {
        if (all->merits[i] > optimum && (all->continuous || scope_holds(within, all->sets[i]))) {
            optimum = all->merits[i];
        }
    }
    return optimum;
}

double census_merit(const census *all, const scope *within, uint64_t set)
{
    for (int32_t i = 0; i < all->count; i++) {
        if (all->sets[i] == set && scope_holds(within, set)) {
            return all->merits[i];
        }
    }
    return -INFINITY;
}

bool reaches(double figure, double merit)
{
    return figure >= merit || figure >= merit - 1e-9 * fabs(merit) - 1e-12;
}

bool tells_truth(const dc_solver *solver, double sign, double optimum)
{
    double value = sign * dc_solver_value(solver);
    int32_t state = dc_solver_state(solver);
    return reaches(sign * dc_solver_bound(solver), optimum) && reaches(optimum, value) &&
           (state != DC_OPTIMAL || (isfinite(value) && reaches(value, optimum))) &&
           (state != DC_INFEASIBLE || optimum == -INFINITY);
}
