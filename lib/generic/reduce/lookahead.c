/* PPArplus and PPArminus of Ghosh, Goldengorin and Sierksma (Theorem 5.4), without recursion.

   Told from S; at T, removals take the place of additions. Let X be a best set that holds k, and
   has no element to spare. Either X has fewer than r other added elements, and is offered here. Or
   it has r of them, I, and dropping k loses at most k's gain at S + I.

   Most I need no visit. If t gains nothing at S + I + k and may be dropped, X does not hold I + t.
   If k gains no more at S + I than the loss so far, the same is true of all larger I. */
#include "generic/reduce/lookahead.h"

#include "engine/scoring.h"
#include "engine/violation.h"
#include "numeric/reals.h"

enum {
    /* Companions in a probe, for each level. More find a failure more often, at more cost. */
    PROBE_WIDTH = 3
};

static dc_status open_lookahead(void *workspace, search_node *node)
{
    lookahead *own = workspace;
    int32_t n = node->oracle->n;
    for (int32_t depth = 0; depth < LARGEST_ORDER - 1; depth++) {
        own->levels[depth].options = ARENA_NEW(&own->memory, companion, n);
    }
    own->candidates = ARENA_NEW(&own->memory, int32_t, n);
    own->joint = ARENA_NEW(&own->memory, double, n);
    own->plain = ARENA_NEW(&own->memory, double, n);
    return DC_OK;
}

const workspace_type lookahead_type = {sizeof(lookahead), open_lookahead, NULL};

static void enter_level(lookahead *own, int32_t depth, companion latest)
{
    own->depth = depth;
    own->levels[depth] = (lookahead_level){.latest = latest, .options = own->levels[depth].options};
}

void lookahead_start(lookahead *own, end_name end, const end_view *view, int32_t element,
                     int32_t order, double limit)
{
    double gain = view->gain[element] + view->noise;
    own->end = end;
    own->element = element;
    own->order = order;
    own->limit = limit;
    own->loss = order == 0 ? greater(gain, 0) : 0;
    own->offered = -INFINITY;
    own->probing = true;
    own->depth = -1;
    if (gain > own->loss) {
        enter_level(own, 0, (companion){-1, gain, view->score + gain});
    }
}

/* How many candidates the present level has. */
static int32_t candidate_count(const lookahead *own, const dc_interval *interval)
{
    int32_t free_count = interval_free_count(interval);
    int32_t most_flips = own->end == END_TOP ? free_count - interval_fewest_to_add(interval)
                                             : interval_most_to_add(interval);
    if (own->depth + 2 > most_flips) {
        return 0;
    }
    if (own->depth > 0) {
        return own->levels[own->depth - 1].count - own->levels[own->depth - 1].next;
    }
    return own->probing && free_count > PROBE_WIDTH * own->order ? PROBE_WIDTH * own->order
                                                                 : free_count;
}

static int32_t candidate_at(const lookahead *own, const dc_interval *interval, int32_t place)
{
    if (own->depth == 0) {
        return interval_free_items(interval)[place];
    }
    const lookahead_level *parent = &own->levels[own->depth - 1];
    return parent->options[parent->next + place].element;
}

static double scale_of(const lookahead *own, int32_t i)
{
    const companion *latest = &own->levels[own->depth].latest;
    return fabs(latest->score) + fabs(latest->loss) + fabs(own->joint[i]);
}

static double margin_of(const search_node *node, double size)
{
    return node->oracle->unit != 0 && size < EXACT_LIMIT ? 0 : rounding_error(8, size);
}

/* Keeps the candidates that X may hold, and returns their number. */
static int32_t keep_useful(lookahead *own, const search_node *node, int32_t count)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        if (own->joint[i] > -INFINITY &&
            (own->joint[i] + margin_of(node, scale_of(own, i)) > 0 ||
             !may_undo_flip(node->interval, own->end, own->candidates[i]))) {
            own->candidates[kept] = own->candidates[i];
            own->joint[kept++] = own->joint[i];
        }
    }
    return kept;
}

