/* Bounds from the gains at the two ends of an interval (Khachaturov 1968, Minoux 1977).

   A set of [S, T] is S with some free elements added, and gains only fall as a set grows; so it
   scores at most f(S) plus their gains at S. It is also T with the other free elements removed, and
   scores at most f(T) plus the gains of removing those from T. */
#include "generic/bound/bound.h"

#include "engine/ends.h"
#include "numeric/reals.h"

/* An end's score plus `count` gains, with room for the errors of the gains and of the sum. */
static double end_bound(const end_view *view, int32_t count, double sum, double magnitude)
{
    if (view->score == -INFINITY) {
        return count == 0 ? -INFINITY : INFINITY;
    }
    if (sum == -INFINITY || count == 0) {
        return view->score + sum;
    }
    return view->score + sum + count * view->noise +
           rounding_error(count + 1, fabs(view->score) + magnitude);
}

/* Lemma 2 of the 1999 paper: all the positive gains at either end. */
static dc_status bound_by_all_gains(search_node *node)
{
    int32_t free_count = interval_free_count(node->interval);
    end_view view = {0};
    end_name name = END_BOTTOM;
    double bound = INFINITY;
    TASK (node, name, bound) {
        for (; name <= END_TOP; name++) {
            AWAIT(node_end(node, name, &view));
            double sum = 0;
            for (int32_t i = 0; i < free_count; i++) {
                sum += greater(view.gain[interval_free_items(node->interval)[i]], 0);
            }
            bound = lesser(bound, end_bound(&view, free_count, sum, sum));
        }
        node_bound(node, bound);
    }
    return DC_OK;
}

typedef struct flip_bounds {
    arena memory;
    double *bound[2]; /* by end, then by the number of flips */
    double *spare;
} flip_bounds;

static dc_status open_flip_bounds(void *workspace, search_node *node)
{
    flip_bounds *table = workspace;
    table->bound[END_BOTTOM] = ARENA_NEW(&table->memory, double, node->oracle->n + 1);
    table->bound[END_TOP] = ARENA_NEW(&table->memory, double, node->oracle->n + 1);
    table->spare = ARENA_NEW(&table->memory, double, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type flip_bounds_type = {sizeof(flip_bounds), open_flip_bounds, NULL};

/* One pass of a merge sort, highest first. */
static void merge_runs(const double *source, double *target, int32_t count, int32_t width)
{
    for (int32_t start = 0; start < count; start += 2 * width) {
        int32_t middle = count - start > width ? start + width : count;
        int32_t end = count - middle > width ? middle + width : count;
        int32_t left = start;
        int32_t right = middle;
        while (left < middle && right < end) {
            bool takes_left = source[left] >= source[right];
            *target++ = greater(source[left], source[right]);
            left += takes_left;
            right += !takes_left;
        }
        while (left < middle) {
            *target++ = source[left++];
        }
        while (right < end) {
            *target++ = source[right++];
        }
    }
}

/* Bounds the sets that are i flips from this end by its i largest gains, for each i. */
static dc_status bound_each_count(flip_bounds *table, search_node *node, end_name name)
{
    int32_t count = interval_free_count(node->interval);
    end_view view = {0};
    int32_t width = 1;
    TASK (node, view, width) {
        AWAIT(node_end(node, name, &view));
        for (int32_t i = 0; i < count; i++) {
            table->bound[name][i + 1] = view.gain[interval_free_items(node->interval)[i]];
        }
        for (; width < count; width *= 2) {
            YIELD_AFTER(node, count);
            double *merged = table->spare;
            merge_runs(table->bound[name] + 1, merged + 1, count, width);
            table->spare = table->bound[name];
            table->bound[name] = merged;
        }
    }
    double *bound = table->bound[name];
    bound[0] = 0;
    double sum = 0;
    double magnitude = 0;
    for (int32_t flips = 0; flips <= count; flips++) {
        sum += bound[flips];
        magnitude += fabs(bound[flips]);
        bound[flips] = end_bound(&view, flips, sum, magnitude);
    }
    return DC_OK;
}

/* With m free elements, a set that is i flips from S is m - i from T, and obeys both bounds. */
static dc_status bound_by_size(search_node *node)
{
    flip_bounds *table = NULL;
    TRY(node_workspace(node, &flip_bounds_type, &table));
    TASK (node) {
        AWAIT(bound_each_count(table, node, END_BOTTOM));
        AWAIT(bound_each_count(table, node, END_TOP));
    }
    const dc_interval *interval = node->interval;
    double bound = -INFINITY;
    for (int32_t added = interval_fewest_to_add(interval); added <= interval_most_to_add(interval);
         added++) {
        int32_t removed = interval_free_count(interval) - added;
        bound =
            greater(bound, lesser(table->bound[END_BOTTOM][added], table->bound[END_TOP][removed]));
    }
    node_bound(node, bound);
    return DC_OK;
}

const part khachaturov_minoux_part = {
    .name = "khachaturov-minoux", .role = PART_BOUNDER, .run = bound_by_all_gains};

const part khachaturov_part = {.name = "khachaturov", .role = PART_BOUNDER, .run = bound_by_size};
