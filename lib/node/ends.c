/* Each end has a cursor that follows the interval lazily, and remembers its gains until it moves.
   So a paused call loses nothing, and fixing an element costs nothing at the other end. */
#include "node/ends.h"

#include "numeric/reals.h"
#include "oracle/cursor.h"

typedef struct end {
    cursor *at;
    int32_t *flipped; /* how the cursor got here from the empty set, or from the full one */
    int32_t flip_count;
    int64_t version; /* changes when the cursor moves */
    int64_t scored;  /* the version of `score` */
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

static dc_status open_cursor(const node *at, end_name name, end *side)
{
    TRY(cursor_open(at->oracle, at->memory.meter, at->unit, &side->at));
    for (int32_t element = 0; name == END_TOP && element < at->oracle->n; element++) {
        cursor_flip(side->at, element);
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
    side->version += shared != count || shared != side->flip_count;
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
            TRY(cursor_gains(side->at, own->stale + done, count, own->fresh));
            at->evaluations += count;
        }
        for (int32_t i = 0; i < count; i++, done++) {
            side->gain[own->stale[done]] = side->score > -INFINITY ? own->fresh[i] : INFINITY;
            side->gain_version[own->stale[done]] = side->version;
        }
    }
    return DC_OK;
}

dc_status node_end(node *at, end_name name, end_view *view)
{
    ends *own = NULL;
    TRY(node_workspace(at, &ends_type, &own));
    end *side = &own->both[name];
    if (side->at == NULL) {
        TRY(open_cursor(at, name, side));
    }
    follow(side, name, at->interval);
    if (side->scored != side->version) {
        TRY(cursor_score(side->at, &side->score));
        at->evaluations++;
        side->scored = side->version;
    }
    TRY(node_offer(at, side->at->items, side->at->count, side->score));
    TRY(refresh_gains(at, own, name));
    bool noisy = side->at->subtracts && isfinite(side->score) && !is_whole(side->score);
    *view = (end_view){side->score, noisy ? rounding_error(2, fabs(side->score)) : 0, side->gain};
    return DC_OK;
}
