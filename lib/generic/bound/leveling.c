/* The leveling algorithm of Xu (1984), section 4.4. Its (4.24) should add f_j / K, as here. */
#include "generic/bound/leveling.h"

#include "numeric/reals.h"

void leveling_allocate(leveling *state, arena *memory, int32_t capacity)
{
    state->shifts = ARENA_NEW(memory, double, capacity);
    state->costs = ARENA_NEW(memory, double, capacity);
    state->levels = ARENA_NEW(memory, double, capacity);
}

void leveling_start(leveling *state, leveling_problem problem)
{
    *state = (leveling){.problem = problem,
                        .shifts = state->shifts,
                        .costs = state->costs,
                        .levels = state->levels,
                        .spread = INFINITY,
                        .bound = -INFINITY};
    memset(state->shifts, 0, (size_t)problem.count * sizeof *state->shifts);
}

static dc_status find_level(leveling *state, int32_t element)
{
    const leveling_problem *problem = &state->problem;
    double *costs = state->costs;
    problem->row(problem->context, element, costs);
    double own_cost = costs[element];
    double own_shift = (problem->ones - 1) * state->shifts[element];
    double largest = greater(state->largest, fabs(own_cost) + fabs(own_shift));
    for (int32_t other = 0; other < problem->count; other++) {
        largest = greater(largest, fabs(costs[other]) + fabs(state->shifts[other]));
        costs[other] += state->shifts[other];
    }
    costs[element] = own_cost - own_shift;
    state->largest = largest;
    return problem->solve(problem->context, costs, element, &state->levels[element]);
}

static dc_status end_iteration(leveling *state)
{
    const leveling_problem *problem = &state->problem;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int32_t element = 0; element < problem->count; element++) {
        double level = state->levels[element];
        lowest = lesser(lowest, level);
        highest = level < INFINITY ? greater(highest, level) : highest;
    }
    double least = INFINITY;
    if (lowest < INFINITY) {
        /* Any cost will do for an element that no solution has. */
        for (int32_t element = 0; element < problem->count; element++) {
            state->costs[element] = lesser(state->levels[element], highest);
        }
        TRY(problem->solve(problem->context, state->costs, LEVELING_UNFORCED, &least));
    }
    double ones = problem->ones;
    for (int32_t element = 0; element < problem->count; element++) {
        double level = state->levels[element];
        /* A shift common to all changes nothing, so leave it out and keep the shifts small. */
        state->shifts[element] += level < INFINITY ? (level - lowest) / ones : 0;
    }
    state->spread = lowest < INFINITY ? highest - lowest : 0;
    state->error = rounding_error(2 * ones + 4, ones * ones * state->largest);
    state->bound = greater(state->bound, least - state->error);
    state->iterations++;
    state->next = 0;
    state->largest = 0;
    return DC_OK;
}

dc_status leveling_step(leveling *state)
{
    if (state->next == state->problem.count) {
        return end_iteration(state);
    }
    TRY(find_level(state, state->next));
    state->next++;
    return DC_OK;
}

dc_status leveling_iterate(leveling *state)
{
    do {
        TRY(leveling_step(state));
    } while (state->next != 0);
    return DC_OK;
}
