/* The branchers. Strong branching (Applegate, Bixby, Chvatal and Cook, 1995) probes both sides of a
   few fractional elements in the subtour program, and takes the one that lowers both bounds most.
   In its orbital form, the side that lacks an element lacks that element's images too. */
#include "numeric/reals.h"
#include "problems/tour/subtours.h"
#include "problems/tour/twins.h"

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
