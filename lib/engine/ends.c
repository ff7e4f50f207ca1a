/* Each end has a cursor that follows the interval lazily, and remembers its gains until it moves.
   So a paused call loses nothing, and fixing an element costs nothing at the other end. */
#include "engine/ends.h"

#include "engine/polling.h"
#include "engine/scoring.h"
#include "engine/violation.h"
#include "numeric/reals.h"

typedef struct end {
    set_cursor *cursor;
    int32_t filled;   /* how far the cursor of T has come on its first way to the full set */
    int32_t *flipped; /* how the cursor got here from the empty set, or from the full one */
    int32_t flip_count;
    int32_t end_count; /* the same, without those that a part has left */
    int64_t version;   /* changes when the cursor moves */
    int64_t scored;    /* the version of `score` */
    int64_t node;      /* the number of the node that last had all its gains */
    int64_t offered;   /* and of the one that last offered it */
    double score;
    double *gain;
    int64_t *gain_version;
} end;

typedef struct ends {
    arena memory;
    end both[2];
    int32_t *stale;
    double *fresh;
} ends;

static dc_status open_ends(void *workspace, search_node *node)
{
    ends *own = workspace;
    int32_t n = node->oracle->n;
    for (int name = END_BOTTOM; name <= END_TOP; name++) {
        own->both[name] = (end){.flipped = ARENA_NEW(&own->memory, int32_t, n),
                                .version = 1,
                                .gain = ARENA_NEW(&own->memory, double, n),
                                .gain_version = ARENA_NEW(&own->memory, int64_t, n)};
    }
    own->stale = ARENA_NEW(&own->memory, int32_t, n);
    own->fresh = ARENA_NEW(&own->memory, double, n);
    return DC_OK;
}

static void close_ends(void *workspace)
{
    ends *own = workspace;
    cursor_close(own->both[END_BOTTOM].cursor);
    cursor_close(own->both[END_TOP].cursor);
}

static const workspace_type ends_type = {sizeof(ends), open_ends, close_ends};

static dc_status ready_cursor(search_node *node, end_name name, end *side)
{
    if (side->cursor == NULL) {
        TRY(cursor_open(node->oracle, node->memory.meter, node->unit, &side->cursor));
    }
    while (name == END_TOP && side->filled < node->oracle->n) {
        cursor_flip(side->cursor, side->filled);
        TRY(poll_every(node, side->filled++, ITEMS_A_POLL));
    }
    return DC_OK;
}

/* The elements fixed on one side stand in the order of fixing, inward from that side. */
static void follow(end *side, end_name name, const dc_interval *interval)
{
    int32_t count =
        name == END_TOP ? interval->n - interval->now.top_count : interval->now.in_count;
    const int32_t *fixed = name == END_TOP ? interval->order + interval->n - 1 : interval->order;
    ptrdiff_t step = name == END_TOP ? -1 : 1;
    int32_t shared = 0;
    while (shared < count && shared < side->flip_count &&
           side->flipped[shared] == fixed[shared * step]) {
        shared++;
    }
    if (shared != count || shared != side->flip_count || count != side->end_count) {
        side->end_count = count;
        side->version++;
        side->node = side->offered = 0;
    }
    while (side->flip_count > shared) {
        cursor_flip(side->cursor, side->flipped[--side->flip_count]);
    }
    for (; side->flip_count < count; side->flip_count++) {
        side->flipped[side->flip_count] = fixed[side->flip_count * step];
        cursor_flip(side->cursor, side->flipped[side->flip_count]);
    }
}

static dc_status refresh_gains(search_node *node, ends *own, end_name name)
{
    end *side = &own->both[name];
    const int32_t *free_items = interval_free_items(node->interval);
    int32_t stale_count = 0;
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        own->stale[stale_count] = free_items[i];
        stale_count += side->gain_version[free_items[i]] != side->version;
    }
    int32_t batch = name == END_TOP ? side->cursor->remove_batch : side->cursor->add_batch;
    for (int32_t done = 0; done < stale_count;) {
        int32_t count = stale_count - done < batch ? stale_count - done : batch;
        if (side->score > -INFINITY) {
            TRY(node_poll(node));
            TRY(node_cursor_gains(node, side->cursor, own->stale + done, count, own->fresh));
            node_count_evaluations(node, count);
        }
        for (int32_t i = 0; i < count; i++, done++) {
            side->gain[own->stale[done]] = side->score > -INFINITY ? own->fresh[i] : INFINITY;
            side->gain_version[own->stale[done]] = side->version;
        }
    }
    return DC_OK;
}

