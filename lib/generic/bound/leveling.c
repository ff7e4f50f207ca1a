/* The leveling algorithm of Xu (1984), section 4.4. Its (4.24) should add f_j / K, as here. */
#include "generic/bound/leveling.h"

#include "numeric/reals.h"

void leveling_allocate(leveling *leveler, arena *memory, int32_t capacity)
{
    leveler->shifts = ARENA_NEW(memory, double, capacity);
    leveler->costs = ARENA_NEW(memory, double, capacity);
    leveler->levels = ARENA_NEW(memory, double, capacity);
}

void leveling_start(leveling *leveler, leveling_problem problem)
{
    *leveler = (leveling){.problem = problem,
                          .shifts = leveler->shifts,
                          .costs = leveler->costs,
                          .levels = leveler->levels,
                          .spread = INFINITY,
                          .bound = -INFINITY};
    memset(leveler->shifts, 0, (size_t)problem.count * sizeof *leveler->shifts);
}

static dc_status find_level(leveling *leveler, int32_t element)
{
    const leveling_problem *problem = &leveler->problem;
    double *costs = leveler->costs;
    problem->row(problem->context, element, costs);
    double diagonal_cost = costs[element];
    double diagonal_shift = (problem->ones - 1) * leveler->shifts[element];
    double largest = greater(leveler->largest, fabs(diagonal_cost) + fabs(diagonal_shift));
    for (int32_t other = 0; other < problem->count; other++) {
        largest = greater(largest, fabs(costs[other]) + fabs(leveler->shifts[other]));
        costs[other] += leveler->shifts[other];
    }
    costs[element] = diagonal_cost - diagonal_shift;
    leveler->largest = largest;
    return problem->solve(problem->context, costs, element, &leveler->levels[element]);
}

static dc_status end_iteration(leveling *leveler)
{
    const leveling_problem *problem = &leveler->problem;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int32_t element = 0; element < problem->count; element++) {
        double level = leveler->levels[element];
        lowest = lesser(lowest, level);
        highest = level < INFINITY ? greater(highest, level) : highest;
    }
    double least = INFINITY;
    if (lowest < INFINITY) {
        /* Any cost will do for an element that no solution has. */
        for (int32_t element = 0; element < problem->count; element++) {
            leveler->costs[element] = lesser(leveler->levels[element], highest);
        }
        TRY(problem->solve(problem->context, leveler->costs, LEVELING_UNFORCED, &least));
    }
    double ones = problem->ones;
    for (int32_t element = 0; element < problem->count; element++) {
        double level = leveler->levels[element];
        /* A shift common to all changes nothing, so leave it out and keep the shifts small. */
        leveler->shifts[element] += level < INFINITY ? (level - lowest) / ones : 0;
    }
    leveler->spread = lowest < INFINITY ? highest - lowest : 0;
    leveler->error = rounding_error(2 * ones + 4, ones * ones * leveler->largest);
    leveler->bound = greater(leveler->bound, least - leveler->error);
    leveler->iterations++;
    leveler->next = 0;
    leveler->largest = 0;
    return DC_OK;
}

dc_status leveling_step(leveling *leveler)
{
    if (leveler->next == leveler->problem.count) {
        return end_iteration(leveler);
    }
    TRY(find_level(leveler, leveler->next));
    leveler->next++;
    return DC_OK;
}

dc_status leveling_iterate(leveling *leveler)
{
    do {
        TRY(leveling_step(leveler));
    } while (leveler->next != 0);
    return DC_OK;
}
