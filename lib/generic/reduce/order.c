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

static dc_status open_sweep(void *workspace, node *at)
{
    return node_workspace(at, &lookahead_type, &((sweep *)workspace)->test);
}

static const workspace_type sweep_type = {sizeof(sweep), open_sweep, NULL};

static int32_t kept_side(const sweep *own)
{
    return own->end == END_TOP ? DC_IN : DC_OUT;
}

/* A reducer used alone hands back only its interval, so it must not rely on an offered set unless
   one as good stays inside. */
static bool interval_keeps_enough(const sweep *own, const node *at)
{
    const solution *best = &at->best;
    /* `offered` is an estimate, which may fall just short of the same set's score. */
    double slack =
        node_tolerance(at) + rounding_error(16, fabs(own->view.score) + at->oracle->cancelled);
    if (own->test->offered == -INFINITY ||
        own->test->offered + at->corrections + slack < best->score) {
        return true;
    }
    bool holds = false;
    for (int32_t i = 0; i < best->count; i++) {
        holds |= best->items[i] == own->element;
    }
    return best->score > -INFINITY && holds == (kept_side(own) == DC_IN) &&
           interval_holds(at->interval, best->items, best->count);
}

static dc_status test_element(sweep *own, node *at, bool correcting)
{
    if (!own->testing) {
        TRY(node_poll(at));
        if (own->view.gain == NULL) {
            TRY(node_end(at, own->end, &own->view));
        }
        if (own->view.score == -INFINITY) {
            return DC_OK;
        }
        double limit = correcting ? lesser(node_affordable_loss(at), own->least_loss) : 0;
        limit = greater(limit, node_negligible_loss(at));
        lookahead_start(own->test, own->end, &own->view, own->element, at->part->parameter, limit);
        own->testing = true;
    }
    TRY(lookahead_continue(own->test, at));
    own->testing = false;
    double loss = own->test->loss;
    if (loss > own->test->limit || (at->alone && !interval_keeps_enough(own, at))) {
        return DC_OK;
    }
    /* Alone, what makes the fixing safe may not last until the end of the pass. */
    if (loss <= node_negligible_loss(at) || at->alone) {
        node_fix_by_enumeration(at, own->element, kept_side(own), loss, own->test->offered);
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
static dc_status sweep_end(sweep *own, node *at, bool correcting)
{
    const dc_interval *interval = at->interval;
    for (; own->element < interval->n && (own->begun || !node_within_accuracy(at, at->ceiling));
         own->element++) {
        if (interval_is_free(interval, own->element) &&
            may_undo_flip(interval, own->end, own->element)) {
            own->begun = true;
            TRY(test_element(own, at, correcting));
            own->begun = false;
        }
    }
    if (!own->preserved && own->cheapest >= 0) {
        node_fix_by_enumeration(at, own->cheapest, kept_side(own), own->least_loss,
                                own->its_offers);
    }
    return DC_OK;
}

static dc_status run_sweep(node *at, bool correcting)
{
    sweep *own = NULL;
    TRY(node_workspace(at, &sweep_type, &own));
    if (!at->resumed || own->number != at->number) {
        own->number = at->number;
        begin_end(own, END_BOTTOM);
    }
    if (own->end == END_BOTTOM) {
        TRY(sweep_end(own, at, correcting));
        if (own->preserved || own->cheapest >= 0) {
            return DC_OK; /* the cheaper stages come first */
        }
        begin_end(own, END_TOP);
    }
    return sweep_end(own, at, correcting);
}

static dc_status preserve(node *at)
{
    return run_sweep(at, false);
}

static dc_status correct(node *at)
{
    return run_sweep(at, true);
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
