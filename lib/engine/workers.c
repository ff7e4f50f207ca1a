/* Keeps the team's books between steps; parallel.c does the work inside them. */
#include "engine/workers.h"

#include "core/digest.h"
#include "engine/profile.h"
#include "engine/violation.h"
#include "numeric/reals.h"

dc_status workers_open(worker_team *team, dc_oracle *oracle, memory_meter *meter)
{
    team->memory.meter = meter;
    team->open =
        (pool){.memory.meter = meter, .n = oracle->n, .warm_start_size = oracle->warm_start_size};
    return search_open(&team->lead, oracle, &team->open);
}

dc_status workers_use_folded(worker_team *team, const folded_sum *folded)
{
    search_node *lead = team->lead.node;
    void *warm_start = ARENA_NEW(&lead->memory, char, folded->oracle->warm_start_size);
    TRY(arena_check(&lead->memory));
    lead->oracle = folded->oracle;
    lead->host.scale = folded->scale;
    lead->host.shift = folded->shift;
    lead->warm_start = warm_start;
    team->open.warm_start_size = folded->oracle->warm_start_size;
    return DC_OK;
}

static void close_worker(worker_team *team, search_worker *worker)
{
    search_close(&worker->run);
    interval_destroy(worker->root);
    arena_release(&team->memory, worker);
}

void workers_close(worker_team *team)
{
    for (size_t i = 0; i < team->worker_count; i++) {
        close_worker(team, team->workers[i]);
    }
    search_close(&team->lead);
    pool_clear(&team->open);
    pool_clear(&team->earlier);
    arena_free(&team->memory);
}

void workers_clear(worker_team *team)
{
    for (size_t i = 0; i < team->worker_count; i++) {
        search_clear(&team->workers[i]->run);
    }
    search_clear(&team->lead);
    pool_clear(&team->open);
}

double workers_dual_bound(const worker_team *team)
{
    const search_node *lead = team->lead.node;
    double dual_bound = greater(search_dual_bound(&team->lead), pool_dual_bound(&team->open));
    for (size_t i = 0; i < team->worker_count; i++) {
        dual_bound = greater(dual_bound, search_dual_bound(&team->workers[i]->run));
    }
    return node_proves_optimal(lead, dual_bound) ? lead->best.score : dual_bound;
}

static bool is_overspent(const search_node *lead, inheritance passed)
{
    return !node_allows_corrections(lead, passed.dual_bound, passed.corrections);
}

static bool dive_has_overspent(const search_node *lead, const search *run)
{
    const search_node *node = run->node;
    bool overspent =
        !node_within_accuracy(lead, node->closed_bound) ||
        (run->working && !node_allows_corrections(lead, node->dual_bound, node->corrections));
    for (size_t place = 0; place < run->stack_count; place++) {
        overspent |= is_overspent(lead, run->stack[place].passed);
    }
    return overspent;
}

bool workers_has_overspent(const worker_team *team)
{
    const search_node *lead = team->lead.node;
    bool overspent = dive_has_overspent(lead, &team->lead);
    for (size_t i = 0; i < team->worker_count; i++) {
        overspent |= dive_has_overspent(lead, &team->workers[i]->run);
    }
    for (size_t i = 0; i < team->open.count; i++) {
        overspent |= is_overspent(lead, team->open.heap[i]->passed);
    }
    return overspent;
}

int64_t workers_open_count(const worker_team *team)
{
    int64_t count =
        search_open_count(&team->lead) + (int64_t)(team->open.count + team->open.lent_count);
    for (size_t i = 0; i < team->worker_count; i++) {
        count += search_open_count(&team->workers[i]->run);
    }
    return count;
}

static size_t dive_decision_count(const search *run)
{
    size_t count = run->working ? (size_t)run->node->decision_count : 0;
    for (size_t place = 0; place < run->stack_count; place++) {
        count += (size_t)run->stack[place].passed.decision_count;
    }
    return count;
}

