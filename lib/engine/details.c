/* Offers with details, and the search that gives a single set its score. */
#include "engine/details.h"

#include "core/text.h"
#include "core/tuning.h"
#include "engine/search.h"

dc_status node_offer_details(search_node *node, int32_t *items, int32_t count, int32_t *details)
{
    const dc_oracle *oracle = node->oracle;
    solution offered = {-INFINITY, count, items, oracle->detail_count, details};
    if (interval_holds(node->root, items, count)) {
        TRY(oracle->family->score_details(oracle, items, count, details, &offered.score));
        node_count_evaluations(node, 1);
        node_keep_solution(node, &offered);
    }
    return DC_OK;
}

bool node_allows_details(const search_node *node, const int32_t *details)
{
    for (int32_t i = 0; i < node->decision_count; i++) {
        const decision *made = &node->decisions[i];
        if ((details[made->detail] == made->value) != (made->side == DC_IN)) {
            return false;
        }
    }
    return true;
}

/* A part that is applied alone has no search to divide the node for it. */
static dc_status settle_alone(search_node *node, int32_t count)
{
    arena memory = {0};
    solution best = solution_allocate(&memory, node->oracle);
    double bound = INFINITY;
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = search_details(node->oracle, node->interval->order, count, &best, &bound);
    }
    if (status == DC_OK) {
        node_keep_solution(node, &best);
        node_bound(node, bound);
        node_close(node);
    }
    arena_free(&memory);
    return status;
}

dc_status node_settle_details(search_node *node, int32_t count)
{
    if (node->alone) {
        return settle_alone(node, count);
    }
    const dc_interval *interval = node->interval;
    int32_t side = count > interval->now.in_count ? DC_IN : DC_OUT;
    while (interval_free_count(interval) > 0) {
        node_fix_by_bound(node, interval_free_items(interval)[0], side, -INFINITY);
    }
    return DC_OK;
}

static dc_status search_set(search *run, dc_interval *root, const int32_t *items, int32_t count)
{
    static const pipeline no_stages = {0};
    for (int32_t i = 0; i < count; i++) {
        interval_fix(root, items[i], DC_IN);
    }
    root->now.top_count = count;
    TRY(search_enlist(run, &no_stages, root));
    search_begin_root(run, INFINITY);
    do {
        TRY(search_advance(run));
    } while (run->stack_count + run->open->count > 0 &&
             node_work_done(run->node) < tuning.detail_search_work);
    return DC_OK;
}

dc_status search_details(const dc_oracle *oracle, const int32_t *items, int32_t count,
                         solution *best, double *bound)
{
    memory_meter meter = {.limit = SIZE_MAX};
    pool open = {
        .memory.meter = &meter, .n = oracle->n, .warm_start_size = oracle->warm_start_size};
    search run = {0};
    dc_interval *root = NULL;
    dc_status status = search_open(&run, (dc_oracle *)oracle, &open);
    status = status == DC_OK ? interval_create(&meter, oracle->n, &root) : status;
    status = status == DC_OK ? search_set(&run, root, items, count) : status;
    if (status == DC_OK) {
        solution_copy(best, &run.node->best);
        *bound = fmax(search_dual_bound(&run), pool_dual_bound(&open));
        *bound = node_proves_optimal(run.node, *bound) ? best->score : *bound;
    }
    interval_destroy(root);
    search_close(&run);
    pool_clear(&open);
    return status;
}

dc_status score_by_search(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          double *score)
{
    arena memory = {0};
    solution best = solution_allocate(&memory, oracle);
    double bound = INFINITY;
    dc_status status = arena_check(&memory);
    status = status == DC_OK ? search_details(oracle, items, count, &best, &bound) : status;
    arena_free(&memory);
    *score = best.score;
    if (status == DC_OK && bound > best.score) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the value of the set %s takes a long search, and so far lies between %s and "
                    "%s; run a solver with those elements forced and the others forbidden",
                    set_text(items, count), number_text(oracle_signed(oracle, bound)),
                    number_text(oracle_signed(oracle, best.score)));
    }
    return status;
}
