/* The greedy walk: take the element of largest gain, the lowest on a tie, while that pays or the
   constraints ask for more.

   Under sizes alone, or rows that only fill up, a lazy pick costs a few heap operations. Other rows
   make it a dive that propagates each decision. At its first dead end it starts again and serves
   the broken rows first; at later ones it reverses its latest decision. */
#include "generic/heuristic/walk.h"

#include "engine/scoring.h"
#include "generic/heuristic/walk_bound.h"
#include "numeric/reals.h"

enum {
    MOST_DEAD_ENDS = 32,   /* more find a solution more often, at a scan of all gains each */
    STOP_GROWTH = 4,       /* a large lazy walk is bounded each time its set has grown so much */
    ALWAYS_BOUNDED = 1024, /* up to so many candidates, a bound at each pick costs little */
    MISFIT_SHARE = 64,     /* the queue is sifted once this share of it has failed to fit */
    REFRESH_SHARE = 8      /* a lazy batch is this share of the refreshes that a pick has needed */
};

/* What an element costs if it uses no room. */
static const double LEAST_COST = 1e-100;

static dc_status open_walk(void *workspace, search_node *node)
{
    walk *own = workspace;
    int32_t n = node->oracle->n;
    own->gain = ARENA_NEW(&own->memory, double, n);
    own->measured_at = ARENA_NEW(&own->memory, int32_t, n);
    own->decisions = ARENA_NEW(&own->memory, interval_mark, n);
    own->queue.entries = ARENA_NEW(&own->memory, heap_entry, n);
    own->cost = ARENA_NEW(&own->memory, double, n);
    own->batch = ARENA_NEW(&own->memory, int32_t, n);
    own->fresh = ARENA_NEW(&own->memory, double, n);
    TRY(interval_create(own->memory.meter, n, &own->path));
    return cursor_open(node->oracle, own->memory.meter, node->unit, &own->set);
}

static void close_walk(void *workspace)
{
    walk *own = workspace;
    cursor_close(own->set);
    interval_destroy(own->path);
}

const workspace_type walk_type = {sizeof(walk), open_walk, close_walk};

void walk_start(walk *own, const dc_interval *scope, unsigned style)
{
    own->scope = scope;
    own->style = style;
    own->phase = WALK_BEGIN;
    own->found = false;
    own->bound = INFINITY;
    own->size = 0;
    own->started_valueless = false;
    own->dead_ends = 0;
}

static void enter(walk *own, walk_phase phase)
{
    own->phase = phase;
    own->progress = 0;
}

static void forget_gains(walk *own)
{
    for (int32_t element = 0; element < own->path->n; element++) {
        own->gain[element] = INFINITY;
        own->measured_at[element] = -1;
    }
}

/* Whether the start is feasible, and no element frees room that another needs. */
static bool only_fills_up(const walk *own)
{
    const constraint_list *list = &own->path->constraints;
    bool packing =
        list->count == 0 || (own->broken_rows == 0 && interval_fewest_to_add(own->path) == 0);
    for (int32_t index = 0; packing && index < list->entry_count; index++) {
        const linear_constraint *row = &list->items[list->entries[index].constraint];
        packing =
            (list->entries[index].coefficient > 0) == (list->entries[row->start].coefficient > 0);
    }
    return packing;
}

static double share_of_room(const constraint_list *list, int32_t element)
{
    double share = 0;
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *row = &list->items[list->entries[index].constraint];
        double coefficient = list->entries[index].coefficient;
        double room = coefficient > 0 ? row->upper - row->trial_sum : row->trial_sum - row->lower;
        share += room > 0 ? fabs(coefficient) / room : 0;
    }
    return share;
}

static dc_status begin(walk *own)
{
    dc_interval *path = own->path;
    TRY(interval_assign(path, own->scope));
    cursor_move(own->set, path->order, path->now.in_count);
    own->broken_rows = load_rows(&path->constraints, own->set);
    own->packing = only_fills_up(own);
    own->rows_first = own->dead_ends > 0;
    own->depth = 0;
    own->misfits = 0;
    own->next_stop = 0;
    for (int32_t element = 0; (own->style & WALK_BY_COST) && element < path->n; element++) {
        own->cost[element] = greater(share_of_room(&path->constraints, element), LEAST_COST);
    }
    forget_gains(own);
    enter(own, WALK_ARRIVE);
    return DC_OK;
}

