/* Bounds from the gains at the two ends of an interval (Khachaturov 1968, Minoux 1977).

   A set of [S, T] is S with some free elements added, and gains only fall as a set grows; so it
   scores at most f(S) plus their gains at S. It is also T with the other free elements removed, and
   scores at most f(T) plus the gains of removing those from T. */
#include "generic/bound/bound.h"

#include "engine/ends.h"
#include "engine/polling.h"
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
    double bound = INFINITY;
    for (end_name name = END_BOTTOM; name <= END_TOP; name++) {
        end_view view;
        TRY(node_end(node, name, &view));
        double sum = 0;
        for (int32_t i = 0; i < free_count; i++) {
            sum += greater(view.gain[interval_free_items(node->interval)[i]], 0);
        }
        bound = lesser(bound, end_bound(&view, free_count, sum, sum));
    }
    node_bound(node, bound);
    return DC_OK;
}

typedef struct by_count {
    arena memory;
    double *bound[2]; /* by end, then by the number of flips */
    double *spare;

    int64_t working_at; /* the number of the node, until its bound is finished */
    int32_t ends_done;
    int32_t run; /* the gains are sorted in runs of this length; 0 before they are listed */
} by_count;

static dc_status open_by_count(void *workspace, search_node *node)
{
    by_count *own = workspace;
    own->bound[END_BOTTOM] = ARENA_NEW(&own->memory, double, node->oracle->n + 1);
    own->bound[END_TOP] = ARENA_NEW(&own->memory, double, node->oracle->n + 1);
    own->spare = ARENA_NEW(&own->memory, double, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type by_count_type = {sizeof(by_count), open_by_count, NULL};

/* One pass of a merge sort, highest first. */
static void merge_runs(const double *source, double *target, int32_t count, int32_t run)
{
    for (int32_t start = 0; start < count; start += 2 * run) {
        int32_t middle = count - start > run ? start + run : count;
        int32_t end = count - middle > run ? middle + run : count;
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

/* Lists an end's gains in falling order, from place 1 of its array on. */
static dc_status sort_gains(by_count *own, search_node *node, end_name name, const end_view *view)
{
    int32_t count = interval_free_count(node->interval);
    if (own->run == 0) {
        for (int32_t i = 0; i < count; i++) {
            own->bound[name][i + 1] = view->gain[interval_free_items(node->interval)[i]];
        }
        own->run = 1;
    }
    while (own->run < count) {
        double *merged = own->spare;
        merge_runs(own->bound[name] + 1, merged + 1, count, own->run);
        own->spare = own->bound[name];
        own->bound[name] = merged;
        own->run *= 2;
        TRY(count > ITEMS_A_POLL ? node_poll(node) : DC_OK);
    }
    own->run = 0;
    return DC_OK;
}

/* bound[i] covers the sets that are i flips from this end. */
static dc_status bound_each_count(by_count *own, search_node *node, end_name name)
{
    end_view view;
    TRY(node_end(node, name, &view));
    TRY(sort_gains(own, node, name, &view));
    int32_t free_count = interval_free_count(node->interval);
    double *bound = own->bound[name];
    bound[0] = 0;
    double sum = 0;
    double magnitude = 0;
    for (int32_t flips = 0; flips <= free_count; flips++) {
        sum += bound[flips];
        magnitude += fabs(bound[flips]);
        bound[flips] = end_bound(&view, flips, sum, magnitude);
    }
    return DC_OK;
}

/* A set that is i flips from S is m - i flips from T, and obeys both bounds. */
static dc_status bound_by_size(search_node *node)
{
    by_count *own = NULL;
    TRY(node_workspace(node, &by_count_type, &own));
    if (!job_resumes(node, own->working_at)) {
        own->working_at = node->number;
        own->ends_done = own->run = 0;
    }
    for (; own->ends_done < 2; own->ends_done++) {
        TRY(bound_each_count(own, node, own->ends_done == 0 ? END_BOTTOM : END_TOP));
    }
    own->working_at = 0;
    const dc_interval *interval = node->interval;
    double bound = -INFINITY;
    for (int32_t added = interval_fewest_to_add(interval); added <= interval_most_to_add(interval);
         added++) {
        int32_t removed = interval_free_count(interval) - added;
        bound = greater(bound, lesser(own->bound[END_BOTTOM][added], own->bound[END_TOP][removed]));
    }
    node_bound(node, bound);
    return DC_OK;
}

const part khachaturov_minoux_part = {
    .name = "khachaturov-minoux", .role = PART_BOUNDER, .run = bound_by_all_gains};

const part khachaturov_part = {.name = "khachaturov", .role = PART_BOUNDER, .run = bound_by_size};
