/* Each end has a cursor that follows the interval lazily, and remembers its gains until it moves.
   So a paused call loses nothing, and fixing an element costs nothing at the other end. */
#include "engine/ends.h"

#include "engine/polling.h"
#include "engine/scoring.h"
#include "engine/violation.h"
#include "numeric/reals.h"

typedef struct end {
    cursor *at;
    int32_t filled;   /* how far the cursor of T has come on its first way to the full set */
    int32_t *flipped; /* how the cursor got here from the empty set, or from the full one */
    int32_t flip_count;
    int64_t version; /* changes when the cursor moves */
    int64_t scored;  /* the version of `score` */
    int64_t node;    /* the number of the node that last had all its gains */
    int64_t offered; /* and of the one that last offered it */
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

static dc_status open_ends(void *workspace, node *at)
{
    ends *own = workspace;
    int32_t n = at->oracle->n;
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
    cursor_close(own->both[END_BOTTOM].at);
    cursor_close(own->both[END_TOP].at);
}

static const workspace_type ends_type = {sizeof(ends), open_ends, close_ends};

static dc_status ready_cursor(node *at, end_name name, end *side)
{
    if (side->at == NULL) {
        TRY(cursor_open(at->oracle, at->memory.meter, at->unit, &side->at));
    }
    while (name == END_TOP && side->filled < at->oracle->n) {
        cursor_flip(side->at, side->filled);
        TRY(poll_every(at, side->filled++, ITEMS_A_POLL));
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
    if (shared != count || shared != side->flip_count) {
        side->version++;
        side->node = side->offered = 0;
    }
    while (side->flip_count > shared) {
        cursor_flip(side->at, side->flipped[--side->flip_count]);
    }
    for (; side->flip_count < count; side->flip_count++) {
        side->flipped[side->flip_count] = fixed[side->flip_count * step];
        cursor_flip(side->at, side->flipped[side->flip_count]);
    }
}

static dc_status refresh_gains(node *at, ends *own, end_name name)
{
    end *side = &own->both[name];
    const int32_t *free_items = interval_free_items(at->interval);
    int32_t stale_count = 0;
    for (int32_t i = 0; i < interval_free_count(at->interval); i++) {
        own->stale[stale_count] = free_items[i];
        stale_count += side->gain_version[free_items[i]] != side->version;
    }
    int32_t batch = name == END_TOP ? side->at->remove_batch : side->at->add_batch;
    for (int32_t done = 0; done < stale_count;) {
        int32_t count = stale_count - done < batch ? stale_count - done : batch;
        if (side->score > -INFINITY) {
            TRY(node_poll(at));
            TRY(node_cursor_gains(at, side->at, own->stale + done, count, own->fresh));
            at->evaluations += count;
        }
        for (int32_t i = 0; i < count; i++, done++) {
            side->gain[own->stale[done]] = side->score > -INFINITY ? own->fresh[i] : INFINITY;
            side->gain_version[own->stale[done]] = side->version;
        }
    }
    return DC_OK;
}

static dc_status reach_end(node *at, end_name name, ends **own)
{
    TRY(node_workspace(at, &ends_type, own));
    end *side = &(*own)->both[name];
    TRY(ready_cursor(at, name, side));
    follow(side, name, at->interval);
    return DC_OK;
}

dc_status node_end_path(node *at, end_name name, end_path *path)
{
    ends *own = NULL;
    TRY(reach_end(at, name, &own));
    const end *side = &own->both[name];
    *path = (end_path){side->at, side->flipped, side->flip_count};
    return DC_OK;
}

/* Goes from S to T, passing over one element, until an element gains more than it does at S. */
static dc_status find_witness(node *at, ends *own, int32_t passed_over)
{
    const dc_interval *interval = at->interval;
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
        TRY(at->oracle->family->score(at->oracle, items, count, &score));
        double size = fabs(bottom->score) + fabs(before) + fabs(score);
        if (node_gain_grew(at, bottom->gain[element], score - before, size)) {
            return node_refute(at,
                               &(witness){items, interval->now.in_count, items, count, element,
                                          bottom->gain[element], score - before},
                               size);
        }
    }
    return DC_OK;
}

/* Holds what is known at T against what the gains at S allow, if both ends are up to date. */
static dc_status compare_ends(node *at, ends *own)
{
    const dc_interval *interval = at->interval;
    const end *bottom = &own->both[END_BOTTOM];
    const end *top = &own->both[END_TOP];
    if (bottom->node != at->number || top->node != at->number ||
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
        if (node_gain_grew(at, first, last, size + fabs(last))) {
            TRY(node_refute(at,
                            &(witness){interval->order, interval->now.in_count, interval->order,
                                       interval->now.top_count, free_items[i], first, last},
                            size + fabs(last)));
        }
        if (node_gain_grew(at, allowed - first, top->score - last, size + fabs(last))) {
            return find_witness(at, own, free_items[i]);
        }
    }
    return DC_OK;
}

dc_status node_end(node *at, end_name name, end_view *view)
{
    ends *own = NULL;
    TRY(reach_end(at, name, &own));
    end *side = &own->both[name];
    if (side->scored != side->version) {
        TRY(node_cursor_score(at, side->at, &side->score));
        at->evaluations++;
        side->scored = side->version;
    }
    if (side->offered != at->number) { /* a resumed part must not score it again */
        TRY(node_offer(at, side->at->items, side->at->count, side->score));
        side->offered = at->number;
    }
    TRY(refresh_gains(at, own, name));
    side->node = at->number;
    if (at->oracle->unproven) {
        TRY(compare_ends(at, own));
    }
    bool exact = at->oracle->unit != 0 && is_whole(side->score);
    bool noisy = side->at->subtracts && isfinite(side->score) && !exact;
    *view = (end_view){side->score, noisy ? rounding_error(2, fabs(side->score)) : 0, side->gain};
    return DC_OK;
}
