/* Khumawala's rules (1972), and the correction and branching of DCA-SPLP (Ghosh, Goldengorin and
   Sierksma, Theorem 6.1 and section 6.3).

   Closing site k changes the cost by at least a_k, its linear coefficient, and by at most
   a_k + t_k, where t_k adds up the nonlinear terms that hold it. So opening it loses at most -a_k
   (rule RO), and closing it at most a_k + t_k (rule RC). Each rule swaps a set for its neighbour,
   so it applies only where the constraints allow that neighbour. */
#include "problems/location/papers/khumawala.h"

#include "numeric/reals.h"
#include "problems/location/papers/papers.h"

typedef struct site_rule {
    int32_t site;
    int32_t side;
    double loss; /* with its rounding error; INFINITY if the rule does not hold */
} site_rule;

/* The rule that loses less. */
static site_rule better_rule(const search_node *node, const hammer *terms, const hammer_sums *sums,
                             int32_t site)
{
    double fixed = terms->problem->fixed[site];
    double least = sums->linear[site];
    double most = least + sums->nonlinear[site];
    double opening = INFINITY;
    double closing = INFINITY;
    if (interval_may_take(node->interval, site)) {
        opening =
            least == INFINITY ? 0 : fixed - least + hammer_error(terms, 0, fabs(fixed) + least);
    }
    if (interval_may_drop(node->interval, site) && !sums->needed[site]) {
        closing = most - fixed + hammer_error(terms, 0, fabs(fixed) + most);
    }
    return opening <= greater(closing, 0) ? (site_rule){site, DC_IN, opening}
                                          : (site_rule){site, DC_OUT, closing};
}

/* Fixing a site only narrows the others' ranges, so one tally serves a whole sweep. */
static bool sweep(search_node *node, const hammer *terms, const hammer_sums *sums, bool reduced)
{
    bool changed = false;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (sums->side[site] != DC_FREE) {
            continue;
        }
        site_rule rule = better_rule(node, terms, sums, site);
        if (rule.loss > node_negligible_loss(node)) {
            continue;
        }
        if (reduced) {
            /* A set whose neighbour is understated is no better than the best solution. */
            node_fix_by_enumeration(node, site, rule.side, rule.loss, node->best.score);
        } else {
            node_fix_by_dominance(node, site, rule.side, rule.loss);
        }
        changed = true;
    }
    return changed;
}

dc_status khumawala_apply(search_node *node, const hammer *terms, hammer_sums *sums, bool reduced)
{
    for (;;) {
        TRY(tally_interval(sums, terms, node));
        if (!sweep(node, terms, sums, reduced)) {
            return DC_OK;
        }
        TRY(node_poll(node));
    }
}

typedef struct site_sums {
    arena memory;
    const hammer *terms;
    hammer_sums sums;
} site_sums;

static dc_status open_site_sums(void *workspace, search_node *node)
{
    site_sums *own = workspace;
    hammer_sums_open(&own->sums, node->oracle->n, &own->memory);
    return DC_OK;
}

static const workspace_type site_sums_type = {sizeof(site_sums), open_site_sums, NULL};

static dc_status find_sums(search_node *node, site_sums **out)
{
    TRY(node_workspace(node, &site_sums_type, out));
    return hammer_of(node, &(*out)->terms);
}

static dc_status preserve_sites(search_node *node)
{
    site_sums *own = NULL;
    TRY(find_sums(node, &own));
    return khumawala_apply(node, own->terms, &own->sums, false);
}

/* Lines 2 to 16 of Int-DCA-SPLP, up to one correction. */
static dc_status correct_site(search_node *node)
{
    site_sums *own = NULL;
    TRY(find_sums(node, &own));
    TRY(khumawala_apply(node, own->terms, &own->sums, false));
    site_rule cheapest = {.loss = INFINITY};
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (own->sums.side[site] == DC_FREE) {
            site_rule rule = better_rule(node, own->terms, &own->sums, site);
            cheapest = rule.loss < cheapest.loss ? rule : cheapest;
        }
    }
    if (cheapest.loss < INFINITY && cheapest.loss <= node_affordable_loss(node)) {
        node_fix_by_dominance(node, cheapest.site, cheapest.side, cheapest.loss);
    }
    return DC_OK;
}

/* The site with the largest t_k is the furthest from both rules. */
static dc_status branch_on_largest_nonlinear(search_node *node)
{
    site_sums *own = NULL;
    TRY(find_sums(node, &own));
    hammer_sums *sums = &own->sums;
    TRY(tally_interval(sums, own->terms, node));
    int32_t chosen = -1;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (sums->side[site] == DC_FREE &&
            (chosen < 0 || sums->nonlinear[site] > sums->nonlinear[chosen])) {
            chosen = site;
        }
    }
    node_split_on(node, chosen, DC_IN);
    return DC_OK;
}

const part khumawala_part = {.name = "khumawala", .role = PART_REDUCER, .run = preserve_sites};

const part khumawala_correcting_part = {
    .name = "khumawala-correcting", .role = PART_REDUCER, .repeats = true, .run = correct_site};

const part largest_nonlinear_part = {
    .name = "largest-nonlinear", .role = PART_BRANCHER, .run = branch_on_largest_nonlinear};
