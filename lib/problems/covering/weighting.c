/* Local search by row weighting (Gao, Yao, Weise and Li, 2015). The set stays cheaper than the
   goal, and rows that it leaves uncovered grow heavier until covering them is worth a move. So do
   the linear constraints that it breaks. */
#include "problems/covering/weighting.h"

#include "core/tuning.h"
#include "numeric/reals.h"

/* Stands in for a cost of 0 or less when columns are ranked. */
static const double LEAST_COST = 1e-150;

static prefix_set open_set(arena *memory, int32_t size)
{
    return (prefix_set){0, ARENA_NEW(memory, int32_t, size), ARENA_NEW(memory, int32_t, size)};
}

void weighting_open(weighting *search, arena *memory, const location *problem)
{
    search->chosen = open_set(memory, problem->base.n);
    search->uncovered = open_set(memory, problem->client_count);
    search->times_covered = ARENA_NEW(memory, int32_t, problem->client_count);
    search->coverers = ARENA_NEW(memory, uint32_t, problem->client_count);
    search->weights = ARENA_NEW(memory, int64_t, problem->client_count);
    search->stakes = ARENA_NEW(memory, int64_t, problem->base.n);
    search->flipped = ARENA_NEW(memory, int64_t, problem->base.n);
    search->cheapness = ARENA_NEW(memory, double, problem->base.n);
    search->in_core = ARENA_NEW(memory, bool, problem->base.n);
    search->core_rows.starts = ARENA_NEW(memory, size_t, problem->client_count + 1);
    search->column_of = ARENA_NEW(memory, int32_t, problem->base.n);
    search->candidates.entries = ARENA_NEW(memory, heap_entry, problem->base.n);
}

static bool holds(const prefix_set *set, int32_t item)
{
    return set->place[item] < set->count;
}

static void toggle(prefix_set *set, int32_t item)
{
    permutation_move(set->items, set->place, item, holds(set, item) ? --set->count : set->count++);
}

static void raise_stakes(weighting *search, int32_t row, int64_t amount)
{
    const int32_t *columns = line_begin(&search->rows, row);
    int32_t length = line_length(&search->rows, row);
    for (int32_t i = 0; i < length; i++) {
        search->stakes[columns[i]] += amount;
    }
    search->effort += length;
}

static void flip(weighting *search, const residual_problem *residual, int32_t column)
{
    int32_t change = holds(&search->chosen, column) ? -1 : 1;
    int64_t stake = search->stakes[column];
    toggle(&search->chosen, column);
    search->cost += change * residual->costs[column];
    search->flipped[column] = ++search->clock;
    activities_flip(&search->activities, residual->columns.names[column], change);
    for (int32_t i = 0; i < line_length(&residual->columns, column); i++) {
        int32_t row = line_begin(&residual->columns, column)[i];
        int32_t others = search->times_covered[row] - (change < 0);
        uint32_t other = search->coverers[row] ^ (change < 0 ? (uint32_t)column : 0);
        search->times_covered[row] += change;
        search->coverers[row] ^= (uint32_t)column;
        if (others == 0) {
            toggle(&search->uncovered, row);
            raise_stakes(search, row, -change * search->weights[row]);
        } else if (others == 1) {
            search->stakes[other] -= change * search->weights[row];
        }
    }
    search->stakes[column] = stake;
    search->effort += line_length(&residual->columns, column);
}

/* The weight that a flip wins, in rows and in constraints, for each unit of cost. */
static inline double flip_merit(const weighting *search, const residual_problem *residual,
                                int32_t column, double sign)
{
    double won = sign * (double)search->stakes[column];
    if (search->activities.constraints->count > 0) {
        won += activities_relief(&search->activities, residual->columns.names[column], sign);
    }
    return won * search->cheapness[column];
}

/* The candidate of the highest merit, and the longest at
   rest on a tie. One that was flipped after `rested` is the last resort. */
static int32_t pick(weighting *search, const residual_problem *residual, const int32_t *candidates,
                    int32_t count, double sign, int64_t rested)
{
    int32_t best = candidates[0];
    double best_merit = -INFINITY;
    for (int32_t i = 0; i < count; i++) {
        int32_t column = candidates[i];
        double merit = flip_merit(search, residual, column, sign);
        if (merit >= best_merit && search->flipped[column] <= rested &&
            (merit > best_merit || search->flipped[column] < search->flipped[best])) {
            best = column;
            best_merit = merit;
        }
    }
    search->effort += count;
    return best;
}

/* Flips the best of the columns that move a broken constraint toward its limits, if one is not
 * tabu. */