static dc_status arrive(walk *own, search_node *node)
{
    cursor_move(own->set, own->path->order, own->path->now.in_count);
    TRY(node_cursor_score(node, own->set, &own->score));
    node_count_evaluations(node, 1);
    own->started_valueless |= own->score == -INFINITY;
    own->broken_rows = load_rows(&own->path->constraints, own->set);
    enter(own, WALK_SCAN);
    return DC_OK;
}

static dc_status measure_batch(walk *own, search_node *node, int32_t count)
{
    TRY(weigh_additions(node, own->set, own->score, own->batch, count, own->fresh));
    own->size = greater(own->size, own->score > -INFINITY ? fabs(own->score) : 0);
    for (int32_t i = 0; i < count; i++) {
        int32_t element = own->batch[i];
        TRY(walk_check_gain(own, node, element, own->set, own->fresh[i], own->size));
        own->gain[element] = own->fresh[i];
        own->measured_at[element] = own->set->count;
    }
    return DC_OK;
}

static heap_entry entry_of(const walk *own, int32_t element)
{
    double gain = own->gain[element];
    bool priced = (own->style & WALK_BY_COST) && gain > 0 && own->score > -INFINITY;
    return (heap_entry){priced ? gain / own->cost[element] : gain, element,
                        own->measured_at[element]};
}

static void fill_queue(walk *own)
{
    const dc_interval *path = own->path;
    bool helpers_only = own->rows_first && own->broken_rows > 0;
    own->queue.count = 0;
    for (int32_t i = 0; i < interval_free_count(path); i++) {
        int32_t element = interval_free_items(path)[i];
        if (!helpers_only || helps_broken_row(&path->constraints, element)) {
            own->queue.entries[own->queue.count++] = entry_of(own, element);
        }
    }
    heap_build(&own->queue);
}

/* Measures the gains that are unknown, and unless the walk is lazy those that are stale. */
static dc_status scan(walk *own, search_node *node)
{
    int32_t free_count = interval_free_count(own->scope);
    int32_t oldest = (own->style & WALK_LAZY) ? 0 : own->set->count;
    while (own->progress < free_count) {
        int32_t count = 0;
        int32_t next = own->progress;
        for (; next < free_count && count < batch_size(own->set, own->score); next++) {
            int32_t element = interval_free_items(own->scope)[next];
            own->batch[count] = element;
            count += own->measured_at[element] < oldest && !cursor_holds(own->set, element);
        }
        if (count > 0) {
            TRY(measure_batch(own, node, count));
        }
        own->progress = next;
    }
    fill_queue(own);
    enter(own, WALK_CHOOSE);
    return DC_OK;
}

static bool is_solution(const walk *own)
{
    return own->score > -INFINITY && own->broken_rows == 0 &&
           interval_fewest_to_add(own->path) == 0;
}

static bool leader_is_stale(const walk *own)
{
    return own->queue.count > 0 && own->queue.entries[0].stamp != own->set->count;
}

static dc_status refresh_leaders(walk *own, search_node *node)
{
    int32_t wanted = 1 + own->progress / REFRESH_SHARE;
    int32_t count = 0;
    while (count < wanted && count < own->set->add_batch && leader_is_stale(own)) {
        own->batch[count++] = heap_pop(&own->queue).element;
    }
    dc_status status = measure_batch(own, node, count);
    for (int32_t i = 0; i < count; i++) {
        heap_push(&own->queue, entry_of(own, own->batch[i]));
    }
    own->progress += status == DC_OK ? count : 0;
    return status;
}

/* The leader does not fit. When a budget runs out nothing does, and one pass beats many pops. */
static void discard_misfits(walk *own)
{
    heap *queue = &own->queue;
    heap_pop(queue);
    if (++own->misfits < queue->count / MISFIT_SHARE) {
        return;
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < queue->count; i++) {
        if (change_in_broken_rows(&own->path->constraints, queue->entries[i].element) == 0) {
            queue->entries[kept++] = queue->entries[i];
        }
    }
    queue->count = kept;
    heap_build(queue);
    own->misfits = 0;
}

