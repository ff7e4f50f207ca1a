/* The inner search under one budget. Each set on the way has a level, which lists its candidates by
   gain for each unit of cost, and tries them in that order:

       while the level's knapsack problem is open:
           take the first candidate out of the list
           if the problem with that candidate is open on the stale gains:
               refresh the gains that promise most, and then, if it is still open, the others
               search it as the next level

   So a child often closes before the oracle has heard of it, and mostly after one call. */
#include "generic/lazy/budget.h"

#include "engine/subsearch.h"
#include "generic/lazy/levels.h"

/* Costs are shares of the node's room. None is below this, so that each has a finite ratio. */
static const double LEAST_SHARE = 0x1p-50;

static dc_status open_search(void *workspace, search_node *node)
{
    (void)node;
    budget_search *search = workspace;
    for (int32_t picks = 0; picks <= MOST_LEVELS; picks++) {
        search->too_wide[picks] = INFINITY;
    }
    return DC_OK;
}

static const workspace_type search_type = {sizeof(budget_search), open_search, NULL};

/* ---- The first level ---- */

static double cost_of(const constraint_list *list, int32_t element)
{
    int32_t entry = list->first_entry[element];
    return entry >= 0 ? list->entries[entry].coefficient : 0;
}

/* Never less than the truth. */
static double room_left(const dc_interval *interval)
{
    const linear_constraint *budget = interval->constraints.items;
    double room = budget->upper + budget->rounding;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        room -= cost_of(&interval->constraints, interval->order[i]);
    }
    return room;
}

/* The search may pass over a node's least size, as the smaller sets are solutions too. Its bound
   leaves out the greatest size, so that must leave room for the budget to run out. */
bool budget_search_suits(const search_node *node, const dc_interval *interval)
{
    const constraint_list *list = &interval->constraints;
    int32_t count = interval_free_count(interval);
    if (list->count != 1 || list->items->ill_conditioned || list->items->inner_lower > 0 ||
        node->root->now.at_least > interval->now.in_count ||
        count > tuning.lazy_budget_candidates) {
        return false;
    }
    double free_costs = 0;
    for (const constraint_entry *entry = list->entries; entry < list->entries + list->entry_count;
         entry++) {
        if (entry->coefficient < 0) {
            return false;
        }
        free_costs += interval_is_free(interval, entry->element) ? entry->coefficient : 0;
    }
    double room = room_left(interval);
    return room > 0 &&
           room * count < free_costs * (node->root->now.at_most - interval->now.in_count);
}

static void set_gain(packing_item *item, double gain, int32_t stamp)
{
    item->gain = gain;
    item->ratio = gain / item->cost;
    item->stamp = stamp;
}

/* Any set does as well without a candidate that gains nothing. Those stand last. */
static void drop_useless(packing *level)
{
    while (level->count > 0 && level->items[level->count - 1].gain <= 0) {
        level->count--;
    }
}

dc_status levels_start(budget_search *search, lazy_frames *frames, const dc_interval *interval,
                       double score)
{
    int32_t count = interval_free_count(interval);
    int32_t most = interval_most_to_add(interval);
    size_t level_count = 1 + (size_t)(most < MOST_LEVELS ? most : MOST_LEVELS);
    TRY(ARENA_RESERVE(&search->memory, search->items, search->capacity,
                      level_count * (size_t)count));
    search->frames = frames;
    search->most_picks = most;
    /* The spare room covers the least shares, and the rounding of shares and of their sums. */
    packing *first = search->levels;
    *first = (packing){search->items, count, score, 1 + 2 * LEAST_SHARE * (count + 1), INFINITY};
    double room = room_left(interval);
    for (int32_t place = 0; place < count; place++) {
        int32_t element = interval_free_items(interval)[place];
        double cost = greater(cost_of(&interval->constraints, element) / room, LEAST_SHARE);
        first->items[place] = (packing_item){INFINITY, INFINITY, cost, element, -1};
        first->cheapest = lesser(first->cheapest, cost);
    }
    return DC_OK;
}

/* The frame has the same elements as the level, so `places` can lead from one to the other. */
static void take_gains_from_frame(packing *first, const lazy_frames *frames)
{
    const heap_entry *candidates = frame_candidates(frames, frames_top(frames));
    ASSERT(frames_top(frames)->count == first->count);
    for (int32_t place = 0; place < first->count; place++) {
        frames->places[candidates[place].element] = place;
    }
    for (packing_item *item = first->items; item < first->items + first->count; item++) {
        heap_entry known = candidates[frames->places[item->element]];
        set_gain(item, candidate_gain(known), known.stamp);
    }
    packing_sort(first, first->count);
    drop_useless(first);
}

/* A bound is the first score plus positive terms, so one below the cutoff has no larger parts. */
void levels_follow_cutoff(budget_search *search, double cutoff)
{
    const packing *first = search->levels;
    search->margin = rounding_error(first->count + 16, 2 * fabs(first->score) + fabs(cutoff));
    search->goal.limit = cutoff - search->margin;
}

/* ---- The levels below ---- */

static dc_status store_gains(const budget_search *search, search_node *node, const packing *level,
                             packing_item *items, int32_t count)
{
    const lazy_frames *frames = search->frames;
    double noise = frames_noise(frames, node, level->score);
    for (int32_t i = 0; i < count; i++) {
        if (frames->gains[i] > items[i].gain) {
            heap_entry stale = {-items[i].gain, items[i].element, items[i].stamp};
            TRY(frames_check_gain(frames, node, stale, frames->gains[i], *frames->path.depth,
                                  level->score));
        }
        set_gain(&items[i], frames->gains[i] + noise, *frames->path.depth);
    }
    return DC_OK;
}

