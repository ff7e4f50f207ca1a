/* Each function writes its claim, and `pass` does the rest. */
#include "engine/prune.h"

#include "engine/violation.h"
#include "engine/watch.h"
#include "numeric/reals.h"

static void give_up(search_node *node, double dual_bound)
{
    node->closed_bound = greater(node->closed_bound, dual_bound);
}

static inline void fix(search_node *node, const claim *made)
{
    ASSERT(interval_is_free(node->interval, made->element));
    int32_t event = made->loss > 0 && made->loss > node_negligible_loss(node) ? DC_EVENT_CORRECTED
                                                                              : DC_EVENT_PRESERVED;
    double amount = event == DC_EVENT_CORRECTED ? node->host.scale * made->loss : 0;
    if (made->kind == CLAIM_BOUND || made->kind == CLAIM_ENUMERATION) {
        double dual_bound = node_dual_bound_from(node, made->bound);
        give_up(node, dual_bound);
        event = made->kind == CLAIM_BOUND ? DC_EVENT_FIXED : event;
        amount = made->kind == CLAIM_BOUND ? node_host_value(node, dual_bound) : amount;
    }
    interval_fix(node->interval, made->element, made->side);
    if (made->loss > 0) {
        node->corrections += made->loss;
        node_update_cutoff(node);
    }
    node_emit(node, event, made->element, made->side, amount);
}

/* Shows a claim to the watch, enters it in the error budget, carries it out and reports it. It is
   inlined, so that without a watch no claim is ever built in memory. */
__attribute__((always_inline)) static inline void pass(search_node *node, claim made)
{
    ASSERT(!isnan(made.bound) && !isnan(made.loss));
    if (node->watch != NULL) {
        claim shown = made;
        shown.rule = made.rule != NULL ? made.rule : node->part;
        shown.node_number = node->number;
        watch_check(node, &shown);
    }
    if (made.kind == CLAIM_NODE_BOUND) {
        node->dual_bound = node_dual_bound_from(node, made.bound);
        if (made.bound <= node->cutoff || node_within_accuracy(node, node->dual_bound)) {
            node_close(node);
        }
    } else if (made.kind != CLAIM_CHILD_BOUND) {
        fix(node, &made);
    }
}

void node_close(search_node *node)
{
    if (node->closed) {
        return;
    }
    const solution *best = &node->best;
    if (node->oracle->declared_submodular && best->score > node->dual_bound &&
        node->dual_bound > -INFINITY && interval_holds(node->interval, best->items, best->count)) {
        node_check_bound(node, node->dual_bound, best->score,
                         fabs(node->dual_bound) + fabs(best->score));
    }
    node->closed = true;
    give_up(node, node->dual_bound);
    node_emit(node, DC_EVENT_FATHOMED, -1, -1, node_host_value(node, node->dual_bound));
}

void node_bound(search_node *node, double bound)
{
    /* Once the function has broken its promise, a bound would only cut a heuristic short. */
    if (!node->closed && !(node->in_heuristic && node_proves_nothing(node))) {
        pass(node, (claim){.kind = CLAIM_NODE_BOUND, .bound = bound});
    }
}

double node_child_dual_bound(search_node *node, int32_t side)
{
    const split *chosen = &node->split;
    pass(node, (claim){.kind = CLAIM_CHILD_BOUND,
                       .rule = chosen->rule,
                       .element = chosen->element,
                       .side = side,
                       .bound = chosen->bound[side]});
    return node_dual_bound_from(node, chosen->bound[side]);
}

void node_fix_by_bound(search_node *node, int32_t element, int32_t side, double bound)
{
    pass(node, (claim){.kind = CLAIM_BOUND, .element = element, .side = side, .bound = bound});
}

void node_fix_by_dominance(search_node *node, int32_t element, int32_t side, double loss)
{
    pass(node,
         (claim){
             .kind = CLAIM_DOMINANCE, .element = element, .side = side, .loss = greater(loss, 0)});
}

/* The offered sets also stand for those that earlier corrections gave up, so their bound counts. */
void node_fix_by_enumeration(search_node *node, int32_t element, int32_t side, double loss,
                             double offered)
{
    pass(node, (claim){.kind = CLAIM_ENUMERATION,
                       .element = element,
                       .side = side,
                       .bound = lesser(offered, node->best.score),
                       .loss = greater(loss, 0)});
}

void node_fix_together(search_node *node, const int32_t *elements, const int32_t *sides,
                       int32_t count, double loss)
{
    if (count == 0 || loss > greater(node_negligible_loss(node), node_affordable_loss(node))) {
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        if (sides[i] == DC_IN ? !interval_may_take(node->interval, elements[i])
                              : !interval_may_drop(node->interval, elements[i])) {
            return;
        }
    }
    pass(node, (claim){.kind = CLAIM_TOGETHER,
                       .element = elements[0],
                       .side = sides[0],
                       .loss = greater(loss, 0),
                       .elements = elements,
                       .sides = sides,
                       .count = count});
    for (int32_t i = 1; i < count; i++) {
        node_fix_by_dominance(node, elements[i], sides[i], 0);
    }
}

void node_fix_by_exchange(search_node *node, int32_t element, int32_t substitute)
{
    pass(node,
         (claim){
             .kind = CLAIM_EXCHANGE, .element = element, .side = DC_OUT, .substitute = substitute});
}

void node_fix_by_symmetry(search_node *node, int32_t element, int32_t side, mirror_fn mirror,
                          const void *context)
{
    pass(node, (claim){.kind = CLAIM_SYMMETRY,
                       .element = element,
                       .side = side,
                       .mirror = mirror,
                       .context = context});
}
