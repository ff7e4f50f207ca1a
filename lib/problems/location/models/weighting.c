/* Local search by row weighting (Gao, Yao, Weise and Li, 2015). The set stays cheaper than the
   goal, and rows that it leaves uncovered grow heavier until covering them is worth a move. */
#include "problems/location/models/weighting.h"

#include "numeric/reals.h"

/* Stands in for a cost of 0 or less when columns are ranked. */
static const double LEAST_COST = 1e-150;

static prefix_set open_set(arena *memory, int32_t size)
{
    return (prefix_set){0, ARENA_NEW(memory, int32_t, size), ARENA_NEW(memory, int32_t, size)};
}

void weighting_open(weighting *walk, arena *memory, const location *problem)
{
    walk->chosen = open_set(memory, problem->base.n);
    walk->uncovered = open_set(memory, problem->client_count);
    walk->covers = ARENA_NEW(memory, int32_t, problem->client_count);
    walk->coverers = ARENA_NEW(memory, uint32_t, problem->client_count);
    walk->weights = ARENA_NEW(memory, int64_t, problem->client_count);
    walk->stakes = ARENA_NEW(memory, int64_t, problem->base.n);
    walk->flipped = ARENA_NEW(memory, int64_t, problem->base.n);
    walk->cheapness = ARENA_NEW(memory, double, problem->base.n);
}

static bool holds(const prefix_set *set, int32_t item)
{
    return set->place[item] < set->count;
}

static void toggle(prefix_set *set, int32_t item)
{
    permutation_move(set->items, set->place, item, holds(set, item) ? --set->count : set->count++);
}

static void raise_stakes(weighting *walk, const residual *left, int32_t row, int64_t amount)
{
    const int32_t *columns = line_begin(&left->rows, row);
    int32_t length = line_length(&left->rows, row);
    for (int32_t i = 0; i < length; i++) {
        walk->stakes[columns[i]] += amount;
    }
    walk->work += length;
}

static void flip(weighting *walk, const residual *left, int32_t column)
{
    int32_t change = holds(&walk->chosen, column) ? -1 : 1;
    int64_t stake = walk->stakes[column];
    toggle(&walk->chosen, column);
    walk->cost += change * left->costs[column];
    walk->flipped[column] = ++walk->clock;
    for (int32_t i = 0; i < line_length(&left->columns, column); i++) {
        int32_t row = line_begin(&left->columns, column)[i];
        int32_t others = walk->covers[row] - (change < 0);
        uint32_t other = walk->coverers[row] ^ (change < 0 ? (uint32_t)column : 0);
        walk->covers[row] += change;
        walk->coverers[row] ^= (uint32_t)column;
        if (others == 0) {
            toggle(&walk->uncovered, row);
            raise_stakes(walk, left, row, -change * walk->weights[row]);
        } else if (others == 1) {
            walk->stakes[other] -= change * walk->weights[row];
        }
    }
    walk->stakes[column] = stake;
    walk->work += line_length(&left->columns, column);
}

/* The candidate whose stake for each unit of cost, times `sign`, is highest, and the longest at
   rest on a tie. One that was flipped after `rested` is the last resort. */
static int32_t pick(weighting *walk, const int32_t *candidates, int32_t count, double sign,
                    int64_t rested)
{
    int32_t best = candidates[0];
    double best_merit = -INFINITY;
    for (int32_t i = 0; i < count; i++) {
        int32_t column = candidates[i];
        double merit = sign * (double)walk->stakes[column] * walk->cheapness[column];
        if (merit >= best_merit && walk->flipped[column] <= rested &&
            (merit > best_merit || walk->flipped[column] < walk->flipped[best])) {
            best = column;
            best_merit = merit;
        }
    }
    walk->work += count;
    return best;
}

static void drop_spare_columns(weighting *walk, const residual *left)
{
    for (int32_t i = walk->chosen.count - 1; i >= 0; i--) {
        int32_t column = walk->chosen.items[i];
        if (walk->stakes[column] == 0 && left->costs[column] >= 0) {
            flip(walk, left, column);
        }
    }
}

static void clear(weighting *walk, const residual *left)
{
    walk->chosen.count = 0;
    walk->uncovered.count = left->rows.count;
    walk->cost = left->paid;
    walk->work = walk->clock = 0;
    for (int32_t row = 0; row < left->rows.count; row++) {
        walk->uncovered.items[row] = walk->uncovered.place[row] = row;
        walk->covers[row] = 0;
        walk->coverers[row] = 0;
        walk->weights[row] = 1;
    }
    for (int32_t column = 0; column < left->columns.count; column++) {
        walk->chosen.items[column] = walk->chosen.place[column] = column;
        walk->stakes[column] = line_length(&left->columns, column);
        walk->flipped[column] = 0;
        walk->cheapness[column] = 1 / greater(left->costs[column], LEAST_COST);
    }
}

/* The column that the relaxation likes best among those that can still be added, or -1. */
static int32_t favourite(const weighting *walk, const residual *left, const volume *dual)
{
    int32_t best = -1;
    double best_merit = -INFINITY;
    for (int32_t i = walk->chosen.count; i < left->columns.count; i++) {
        int32_t column = walk->chosen.items[i];
        int64_t fresh = walk->stakes[column];
        int32_t length = line_length(&left->columns, column);
        if (fresh > 0 && (fresh == length || !left->exact)) {
            double merit = dual->usage[column] * (double)fresh / length;
            merit = merit > 0 ? merit : -fabs(dual->reduced[column]) / (double)fresh;
            best = merit > best_merit ? column : best;
            best_merit = greater(merit, best_merit);
        }
    }
    return best;
}

void weighting_begin(weighting *walk, const residual *left, const volume *dual)
{
    clear(walk, left);
    for (int32_t column = 0; column < left->columns.count; column++) {
        bool fits = !left->exact || walk->stakes[column] == line_length(&left->columns, column);
        if (dual->usage[column] > 0.5 && fits) {
            flip(walk, left, column);
        }
    }
    for (int32_t column = favourite(walk, left, dual); column >= 0;
         column = favourite(walk, left, dual)) {
        flip(walk, left, column);
    }
    drop_spare_columns(walk, left);
}

void weighting_step(weighting *walk, const residual *left, double goal, random_source *random)
{
    prefix_set *chosen = &walk->chosen;
    int64_t start = walk->clock;
    walk->work++;
    if (walk->uncovered.count > 0) {
        int32_t row = walk->uncovered.items[random_below(random, walk->uncovered.count)];
        flip(walk, left,
             pick(walk, line_begin(&left->rows, row), line_length(&left->rows, row), 1, start - 2));
    }
    while (chosen->count > 0 && (walk->cost >= goal || chosen->count > left->most)) {
        flip(walk, left, pick(walk, chosen->items, chosen->count, -1, start));
    }
    for (int32_t i = 0; i < walk->uncovered.count; i++) {
        walk->weights[walk->uncovered.items[i]]++;
        raise_stakes(walk, left, walk->uncovered.items[i], 1);
    }
    if (walk->uncovered.count == 0) {
        drop_spare_columns(walk, left);
    }
}
