/* Rounds the values of the program, and reads its reduced gains. */
#include "problems/quadratic/sparse/verdict.h"

#include "numeric/reals.h"

/* Lets the weights choose a split when all values are whole. */
static const double LEAST_DOUBT = 0.1;

void verdict_allocate(verdict *found, arena *memory, int32_t n)
{
    found->gains = ARENA_NEW(memory, double, n);
    found->tolerances = ARENA_NEW(memory, double, n);
    found->taken = ARENA_NEW(memory, bool, n);
}

void verdict_clear(verdict *found)
{
    found->bound = INFINITY;
    found->offered = false;
    found->tried = found->weighed = 0;
    found->highest = -1;
}

static dc_status offer_rounded(verdict *found, const program *lp, search_node *node)
{
    for (int32_t vertex = 0; vertex < lp->graph->vertex_count; vertex++) {
        found->taken[vertex] = lp->values[vertex] > 0.5;
    }
    TRY(quadratic_offer(node, lp->graph->view, found->taken));
    found->offered = true;
    node_bound(node, found->bound);
    return DC_OK;
}

/* Against its reduced gain, an element takes that much off the bound. */
static dc_status fix_by_gains(verdict *found, const quadratic_view *view, search_node *node)
{
    for (; found->tried < view->count; found->tried++) {
        TRY(poll_every(node, found->tried, ITEMS_A_POLL));
        double gain = found->gains[found->tried];
        if (found->bound - fabs(gain) <= node->cutoff) {
            node_fix_by_bound(node, view->elements[found->tried], gain > 0 ? DC_IN : DC_OUT,
                              found->bound - fabs(gain));
        }
    }
    return DC_OK;
}

static double doubt(double share)
{
    return LEAST_DOUBT + share * (1 - share);
}

/* The vertex that is most in doubt, weighed by the edges at which the doubt tells. */
static dc_status suggest_split(verdict *found, const program *lp, search_node *node)
{
    const free_graph *graph = lp->graph;
    const double *shares = lp->values;
    for (; found->weighed < graph->vertex_count; found->weighed++) {
        int32_t vertex = found->weighed;
        TRY(poll_every(node, vertex, LINES_A_POLL));
        double weight = 0;
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            graph_arc link = graph->arcs[arc];
            double size = lesser(fabs(graph->edges[link.edge].weight),
                                 lesser(found->tolerances[vertex], found->tolerances[link.to]));
            weight += size * doubt(shares[link.to]);
        }
        double merit = weight * doubt(shares[vertex]);
        int32_t element = graph->view->elements[vertex];
        if (merit > found->highest && interval_is_free(node->interval, element)) {
            found->highest = merit;
            node_suggest(node, element, shares[vertex] > 0.5 ? DC_IN : DC_OUT);
        }
    }
    return DC_OK;
}

dc_status verdict_deliver(verdict *found, const program *lp, search_node *node)
{
    TRY(found->offered ? DC_OK : offer_rounded(found, lp, node));
    if (node->closed || found->bound == INFINITY) {
        return DC_OK;
    }
    TRY(fix_by_gains(found, lp->graph->view, node));
    return suggest_split(found, lp, node);
}
