/* DCA-SPLP of Ghosh, Goldengorin and Sierksma (section 6): Khumawala's rules on the Hammer
   polynomial, the reduction procedure that strengthens them at the root, and correction and
   branching. */
#include "generic/bound/bound.h"
#include "generic/heuristic/heuristic.h"
#include "numeric/reals.h"
#include "problems/location/papers/bilde_krarup.h"
#include "problems/location/papers/papers.h"

/* The chapter's epsilon, as a share of the best cost. It must exceed any negligible loss. */
static const double SEPARATION = 1e-9;

typedef struct dca_splp {
    arena memory;
    const hammer *whole;
    hammer reduced;
    hammer_sums sums;
    dual_ascent prices;
} dca_splp;

static dc_status open_dca_splp(void *workspace, search_node *node)
{
    dca_splp *splp = workspace;
    hammer_sums_open(&splp->sums, node->oracle->n, &splp->memory);
    dual_ascent_open(&splp->prices, (const location *)node->oracle, &splp->memory);
    return DC_OK;
}

static const workspace_type dca_splp_type = {sizeof(dca_splp), open_dca_splp, NULL};

/* ---- Khumawala's rules (1972; Theorem 6.1) ----

   Closing site k changes the cost by at least a_k, its linear coefficient, and by at most
   a_k + t_k, where t_k adds up the nonlinear terms that hold it. So opening it loses at most -a_k
   (rule RO), and closing it at most a_k + t_k (rule RC). Each rule swaps a set for its neighbour,
   so it applies only where the constraints allow that neighbour. */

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

/* Fixing a site only narrows the others' ranges, so one set of sums serves a whole sweep. */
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
            /* A set whose neighbour is understated is no better than the incumbent. */
            node_fix_by_enumeration(node, site, rule.side, rule.loss, node->best.score);
        } else {
            node_fix_by_dominance(node, site, rule.side, rule.loss);
        }
        changed = true;
    }
    return changed;
}

/* Applies both rules until neither fixes a site, and leaves `sums` true of the interval. A
   `reduced` polynomial may understate the cost of a set, but only down to a level above the
   incumbent's. */
static dc_status apply_rules(search_node *node, const hammer *terms, hammer_sums *sums,
                             bool reduced)
{
    TASK (node) {
        for (;;) {
            read_sides(node->interval, sums->side);
            AWAIT(hammer_sum(sums, terms, node));
            if (!sweep(node, terms, sums, reduced)) {
                break;
            }
            YIELD(node);
        }
    }
    return DC_OK;
}

static dc_status preserve_sites(search_node *node)
{
    dca_splp *splp = NULL;
    TRY(node_workspace(node, &dca_splp_type, &splp));
    TASK (node) {
        AWAIT(hammer_of(node, &splp->whole));
        AWAIT(apply_rules(node, splp->whole, &splp->sums, false));
    }
    return DC_OK;
}

/* ---- The reduction procedure RP (section 6.2) ----

   If every set that pays a term is dearer than the incumbent, the term's coefficient can fall
   until one of them nearly ties. No optimum changes, and rule RC may now close a site. Each bound
   is taken on the polynomial as reduced so far: a set pays many terms, and its excess can be spent
   only once. The bounds ignore constraints, so they hold under any. */

typedef enum term_bound {
    BY_KHACHATUROV_MINOUX,
    BY_ERLENKOTTER
} term_bound;

/* The cost with all free sites open less all that closing each can save, or the reverse. */
static double bound_from_ends(const hammer *terms, const hammer_sums *sums)
{
    if (sums->constant == INFINITY) {
        return INFINITY;
    }
    double from_open = sums->constant;
    double from_closed = sums->constant + sums->nonlinear_total;
    double magnitude = sums->magnitude + sums->nonlinear_total;
    for (int32_t site = 0; site < terms->problem->base.n; site++) {
        if (sums->side[site] == DC_FREE) {
            double linear = sums->linear[site] - terms->problem->fixed[site];
            from_open += lesser(linear, 0);
            from_closed += lesser(linear, -sums->nonlinear[site]);
            magnitude += sums->nonlinear[site];
        }
    }
    from_open -= hammer_error(terms, 0, 2 * sums->magnitude);
    if (magnitude == INFINITY) {
        return from_open;
    }
    return greater(from_open, from_closed - hammer_error(terms, 0, 2 * magnitude));
}

