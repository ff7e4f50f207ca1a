/* The preservation and correcting rules of order r (Ghosh, Goldengorin and Sierksma,
   Corollary 5.5).

   An element is fixed once every set on its other side has been offered, or has a neighbour that
   stays and is nearly as good. As at order 0, the constraints must allow that neighbour. */
#include "generic/reduce/lookahead.h"
#include "generic/reduce/reduce.h"
#include "numeric/reals.h"

enum {
    PUBLISHED_ORDER = 3
};

/* One pass over the elements at S, and then at T. */
typedef struct sweep {
    arena memory;
    lookahead *test;
    int64_t number;
    end_name end;
    end_view view; /* its gain is null until it is needed */
    int32_t element;
    bool begun; /* on this element; a solution that it finds must not cut it short on a resume */
    bool testing;
    bool preserved;
    int32_t cheapest; /* correction so far, or -1 */
    double least_loss;
    double its_offers;
} sweep;

static dc_status open_sweep(void *workspace, search_node *node)
{
    return node_workspace(node, &lookahead_type, &((sweep *)workspace)->test);
}

static const workspace_type sweep_type = {sizeof(sweep), open_sweep, NULL};

static int32_t kept_side(const sweep *own)
{
    return own->end == END_TOP ? DC_IN : DC_OUT;
}

/* A reducer used alone hands back only its interval, so it must not rely on an offered set unless
   one as good stays inside. */
static bool interval_keeps_enough(const sweep *own, const search_node *node)
{
    const solution *best = &node->best;
    /* `offered` is an estimate, which may fall just short of the same set's score. */
    double slack =
        node_tolerance(node) + rounding_error(16, fabs(own->view.score) + node->oracle->cancelled);
    if (own->test->offered == -INFINITY ||
        own->test->offered + node->corrections + slack < best->score) {
        return true;
    }
    bool holds = false;
    for (int32_t i = 0; i < best->count; i++) {
        holds |= best->items[i] == own->element;
    }
    return best->score > -INFINITY && holds == (kept_side(own) == DC_IN) &&
           interval_holds(node->interval, best->items, best->count);
}

static dc_status test_element(sweep *own, search_node *node, bool correcting)
{
    if (!own->testing) {
        TRY(node_poll(node));
        if (own->view.gain == NULL) {
            TRY(node_end(node, own->end, &own->view));
        }
        if (own->view.score == -INFINITY) {
            return DC_OK;
        }
        double limit = correcting ? lesser(node_affordable_loss(node), own->least_loss) : 0;
        limit = greater(limit, node_negligible_loss(node));
        lookahead_start(own->test, own->end, &own->view, own->element, node->part->parameter,
                        limit);
        own->testing = true;
    }
    TRY(lookahead_continue(own->test, node));
    own->testing = false;
    double loss = own->test->loss;
    if (loss > own->test->limit || (node->alone && !interval_keeps_enough(own, node))) {
        return DC_OK;
    }
    /* Alone, what makes the fixing safe may not last until the end of the pass. */
    if (loss <= node_negligible_loss(node) || node->alone) {
        node_fix_by_enumeration(node, own->element, kept_side(own), loss, own->test->offered);
        own->preserved = true;
    } else if (loss < own->least_loss) {
        own->cheapest = own->element;
        own->least_loss = loss;
        own->its_offers = own->test->offered;
    }
    return DC_OK;
}

static void begin_end(sweep *own, end_name end)
{
    own->end = end;
    own->view.gain = NULL;
    own->element = 0;
    own->begun = false;
    own->testing = false;
    own->preserved = false;
    own->cheapest = -1;
    own->least_loss = INFINITY;
}

/* Fixing by one end's rule does not move that end, so all its elements can go in one pass. */
static dc_status sweep_end(sweep *own, search_node *node, bool correcting)
{
    const dc_interval *interval = node->interval;
    for (; own->element < interval->n &&
           (own->begun || !node_within_accuracy(node, node->dual_bound));
         own->element++) {
        if (interval_is_free(interval, own->element) &&
            may_undo_flip(interval, own->end, own->element)) {
            own->begun = true;
            TRY(test_element(own, node, correcting));
            own->begun = false;
        }
    }
    if (!own->preserved && own->cheapest >= 0) {
        node_fix_by_enumeration(node, own->cheapest, kept_side(own), own->least_loss,
                                own->its_offers);
    }
    return DC_OK;
}

static dc_status run_sweep(search_node *node, bool correcting)
{
    sweep *own = NULL;
    TRY(node_workspace(node, &sweep_type, &own));
    if (!node->resumed || own->number != node->number) {
        own->number = node->number;
        begin_end(own, END_BOTTOM);
    }
    if (own->end == END_BOTTOM) {
        TRY(sweep_end(own, node, correcting));
        if (own->preserved || own->cheapest >= 0) {
            return DC_OK; /* the cheaper stages come first */
        }
        begin_end(own, END_TOP);
    }
    return sweep_end(own, node, correcting);
}

static dc_status preserve(search_node *node)
{
    return run_sweep(node, false);
}

static dc_status correct(search_node *node)
{
    return run_sweep(node, true);
}

const part pp_order_part = {.name = "pp-order",
                            .role = PART_REDUCER,
                            .repeats = true,
                            .parameter = PUBLISHED_ORDER,
                            .largest_parameter = LARGEST_ORDER,
                            .run = preserve};

const part correcting_order_part = {.name = "correcting-order",
                                    .role = PART_REDUCER,
                                    .repeats = true,
                                    .parameter = PUBLISHED_ORDER,
                                    .largest_parameter = LARGEST_ORDER,
                                    .run = correct};
