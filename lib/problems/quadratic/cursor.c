/* The cursor, which keeps every element's gain and follows a flip in time linear in its degree, and
   the view of a node that is read from it. Sums of inexact data carry their rounding errors along,
   so undoing a flip leaves no drift. */
#include "oracle/cursor.h"

#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

typedef struct quadratic_cursor {
    cursor base;
    accurate_sum score;
    accurate_sum *gains; /* by element: its linear term plus its pairs with the set */
} quadratic_cursor;

static dc_status open_cursor(cursor *at)
{
    quadratic_cursor *own = (quadratic_cursor *)at;
    const quadratic *problem = (const quadratic *)at->oracle;
    const compressed_matrix *pairs = &problem->pairs;
    own->gains = ARENA_NEW(&at->memory, accurate_sum, at->oracle->n);
    TRY(arena_check(&at->memory));
    for (int32_t element = 0; element < at->oracle->n; element++) {
        if (!problem->is_cut || at->oracle->unit != 0) {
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

static void follow_flip(cursor *at, int32_t element)
{
    quadratic_cursor *own = (quadratic_cursor *)at;
    const compressed_matrix *pairs = &((const quadratic *)at->oracle)->pairs;
    double sign = cursor_holds(at, element) ? 1 : -1;
    accurate_add(&own->score, sign * own->gains[element].sum);
    accurate_add(&own->score, sign * own->gains[element].error);
    int64_t end = pairs->starts[element + 1];
    if (at->oracle->unit != 0) {
        for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
            own->gains[pairs->indices[entry]].sum += sign * pairs->values[entry];
        }
        return;
    }
    for (int64_t entry = pairs->starts[element]; entry < end; entry++) {
        accurate_add(&own->gains[pairs->indices[entry]], sign * pairs->values[entry]);
    }
}

static dc_status read_score(cursor *at, double *score)
{
    *score = accurate_total(((const quadratic_cursor *)at)->score);
    return DC_OK;
}

static dc_status read_gains(cursor *at, const int32_t *candidates, int32_t count, double *gains)
{
    const quadratic_cursor *own = (const quadratic_cursor *)at;
    double sign = cursor_holds(at, candidates[0]) ? -1 : 1;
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
    cursor *at;
    double *gains;
    int32_t *elements;
    int32_t *place_of;
    quadratic_view view;
    view_pass pass;
} viewer;

static dc_status open_viewer(void *workspace, node *at)
{
    viewer *own = workspace;
    int32_t n = at->oracle->n;
    own->view.gains = own->gains = ARENA_NEW(&own->memory, double, n);
    own->view.elements = own->elements = ARENA_NEW(&own->memory, int32_t, n);
    own->view.place_of = own->place_of = ARENA_NEW(&own->memory, int32_t, n);
    TRY(arena_check(&own->memory));
    memset(own->place_of, -1, (size_t)n * sizeof *own->place_of);
    return cursor_open(at->oracle, own->memory.meter, at->unit, &own->at);
}

static void close_viewer(void *workspace)
{
    cursor_close(((viewer *)workspace)->at);
}

static const workspace_type viewer_type = {sizeof(viewer), open_viewer, close_viewer};

dc_status quadratic_view_of(node *at, const quadratic_view **out)
{
    viewer *own = NULL;
    TRY(node_workspace(at, &viewer_type, &own));
    quadratic_view *view = &own->view;
    const quadratic_cursor *here = (const quadratic_cursor *)own->at;
    cursor_move(own->at, at->interval->order, at->interval->now.in_count);
    for (int32_t place = 0; place < view->count; place++) {
        own->place_of[own->elements[place]] = -1;
    }
    view->count = interval_free_count(at->interval);
    view->constant = accurate_total(here->score);
    double size = fabs(view->constant);
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = interval_free_items(at->interval)[place];
        own->elements[place] = element;
        own->place_of[element] = place;
        own->gains[element] = accurate_total(here->gains[element]);
        size += fabs(own->gains[element]);
    }
    for (int32_t place = 0; place < at->interval->now.in_count; place++) {
        int32_t member = at->interval->order[place];
        own->gains[member] = accurate_total(here->gains[member]);
    }
    /* The second term is for the rounding of the carried errors themselves. */
    view->error =
        at->oracle->unit != 0 ? 0 : rounding_error(1, size + 1e-9 * quadratic_of(at)->magnitude);
    *out = view;
    return DC_OK;
}

dc_status quadratic_pass_of(node *at, view_pass **out)
{
    viewer *own = NULL;
    TRY(node_workspace(at, &viewer_type, &own));
    if (!job_resumes(at, own->pass.working_at)) {
        own->pass = (view_pass){.highest = -INFINITY, .working_at = at->number};
        TRY(quadratic_view_of(at, &own->pass.view));
    }
    *out = &own->pass;
    return DC_OK;
}