size_t workers_decision_count(const worker_team *team)
{
    size_t count = team->open.decision_count + dive_decision_count(&team->lead);
    for (size_t i = 0; i < team->worker_count; i++) {
        count += dive_decision_count(&team->workers[i]->run);
    }
    return count;
}

dc_status workers_gather(worker_team *team, bool lead_too)
{
    for (size_t i = 0; i < team->worker_count; i++) {
        TRY(search_surrender(&team->workers[i]->run));
    }
    return lead_too ? search_surrender(&team->lead) : DC_OK;
}

dc_status workers_copy_dives(const worker_team *team, pool *copies)
{
    for (size_t i = 0; i < team->worker_count; i++) {
        TRY(search_copy_dive(&team->workers[i]->run, copies));
    }
    return search_copy_dive(&team->lead, copies);
}

static dc_status equip(worker_team *team, search_worker *worker)
{
    const search_node *lead = team->lead.node;
    TRY(search_open(&worker->run, lead->oracle, &team->open));
    TRY(interval_create(team->memory.meter, lead->oracle->n, &worker->root));
    TRY(interval_assign(worker->root, lead->root));
    TRY(search_enlist(&worker->run, team->lead.pipeline, worker->root));
    search_node *node = worker->run.node;
    node->profile = lead->profile != NULL ? ARENA_NEW(&node->memory, profile, 1) : NULL;
    TRY(arena_check(&node->memory));
    worker->run.shares_work = true;
    node->host = lead->host;
    node->unit = lead->unit;
    node->interrupt = lead->interrupt;
    node->random.state = digest_nest(lead->random.state, team->worker_count);
    return DC_OK;
}

static dc_status add_worker(worker_team *team)
{
    TRY(arena_reserve(&team->memory, &team->workers, &team->worker_capacity, team->worker_count + 1,
                      sizeof(void *)));
    search_worker *worker = ARENA_NEW(&team->memory, search_worker, 1);
    TRY(arena_check(&team->memory));
    dc_status status = equip(team, worker);
    if (status != DC_OK) {
        close_worker(team, worker);
        return status;
    }
    team->workers[team->worker_count++] = worker;
    return DC_OK;
}

dc_status workers_prepare(worker_team *team, size_t worker_count)
{
    while (team->worker_count < worker_count) {
        TRY(add_worker(team));
        dc_status status = node_poll(team->lead.node);
        if (status != DC_OK) {
            return status;
        }
    }
    const search_node *lead = team->lead.node;
    for (size_t i = 0; i < worker_count; i++) {
        search_node *node = team->workers[i]->run.node;
        node->accuracy = lead->accuracy;
        node->relative_accuracy = lead->relative_accuracy;
        node->noise = lead->noise;
        node->pause_time = lead->pause_time;
        node_adopt(node, &lead->best);
    }
    return DC_OK;
}

void workers_collect(worker_team *team)
{
    search_node *lead = team->lead.node;
    team->worker_nodes = 0;
    for (size_t i = 0; i < team->worker_count; i++) {
        const search *run = &team->workers[i]->run;
        search_node *node = run->node;
        node_adopt(lead, &node->best);
        lead->closed_bound = greater(lead->closed_bound, node->closed_bound);
        for (int kind = 0; kind < COUNTS; kind++) {
            lead->counts[kind] += node->counts[kind];
            node->counts[kind] = 0;
        }
        if (node->profile != NULL) {
            profile_merge(lead->profile, node->profile);
        }
        team->worker_nodes += run->finished_nodes;
        if (run->deepest_level > team->lead.deepest_level) {
            team->lead.deepest_level = run->deepest_level;
        }
        if (node->best_neighbour.score > lead->best_neighbour.score) {
            solution_copy(&lead->best_neighbour, &node->best_neighbour);
        }
        violation_merge(&lead->violation, &node->violation);
    }
}
