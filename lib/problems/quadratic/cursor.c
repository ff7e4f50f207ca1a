/* The cursor, which keeps every element's gain and follows a flip in time linear in its degree, and
   the view of a node that is read from it. Sums of inexact data carry their rounding errors along,
   so undoing a flip leaves no drift. */
#include "oracle/cursor.h"

#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

typedef struct quadratic_cursor {
    set_cursor base;
    accurate_sum score;
    accurate_sum *gains; /* by element: its linear term plus its pairs with the set */
} quadratic_cursor;

static dc_status open_cursor(set_cursor *cursor)
{
    quadratic_cursor *own = (quadratic_cursor *)cursor;
    const quadratic *problem = (const quadratic *)cursor->oracle;
    const compressed_matrix *pairs = &problem->pairs;
    own->gains = ARENA_NEW(&cursor->memory, accurate_sum, cursor->oracle->n);
    TRY(arena_check(&cursor->memory));
    for (int32_t element = 0; element < cursor->oracle->n; element++) {
        if (!problem->is_cut || cursor->oracle->unit != 0) {
            own->gains[element].sum = problem->linear[element];
            continue;
        }
        /* A weighted degree is rounded; summed afresh, it is not. */
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            accurate_add(&own->gains[element], -pairs->values[entry] / 2);
        }
    }
    return DC_OK;
}

static void follow_flip(set_cursor *cursor, int32_t element)
{
    quadratic_cursor *own = (quadratic_cursor *)cursor;
    const compressed_matrix *pairs = &((const quadratic *)cursor->oracle)->pairs;
    double sign = cursor_holds(cursor, element) ? 1 : -1;
    accurate_add(&own->score, sign * own->gains[element].sum);
    accurate_add(&own->score, sign * own->gains[element].error);
    int64_t end = pairs->starts[element + 1];
    if (cursor->oracle->unit != 0) {
        for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
            own->gains[pairs->indices[entry]].sum += sign * pairs->values[entry];
        }
        return;
    }
    for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
        accurate_add(&own->gains[pairs->indices[entry]], sign * pairs->values[entry]);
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
    const quadratic_cursor *own = (const quadratic_cursor *)cursor;
    double sign = cursor_holds(cursor, candidates[0]) ? -1 : 1;
    for (int32_t i = 0; i < count; i++) {
        gains[i] = sign * accurate_total(own->gains[candidates[i]]);
    }
    return DC_OK;
}

const cursor_ops quadratic_cursor_ops = {.size = sizeof(quadratic_cursor),
                                         .open = open_cursor,
                                         .flip = follow_flip,
                                         .score = read_score,
                                         .gains = read_gains};

typedef struct viewer {
    arena memory;
    set_cursor *cursor;
    double *gains;
    int32_t *elements;
    int32_t *place_of;
    quadratic_view view;
    view_pass pass;
} viewer;

static dc_status open_viewer(void *workspace, search_node *node)
{
    viewer *own = workspace;
    int32_t n = node->oracle->n;
    own->view.gains = own->gains = ARENA_NEW(&own->memory, double, n);
    own->view.elements = own->elements = ARENA_NEW(&own->memory, int32_t, n);
    own->view.place_of = own->place_of = ARENA_NEW(&own->memory, int32_t, n);
    TRY(arena_check(&own->memory));
    memset(own->place_of, -1, (size_t)n * sizeof *own->place_of);
    return cursor_open(node->oracle, own->memory.meter, node->unit, &own->cursor);
}

static void close_viewer(void *workspace)
{
    cursor_close(((viewer *)workspace)->cursor);
}

static const workspace_type viewer_type = {sizeof(viewer), open_viewer, close_viewer};

dc_status quadratic_view_of(search_node *node, const quadratic_view **out)
{
    viewer *own = NULL;
    TRY(node_workspace(node, &viewer_type, &own));
    quadratic_view *view = &own->view;
    const quadratic_cursor *here = (const quadratic_cursor *)own->cursor;
    cursor_move(own->cursor, node->interval->order, node->interval->now.in_count);
    for (int32_t place = 0; place < view->count; place++) {
        own->place_of[own->elements[place]] = -1;
    }
    view->count = interval_free_count(node->interval);
    view->constant = accurate_total(here->score);
    double size = fabs(view->constant);
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = interval_free_items(node->interval)[place];
        own->elements[place] = element;
        own->place_of[element] = place;
        own->gains[element] = accurate_total(here->gains[element]);
        size += fabs(own->gains[element]);
    }
    for (int32_t place = 0; place < node->interval->now.in_count; place++) {
        int32_t member = node->interval->order[place];
        own->gains[member] = accurate_total(here->gains[member]);
    }
    /* The second term is for the rounding of the carried errors themselves. */
    view->error = node->oracle->unit != 0
                      ? 0
                      : rounding_error(1, size + 1e-9 * quadratic_of(node)->magnitude);
    *out = view;
    return DC_OK;
}

dc_status quadratic_pass_of(search_node *node, view_pass **out)
{
    viewer *own = NULL;
    TRY(node_workspace(node, &viewer_type, &own));
    if (!job_resumes(node, own->pass.working_at)) {
        own->pass = (view_pass){.highest = -INFINITY, .working_at = node->number};
        TRY(quadratic_view_of(node, &own->pass.view));
    }
    *out = &own->pass;
    return DC_OK;
}