static dc_status choose(walk *own, search_node *node)
{
    own->choice = -1;
    while (own->choice < 0 && own->queue.count > 0 && interval_most_to_add(own->path) > 0) {
        heap_entry leader = own->queue.entries[0];
        bool useless = own->score > -INFINITY && leader.key <= 0;
        if (useless && (is_solution(own) || leader.key == -INFINITY)) {
            break;
        }
        if (useless && own->broken_rows > 0 && !own->rows_first) {
            own->rows_first = true;
            fill_queue(own);
        } else if (own->packing &&
                   change_in_broken_rows(&own->path->constraints, leader.element) > 0) {
            discard_misfits(own);
        } else if (leader_is_stale(own)) {
            TRY(refresh_leaders(own, node));
        } else {
            own->choice = heap_pop(&own->queue).element;
        }
    }
    enter(own, WALK_REPORT);
    return DC_OK;
}

static dc_status report(walk *own, search_node *node)
{
    int32_t taken = own->set->count - own->scope->now.in_count;
    bool stop = own->choice < 0 || taken >= own->next_stop;
    if ((own->style & WALK_SILENT) || own->score == -INFINITY) {
        return DC_OK;
    }
    /* Pricing rows takes many passes over all candidates, so a large walk does it at its ends. */
    bool due =
        stop && (own->path->constraints.count == 0 || own->choice < 0 || own->next_stop == 0);
    due |= !(own->style & WALK_LAZY) || interval_free_count(own->scope) <= ALWAYS_BOUNDED;
    if (due && own->progress == 0) {
        TRY(walk_bound(own, node));
        own->progress++; /* the offer may pause */
    }
    if (stop) {
        TRY(node_offer(node, own->set->items, own->set->count, own->score));
        own->next_stop = STOP_GROWTH * (taken + 1);
    }
    return DC_OK;
}

static void leave_dead_end(walk *own)
{
    enter(own, WALK_DONE);
    if (own->packing || own->dead_ends++ >= MOST_DEAD_ENDS) {
        return;
    }
    if (own->dead_ends == 1) {
        enter(own, WALK_BEGIN);
        return;
    }
    while (own->depth > 0 && own->phase == WALK_DONE) {
        own->path->now = own->decisions[--own->depth];
        if (dive_fix(own->path, own->path->order[own->path->now.in_count], DC_OUT, own->fresh)) {
            forget_gains(own);
            enter(own, WALK_ARRIVE);
        }
    }
}

static void take_in_dive(walk *own)
{
    own->decisions[own->depth] = own->path->now;
    enter(own, WALK_ARRIVE);
    if (dive_fix(own->path, own->choice, DC_IN, own->fresh)) {
        own->depth++;
    } else if (!dive_fix(own->path, own->choice, DC_OUT, own->fresh)) {
        leave_dead_end(own);
    }
}

static void take_directly(walk *own)
{
    const constraint_list *list = &own->path->constraints;
    for (int32_t index = constraints_first_entry(list, own->choice); index >= 0;
         index = list->entries[index].next) {
        list->items[list->entries[index].constraint].trial_sum += list->entries[index].coefficient;
    }
    interval_fix(own->path, own->choice, DC_IN);
    cursor_flip(own->set, own->choice);
    own->score += own->gain[own->choice];
    enter(own, own->score == -INFINITY    ? WALK_ARRIVE
               : (own->style & WALK_LAZY) ? WALK_CHOOSE
                                          : WALK_SCAN);
}

static void move_on(walk *own)
{
    bool valueless = own->score == -INFINITY;
    if (own->choice < 0 && is_solution(own)) {
        own->found = true;
        enter(own, WALK_DONE);
    } else if (own->choice < 0) {
        leave_dead_end(own);
    } else if (own->packing) {
        take_directly(own);
    } else {
        take_in_dive(own);
    }
    if (valueless) {
        forget_gains(own); /* they were scores */
    }
}

static dc_status advance(walk *own, search_node *node)
{
    switch (own->phase) {
    case WALK_BEGIN:
        return begin(own);
    case WALK_ARRIVE:
        return arrive(own, node);
    case WALK_SCAN:
        return scan(own, node);
    case WALK_CHOOSE:
        return choose(own, node);
    default:
        TRY(report(own, node));
        move_on(own);
        return DC_OK;
    }
}

dc_status walk_continue(walk *own, search_node *node)
{
    while (own->phase != WALK_DONE && !node->closed) {
        TRY(node_poll(node));
        TRY(advance(own, node));
    }
    return DC_OK;
}