/* The least coefficient that lifts sets which otherwise cost `bound` above the incumbent. */
static double least_coefficient(const search_node *node, const hammer *terms, double bound)
{
    if (bound == INFINITY) {
        return 0;
    }
    double best = -node->best.score;
    double error = hammer_error(terms, 0, terms->magnitude + fabs(best) + fabs(bound));
    double epsilon = greater(SEPARATION * fabs(best), DBL_MIN); /* a tie could lose the optimum */
    double shortfall = best - bound + error + epsilon;
    return greater(0, hammer_is_whole(terms) ? floor(shortfall) + 1 : shortfall);
}

/* Bounds the sets that pay a client's term of this degree, without that term, and lowers it. */
static dc_status reduce_term(dca_splp *splp, search_node *node, term_bound kind, int32_t client,
                             int32_t degree)
{
    hammer *terms = &splp->reduced;
    int64_t link = terms->start[client] + degree - 1;
    double coefficient = terms->step[link];
    double bound = 0;
    TASK (node, coefficient) {
        terms->step[link] = 0;
        read_sides(node->interval, splp->sums.side);
        for (int64_t held = terms->start[client]; held <= link; held++) {
            splp->sums.side[terms->site[held]] = DC_OUT;
        }
        if (kind == BY_ERLENKOTTER) {
            AWAIT(dual_ascent_solve(&splp->prices, terms, splp->sums.side, node));
            bound = dual_ascent_bound(&splp->prices);
        } else {
            AWAIT(hammer_sum(&splp->sums, terms, node));
            bound = bound_from_ends(terms, &splp->sums);
        }
        terms->step[link] = lesser(least_coefficient(node, terms, bound), coefficient);
        ASSERT(terms->step[link] >= 0);
    }
    return DC_OK;
}

static bool has_term(const hammer *terms, int32_t client, int32_t degree)
{
    int64_t link = terms->start[client] + degree - 1;
    return link < terms->start[client + 1] && terms->step[link] != 0;
}

/* Restricts the polynomial to the interval, and reduces it. The longest terms go first, as they
   count toward the most sites' t_k. */
static dc_status reduce_terms(dca_splp *splp, search_node *node, term_bound kind)
{
    const hammer *whole = splp->whole;
    int32_t client = 0;
    int32_t degree = 0;
    TASK (node, client, degree) {
        read_sides(node->interval, splp->sums.side);
        for (client = 0; client < whole->problem->client_count; client++) {
            hammer_restrict(whole, splp->sums.side, client, &splp->reduced);
            YIELD_AFTER(node, 1 + whole->start[client + 1] - whole->start[client]);
        }
        for (degree = interval_free_count(node->interval); degree >= 2; degree--) {
            for (client = 0; client < whole->problem->client_count; client++) {
                if (has_term(&splp->reduced, client, degree)) {
                    AWAIT(reduce_term(splp, node, kind, client, degree));
                }
                YIELD(node);
            }
        }
    }
    return DC_OK;
}

static bool holds_several_sets(const dc_interval *interval)
{
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    return most > 0 && fewest <= most && fewest < interval_free_count(interval);
}