dc_status levels_refresh(budget_search *search, search_node *node, packing *level, int32_t end)
{
    const lazy_frames *frames = search->frames;
    packing_item *items = level->items;
    int32_t next = 0;
    int32_t count = 0;
    TASK (node, next, count) {
        for (next = 0; next<end; next += count> 0 ? count : 1) {
            for (count = 0; next + count < end && count < frames->path.cursor->add_batch &&
                            items[next + count].stamp != *frames->path.depth;
                 count++) {
                frames->elements[count] = items[next + count].element;
            }
            if (count > 0) {
                YIELD(node);
                AWAIT(node_cursor_gains(node, frames->path.cursor, frames->elements, count,
                                        frames->gains));
                node_count_evaluations(node, count);
                search->work += (int64_t)GAIN_WORK * count;
                AWAIT(store_gains(search, node, level, items + next, count));
            }
        }
    }
    packing_sort(level, end);
    drop_useless(level);
    return DC_OK;
}

/* The candidates whose ratio, over all of the room, would lift the score over the limit. */
static int32_t count_leaders(const packing *level, double limit)
{
    double share = (limit - level->score) / level->room;
    int32_t count = 0;
    while (count < level->count && level->items[count].ratio > share) {
        count++;
    }
    return count;
}

dc_status levels_settle(budget_search *search, search_node *node, packing *level)
{
    packing_goal *goal = &search->goal;
    int32_t end = 0;
    TASK (node, end) {
        if (!goal_rules_out(goal, level->score)) {
            AWAIT(frames_offer(search->frames, node, -1, level->score + search->margin));
            levels_follow_cutoff(search, node->cutoff);
            goal->highest = greater(goal->highest, node->best.score - search->margin);
        }
        end = count_leaders(level, goal->limit);
        AWAIT(levels_refresh(search, node, level, end));
        if (!packing_is_open(level, goal)) {
            level->count = 0;
            return DC_OK;
        }
        packing_sift(level, goal, level->items);
        end = level->count;
        AWAIT(levels_refresh(search, node, level, end));
    }
    return DC_OK;
}

bool levels_list_next(budget_search *search, int32_t depth)
{
    packing *level = &search->levels[depth];
    packing *next = level + 1;
    *next = packing_with_first(level);
    next->count = depth + 1 < search->most_picks ? next->count : 0;
    if (next->room < 0 || !packing_is_open(next, &search->goal)) {
        return false;
    }
    packing_sift(next, &search->goal, level->items + level->count);
    return true;
}

/* ---- The inner search ---- */

static double *too_wide_for(budget_search *search, fractional_packing relaxed)
{
    return &search->too_wide[relaxed.whole_count < MOST_LEVELS ? relaxed.whole_count : MOST_LEVELS];
}

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    budget_search *search = state;
    const packing *first = search->levels;
    fractional_packing relaxed = packing_relax(first);
    double magnitude = 2 * fabs(first->score) + fabs(relaxed.bound);
    /* The node's own set has been offered. */
    node_bound(node, first->count == 0
                         ? lesser(first->score, node->best.score)
                         : relaxed.bound + rounding_error(first->count + 16, magnitude));
    if (!node->closed && first->count > 0) {
        bool looks_small = relaxed.whole_count <= tuning.lazy_budget_picks &&
                           relaxed.bound - node->cutoff < *too_wide_for(search, relaxed);
        child->element = first->items->element;
        child->side = DC_IN;
        child->most_work = looks_small ? child->most_work : 0;
    }
    return DC_OK;
}

static void give_up_child(budget_search *search, const search_node *node)
{
    const end_path *path = &search->frames->path;
    while (*path->depth > path->count) {
        end_path_pop(path);
    }
    fractional_packing relaxed = packing_relax(search->levels);
    double *too_wide = too_wide_for(search, relaxed);
    *too_wide = lesser(*too_wide, relaxed.bound - node->cutoff);
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    budget_search *search = state;
    const end_path *path = &search->frames->path;
    packing *levels = search->levels;
    int32_t depth = 0;
    TASK (node, depth) {
        levels_follow_cutoff(search, node->cutoff);
        search->goal.highest = -INFINITY;
        search->work = 0;
        do {
            if (depth == MOST_LEVELS ||
                !subtree_visit(node, child, depth + 1, PROBE_WORK + search->work)) {
                give_up_child(search, node);
                return DC_OK;
            }
            search->work = 0;
            YIELD_AFTER(node, PROBE_WORK);
            if (levels_list_next(search, depth)) {
                end_path_push(path, levels[depth++].items->element);
                AWAIT(levels_settle(search, node, &levels[depth]));
            } else {
                packing_remove_first(&levels[depth]);
            }
            while (depth > 0 &&
                   (levels[depth].count == 0 || !packing_is_open(&levels[depth], &search->goal))) {
                end_path_pop(path);
                packing_remove_first(&levels[--depth]);
            }
        } while (depth > 0);
    }
    child->searched = true;
    child->bound = lesser(search->goal.highest + search->margin, node->cutoff);
    return DC_OK;
}

dc_status budget_search_run(lazy_frames *frames, search_node *node)
{
    static const subsearch_ops ops = {choose_child, search_child};
    budget_search *search = NULL;
    TRY(node_workspace(node, &search_type, &search));
    TASK (node) {
        frames_plan_refresh(frames, frames_top(frames)->count, INFINITY);
        AWAIT(frames_refresh(frames, node));
        AWAIT(levels_start(search, frames, node->interval, frames_top(frames)->score));
        take_gains_from_frame(search->levels, frames);
        AWAIT(subsearch_run(node, &ops, search));
    }
    return DC_OK;
}