static void relieve(weighting *search, const residual_problem *residual, int32_t index,
                    int64_t rested)
{
    const constraint_list *list = search->activities.constraints;
    const linear_constraint *limits = &list->items[index];
    double wanted = search->activities.items[index].sum < limits->lower ? 1 : -1;
    int32_t best = -1;
    double best_merit = -INFINITY;
    for (int32_t entry = limits->start; entry < limits->end; entry++) {
        int32_t site = list->entries[entry].element;
        int32_t column = search->column_of[site];
        if (column >= residual->columns.count || residual->columns.names[column] != site) {
            continue;
        }
        double sign = holds(&search->chosen, column) ? -1 : 1;
        if (sign * wanted * list->entries[entry].coefficient > 0 &&
            (search->flipped[column] == 0 || search->flipped[column] <= rested)) {
            double merit = flip_merit(search, residual, column, sign);
            best = merit > best_merit ? column : best;
            best_merit = greater(merit, best_merit);
        }
    }
    search->effort += limits->end - limits->start + list->count;
    if (best >= 0) {
        flip(search, residual, best);
    }
}

static void drop_spare_columns(weighting *search, const residual_problem *residual)
{
    for (int32_t i = search->chosen.count - 1; i >= 0; i--) {
        int32_t column = search->chosen.items[i];
        if (search->stakes[column] == 0 && residual->costs[column] >= 0 &&
            activities_relief(&search->activities, residual->columns.names[column], -1) >= 0) {
            flip(search, residual, column);
        }
    }
}

static void clear(weighting *search, const residual_problem *residual)
{
    search->rows = residual->rows;
    search->chosen.count = 0;
    search->uncovered.count = residual->rows.count;
    search->cost = residual->paid;
    search->effort = search->clock = 0;
    for (int32_t row = 0; row < residual->rows.count; row++) {
        search->uncovered.items[row] = search->uncovered.place[row] = row;
        search->times_covered[row] = 0;
        search->coverers[row] = 0;
        search->weights[row] = 1;
    }
    for (int32_t column = 0; column < residual->columns.count; column++) {
        search->chosen.items[column] = search->chosen.place[column] = column;
        search->stakes[column] = line_length(&residual->columns, column);
        search->flipped[column] = 0;
        search->cheapness[column] = 1 / greater(residual->costs[column], LEAST_COST);
    }
}

static dc_status load_constraints(weighting *search, const residual_problem *residual,
                                  const dc_interval *interval)
{
    TRY(activities_open(&search->activities, residual->memory, &interval->constraints));
    if (interval->constraints.count == 0) {
        return DC_OK;
    }
    activities_set(&search->activities, interval->order, interval->now.in_count);
    for (int32_t i = 0; i < residual->reduction_count; i++) {
        column_reduction next = residual->reductions[i];
        if (next.kind == COLUMN_ESSENTIAL && interval_is_free(interval, next.site)) {
            activities_flip(&search->activities, next.site, 1);
        }
    }
    for (int32_t column = 0; column < residual->columns.count; column++) {
        search->column_of[residual->columns.names[column]] = column;
    }
    return DC_OK;
}

/* How well the relaxation likes a column; -INFINITY if it cannot be added. */
static double merit_of(const weighting *search, const residual_problem *residual,
                       const volume *dual, int32_t column)
{
    int64_t fresh = search->stakes[column];
    int32_t length = line_length(&residual->columns, column);
    if (holds(&search->chosen, column) || fresh == 0 ||
        (residual->is_partition && fresh < length)) {
        return -INFINITY;
    }
    double merit = dual->primal[column] * (double)fresh / length;
    return merit > 0 ? merit : -fabs(dual->gains[column]) / (double)fresh;
}

static void list_candidates(weighting *search, const residual_problem *residual, const volume *dual)
{
    heap *queue = &search->candidates;
    queue->count = 0;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        queue->entries[queue->count] =
            (heap_entry){merit_of(search, residual, dual, column), column, 0};
        queue->count += queue->entries[queue->count].key > -INFINITY;
    }
    heap_build(queue);
}

static void try_candidate(weighting *search, const residual_problem *residual, const volume *dual)
{
    heap_entry leader = heap_pop(&search->candidates);
    double merit = merit_of(search, residual, dual, leader.element);
    if (merit >= leader.key) {
        flip(search, residual, leader.element);
    } else if (merit > -INFINITY) {
        heap_push(&search->candidates, (heap_entry){merit, leader.element, 0});
    }
}