static dc_status reach_end(search_node *node, end_name name, ends **own)
{
    TRY(node_workspace(node, &ends_type, own));
    end *side = &(*own)->both[name];
    TRY(ready_cursor(node, name, side));
    follow(side, name, node->interval);
    return DC_OK;
}

dc_status node_end_path(search_node *node, end_name name, end_path *path)
{
    ends *own = NULL;
    TRY(reach_end(node, name, &own));
    end *side = &own->both[name];
    *path = (end_path){side->cursor, side->flipped, side->flip_count, &side->flip_count};
    return DC_OK;
}

/* Goes from S to T, passing over one element, until an element gains more than it does at S. */
static dc_status find_witness(search_node *node, ends *own, int32_t passed_over)
{
    const dc_interval *interval = node->interval;
    const end *bottom = &own->both[END_BOTTOM];
    int32_t *items = own->stale;
    int32_t count = interval->now.in_count;
    memcpy(items, interval->order, (size_t)count * sizeof *items);
    double score = bottom->score;
    for (int32_t place = count; place < interval->now.top_count && score > -INFINITY; place++) {
        int32_t element = interval->order[place];
        if (element == passed_over) {
            continue;
        }
        double before = score;
        items[count++] = element;
        TRY(node->oracle->family->score(node->oracle, items, count, &score));
        double size = fabs(bottom->score) + fabs(before) + fabs(score);
        if (node_gain_grew(node, bottom->gain[element], score - before, size)) {
            return node_refute(node,
                               &(witness){items, interval->now.in_count, items, count, element,
                                          bottom->gain[element], score - before},
                               size);
        }
    }
    return DC_OK;
}

/* Holds what is known at T against what the gains at S allow, if both ends are up to date. */
static dc_status compare_ends(search_node *node, ends *own)
{
    const dc_interval *interval = node->interval;
    const end *bottom = &own->both[END_BOTTOM];
    const end *top = &own->both[END_TOP];
    if (bottom->node != node->number || top->node != node->number ||
        bottom->flip_count != interval->now.in_count ||
        top->flip_count != interval->n - interval->now.top_count ||
        !isfinite(bottom->score + top->score)) {
        return DC_OK;
    }
    const int32_t *free_items = interval_free_items(interval);
    double allowed = bottom->score;
    double size = fabs(bottom->score) + fabs(top->score);
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        allowed += bottom->gain[free_items[i]];
        size += fabs(bottom->gain[free_items[i]]);
    }
    for (int32_t i = 0; i < interval_free_count(interval) && size < INFINITY; i++) {
        double first = bottom->gain[free_items[i]];
        double last = -top->gain[free_items[i]];
        if (node_gain_grew(node, first, last, size + fabs(last))) {
            TRY(node_refute(node,
                            &(witness){interval->order, interval->now.in_count, interval->order,
                                       interval->now.top_count, free_items[i], first, last},
                            size + fabs(last)));
        }
        if (node_gain_grew(node, allowed - first, top->score - last, size + fabs(last))) {
            return find_witness(node, own, free_items[i]);
        }
    }
    return DC_OK;
}

dc_status node_end(search_node *node, end_name name, end_view *view)
{
    ends *own = NULL;
    TRY(reach_end(node, name, &own));
    end *side = &own->both[name];
    if (side->scored != side->version) {
        TRY(node_cursor_score(node, side->cursor, &side->score));
        node_count_evaluations(node, 1);
        side->scored = side->version;
    }
    if (side->offered != node->number) { /* a resumed part must not score it again */
        TRY(node_offer(node, side->cursor->items, side->cursor->count, side->score));
        side->offered = node->number;
    }
    TRY(refresh_gains(node, own, name));
    side->node = node->number;
    if (node->oracle->declared_submodular) {
        TRY(compare_ends(node, own));
    }
    bool exact = node->oracle->unit != 0 && is_whole(side->score);
    bool noisy = side->cursor->subtracts && isfinite(side->score) && !exact;
    *view = (end_view){side->score, noisy ? rounding_error(2, fabs(side->score)) : 0, side->gain};
    return DC_OK;
}
