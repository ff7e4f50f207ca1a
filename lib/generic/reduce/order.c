/* The preservation and correcting rules of order r (Ghosh, Goldengorin and Sierksma, Theorem 5.4
   and Corollary 5.5): their PPArplus and PPArminus, without recursion.

   Told from S; at T, removals take the place of additions. Let X be a best set that holds k, and
   has no element to spare. Either X has fewer than r other added elements, and is offered here. Or
   it has r of them, I, and dropping k loses at most k's gain at S + I. So k is fixed if all those
   gains are small. As at order 0, the constraints must let every set drop k.

   Most I need no visit. If t gains nothing at S + I + k and may be dropped, X does not hold I + t.
   If k gains no more at S + I than the loss so far, the same is true of all larger I. */
#include "core/tuning.h"
#include "engine/violation.h"
#include "generic/reduce/reduce.h"
#include "numeric/reals.h"

enum {
    PUBLISHED_ORDER = 3,
    LARGEST_ORDER = 8
};

/* A further flip on the way from the end. Both figures are rounded up. */
typedef struct companion {
    int32_t element;
    double loss;  /* what the tested element gains after this flip and those before it */
    double score; /* with all of them, and the tested element */
} companion;

typedef struct lookahead_level {
    companion latest; /* the flip that led here; at level 0, none */
    companion *options;
    int32_t count;
    int32_t next;
} lookahead_level;

/* The test of one element k: a depth-first search over the sets I. */
typedef struct lookahead {
    arena memory;
    end_name end;
    end_view view;
    end_path path;
    int32_t element;
    int32_t order;
    double limit;

    /* The results. Once the loss passes the limit, the rest is left undone. */
    double loss;    /* the paper's w, or 0 */
    double offered; /* at least the paper's v; -INFINITY if no set had to be offered */

    bool probing; /* only a few companions are tried, as most tests fail on any */
    int32_t depth;
    lookahead_level levels[LARGEST_ORDER];
    int32_t *candidates;
    double *joint; /* their gains with the tested element flipped */
    double *plain; /* and without */
} lookahead;

static dc_status open_lookahead(void *workspace, search_node *node)
{
    lookahead *test = workspace;
    int32_t n = node->oracle->n;
    for (int32_t depth = 0; depth < LARGEST_ORDER - 1; depth++) {
        test->levels[depth].options = ARENA_NEW(&test->memory, companion, n);
    }
    test->candidates = ARENA_NEW(&test->memory, int32_t, n);
    test->joint = ARENA_NEW(&test->memory, double, n);
    test->plain = ARENA_NEW(&test->memory, double, n);
    return DC_OK;
}

static const workspace_type lookahead_type = {sizeof(lookahead), open_lookahead, NULL};

static void enter_level(lookahead *test, int32_t depth, companion latest)
{
    test->depth = depth;
    test->levels[depth] =
        (lookahead_level){.latest = latest, .options = test->levels[depth].options};
}

/* ---- The test of one element ---- */

/* How many candidates the present level has. */
static int32_t candidate_count(const lookahead *test, const dc_interval *interval)
{
    int32_t free_count = interval_free_count(interval);
    int32_t most_flips = test->end == END_TOP ? free_count - interval_fewest_to_add(interval)
                                              : interval_most_to_add(interval);
    if (test->depth + 2 > most_flips) {
        return 0;
    }
    if (test->depth > 0) {
        return test->levels[test->depth - 1].count - test->levels[test->depth - 1].next;
    }
    int32_t width = tuning.order_probe_width * test->order;
    return test->probing && free_count > width ? width : free_count;
}

static int32_t candidate_at(const lookahead *test, const dc_interval *interval, int32_t place)
{
    if (test->depth == 0) {
        return interval_free_items(interval)[place];
    }
    const lookahead_level *parent = &test->levels[test->depth - 1];
    return parent->options[parent->next + place].element;
}

static double magnitude_of(const lookahead *test, int32_t i)
{
    const companion *latest = &test->levels[test->depth].latest;
    return fabs(latest->score) + fabs(latest->loss) + fabs(test->joint[i]);
}

static double magnitude_with_plain(const lookahead *test, int32_t i)
{
    return magnitude_of(test, i) + (isfinite(test->plain[i]) ? fabs(test->plain[i]) : 0);
}

static double margin_of(const search_node *node, double magnitude)
{
    return node->oracle->unit != 0 && magnitude < EXACT_LIMIT ? 0 : rounding_error(8, magnitude);
}

/* Keeps the candidates that X may hold, and returns their number. */
static int32_t keep_useful(lookahead *test, const search_node *node, int32_t count)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        if (test->joint[i] > -INFINITY &&
            (test->joint[i] + margin_of(node, magnitude_of(test, i)) > 0 ||
             !may_undo_flip(node->interval, test->end, test->candidates[i]))) {
            test->candidates[kept] = test->candidates[i];
            test->joint[kept++] = test->joint[i];
        }
    }
    return kept;
}

