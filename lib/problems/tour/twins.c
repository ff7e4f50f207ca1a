/* Twins are cities that can be exchanged without changing any cost.

   Order the tours by the search tree, with the half that has an element before the half that lacks
   it. Exchanging twins that no chosen element touches keeps a tour's length and the chosen
   elements. So if a tour in the later half has an image of the element, an equally short one comes
   earlier, and the first of the shortest tours is never removed. */
#include "problems/tour/twins.h"

typedef struct twin_classes {
    arena memory;
    bool known; /* these three are computed once */
    bool any;
    int32_t *first_twin; /* by city */
    int32_t *classes;    /* by city, at the latest node */
} twin_classes;

static int32_t transposed(int32_t city, int32_t one, int32_t two)
{
    return city == one ? two : city == two ? one : city;
}

static bool are_twins(const tour_oracle *tour, int32_t one, int32_t two)
{
    int32_t n = tour->cities;
    const double *costs = tour->costs;
    for (int32_t city = 0; city < n; city++) {
        int32_t image = transposed(city, one, two);
        if (costs[one * n + city] != costs[two * n + image] ||
            costs[city * n + one] != costs[image * n + two]) {
            return false;
        }
    }
    return true;
}

static dc_status open_twins(void *workspace, search_node *node)
{
    twin_classes *twins = workspace;
    const tour_oracle *tour = tour_of(node);
    twins->first_twin = ARENA_NEW(&twins->memory, int32_t, tour->cities);
    twins->classes = ARENA_NEW(&twins->memory, int32_t, tour->cities);
    return DC_OK;
}

static const workspace_type twins_type = {sizeof(twin_classes), open_twins, NULL};

static dc_status find_twins(twin_classes *twins, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    int32_t city = 0;
    int32_t first = 0;
    TASK (node, city, first) {
        for (city = 0; !twins->known && city < tour->cities; city++) {
            for (first = 0; first < city; first++) {
                if (twins->first_twin[first] == first && are_twins(tour, first, city)) {
                    break;
                }
                YIELD_AFTER(node, tour->cities);
            }
            twins->first_twin[city] = first;
            twins->any |= first < city;
        }
        twins->known = true;
    }
    return DC_OK;
}

/* Gives each city of these elements a class of its own. */
static void single_out(twin_classes *twins, const tour_oracle *tour, const int32_t *elements,
                       int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        link_ends ends = tour->ends[elements[i]];
        twins->classes[ends.from] = tour->cities + ends.from;
        twins->classes[ends.to] = tour->cities + ends.to;
    }
}

/* Constraints, and the elements that the whole problem forbids, may tell twins apart. */
dc_status twins_classify(search_node *node, const int32_t **classes)
{
    const tour_oracle *tour = tour_of(node);
    const dc_interval *root = node->root;
    twin_classes *twins = NULL;
    TRY(node_workspace(node, &twins_type, &twins));
    TASK (node) {
        AWAIT(find_twins(twins, node));
        *classes = NULL;
        if (twins->any && root->constraints.count == 0 && node->corrections == 0) {
            memcpy(twins->classes, twins->first_twin, (size_t)tour->cities * sizeof(int32_t));
            single_out(twins, tour, node->interval->order, node->interval->now.in_count);
            single_out(twins, tour, root->order + root->now.top_count,
                       root->n - root->now.top_count);
            *classes = twins->classes;
        }
    }
    return DC_OK;
}

typedef struct element_orbit {
    const int32_t *classes;
    int32_t representative; /* the element that was split on */
} element_orbit;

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
    const element_orbit *images = context;
    const tour_oracle *tour = tour_of(node);
    link_ends source = tour->ends[element];
    link_ends target = tour->ends[images->representative];
    if (images->classes[source.from] != images->classes[target.from]) {
        source = (link_ends){source.to, source.from}; /* an edge has no direction */
    }
    exchange_cities(tour, source.from, target.from, set);
    exchange_cities(tour, transposed(source.to, source.from, target.from), target.to, set);
}

/* Acts in the child that lacks the element of an orbital split. */
static dc_status remove_images(search_node *node)
{
    dc_interval *interval = node->interval;
    int32_t element = node->has_warm_start ? *tour_warm_start_of(node).orbital_split - 1 : -1;
    if (element < 0 || element >= interval->n || interval_membership(interval, element) != DC_OUT) {
        return DC_OK;
    }
    element_orbit orbit = {.representative = element};
    TASK (node) {
        AWAIT(twins_classify(node, &orbit.classes));
        for (int32_t place = interval->now.top_count - 1;
             orbit.classes != NULL && place >= interval->now.in_count; place--) {
            if (is_image(tour_of(node), orbit.classes, element, interval->order[place])) {
                node_fix_by_symmetry(node, interval->order[place], DC_OUT, mirror_tour, &orbit);
            }
        }
        *tour_warm_start_of(node).orbital_split = 0;
    }
    return DC_OK;
}

const part tour_twins_part = {.name = "twins", .role = PART_REDUCER, .run = remove_images};
