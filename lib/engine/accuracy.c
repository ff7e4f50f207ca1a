/* Where all scores are multiples of one unit, bounds are rounded down to it. */
#include "engine/accuracy.h"

#include "numeric/reals.h"

/* A tenth of the documented tolerance, which leaves the rest to the rounding of scores. */
static const double TOLERANCE = 1e-10;

/* Below so many units, rounding errors stay under one unit, and whole data is solved exactly. */
static const double EXACT_UNITS = 1e13;

/* Scores lie well within this share of a grain from its multiples. */
static const double GRAIN_SLACK = 1e-3;

/* How far the host's score is from 0, in the node's scale, and with its sign. */
static double above_zero(const search_node *node, double score)
{
    return score + node->host.shift / node->host.scale;
}

static double allowed_gap(const search_node *node, double size)
{
    return greater(node->accuracy / node->host.scale, node->relative_accuracy * size);
}

double node_tolerance(const search_node *node)
{
    double size = fabs(node->best.score);
    if (size == INFINITY || size < EXACT_UNITS * node->oracle->unit) {
        return 0;
    }
    return greater(TOLERANCE * fabs(above_zero(node, node->best.score)),
                   GRAIN_SLACK * node->oracle->grain);
}

/* The highest dual bound that may be closed. It only rises as the best score does. */
static double closing_level(const search_node *node)
{
    if (node->best.score == -INFINITY) {
        return -INFINITY;
    }
    double allowed = allowed_gap(node, fabs(above_zero(node, node->best.score)));
    return lesser(node->best.score + greater(allowed, node_tolerance(node)), DBL_MAX);
}

double node_round_down(const search_node *node, double figure)
{
    const dc_oracle *oracle = node->oracle;
    if (oracle->unit != 0 && fabs(figure) < EXACT_LIMIT) {
        return oracle->unit * floor(figure / oracle->unit);
    }
    if (oracle->grain != 0 && fabs(figure) < MOST_GRAINS * oracle->grain) {
        return oracle->grain * floor(figure / oracle->grain + GRAIN_SLACK);
    }
    return figure;
}

void node_update_cutoff(search_node *node)
{
    const dc_oracle *oracle = node->oracle;
    double level = closing_level(node) - node->corrections;
    /* Any bound short of the next possible score closes. */
    if (oracle->unit != 0 && fabs(level) < EXACT_LIMIT) {
        double next = node_round_down(node, level) + oracle->unit;
        level = greater(level, next - DBL_EPSILON * greater(fabs(next), 1));
    } else if (oracle->grain != 0 && fabs(level) < MOST_GRAINS * oracle->grain) {
        level = oracle->grain * (floor(level / oracle->grain) + 1 - 2 * GRAIN_SLACK);
    }
    node->cutoff = level;
}

double node_dual_bound_from(const search_node *node, double bound)
{
    return lesser(node->dual_bound, node_round_down(node, bound) + node->corrections);
}

bool node_within_accuracy(const search_node *node, double dual_bound)
{
    return dual_bound <= closing_level(node);
}

bool node_proves_optimal(const search_node *node, double dual_bound)
{
    return dual_bound <= node->best.score + node_tolerance(node);
}

/* A relative accuracy must hold for whatever the best score turns out to be. If that is above the
   dual bound, nothing here matters. */
static double least_final_size(const search_node *node, double dual_bound)
{
    return greater(0, greater(above_zero(node, node->best.score), -above_zero(node, dual_bound)));
}

static double affordable_total(const search_node *node, double dual_bound)
{
    return allowed_gap(node, least_final_size(node, dual_bound));
}

static double negligible_total(const search_node *node, double dual_bound)
{
    return (node->oracle->unit != 0 ? 0 : TOLERANCE / 2) * least_final_size(node, dual_bound);
}

double node_affordable_loss(const search_node *node)
{
    return affordable_total(node, node->dual_bound) - node->corrections;
}

double node_negligible_loss(const search_node *node)
{
    return greater(negligible_total(node, node->dual_bound) - node->corrections, 0);
}

bool node_allows_corrections(const search_node *node, double dual_bound, double corrections)
{
    return corrections <=
           greater(affordable_total(node, dual_bound), negligible_total(node, dual_bound));
}
