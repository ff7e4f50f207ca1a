/* Merges cities until a least cut has been one of the groups: first along whole edges (Padberg and
   Rinaldi, 1990), and then in the order of Stoer and Wagner (1997). */
#include "problems/tour/separation.h"

/* Cuts that are violated by less would hardly move the bound. */
static const double LEAST_VIOLATION = 1e-4;
static const double WHOLE = 1 - 1e-7;

void cut_finder_allocate(cut_finder *finder, arena *memory, int32_t cities)
{
    finder->n = cities;
    finder->between = ARENA_NEW(memory, double, cities *cities);
    finder->attachment = ARENA_NEW(memory, double, cities);
    finder->group_of = ARENA_NEW(memory, int32_t, cities);
    finder->groups = ARENA_NEW(memory, int32_t, cities);
    finder->sets = ARENA_NEW(memory, bool, cities *cities);
}

static double *flows_of(const cut_finder *finder, int32_t group)
{
    return finder->between + (size_t)group * (size_t)finder->n;
}

static void record(cut_finder *finder, int32_t group)
{
    int32_t size = 0;
    for (int32_t city = 0; city < finder->n; city++) {
        size += finder->group_of[city] == group;
    }
    bool *set = finder->sets + (size_t)finder->set_count++ * (size_t)finder->n;
    for (int32_t city = 0; city < finder->n; city++) {
        set[city] = (finder->group_of[city] == group) == (2 * size <= finder->n);
    }
}

/* Merges the group at one place of the list into that at an earlier one. */
static void merge(cut_finder *finder, int32_t kept_place, int32_t lost_place)
{
    int32_t kept = finder->groups[kept_place];
    int32_t lost = finder->groups[lost_place];
    finder->groups[lost_place] = finder->groups[--finder->group_count];
    double crossing = 0;
    for (int32_t i = 0; i < finder->group_count; i++) {
        int32_t other = finder->groups[i];
        if (other != kept) {
            flows_of(finder, kept)[other] += flows_of(finder, lost)[other];
            flows_of(finder, other)[kept] = flows_of(finder, kept)[other];
            crossing += flows_of(finder, kept)[other];
        }
    }
    for (int32_t city = 0; city < finder->n; city++) {
        finder->group_of[city] = finder->group_of[city] == lost ? kept : finder->group_of[city];
    }
    if (crossing < 2 - LEAST_VIOLATION) {
        record(finder, kept);
    }
}

static void merge_whole_edges(cut_finder *finder)
{
    for (int32_t i = 0; i < finder->group_count; i++) {
        for (int32_t j = i + 1; j < finder->group_count && finder->group_count > 2; j++) {
            if (flows_of(finder, finder->groups[i])[finder->groups[j]] >= WHOLE) {
                merge(finder, i, j);
                j = i;
            }
        }
    }
}

/* Lists next the group with the most flow to those before it. The last one is then a least cut
   between itself and the one before. */
static void order_by_adjacency(cut_finder *finder)
{
    int32_t *groups = finder->groups;
    memset(finder->attachment, 0, (size_t)finder->n * sizeof(double));
    for (int32_t place = 1; place < finder->group_count; place++) {
        const double *flows = flows_of(finder, groups[place - 1]);
        int32_t best = place;
        for (int32_t i = place; i < finder->group_count; i++) {
            finder->attachment[groups[i]] += flows[groups[i]];
            best = finder->attachment[groups[i]] > finder->attachment[groups[best]] ? i : best;
        }
        int32_t displaced = groups[place];
        groups[place] = groups[best];
        groups[best] = displaced;
    }
}

static void start_groups(cut_finder *finder, const tour_oracle *tour, const int32_t *elements,
                         const double *shares, int32_t count)
{
    int32_t n = finder->group_count = finder->n;
    finder->set_count = 0;
    memset(finder->between, 0, (size_t)n * (size_t)n * sizeof(double));
    for (int32_t city = 0; city < n; city++) {
        finder->groups[city] = finder->group_of[city] = city;
    }
    for (int32_t i = 0; i < count; i++) {
        link_ends ends = tour->ends[elements[i]];
        flows_of(finder, ends.from)[ends.to] += shares[i];
        flows_of(finder, ends.to)[ends.from] += shares[i];
    }
}

dc_status find_violated_cuts(cut_finder *finder, search_node *node, const int32_t *elements,
                             const double *shares, int32_t count)
{
    TASK (node) {
        start_groups(finder, tour_of(node), elements, shares, count);
        merge_whole_edges(finder);
        while (finder->group_count > 2) {
            YIELD_AFTER(node, (int64_t)finder->group_count * finder->n);
            order_by_adjacency(finder);
            merge(finder, finder->group_count - 2, finder->group_count - 1);
        }
    }
    return DC_OK;
}