/* Refutes a function that is only declared submodular, if the tested element raises a gain. That
   element was the cursor's latest flip, so it stands at the border of the items. */
static dc_status check_gains(const lookahead *test, search_node *node, int32_t count)
{
    const set_cursor *set = test->path.cursor;
    bool top = test->end == END_TOP;
    for (int32_t i = 0; node->oracle->declared_submodular && i < count; i++) {
        double magnitude = magnitude_with_plain(test, i);
        if (node_gain_grew(node, test->plain[i], test->joint[i], magnitude)) {
            TRY(node_refute(node,
                            &(witness){set->items, set->count - top, set->items, set->count + !top,
                                       test->candidates[i], top ? -test->joint[i] : test->plain[i],
                                       top ? -test->plain[i] : test->joint[i]},
                            magnitude));
        }
    }
    return DC_OK;
}

static void list_options(lookahead *test, const search_node *node, int32_t count)
{
    lookahead_level *level = &test->levels[test->depth];
    for (int32_t i = 0; i < count; i++) {
        double margin = margin_of(node, magnitude_with_plain(test, i));
        /* Two flips lower each other's gains by the same amount. */
        companion option = {test->candidates[i],
                            level->latest.loss + (test->joint[i] - test->plain[i]) + margin,
                            level->latest.score + test->joint[i] + margin};
        if (test->depth + 1 == test->order) {
            test->loss = greater(test->loss, option.loss);
        } else if (option.loss > test->loss) {
            level->options[level->count++] = option;
        }
    }
}

/* Parts share the cursor, so these two flip the tested element back at a pause too. */
static dc_status offer_with_element(const lookahead *test, search_node *node, double estimate)
{
    set_cursor *set = test->path.cursor;
    cursor_flip(set, test->element);
    dc_status status = node_offer(node, set->items, set->count, estimate);
    cursor_flip(set, test->element);
    return status;
}

static dc_status measure_joint_gains(const lookahead *test, search_node *node, int32_t count)
{
    set_cursor *set = test->path.cursor;
    cursor_flip(set, test->element);
    dc_status status = node_cursor_gains(node, set, test->candidates, count, test->joint);
    cursor_flip(set, test->element);
    return status;
}

/* Offers S + I + k, and lists the companions that may come next. */
static dc_status expand_level(lookahead *test, search_node *node)
{
    set_cursor *set = test->path.cursor;
    double estimate = test->levels[test->depth].latest.score;
    int32_t total = candidate_count(test, node->interval);
    int32_t batch = test->end == END_TOP ? set->remove_batch : set->add_batch;
    int32_t place = 0;
    int32_t count = 0;
    int32_t kept = 0;
    TASK (node, place, count, kept) {
        if (estimate > node->best.score) {
            AWAIT(offer_with_element(test, node, estimate));
        }
        test->offered = greater(test->offered, estimate);
        while (place < total && test->loss <= test->limit) {
            YIELD(node);
            for (count = 0; place < total && count < batch; place++) {
                test->candidates[count] = candidate_at(test, node->interval, place);
                count += test->candidates[count] != test->element;
            }
            if (count > 0) {
                AWAIT(measure_joint_gains(test, node, count));
            }
            kept = keep_useful(test, node, count);
            if (kept > 0) {
                AWAIT(cursor_gains(set, test->candidates, kept, test->plain));
            }
            node_count_evaluations(node, count + kept);
            AWAIT(check_gains(test, node, kept));
            list_options(test, node, kept);
        }
    }
    return DC_OK;
}

static dc_status search_companions(lookahead *test, search_node *node)
{
    lookahead_level *level = NULL;
    TASK (node) {
        AWAIT(expand_level(test, node));
        while (test->loss <= test->limit) {
            level = &test->levels[test->depth];
            if (level->next == level->count) {
                if (test->depth == 0) {
                    break;
                }
                cursor_flip(test->path.cursor, level->latest.element);
                test->depth--;
            } else if (level->options[level->next++].loss > test->loss) {
                cursor_flip(test->path.cursor, level->options[level->next - 1].element);
                enter_level(test, test->depth + 1, level->options[level->next - 1]);
                AWAIT(expand_level(test, node));
            }
        }
    }
    return DC_OK;
}

/* Keeps the cursor on S + I only while the search runs, and on its end during a pause. */
static dc_status search_from_end(lookahead *test, search_node *node)
{
    for (int32_t depth = 1; depth <= test->depth; depth++) {
        cursor_flip(test->path.cursor, test->levels[depth].latest.element);
    }
    dc_status status = search_companions(test, node);
    for (int32_t depth = test->depth; depth >= 1; depth--) {
        cursor_flip(test->path.cursor, test->levels[depth].latest.element);
    }
    return status;
}

