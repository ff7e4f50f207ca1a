/* The forecast of the whole search's work under a budget, from random paths (Knuth, 1975). */
#include "core/digest.h"
#include "core/random.h"
#include "core/tuning.h"
#include "generic/lazy/budget.h"
#include "generic/lazy/levels.h"

/* A search of the root, on a cursor of its own. */
typedef struct budget_forecast {
    budget_search search;
    lazy_frames frames; /* only the path and the room for a refresh are used */
    int32_t depth;
    packing root;
    uint64_t digest; /* of the root that it stands for */
    random_source random;
    int64_t paths;
    double sampled_work; /* the sum of their estimates */
    int64_t spent;
} budget_forecast;

static dc_status open_forecast(void *workspace, search_node *node)
{
    budget_forecast *forecast = workspace;
    arena *memory = &forecast->search.memory;
    lazy_frames *frames = &forecast->frames;
    int32_t n = node->oracle->n;
    frames->elements = ARENA_NEW(memory, int32_t, n);
    frames->gains = ARENA_NEW(memory, double, n);
    frames->path.flipped = ARENA_NEW(memory, int32_t, MOST_LEVELS);
    frames->path.depth = &forecast->depth;
    return cursor_open(node->oracle, memory->meter, node->unit, &frames->path.cursor);
}

static void close_forecast(void *workspace)
{
    cursor_close(((budget_forecast *)workspace)->frames.path.cursor);
}

/* A host or a study may have changed the root since the last call. */
static void forget_other_root(budget_forecast *forecast, const dc_interval *root)
{
    uint64_t digest = constraints_digest(&root->constraints) +
                      digest_entry(2, root->now.in_count, root->now.top_count, root->now.at_most);
    if (digest != forecast->digest) {
        forecast->digest = digest;
        forecast->paths = 0;
        forecast->sampled_work = 0;
    }
}

static dc_status load_root(budget_forecast *forecast, search_node *node)
{
    budget_search *search = &forecast->search;
    double score = 0;
    TASK (node, score) {
        cursor_move(forecast->frames.path.cursor, node->root->order, node->root->now.in_count);
        forecast->depth = 0;
        AWAIT(node_cursor_score(node, forecast->frames.path.cursor, &score));
        AWAIT(levels_start(search, &forecast->frames, node->root, score));
        AWAIT(levels_refresh(search, node, search->levels, search->levels->count));
    }
    forecast->root = search->levels[0];
    return DC_OK;
}

/* Moves an open level on to one of its branches, and returns the inverse of that one's chance. A
   branch grows as a power of its gap, and so should its chance. */
static double draw_branch(packing *level, double limit, random_source *random)
{
    fractional_packing relaxed = packing_relax(level);
    double widest = relaxed.bound - limit;
    int32_t power = relaxed.whole_count / 2;
    double drawn_share = 1;
    double total = 0;
    for (packing rest = *level; rest.count > 0 && relaxed.bound > limit;) {
        double share = 1;
        for (int32_t factor = 0; factor < power && factor < MOST_LEVELS; factor++) {
            share *= greater((relaxed.bound - limit) / widest, 1e-3);
        }
        total += share;
        if (random_fraction(random) * total <= share) {
            *level = rest;
            drawn_share = share;
        }
        packing_remove_first(&rest);
        relaxed = packing_relax(&rest);
    }
    return total / drawn_share;
}

/* The mean over many paths tends to the truth. */
static dc_status sample_path(budget_forecast *forecast, search_node *node)
{
    budget_search *search = &forecast->search;
    packing *levels = search->levels;
    double weight = 1;
    double work = 0;
    TASK (node, weight, work) {
        while (forecast->depth > 0) {
            end_path_pop(&forecast->frames.path);
        }
        levels[0] = forecast->root;
        levels_follow_cutoff(search, node->cutoff);
        while (forecast->depth < MOST_LEVELS && levels[forecast->depth].count > 0) {
            weight *= draw_branch(&levels[forecast->depth], search->goal.limit, &forecast->random);
            work += weight * PROBE_WORK;
            if (weight == 0 || !levels_list_next(search, forecast->depth)) {
                break;
            }
            end_path_push(&forecast->frames.path, levels[forecast->depth].items->element);
            search->work = 0;
            AWAIT(levels_settle(search, node, &levels[forecast->depth]));
            work += weight * (double)search->work;
            forecast->spent += PROBE_WORK + search->work;
        }
    }
    forecast->sampled_work += work;
    forecast->paths++;
    return DC_OK;
}

static double mean_gains(const budget_forecast *forecast)
{
    return forecast->paths >= tuning.lazy_budget_paths
               ? forecast->sampled_work / GAIN_WORK / (double)forecast->paths
               : INFINITY;
}

dc_status budget_search_forecast(search_node *node, double allowance, double hopeless,
                                 double *gains)
{
    static const workspace_type type = {sizeof(budget_forecast), open_forecast, close_forecast};
    budget_forecast *forecast = NULL;
    TRY(node_workspace(node, &type, &forecast));
    int32_t path = 0;
    TASK (node, path) {
        forget_other_root(forecast, node->root);
        for (; path < tuning.lazy_budget_paths && (double)forecast->spent < GAIN_WORK * allowance &&
               (forecast->paths < tuning.lazy_budget_paths || mean_gains(forecast) <= hopeless);
             path++) {
            if (forecast->paths == 0) {
                AWAIT(load_root(forecast, node));
            }
            AWAIT(sample_path(forecast, node));
        }
    }
    *gains = mean_gains(forecast);
    return DC_OK;
}
