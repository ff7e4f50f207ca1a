/* Decides at the root whether a search by gains alone would beat the Lagrangean one. */
#include "bound/linear.h"
#include "node/ends.h"
#include "problems/location/parts.h"
#include "problems/location/relaxation.h"

/* When to search by gains instead: at most so many sites to choose, at least so many fractional
   ones for each, and a best solution that keeps this share of its sites' separate gains. */
enum {
    FEW_PICKS = 12,
    THIN_SPREAD = 4
};
static const double LITTLE_OVERLAP = 0.4;

static dc_status bound_by_gains(node *at, double *score, double *gains)
{
    end_view view;
    linear_bound *best = NULL;
    TRY(node_workspace(at, &linear_bound_type, &best));
    TRY(node_end(at, END_BOTTOM, &view));
    *score = view.score;
    if (view.score > -INFINITY) {
        best->count = interval_free_count(at->interval);
        for (int32_t i = 0; i < best->count; i++) {
            best->elements[i] = interval_free_items(at->interval)[i];
            best->gains[i] = view.gain[best->elements[i]];
        }
        TRY(linear_bound_solve(best, at->interval));
        *gains = best->bound;
    }
    return DC_OK;
}

static int32_t count_fractional(const relaxation *relaxed)
{
    int32_t count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        count += relaxed->opening[i] > 0;
    }
    return count;
}

/* A node of the search by gains costs a hundredth of a Lagrangean one. That wins where few sites
   are to be chosen, their gains overlap little, and the relaxation spreads itself thinly over many
   of them, as on coverage without a geography. */
static dc_status hand_over_if_gains_suffice(node *at)
{
    int32_t picks = interval_most_to_add(at->interval);
    if (!at->is_root || picks > FEW_PICKS) {
        return DC_OK;
    }
    relaxation *relaxed = NULL;
    TRY(node_workspace(at, &relaxation_type, &relaxed));
    if (count_fractional(relaxed) < THIN_SPREAD * picks) {
        return DC_OK;
    }
    double score = 0;
    double gains = 0;
    TRY(bound_by_gains(at, &score, &gains));
    if (score > -INFINITY && at->cutoff - score >= LITTLE_OVERLAP * gains) {
        node_hand_over(at);
    }
    return DC_OK;
}

const part weak_bound_part = {
    .name = "weak-bound", .role = PART_BOUNDER, .run = hand_over_if_gains_suffice};