dc_status weighting_start(weighting *search, const residual_problem *residual, const volume *dual,
                          search_node *node)
{
    const line_list *columns = &residual->columns;
    int32_t column = 0;
    TASK (node, column) {
        AWAIT(load_constraints(search, residual, node->interval));
        clear(search, residual);
        for (column = 0; column < columns->count; column++) {
            if (dual->primal[column] > 0.5 &&
                (!residual->is_partition ||
                 search->stakes[column] == line_length(columns, column))) {
                YIELD(node);
                flip(search, residual, column);
            }
        }
        list_candidates(search, residual, dual);
        while (search->uncovered.count > 0 && search->candidates.count > 0) {
            YIELD(node);
            try_candidate(search, residual, dual);
        }
        drop_spare_columns(search, residual);
    }
    return DC_OK;
}

/* ---- The core (Caprara, Fischetti and Toth, 1999) ---- */

/* A constraint may need any column. */
bool weighting_wants_core(const residual_problem *residual, const dc_interval *interval)
{
    return !residual->is_partition && interval->constraints.count == 0 &&
           residual->problem->base.n >
               tuning.covering_core_from * residual->problem->client_count &&
           residual->columns.count > tuning.covering_core_from * residual->rows.count;
}

static void mark_best_columns(weighting *search, const residual_problem *residual,
                              const volume *dual, int32_t row)
{
    const int32_t *columns = line_begin(&residual->rows, row);
    int32_t length = line_length(&residual->rows, row);
    int32_t left = length < tuning.covering_core_columns ? length : tuning.covering_core_columns;
    for (int32_t i = 0; i < length; i++) {
        dual->scratch[i] = -dual->gains[columns[i]];
    }
    double worst = select_least(dual->scratch, length, left, 0);
    for (int32_t i = 0; i < length; i++) {
        double reduced = -dual->gains[columns[i]];
        search->in_core[columns[i]] |= reduced < worst || (reduced == worst && left-- > 0);
    }
}

static void list_core_row(weighting *search, const residual_problem *residual, int32_t row)
{
    line_list *core = &search->core_rows;
    size_t end = core->starts[row];
    for (int32_t i = 0; i < line_length(&residual->rows, row); i++) {
        core->entries[end] = line_begin(&residual->rows, row)[i];
        end += search->in_core[core->entries[end]];
    }
    core->starts[row + 1] = end;
}

/* The stakes of the other columns go stale, and nothing reads them. */
dc_status weighting_narrow(weighting *search, const residual_problem *residual, const volume *dual,
                           search_node *node)
{
    line_list *core = &search->core_rows;
    int32_t row = 0;
    TASK (node, row) {
        for (int32_t column = 0; column < residual->columns.count; column++) {
            search->in_core[column] = holds(&search->chosen, column);
        }
        for (row = 0; row < residual->rows.count; row++) {
            mark_best_columns(search, residual, dual, row);
            YIELD_AFTER(node, INT64_C(8) * line_length(&residual->rows, row));
        }
        for (row = 0; row < residual->rows.count; row++) {
            AWAIT(ARENA_RESERVE(residual->memory, core->entries, core->capacity,
                                core->starts[row] + (size_t)line_length(&residual->rows, row)));
            list_core_row(search, residual, row);
            YIELD_AFTER(node, line_length(&residual->rows, row));
        }
        search->rows = *core;
    }
    return DC_OK;
}

dc_status weighting_move(weighting *search, const residual_problem *residual, double goal,
                         search_node *node)
{
    const line_list *rows = &search->rows;
    const prefix_set *chosen = &search->chosen;
    const prefix_set *uncovered = &search->uncovered;
    int64_t start = search->clock;
    TASK (node, start) {
        search->effort++;
        if (uncovered->count > 0) {
            /* The last two columns flipped are tabu. */
            int32_t row = uncovered->items[random_below(&node->random, uncovered->count)];
            flip(search, residual,
                 pick(search, residual, line_begin(rows, row), line_length(rows, row), 1,
                      start - 2));
        }
        if (search->activities.broken > 0) {
            int32_t rank = random_below(&node->random, search->activities.broken);
            relieve(search, residual, activities_find_broken(&search->activities, rank), start - 2);
        }
        while (chosen->count > 0 && (search->cost >= goal || chosen->count > residual->most)) {
            flip(search, residual, pick(search, residual, chosen->items, chosen->count, -1, start));
            YIELD(node);
        }
        for (int32_t i = 0; i < uncovered->count; i++) {
            search->weights[uncovered->items[i]]++;
            raise_stakes(search, uncovered->items[i], 1);
        }
        activities_stress(&search->activities);
        if (uncovered->count == 0) {
            drop_spare_columns(search, residual);
        }
    }
    return DC_OK;
}
