/* The preservation and correcting rules of Goldengorin, Sierksma, Tijssen and Tso (1999),
   Corollaries 1 and 2.

   Gains only fall as a set grows. So what an element gains when added to S is the most that it adds
   to any set of [S, T], and dropping it loses no more than that. Likewise, taking an element loses
   no more than its removal gains at T. Each rule swaps a set for its neighbour, so it applies only
   where the constraints allow that neighbour. */
#include "generic/reduce/reduce.h"

static bool rule_applies_somewhere(const dc_interval *interval, end_name name)
{
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        if (may_undo_flip(interval, name, interval_free_items(interval)[i])) {
            return true;
        }
    }
    return false;
}

static double loss_of(const end_view *view, int32_t element)
{
    return view->gain[element] + view->noise;
}

/* Fixing by one end's rule does not move that end, so all its elements can go in one sweep. */
static void preserve_at(search_node *node, end_name name, const end_view *view)
{
    const dc_interval *interval = node->interval;
    for (int32_t place = interval->now.in_count; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        double loss = loss_of(view, element);
        if (view->gain[element] <= 0 && loss <= node_negligible_loss(node) &&
            may_undo_flip(interval, name, element)) {
            node_fix_by_dominance(node, element, side_at_end(name), loss);
            place -= name == END_BOTTOM; /* an unseen element has moved here */
        }
    }
}

/* The paper's PP: the second rule, then the first, until neither applies. */
static dc_status preserve(search_node *node)
{
    const dc_interval *interval = node->interval;
    end_view view = {0};
    int32_t top_count = 0;
    TASK (node, top_count) {
        do {
            if (rule_applies_somewhere(interval, END_TOP)) {
                AWAIT(node_end(node, END_TOP, &view));
                preserve_at(node, END_TOP, &view);
            }
            top_count = interval->now.top_count;
            if (rule_applies_somewhere(interval, END_BOTTOM)) {
                AWAIT(node_end(node, END_BOTTOM, &view));
                preserve_at(node, END_BOTTOM, &view);
            }
        } while (interval->now.top_count != top_count);
    }
    return DC_OK;
}

/* Makes the cheapest correction at one end, if the accuracy allows it. */
static bool correct_at(search_node *node, end_name name, const end_view *view)
{
    const dc_interval *interval = node->interval;
    int32_t cheapest = -1;
    double least = INFINITY;
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t element = interval_free_items(interval)[i];
        double loss = loss_of(view, element);
        if ((loss < least || (loss == least && element < cheapest)) &&
            may_undo_flip(interval, name, element)) {
            cheapest = element;
            least = loss;
        }
    }
    bool affordable = cheapest >= 0 && least <= node_affordable_loss(node);
    if (affordable) {
        node_fix_by_dominance(node, cheapest, side_at_end(name), least);
    }
    return affordable;
}

/* Steps 2 to 5 of the paper's Procedure DC, up to one correction. */
static dc_status correct(search_node *node)
{
    end_view view = {0};
    TASK (node) {
        AWAIT(preserve(node));
        if (!(node_affordable_loss(node) > 0)) {
            return DC_OK;
        }
        if (rule_applies_somewhere(node->interval, END_TOP)) {
            AWAIT(node_end(node, END_TOP, &view));
            if (correct_at(node, END_TOP, &view)) {
                return DC_OK;
            }
        }
        if (rule_applies_somewhere(node->interval, END_BOTTOM)) {
            AWAIT(node_end(node, END_BOTTOM, &view));
            correct_at(node, END_BOTTOM, &view);
        }
    }
    return DC_OK;
}

const part preservation_part = {.name = "pp", .role = PART_REDUCER, .run = preserve};

const part correcting_part = {
    .name = "correcting", .role = PART_REDUCER, .repeats = true, .run = correct};
