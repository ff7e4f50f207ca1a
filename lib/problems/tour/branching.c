/* The branchers. Strong branching (Applegate, Bixby, Chvatal and Cook, 1995) probes both sides of a
   few fractional elements in the subtour program, and takes the one that lowers both bounds most.
   In its orbital form (Ostrowski, Linderoth, Rossi and Smriglio, 2011), the side that lacks an
   element lacks its mirror images too, which the reducer "twins" removes in that child. */
#include "numeric/reals.h"
#include "problems/tour/subtours.h"

/* ---- Twins ---- */

/* Twins are cities that can be exchanged without changing any cost.

   Order the tours by the search tree, with the half that has an element before the half that lacks
   it. Exchanging twins that no chosen element touches keeps a tour's length and the chosen
   elements. So if a tour in the later half has an image of the element, an equally short one comes
   earlier, and the first of the shortest tours is never removed. */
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

/* Numbers the cities so that those with one number can be exchanged at this node. The array is
   valid until the next call, and null if there is nothing to exchange. Constraints, and the
   elements that the whole problem forbids, may tell twins apart. */
static dc_status twins_classify(search_node *node, const int32_t **classes)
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

/* Null classes make each element only its own image. */
static bool is_image(const tour_oracle *tour, const int32_t *classes, int32_t element,
                     int32_t other)
{
    if (classes == NULL) {
        return element == other;
    }
    link_ends one = tour->ends[element];
    link_ends two = tour->ends[other];
    return (classes[one.from] == classes[two.from] && classes[one.to] == classes[two.to]) ||
           (tour->on_edges && classes[one.from] == classes[two.to] &&
            classes[one.to] == classes[two.from]);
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

/* ---- Probing ---- */

typedef struct column_probe {
    int32_t column;
    double bound[2]; /* by side */
    double merit;
} column_probe;

/* Gains say nothing about a tour, so without a suggestion any free element will do. */
static dc_status branch_as_suggested(search_node *node)
{
    if (!node_has_suggestion(node)) {
        node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    }
    return DC_OK;
}

static double share_of_images(const subtour_program *solved, const int32_t *classes,
                              const search_node *node, int32_t element)
{
    double total = 0;
    for (int32_t i = 0; i < solved->support_count; i++) {
        total += is_image(tour_of(node), classes, element, solved->support[i]) * solved->shares[i];
    }
    return total;
}

/* Takes the fractional element whose share, with its images, is nearest to a half. Gives its
   column, or -1. */
static int32_t take_candidate(subtour_program *solved, const int32_t *classes,
                              const search_node *node)
{
    int32_t best = -1;
    double nearest = INFINITY;
    for (int32_t i = 0; i < solved->support_count; i++) {
        if (fabs(solved->shares[i] - 0.5) < 0.5 - NEGLIGIBLE_SHARE &&
            interval_is_free(node->interval, solved->support[i])) {
            double distance =
                fabs(share_of_images(solved, classes, node, solved->support[i]) - 0.5);
            best = distance < nearest ? i : best;
            nearest = lesser(distance, nearest);
        }
    }
    for (int32_t i = 0; best >= 0 && i < solved->support_count; i++) {
        if (is_image(tour_of(node), classes, solved->support[best], solved->support[i])) {
            solved->shares[i] = 0;
        }
    }
    return best < 0 ? -1 : solved->support_columns[best];
}

static void limit_images(subtour_program *solved, const int32_t *classes, const search_node *node,
                         int32_t element, double upper)
{
    for (int32_t column = 0; column < solved->program->column_count; column++) {
        int32_t other = solved->element_of[column];
        if (is_image(tour_of(node), classes, element, other) &&
            interval_is_free(node->interval, other)) {
            lp_set_bounds(solved->program, column, 0, upper);
        }
    }
}

static dc_status probe_side(subtour_program *solved, const int32_t *classes,
                            const search_node *node, column_probe *probe, int32_t side)
{
    double value = side == DC_IN;
    limit_images(solved, classes, node, solved->element_of[probe->column], value);
    lp_set_bounds(solved->program, probe->column, value, value);
    dc_status status = lp_solve(solved->program, node->cutoff, tuning.tour_probe_iterations);
    limit_images(solved, classes, node, solved->element_of[probe->column], 1);
    probe->bound[side] = solved->program->bound;
    return status;
}

/* The product of the falls from the node's bound to the two sides' bounds. */
static double merit_of(const column_probe *probe, double bound)
{
    double least_fall = NEGLIGIBLE_SHARE * fabs(bound) + DBL_MIN;
    return greater(bound - probe->bound[0], least_fall) *
           greater(bound - probe->bound[1], least_fall);
}

/* The probe without the element also left out its images. If one of those is free, the probe's
   bound does not cover that child's tours, so the child must first remove the images and bound
   itself. */
static void split_by_probe(search_node *node, const int32_t *classes, int32_t element,
                           const double *bound)
{
    const int32_t *free_items = interval_free_items(node->interval);
    int32_t images = 0;
    for (int32_t i = 0; classes != NULL && i < interval_free_count(node->interval); i++) {
        images += is_image(tour_of(node), classes, element, free_items[i]);
    }
    node_split_on(node, element, bound[DC_IN] >= bound[DC_OUT] ? DC_IN : DC_OUT);
    node_bound_child(node, DC_IN, bound[DC_IN]);
    if (images <= 1) {
        node_bound_child(node, DC_OUT, bound[DC_OUT]);
    }
}

static dc_status probe_and_split(search_node *node, const int32_t *classes)
{
    subtour_program *solved = NULL;
    TRY(subtour_program_of(node, &solved));
    if (solved == NULL) {
        return branch_as_suggested(node);
    }
    double bound = solved->program->bound;
    column_probe probe = {0};
    column_probe best = {.column = -1, .merit = -1};
    int32_t tried = 0;
    TASK (node, bound, probe, best, tried) {
        for (tried = 0; tried < tuning.tour_probe_candidates; tried++) {
            probe.column = take_candidate(solved, classes, node);
            if (probe.column < 0) {
                break;
            }
            YIELD(node);
            AWAIT(probe_side(solved, classes, node, &probe, DC_OUT));
            YIELD(node);
            AWAIT(probe_side(solved, classes, node, &probe, DC_IN));
            probe.merit = merit_of(&probe, bound);
            if (lesser(probe.bound[DC_OUT], probe.bound[DC_IN]) <= node->cutoff) {
                best = probe; /* only one child is left */
                break;
            }
            best = probe.merit > best.merit ? probe : best;
        }
        if (best.column < 0) {
            return branch_as_suggested(node);
        }
        split_by_probe(node, classes, solved->element_of[best.column], best.bound);
    }
    return DC_OK;
}

static dc_status branch_strongly(search_node *node)
{
    return probe_and_split(node, NULL);
}

static dc_status branch_on_orbits(search_node *node)
{
    const int32_t *classes = NULL;
    TASK (node, classes) {
        AWAIT(twins_classify(node, &classes));
        AWAIT(probe_and_split(node, classes));
        *tour_warm_start_of(node).orbital_split = 1 + node->split.element;
    }
    return DC_OK;
}

const part tour_suggested_part = {
    .name = "suggested", .role = PART_BRANCHER, .run = branch_as_suggested};
const part tour_strong_part = {
    .name = "strong", .role = PART_BRANCHER, .needs_lp = true, .run = branch_strongly};
const part tour_orbital_part = {
    .name = "orbital", .role = PART_BRANCHER, .needs_lp = true, .run = branch_on_orbits};
