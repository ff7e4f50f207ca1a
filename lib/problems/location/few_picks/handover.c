/* Decides whether a search by gains alone would beat the Lagrangean one: by an estimate of its work
   where dives suit the problem, and otherwise by the look of the root. */
#include "dual/knapsack.h"
#include "engine/ends.h"
#include "problems/location/few_picks/dive.h"
#include "problems/location/lagrangean/relaxation.h"
#include "problems/location/parts.h"

/* When to search by gains instead: at most so many sites to choose, at least so many fractional
   ones for each, and a best solution that keeps this share of its sites' separate gains. */
enum {
    FEW_PICKS = 12,
    THIN_SPREAD = 4
};
static const double LITTLE_OVERLAP = 0.4;

/* Nothing tells how long the Lagrangean search will take, so it goes on until its work, times this,
   matches the dives' estimate; its cells take about three times as long. More suits weak
   relaxations, and less those that were about to end. */
static const double IMPATIENCE = 16;

/* An estimate that is over so many times too high for a handover is not worth refining. */
static const double DOUBT = 3;

enum {
    ESTIMATE_SHARE = 8, /* the Lagrangean's work for each unit on estimates */
    LOAD_WORK = 32,     /* a cell */
    FEWEST_PATHS = 48   /* before their mean is believed; also the most between two polls */
};

typedef struct forecast {
    arena memory;
    diver dives;
    bool loaded;
    random_source random;
    int64_t paths;
    double total_work;
} forecast;

static dc_status open_forecast(void *workspace, search_node *node)
{
    forecast *own = workspace;
    own->dives.work = LOAD_WORK * (int64_t)interval_free_count(node->root) *
                      ((const location *)node->oracle)->client_count;
    return DC_OK;
}

static void close_forecast(void *workspace)
{
    arena_free(&((forecast *)workspace)->dives.memory);
}

static const workspace_type forecast_type = {sizeof(forecast), open_forecast, close_forecast};

/* Whether the dives are expected to take no more than this. */
static bool expects_at_most(const forecast *own, double work)
{
    return own->paths >= FEWEST_PATHS && own->total_work <= work * (double)own->paths;
}

static dc_status hand_over_by_estimate(search_node *node, const relaxation *relaxed)
{
    forecast *own = NULL;
    TRY(node_workspace(node, &forecast_type, &own));
    int64_t spent = relaxed->table->work;
    double affordable = IMPATIENCE * (double)spent;
    bool in_doubt = own->paths < FEWEST_PATHS || expects_at_most(own, DOUBT * affordable);
    for (int32_t i = 0; in_doubt && i < FEWEST_PATHS && own->dives.work < spent / ESTIMATE_SHARE;
         i++) {
        TRY(own->loaded ? DC_OK : diver_load(&own->dives, node, node->root));
        own->loaded = true;
        own->total_work += diver_estimate(&own->dives, node->cutoff, &own->random);
        own->paths++;
    }
    if (expects_at_most(own, affordable)) {
        node_hand_over(node);
    }
    return DC_OK;
}

static dc_status bound_by_gains(search_node *node, double *score, double *gains)
{
    end_view view;
    knapsack_bound *best = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &best));
    TRY(node_end(node, END_BOTTOM, &view));
    *score = view.score;
    if (view.score > -INFINITY) {
        best->count = interval_free_count(node->interval);
        for (int32_t i = 0; i < best->count; i++) {
            best->elements[i] = interval_free_items(node->interval)[i];
            best->gains[i] = view.gain[best->elements[i]];
        }
        TRY(knapsack_bound_solve(best, node->interval));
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

/* A node of the lazy search costs a hundredth of a Lagrangean one. That wins where few sites
   are to be chosen, their gains overlap little, and the relaxation spreads itself thinly over many
   of them, as on coverage without a geography. */
static dc_status hand_over_by_looks(search_node *node, const relaxation *relaxed)
{
    int32_t picks = interval_most_to_add(node->interval);
    if (picks > FEW_PICKS || count_fractional(relaxed) < THIN_SPREAD * picks) {
        return DC_OK;
    }
    double score = 0;
    double gains = 0;
    TRY(bound_by_gains(node, &score, &gains));
    if (score > -INFINITY && node->cutoff - score >= LITTLE_OVERLAP * gains) {
        node_hand_over(node);
    }
    return DC_OK;
}

static dc_status hand_over_if_gains_suffice(search_node *node)
{
    relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    if (relaxed->problem->optional && diver_suits(node, node->root)) {
        return node->cutoff > -INFINITY ? hand_over_by_estimate(node, relaxed) : DC_OK;
    }
    return node->is_root ? hand_over_by_looks(node, relaxed) : DC_OK;
}

const part weak_bound_part = {
    .name = "weak-bound", .role = PART_BOUNDER, .run = hand_over_if_gains_suffice};
