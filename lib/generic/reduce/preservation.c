/* The preservation and correcting rules of Goldengorin, Sierksma, Tijssen and Tso (1999),
   Corollaries 1 and 2.

   Gains only fall as a set grows. So what an element gains when added to S is the most that it adds
   to any set of [S, T], and dropping it loses no more than that. Likewise, taking an element loses
   no more than its removal gains at T. Each rule swaps a set for its neighbour, so it applies only
   where the constraints allow that neighbour. */
#include "generic/reduce/reduce.h"

#include "engine/ends.h"

/* The rule at T takes; the rule at S drops. */
static int32_t side_of(end_name name)
{
    return name == END_TOP ? DC_IN : DC_OUT;
}

static bool rule_applies(const dc_interval *interval, end_name name, int32_t element)
{
    return name == END_TOP ? interval_may_take(interval, element)
                           : interval_may_drop(interval, element);
}

static bool rule_applies_somewhere(const dc_interval *interval, end_name name)
{
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        if (rule_applies(interval, name, interval_free_items(interval)[i])) {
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
static dc_status preserve_at(search_node *node, end_name name)
{
    const dc_interval *interval = node->interval;
    if (!rule_applies_somewhere(interval, name)) {
        return DC_OK;
    }
    end_view view;
    TRY(node_end(node, name, &view));
    for (int32_t place = interval->now.in_count; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        double loss = loss_of(&view, element);
        if (view.gain[element] <= 0 && loss <= node_negligible_loss(node) &&
            rule_applies(interval, name, element)) {
            node_fix_by_dominance(node, element, side_of(name), loss);
            place -= name == END_BOTTOM; /* an unseen element has moved here */
        }
    }
    return DC_OK;
}

/* The paper's PP: the second rule, then the first, until neither applies. */
static dc_status preserve(search_node *node)
{
    int32_t top_count = 0;
    do {
        TRY(preserve_at(node, END_TOP));
        top_count = node->interval->now.top_count;
        TRY(preserve_at(node, END_BOTTOM));
    } while (node->interval->now.top_count != top_count);
    return DC_OK;
}

/* Makes the cheapest correction at one end, if the accuracy allows it. */
static dc_status correct_at(search_node *node, end_name name, bool *corrected)
{
    const dc_interval *interval = node->interval;
    if (!rule_applies_somewhere(interval, name)) {
        return DC_OK;
    }
    end_view view;
    TRY(node_end(node, name, &view));
    int32_t cheapest = -1;
    double least = INFINITY;
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t element = interval_free_items(interval)[i];
        double loss = loss_of(&view, element);
        if ((loss < least || (loss == least && element < cheapest)) &&
            rule_applies(interval, name, element)) {
            cheapest = element;
            least = loss;
        }
    }
    *corrected = cheapest >= 0 && least <= node_affordable_loss(node);
    if (*corrected) {
        node_fix_by_dominance(node, cheapest, side_of(name), least);
    }
    return DC_OK;
}

/* Steps 2 to 5 of the paper's Procedure DC, up to one correction. */
static dc_status correct(search_node *node)
{
    TRY(preserve(node));
    bool corrected = false;
    if (node_affordable_loss(node) > 0) {
        TRY(correct_at(node, END_TOP, &corrected));
        if (!corrected) {
            TRY(correct_at(node, END_BOTTOM, &corrected));
        }
    }
    return DC_OK;
}

const part preservation_part = {.name = "pp", .role = PART_REDUCER, .run = preserve};

const part correcting_part = {
    .name = "correcting", .role = PART_REDUCER, .repeats = true, .run = correct};
