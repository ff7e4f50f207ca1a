/* Each end has a cursor that follows the interval lazily, and remembers its gains until it moves.
   So fixing an element costs nothing at the other end. */
#include "engine/ends.h"

#include "numeric/reals.h"

enum {
    FLIP_WORK = 64
};

typedef struct end_state {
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
} end_state;

typedef struct interval_ends {
    arena memory;
    end_state both[2];
    int32_t *stale;
    double *fresh;
} interval_ends;

static dc_status open_ends(void *workspace, search_node *node)
{
    interval_ends *ends = workspace;
    int32_t n = node->oracle->n;
    for (int name = END_BOTTOM; name <= END_TOP; name++) {
        ends->both[name] = (end_state){.flipped = ARENA_NEW(&ends->memory, int32_t, n),
                                       .version = 1,
                                       .gain = ARENA_NEW(&ends->memory, double, n),
                                       .gain_version = ARENA_NEW(&ends->memory, int64_t, n)};
    }
    ends->stale = ARENA_NEW(&ends->memory, int32_t, n);
    ends->fresh = ARENA_NEW(&ends->memory, double, n);
    return DC_OK;
}

static void close_ends(void *workspace)
{
    interval_ends *ends = workspace;
    cursor_close(ends->both[END_BOTTOM].cursor);
    cursor_close(ends->both[END_TOP].cursor);
}

static const workspace_type ends_type = {sizeof(interval_ends), open_ends, close_ends};

/* The elements fixed on one side stand in the order of fixing, inward from that side. */
static void follow(end_state *end, end_name name, const dc_interval *interval)
{
    int32_t count =
        name == END_TOP ? interval->n - interval->now.top_count : interval->now.in_count;
    const int32_t *fixed = name == END_TOP ? interval->order + interval->n - 1 : interval->order;
    ptrdiff_t step = name == END_TOP ? -1 : 1;
    int32_t shared = 0;
    while (shared < count && shared < end->flip_count &&
           end->flipped[shared] == fixed[shared * step]) {
        shared++;
    }
    if (shared != count || shared != end->flip_count || count != end->end_count) {
        end->end_count = count;
        end->version++;
        end->node = end->offered = 0;
    }
    while (end->flip_count > shared) {
        cursor_flip(end->cursor, end->flipped[--end->flip_count]);
    }
    for (; end->flip_count < count; end->flip_count++) {
        end->flipped[end->flip_count] = fixed[end->flip_count * step];
        cursor_flip(end->cursor, end->flipped[end->flip_count]);
    }
}

static dc_status reach_end(search_node *node, end_state *end, end_name name)
{
    TASK (node) {
        if (end->cursor == NULL) {
            AWAIT(cursor_open(node->oracle, node->memory.meter, node->unit, &end->cursor));
        }
        while (name == END_TOP && end->filled < node->oracle->n) {
            cursor_flip(end->cursor, end->filled++);
            YIELD_AFTER(node, FLIP_WORK);
        }
    }
    follow(end, name, node->interval);
    return DC_OK;
}

dc_status node_end_path(search_node *node, end_name name, end_path *path)
{
    interval_ends *ends = NULL;
    TRY(node_workspace(node, &ends_type, &ends));
    end_state *end = &ends->both[name];
    TASK (node) {
        AWAIT(reach_end(node, end, name));
    }
    *path = (end_path){end->cursor, end->flipped, end->flip_count, &end->flip_count};
    return DC_OK;
}

static dc_status refresh_gains(search_node *node, interval_ends *ends, end_name name)
{
    end_state *end = &ends->both[name];
    const int32_t *free_items = interval_free_items(node->interval);
    int32_t batch = name == END_TOP ? end->cursor->remove_batch : end->cursor->add_batch;
    int32_t stale_count = 0;
    int32_t done = 0;
    TASK (node, batch, stale_count, done) {
        for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
            ends->stale[stale_count] = free_items[i];
            stale_count += end->gain_version[free_items[i]] != end->version;
        }
        for (done = 0; done < stale_count; done += batch) {
            batch = stale_count - done < batch ? stale_count - done : batch;
            if (end->score > -INFINITY) {
                YIELD(node);
                AWAIT(node_cursor_gains(node, end->cursor, ends->stale + done, batch, ends->fresh));
                node_count_evaluations(node, batch);
            }
            for (int32_t i = 0; i < batch; i++) {
                end->gain[ends->stale[done + i]] =
                    end->score > -INFINITY ? ends->fresh[i] : INFINITY;
                end->gain_version[ends->stale[done + i]] = end->version;
            }
        }
    }
    return DC_OK;
}

/* Goes from S to T, passing over one element, until an element gains more than it does at S. */
static dc_status find_witness(search_node *node, interval_ends *ends, int32_t passed_over)
{
    const dc_interval *interval = node->interval;
    const end_state *bottom = &ends->both[END_BOTTOM];
    int32_t *items = ends->stale;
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
static dc_status compare_ends(search_node *node, interval_ends *ends)
{
    const dc_interval *interval = node->interval;
    const end_state *bottom = &ends->both[END_BOTTOM];
    const end_state *top = &ends->both[END_TOP];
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
            return find_witness(node, ends, free_items[i]);
        }
    }
    return DC_OK;
}

dc_status node_end(search_node *node, end_name name, end_view *view)
{
    interval_ends *ends = NULL;
    TRY(node_workspace(node, &ends_type, &ends));
    end_state *end = &ends->both[name];
    TASK (node) {
        AWAIT(reach_end(node, end, name));
        if (end->scored != end->version) {
            AWAIT(node_cursor_score(node, end->cursor, &end->score));
            node_count_evaluations(node, 1);
            end->scored = end->version;
        }
        if (end->offered != node->number) {
            AWAIT(node_offer(node, end->cursor->items, end->cursor->count, end->score));
            end->offered = node->number;
        }
        AWAIT(refresh_gains(node, ends, name));
        end->node = node->number;
        if (node->oracle->declared_submodular) {
            AWAIT(compare_ends(node, ends));
        }
    }
    bool exact = node->oracle->unit != 0 && is_whole(end->score);
    bool noisy = end->cursor->subtracts && isfinite(end->score) && !exact;
    *view = (end_view){end->score, noisy ? rounding_error(2, fabs(end->score)) : 0, end->gain};
    return DC_OK;
}