static dc_status reduce(search_node *node, term_bound kind)
{
    dca_splp *splp = NULL;
    TRY(node_workspace(node, &dca_splp_type, &splp));
    int32_t free_before = 0;
    TASK (node, free_before) {
        AWAIT(hammer_of(node, &splp->whole));
        AWAIT(hammer_reserve(&splp->reduced, splp->whole, &splp->memory));
        AWAIT(node_run_part(node, &interchange_part));
        if (node->closed) {
            return DC_OK;
        }
        do {
            AWAIT(apply_rules(node, splp->whole, &splp->sums, false));
            if (node->best.score == -INFINITY || !holds_several_sets(node->interval)) {
                break;
            }
            free_before = interval_free_count(node->interval);
            AWAIT(reduce_terms(splp, node, kind));
            AWAIT(apply_rules(node, &splp->reduced, &splp->sums, true));
        } while (interval_free_count(node->interval) < free_before);
    }
    return DC_OK;
}

static dc_status reduce_by_gains(search_node *node)
{
    return reduce(node, BY_KHACHATUROV_MINOUX);
}

static dc_status reduce_by_ascent(search_node *node)
{
    return reduce(node, BY_ERLENKOTTER);
}

/* ---- Correction and branching (section 6.3) ---- */

/* Lines 2 to 16 of Int-DCA-SPLP, up to one correction. */
static dc_status correct_site(search_node *node)
{
    dca_splp *splp = NULL;
    TRY(node_workspace(node, &dca_splp_type, &splp));
    TASK (node) {
        AWAIT(preserve_sites(node));
        site_rule cheapest = {.loss = INFINITY};
        for (int32_t site = 0; site < node->oracle->n; site++) {
            if (splp->sums.side[site] == DC_FREE) {
                site_rule rule = better_rule(node, splp->whole, &splp->sums, site);
                cheapest = rule.loss < cheapest.loss ? rule : cheapest;
            }
        }
        if (cheapest.loss < INFINITY && cheapest.loss <= node_affordable_loss(node)) {
            node_fix_by_dominance(node, cheapest.site, cheapest.side, cheapest.loss);
        }
    }
    return DC_OK;
}

/* The site with the largest t_k is the furthest from both rules. */
static dc_status branch_on_largest_nonlinear(search_node *node)
{
    dca_splp *splp = NULL;
    TRY(node_workspace(node, &dca_splp_type, &splp));
    hammer_sums *sums = &splp->sums;
    TASK (node) {
        AWAIT(hammer_of(node, &splp->whole));
        read_sides(node->interval, sums->side);
        AWAIT(hammer_sum(sums, splp->whole, node));
        int32_t chosen = -1;
        for (int32_t site = 0; site < node->oracle->n; site++) {
            if (sums->side[site] == DC_FREE &&
                (chosen < 0 || sums->nonlinear[site] > sums->nonlinear[chosen])) {
                chosen = site;
            }
        }
        node_split_on(node, chosen, DC_IN);
    }
    return DC_OK;
}

const part khumawala_part = {.name = "khumawala", .role = PART_REDUCER, .run = preserve_sites};

const part khumawala_correcting_part = {
    .name = "khumawala-correcting", .role = PART_REDUCER, .repeats = true, .run = correct_site};

const part largest_nonlinear_part = {
    .name = "largest-nonlinear", .role = PART_BRANCHER, .run = branch_on_largest_nonlinear};

const part rp_khachaturov_minoux_part = {
    .name = "rp-khachaturov-minoux", .role = PART_REDUCER, .run = reduce_by_gains};

const part rp_erlenkotter_part = {
    .name = "rp-erlenkotter", .role = PART_REDUCER, .run = reduce_by_ascent};

const method dca_splp_method = {
    .name = "dca-splp",
    .stages = {&rp_khachaturov_minoux_part, &khumawala_part, &khachaturov_minoux_part,
               &khumawala_correcting_part},
    .when = {[0] = node_is_root},
    .brancher = &largest_nonlinear_part,
    .depth_first = true,
};

const method dca_splp_erlenkotter_method = {
    .name = "dca-splp-erlenkotter",
    .stages = {&rp_erlenkotter_part, &khumawala_part, &bilde_krarup_part,
               &khumawala_correcting_part},
    .when = {[0] = node_is_root},
    .brancher = &largest_nonlinear_part,
    .depth_first = true,
};
