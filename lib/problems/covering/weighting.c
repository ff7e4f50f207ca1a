/* Local search by row weighting (Gao, Yao, Weise and Li, 2015). The set stays cheaper than the
   goal, and rows that it leaves uncovered grow heavier until covering them is worth a move. */
#include "problems/covering/weighting.h"

#include "engine/polling.h"
#include "numeric/reals.h"

/* Stands in for a cost of 0 or less when columns are ranked. */
static const double LEAST_COST = 1e-150;

enum {
    POLL_DROPS = 8
};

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
    walk->favourites.entries = ARENA_NEW(memory, heap_entry, problem->base.n);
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

void weighting_clear(weighting *walk, const residual *left)
{
    walk->chosen.count = 0;
    walk->uncovered.count = left->rows.count;
    walk->cost = left->paid;
    walk->work = walk->clock = 0;
    walk->move_start = -1;
    walk->rounded = 0;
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

/* How well the relaxation likes a column; -INFINITY if it cannot be added. */
static double merit_of(const weighting *walk, const residual *left, const volume *dual,
                       int32_t column)
{
    int64_t fresh = walk->stakes[column];
    int32_t length = line_length(&left->columns, column);
    if (holds(&walk->chosen, column) || fresh == 0 || (left->exact && fresh < length)) {
        return -INFINITY;
    }
    double merit = dual->usage[column] * (double)fresh / length;
    return merit > 0 ? merit : -fabs(dual->reduced[column]) / (double)fresh;
}

static void list_favourites(weighting *walk, const residual *left, const volume *dual)
{
    heap *queue = &walk->favourites;
    queue->count = 0;
    for (int32_t column = 0; column < left->columns.count; column++) {
        queue->entries[queue->count] = (heap_entry){merit_of(walk, left, dual, column), column, 0};
        queue->count += queue->entries[queue->count].key > -INFINITY;
    }
    heap_build(queue);
}

static void try_favourite(weighting *walk, const residual *left, const volume *dual)
{
    heap_entry leader = heap_pop(&walk->favourites);
    double merit = merit_of(walk, left, dual, leader.element);
    if (merit >= leader.key) {
        flip(walk, left, leader.element);
    } else if (merit > -INFINITY) {
        heap_push(&walk->favourites, (heap_entry){merit, leader.element, 0});
    }
}

dc_status weighting_round(weighting *walk, const residual *left, const volume *dual,
                          search_node *node)
{
    for (; walk->rounded < left->columns.count; walk->rounded++) {
        int32_t column = walk->rounded;
        bool fits = !left->exact || walk->stakes[column] == line_length(&left->columns, column);
        if (dual->usage[column] > 0.5 && fits) {
            TRY(node_poll(node));
            flip(walk, left, column);
        }
    }
    if (walk->rounded == left->columns.count) {
        list_favourites(walk, left, dual);
        walk->rounded++;
    }
    while (walk->uncovered.count > 0 && walk->favourites.count > 0) {
        TRY(node_poll(node));
        try_favourite(walk, left, dual);
    }
    drop_spare_columns(walk, left);
    return DC_OK;
}

void weighting_begin_move(weighting *walk, const residual *left, random_source *random)
{
    walk->move_start = walk->clock;
    walk->work++;
    if (walk->uncovered.count > 0) {
        int32_t row = walk->uncovered.items[random_below(random, walk->uncovered.count)];
        flip(walk, left,
             pick(walk, line_begin(&left->rows, row), line_length(&left->rows, row), 1,
                  walk->move_start - 2));
    }
}

dc_status weighting_finish_move(weighting *walk, const residual *left, double goal,
                                search_node *node)
{
    prefix_set *chosen = &walk->chosen;
    if (walk->move_start < 0) {
        return DC_OK;
    }
    while (chosen->count > 0 && (walk->cost >= goal || chosen->count > left->most)) {
        TRY(poll_every(node, (int32_t)(walk->clock - walk->move_start), POLL_DROPS));
        flip(walk, left, pick(walk, chosen->items, chosen->count, -1, walk->move_start));
    }
    walk->move_start = -1;
    for (int32_t i = 0; i < walk->uncovered.count; i++) {
        walk->weights[walk->uncovered.items[i]]++;
        raise_stakes(walk, left, walk->uncovered.items[i], 1);
    }
    if (walk->uncovered.count == 0) {
        drop_spare_columns(walk, left);
    }
    return DC_OK;
}
