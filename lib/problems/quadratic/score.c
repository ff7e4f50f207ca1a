/* Reads the data: the score of a set, and single pairs. */
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

enum {
    STACK_ELEMENTS = 2048
};

/* A cut is summed over the cut edges, so that the others leave no rounding in it. A product stands
   for the branch, which the processor could not predict. */
static void add_member(const quadratic *problem, const bool *inside, int32_t element,
                       accurate_sum *total)
{
    const compressed_matrix *pairs = &problem->pairs;
    const double shares[2] = {problem->is_cut ? -0.5 : 0, problem->is_cut ? 0 : 0.5};
    accurate_sum sum = *total;
    accurate_add(&sum, problem->is_cut ? 0 : problem->linear[element]);
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        accurate_add(&sum, pairs->values[entry] * shares[inside[pairs->indices[entry]]]);
    }
    *total = sum;
}

static double score_using(const quadratic *problem, const int32_t *items, int32_t count,
                          bool *inside)
{
    for (int32_t i = 0; i < count; i++) {
        inside[items[i]] = true;
    }
    /* A large set is summed in the order of the data, which spares most waits for memory. */
    bool in_order = count > STACK_ELEMENTS;
    accurate_sum total = {0};
    for (int32_t i = 0; i < (in_order ? problem->base.n : count); i++) {
        if (!in_order || inside[i]) {
            add_member(problem, inside, in_order ? i : items[i], &total);
        }
    }
    return accurate_total(total);
}

dc_status quadratic_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          double *score)
{
    const quadratic *problem = (const quadratic *)oracle;
    if (oracle->n <= STACK_ELEMENTS) {
        bool inside[STACK_ELEMENTS] = {0};
        *score = score_using(problem, items, count, inside);
        return DC_OK;
    }
    arena memory = {0};
    bool *inside = ARENA_NEW(&memory, bool, oracle->n);
    TRY(arena_check(&memory));
    *score = score_using(problem, items, count, inside);
    arena_free(&memory);
    return DC_OK;
}

double quadratic_pair(const quadratic *problem, int32_t element, int32_t other)
{
    const compressed_matrix *pairs = &problem->pairs;
    int64_t low = pairs->starts[element];
    for (int64_t high = pairs->starts[element + 1]; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (pairs->indices[middle] < other) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < pairs->starts[element + 1] && pairs->indices[low] == other ? pairs->values[low]
                                                                            : 0;
}
