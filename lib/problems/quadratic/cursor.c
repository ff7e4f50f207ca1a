/* Evaluates the function in three ways: the score of a set from scratch; the cursor, which keeps
   every element's gain and follows a flip in time linear in its degree; and the view of a node,
   which is read from a cursor. Sums of inexact data carry their rounding errors along, so undoing a
   flip leaves no drift. */
#include "oracle/cursor.h"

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

typedef struct quadratic_cursor {
    set_cursor base;
    accurate_sum score;
    accurate_sum *gains; /* by element: its linear term plus its pairs with the set */
} quadratic_cursor;

static dc_status open_cursor(set_cursor *cursor)
{
    quadratic_cursor *sums = (quadratic_cursor *)cursor;
    const quadratic *problem = (const quadratic *)cursor->oracle;
    const compressed_matrix *pairs = &problem->pairs;
    sums->gains = ARENA_NEW(&cursor->memory, accurate_sum, cursor->oracle->n);
    TRY(arena_check(&cursor->memory));
    for (int32_t element = 0; element < cursor->oracle->n; element++) {
        if (!problem->is_cut || cursor->oracle->unit != 0) {
            sums->gains[element].sum = problem->linear[element];
            continue;
        }
        /* A weighted degree is rounded; summed afresh, it is not. */
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            accurate_add(&sums->gains[element], -pairs->values[entry] / 2);
        }
    }
    return DC_OK;
}

static void follow_flip(set_cursor *cursor, int32_t element)
{
    quadratic_cursor *sums = (quadratic_cursor *)cursor;
    const compressed_matrix *pairs = &((const quadratic *)cursor->oracle)->pairs;
    double sign = cursor_holds(cursor, element) ? 1 : -1;
    accurate_add(&sums->score, sign * sums->gains[element].sum);
    accurate_add(&sums->score, sign * sums->gains[element].error);
    int64_t end = pairs->starts[element + 1];
    if (cursor->oracle->unit != 0) {
        for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
            sums->gains[pairs->indices[entry]].sum += sign * pairs->values[entry];
        }
        return;
    }
    for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
        accurate_add(&sums->gains[pairs->indices[entry]], sign * pairs->values[entry]);
    }
}

static dc_status read_score(set_cursor *cursor, double *score)
{
    *score = accurate_total(((const quadratic_cursor *)cursor)->score);
    return DC_OK;
}

static dc_status read_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    const quadratic_cursor *sums = (const quadratic_cursor *)cursor;
    double sign = cursor_holds(cursor, candidates[0]) ? -1 : 1;
    for (int32_t i = 0; i < count; i++) {
        gains[i] = sign * accurate_total(sums->gains[candidates[i]]);
    }
    return DC_OK;
}

const cursor_ops quadratic_cursor_ops = {.size = sizeof(quadratic_cursor),
                                         .open = open_cursor,
                                         .flip = follow_flip,
                                         .score = read_score,
                                         .gains = read_gains};

typedef struct view_store {
    arena memory;
    set_cursor *cursor;
    double *gains;
    int32_t *elements;
    int32_t *place_of;
    quadratic_view view;
} view_store;

static dc_status open_view_store(void *workspace, search_node *node)
{
    view_store *store = workspace;
    int32_t n = node->oracle->n;
    store->view.gains = store->gains = ARENA_NEW(&store->memory, double, n);
    store->view.elements = store->elements = ARENA_NEW(&store->memory, int32_t, n);
    store->view.place_of = store->place_of = ARENA_NEW(&store->memory, int32_t, n);
    TRY(arena_check(&store->memory));
    memset(store->place_of, -1, (size_t)n * sizeof *store->place_of);
    return cursor_open(node->oracle, store->memory.meter, node->unit, &store->cursor);
}

static void close_view_store(void *workspace)
{
    cursor_close(((view_store *)workspace)->cursor);
}

static const workspace_type view_store_type = {sizeof(view_store), open_view_store,
                                               close_view_store};

dc_status quadratic_view_of(search_node *node, const quadratic_view **out)
{
    view_store *store = NULL;
    TRY(node_workspace(node, &view_store_type, &store));
    quadratic_view *view = &store->view;
    const quadratic_cursor *sums = (const quadratic_cursor *)store->cursor;
    cursor_move(store->cursor, node->interval->order, node->interval->now.in_count);
    for (int32_t place = 0; place < view->count; place++) {
        store->place_of[store->elements[place]] = -1;
    }
    view->count = interval_free_count(node->interval);
    view->constant = accurate_total(sums->score);
    double size = fabs(view->constant);
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = interval_free_items(node->interval)[place];
        store->elements[place] = element;
        store->place_of[element] = place;
        store->gains[element] = accurate_total(sums->gains[element]);
        size += fabs(store->gains[element]);
    }
    for (int32_t place = 0; place < node->interval->now.in_count; place++) {
        int32_t member = node->interval->order[place];
        store->gains[member] = accurate_total(sums->gains[member]);
    }
    /* The second term is for the rounding of the carried errors themselves. */
    view->error = node->oracle->unit != 0
                      ? 0
                      : rounding_error(1, size + 1e-9 * quadratic_of(node)->magnitude);
    *out = view;
    return DC_OK;
}