/* Finds what fixing the element can lose: first by a probe, and if that passes, in full. */
static dc_status find_loss(lookahead *test, search_node *node)
{
    double gain = test->view.gain[test->element] + test->view.noise;
    companion none = {-1, gain, test->view.score + gain};
    int32_t probed = 0;
    TASK (node, probed) {
        test->loss = test->order == 0 ? greater(gain, 0) : 0;
        test->offered = -INFINITY;
        if (!(gain > test->loss)) {
            return DC_OK;
        }
        test->probing = true;
        enter_level(test, 0, none);
        probed = candidate_count(test, node->interval);
        AWAIT(search_from_end(test, node));
        if (test->loss <= test->limit && probed > 0 &&
            probed < interval_free_count(node->interval)) {
            test->probing = false;
            enter_level(test, 0, none);
            AWAIT(search_from_end(test, node));
        }
    }
    return DC_OK;
}

/* ---- The rules ---- */

typedef struct correction {
    int32_t element;
    double loss;
    double offered;
} correction;

/* A reducer used alone hands back only its interval, so it must not rely on an offered set unless
   one as good stays inside. */
static bool interval_keeps_enough(const lookahead *test, const search_node *node)
{
    const solution *best = &node->best;
    /* `offered` is an estimate, which may fall just short of the same set's score. */
    double slack =
        node_tolerance(node) + rounding_error(16, fabs(test->view.score) + node->oracle->cancelled);
    if (test->offered == -INFINITY || test->offered + node->corrections + slack < best->score) {
        return true;
    }
    bool holds = false;
    for (int32_t i = 0; i < best->count; i++) {
        holds |= best->items[i] == test->element;
    }
    return best->score > -INFINITY && holds == (side_at_end(test->end) == DC_IN) &&
           interval_holds(node->interval, best->items, best->count);
}

/* One pass over the elements at an end. It preserves all that it can, as that does not move the
   end; failing any, it makes the cheapest correction. */
static dc_status sweep_end(lookahead *test, search_node *node, end_name end, bool correcting)
{
    const dc_interval *interval = node->interval;
    correction cheapest = {-1, INFINITY, 0};
    bool preserved = false;
    TASK (node, cheapest, preserved) {
        test->end = end;
        test->order = node->part->parameter;
        test->view.gain = NULL;
        for (test->element = 0;
             test->element < interval->n && !node_within_accuracy(node, node->dual_bound);
             test->element++) {
            if (!interval_is_free(interval, test->element) ||
                !may_undo_flip(interval, end, test->element)) {
                continue;
            }
            YIELD(node);
            if (test->view.gain == NULL) {
                AWAIT(node_end(node, end, &test->view));
                AWAIT(node_end_path(node, end, &test->path));
            }
            if (test->view.score == -INFINITY) {
                break;
            }
            test->limit = correcting ? lesser(node_affordable_loss(node), cheapest.loss) : 0;
            test->limit = greater(test->limit, node_negligible_loss(node));
            AWAIT(find_loss(test, node));
            if (test->loss > test->limit || (node->alone && !interval_keeps_enough(test, node))) {
                continue;
            }
            /* Alone, what makes the fixing safe may not last until the end of the pass. */
            if (test->loss <= node_negligible_loss(node) || node->alone) {
                node_fix_by_enumeration(node, test->element, side_at_end(end), test->loss,
                                        test->offered);
                preserved = true;
            } else if (test->loss < cheapest.loss) {
                cheapest = (correction){test->element, test->loss, test->offered};
            }
        }
    }
    if (!preserved && cheapest.element >= 0) {
        node_fix_by_enumeration(node, cheapest.element, side_at_end(end), cheapest.loss,
                                cheapest.offered);
    }
    return DC_OK;
}

/* Stops after S if that has fixed anything, as the cheaper stages come first. */
static dc_status sweep_ends(search_node *node, bool correcting)
{
    lookahead *test = NULL;
    TRY(node_workspace(node, &lookahead_type, &test));
    int32_t free_before = interval_free_count(node->interval);
    TASK (node, free_before) {
        AWAIT(sweep_end(test, node, END_BOTTOM, correcting));
        if (interval_free_count(node->interval) == free_before) {
            AWAIT(sweep_end(test, node, END_TOP, correcting));
        }
    }
    return DC_OK;
}

static dc_status preserve(search_node *node)
{
    return sweep_ends(node, false);
}

static dc_status correct(search_node *node)
{
    return sweep_ends(node, true);
}

const part pp_order_part = {.name = "pp-order",
                            .role = PART_REDUCER,
                            .repeats = true,
                            .parameter = PUBLISHED_ORDER,
                            .largest_parameter = LARGEST_ORDER,
                            .run = preserve};

const part correcting_order_part = {.name = "correcting-order",
                                    .role = PART_REDUCER,
                                    .repeats = true,
                                    .parameter = PUBLISHED_ORDER,
                                    .largest_parameter = LARGEST_ORDER,
                                    .run = correct};
