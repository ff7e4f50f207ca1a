/* Order the tours by the search tree, with the half that has an element before the half that lacks
   it. Exchanging twins that no chosen element touches keeps a tour's length and the chosen
   elements. So if a tour in the later half has an image of the element, an equally short one comes
   earlier, and the first of the shortest tours is never removed. */
#include "problems/tour/twins.h"

typedef struct twins {
    arena memory;
    int32_t *first_twin; /* by city */
    int32_t *kinds;
    bool any;
    int32_t sorted; /* the cities whose first twin is known */
} twins;

static bool are_twins(const tour_oracle *tour, int32_t one, int32_t two)
{
    int32_t n = tour->cities;
    const double *costs = tour->costs;
    for (int32_t city = 0; city < n; city++) {
        int32_t image = city == one ? two : city == two ? one : city;
        if (costs[one * n + city] != costs[two * n + image] ||
            costs[city * n + one] != costs[image * n + two]) {
            return false;
        }
    }
    return true;
}

static dc_status open_twins(void *workspace, search_node *node)
{
    twins *state = workspace;
    const tour_oracle *tour = tour_of(node);
    state->first_twin = ARENA_NEW(&state->memory, int32_t, tour->cities);
    state->kinds = ARENA_NEW(&state->memory, int32_t, tour->cities);
    return DC_OK;
}

static const workspace_type twins_type = {sizeof(twins), open_twins, NULL};

/* Does its work once. Until a city is sorted, its first twin is the next to be tried. */
static dc_status find_twins(twins *state, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    for (; state->sorted < tour->cities; state->sorted++) {
        int32_t city = state->sorted;
        int32_t *first = &state->first_twin[city];
        for (; *first < city; ++*first) {
            TRY(poll_every(node, *first, ROWS_A_POLL));
            if (state->first_twin[*first] == *first && are_twins(tour, *first, city)) {
                break;
            }
        }
        state->any |= *first < city;
    }
    return DC_OK;
}

static void single_out(twins *state, const tour_oracle *tour, const int32_t *elements,
                       int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        link_ends ends = tour->ends[elements[i]];
        state->kinds[ends.from] = tour->cities + ends.from;
        state->kinds[ends.to] = tour->cities + ends.to;
    }
}

/* Constraints may tell twins apart. */
dc_status twins_at(search_node *node, const int32_t **kinds)
{
    const tour_oracle *tour = tour_of(node);
    const dc_interval *root = node->root;
    twins *state = NULL;
    TRY(node_workspace(node, &twins_type, &state));
    TRY(find_twins(state, node));
    *kinds = NULL;
    if (state->any && root->constraints.count == 0 && node->corrections == 0) {
        memcpy(state->kinds, state->first_twin, (size_t)tour->cities * sizeof(int32_t));
        single_out(state, tour, node->interval->order, node->interval->now.in_count);
        single_out(state, tour, root->order + root->now.top_count, root->n - root->now.top_count);
        *kinds = state->kinds;
    }
    return DC_OK;
}

/* The element plus 1, or 0. */
static int32_t *noted_split(const search_node *node)
{
    return warm_start_successors(node) + tour_of(node)->cities;
}

void twins_note_split(search_node *node)
{
    tour_ensure_warm_start(node);
    *noted_split(node) = node->split.element + 1;
}

typedef struct orbit {
    const int32_t *kinds;
    int32_t representative; /* the element that was split on */
} orbit;

static int32_t transposed(int32_t city, int32_t one, int32_t two)
{
    return city == one ? two : city == two ? one : city;
}

static void exchange_cities(const tour_oracle *tour, int32_t one, int32_t two, solution *set)
{
    for (int32_t i = 0; i < set->count; i++) {
        link_ends ends = tour->ends[set->items[i]];
        set->items[i] =
            tour_element(tour, transposed(ends.from, one, two), transposed(ends.to, one, two));
    }
}

/* Two exchanges of twins take the element to the representative of its orbit. */
static void mirror_tour(const search_node *node, const void *context, int32_t element,
                        solution *set)
{
    const orbit *images = context;
    const tour_oracle *tour = tour_of(node);
    link_ends source = tour->ends[element];
    link_ends target = tour->ends[images->representative];
    if (images->kinds[source.from] != images->kinds[target.from]) {
        source = (link_ends){source.to, source.from}; /* an edge has no direction */
    }
    exchange_cities(tour, source.from, target.from, set);
    exchange_cities(tour, transposed(source.to, source.from, target.from), target.to, set);
}

dc_status twins_remove_images(search_node *node)
{
    int32_t noted = node->has_warm_start ? *noted_split(node) : 0;
    dc_interval *interval = node->interval;
    if (noted < 1 || noted > interval->n || interval_membership(interval, noted - 1) != DC_OUT) {
        return DC_OK;
    }
    const int32_t *kinds = NULL;
    TRY(twins_at(node, &kinds));
    for (int32_t place = interval->now.top_count - 1;
         kinds != NULL && place >= interval->now.in_count; place--) {
        if (is_image(tour_of(node), kinds, noted - 1, interval->order[place])) {
            node_fix_by_symmetry(node, interval->order[place], DC_OUT, mirror_tour,
                                 &(orbit){kinds, noted - 1});
        }
    }
    *noted_split(node) = 0;
    return DC_OK;
}