/* The tested element was the cursor's latest flip, so it stands at the border of the items. */
static dc_status refute(const lookahead *own, search_node *node, const set_cursor *set, int32_t i,
                        double size)
{
    bool top = own->end == END_TOP;
    return node_refute(node,
                       &(witness){set->items, set->count - top, set->items, set->count + !top,
                                  own->candidates[i], top ? -own->joint[i] : own->plain[i],
                                  top ? -own->plain[i] : own->joint[i]},
                       size);
}

static dc_status list_options(lookahead *own, search_node *node, const set_cursor *set,
                              int32_t count)
{
    lookahead_level *level = &own->levels[own->depth];
    for (int32_t i = 0; i < count; i++) {
        double size = scale_of(own, i) + (isfinite(own->plain[i]) ? fabs(own->plain[i]) : 0);
        if (node_gain_grew(node, own->plain[i], own->joint[i], size)) {
            TRY(refute(own, node, set, i, size));
        }
        /* Two flips lower each other's gains by the same amount. */
        double margin = margin_of(node, size);
        companion option = {own->candidates[i],
                            level->latest.loss + (own->joint[i] - own->plain[i]) + margin,
                            level->latest.score + own->joint[i] + margin};
        if (own->depth + 1 == own->order) {
            own->loss = greater(own->loss, option.loss);
        } else if (option.loss > own->loss) {
            level->options[level->count++] = option;
        }
    }
    return DC_OK;
}

static dc_status scan_batch(lookahead *own, search_node *node, set_cursor *set, int32_t total)
{
    lookahead_level *level = &own->levels[own->depth];
    int32_t batch = own->end == END_TOP ? set->remove_batch : set->add_batch;
    int32_t count = 0;
    int32_t place = level->scanned;
    for (; place < total && count < batch; place++) {
        own->candidates[count] = candidate_at(own, node->interval, place);
        count += own->candidates[count] != own->element;
    }
    if (count > 0) {
        cursor_flip(set, own->element);
        dc_status status = node_cursor_gains(node, set, own->candidates, count, own->joint);
        cursor_flip(set, own->element);
        TRY(status);
    }
    int32_t kept = keep_useful(own, node, count);
    if (kept > 0) {
        TRY(cursor_gains(set, own->candidates, kept, own->plain));
    }
    node_count_evaluations(node, count + kept);
    level->scanned = place;
    return list_options(own, node, set, kept);
}

static dc_status offer_level(lookahead *own, search_node *node, set_cursor *set)
{
    lookahead_level *level = &own->levels[own->depth];
    if (level->latest.score > node->best.score) {
        cursor_flip(set, own->element);
        dc_status status = node_offer(node, set->items, set->count, level->latest.score);
        cursor_flip(set, own->element);
        TRY(status);
    }
    own->offered = greater(own->offered, level->latest.score);
    level->offered = true;
    return DC_OK;
}

static dc_status advance(lookahead *own, search_node *node, set_cursor *set)
{
    lookahead_level *level = &own->levels[own->depth];
    if (!level->offered) {
        return offer_level(own, node, set);
    }
    int32_t total = candidate_count(own, node->interval);
    if (level->scanned < total) {
        TRY(node_poll(node));
        return scan_batch(own, node, set, total);
    }
    if (level->next < level->count) {
        companion option = level->options[level->next++];
        if (option.loss > own->loss) {
            cursor_flip(set, option.element);
            enter_level(own, own->depth + 1, option);
        }
    } else if (own->depth > 0) {
        cursor_flip(set, level->latest.element);
        own->depth--;
    } else if (own->probing && total > 0 && total < interval_free_count(node->interval)) {
        own->probing = false;
        enter_level(own, 0, level->latest);
    } else {
        own->depth = -1;
    }
    return DC_OK;
}

dc_status lookahead_continue(lookahead *own, search_node *node)
{
    end_path path;
    TRY(node_end_path(node, own->end, &path));
    for (int32_t depth = 1; depth <= own->depth; depth++) {
        cursor_flip(path.cursor, own->levels[depth].latest.element);
    }
    dc_status status = DC_OK;
    while (status == DC_OK && own->depth >= 0 && own->loss <= own->limit) {
        status = advance(own, node, path.cursor);
    }
    for (int32_t depth = own->depth; depth >= 1; depth--) {
        cursor_flip(path.cursor, own->levels[depth].latest.element);
    }
    return status;
}
