/* Keeps the crew's books between steps; parallel.c does the work inside them. */
#include "engine/workers.h"

#include "core/digest.h"
#include "engine/violation.h"
#include "numeric/reals.h"

dc_status crew_open(crew *team, dc_oracle *oracle, memory_meter *meter)
{
    team->memory.meter = meter;
    team->open = (pool){.memory.meter = meter, .n = oracle->n, .memo_size = oracle->memo_size};
    return search_open(&team->lead, oracle, &team->open);
}

static void close_helper(crew *team, helper *member)
{
    search_close(&member->run);
    interval_destroy(member->root);
    arena_release(&team->memory, member);
}

void crew_close(crew *team)
{
    for (size_t i = 0; i < team->helper_count; i++) {
        close_helper(team, team->helpers[i]);
    }
    search_close(&team->lead);
    pool_clear(&team->open);
    pool_clear(&team->earlier);
    arena_free(&team->memory);
}

void crew_clear(crew *team)
{
    for (size_t i = 0; i < team->helper_count; i++) {
        search_clear(&team->helpers[i]->run);
    }
    search_clear(&team->lead);
    pool_clear(&team->open);
}

double crew_ceiling(const crew *team)
{
    const node *lead = team->lead.at;
    double ceiling = greater(search_ceiling(&team->lead), pool_ceiling(&team->open));
    for (size_t i = 0; i < team->helper_count; i++) {
        ceiling = greater(ceiling, search_ceiling(&team->helpers[i]->run));
    }
    return node_proves_optimal(lead, ceiling) ? lead->best.score : ceiling;
}

static bool is_overspent(const node *lead, inheritance passed)
{
    return !node_allows_corrections(lead, passed.ceiling, passed.corrections);
}

static bool dive_has_overspent(const node *lead, const search *run)
{
    const node *at = run->at;
    bool overspent = !node_within_accuracy(lead, at->closed_ceiling) ||
                     (run->working && !node_allows_corrections(lead, at->ceiling, at->corrections));
    for (size_t place = 0; place < run->stack_count; place++) {
        overspent |= is_overspent(lead, run->stack[place].passed);
    }
    return overspent;
}

bool crew_has_overspent(const crew *team)
{
    const node *lead = team->lead.at;
    bool overspent = dive_has_overspent(lead, &team->lead);
    for (size_t i = 0; i < team->helper_count; i++) {
        overspent |= dive_has_overspent(lead, &team->helpers[i]->run);
    }
    for (size_t i = 0; i < team->open.count; i++) {
        overspent |= is_overspent(lead, team->open.heap[i]->passed);
    }
    return overspent;
}

int64_t crew_open_count(const crew *team)
{
    int64_t count =
        search_open_count(&team->lead) + (int64_t)(team->open.count + team->open.lent_count);
    for (size_t i = 0; i < team->helper_count; i++) {
        count += search_open_count(&team->helpers[i]->run);
    }
    return count;
}

dc_status crew_gather(crew *team, bool lead_too)
{
    for (size_t i = 0; i < team->helper_count; i++) {
        TRY(search_surrender(&team->helpers[i]->run));
    }
    return lead_too ? search_surrender(&team->lead) : DC_OK;
}

dc_status crew_copy_dives(const crew *team, pool *copies)
{
    for (size_t i = 0; i < team->helper_count; i++) {
        TRY(search_copy_dive(&team->helpers[i]->run, copies));
    }
    return search_copy_dive(&team->lead, copies);
}

static dc_status equip(crew *team, helper *member)
{
    const node *lead = team->lead.at;
    TRY(search_open(&member->run, lead->oracle, &team->open));
    TRY(interval_create(team->memory.meter, lead->oracle->n, &member->root));
    TRY(interval_assign(member->root, lead->root));
    TRY(search_enlist(&member->run, team->lead.plan, member->root));
    node *at = member->run.at;
    at->unit = lead->unit;
    at->interrupt = lead->interrupt;
    at->random.state = digest_nest(lead->random.state, team->helper_count);
    return DC_OK;
}

static dc_status add_helper(crew *team)
{
    TRY(arena_reserve(&team->memory, &team->helpers, &team->helper_capacity, team->helper_count + 1,
                      sizeof(void *)));
    helper *member = ARENA_NEW(&team->memory, helper, 1);
    TRY(arena_check(&team->memory));
    dc_status status = equip(team, member);
    if (status != DC_OK) {
        close_helper(team, member);
        return status;
    }
    team->helpers[team->helper_count++] = member;
    return DC_OK;
}

dc_status crew_brief(crew *team, size_t helper_count)
{
    while (team->helper_count < helper_count) {
        TRY(add_helper(team));
        TRY(node_poll(team->lead.at));
    }
    const node *lead = team->lead.at;
    for (size_t i = 0; i < helper_count; i++) {
        node *at = team->helpers[i]->run.at;
        at->accuracy = lead->accuracy;
        at->relative_accuracy = lead->relative_accuracy;
        at->noise = lead->noise;
        at->pause_time = lead->pause_time;
        node_adopt(at, &lead->best);
    }
    return DC_OK;
}

void crew_debrief(crew *team)
{
    node *lead = team->lead.at;
    team->helper_nodes = 0;
    for (size_t i = 0; i < team->helper_count; i++) {
        const search *run = &team->helpers[i]->run;
        node *at = run->at;
        node_adopt(lead, &at->best);
        lead->closed_ceiling = greater(lead->closed_ceiling, at->closed_ceiling);
        for (int kind = 0; kind < EVENT_KINDS; kind++) {
            lead->events[kind] += at->events[kind];
            at->events[kind] = 0;
        }
        lead->evaluations += at->evaluations;
        at->evaluations = 0;
        team->helper_nodes += run->finished_nodes;
        if (run->deepest_level > team->lead.deepest_level) {
            team->lead.deepest_level = run->deepest_level;
        }
        violation_merge(&lead->violation, &at->violation);
    }
}
