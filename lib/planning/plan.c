/* The plan handle: its answers, its numbers by name, and the choice of a writer. */
#include "planning/plan.h"

#include "core/sets.h"
#include "planning/flows.h"
#include "problems/capacitated/capacitated.h"

#include <dc/places.h>
#include <dc/solver.h>

#include <stdio.h>
#include <string.h>

static const char *const status_names[] = {[DC_RUNNING] = "running",
                                           [DC_OPTIMAL] = "optimal",
                                           [DC_WITHIN_ACCURACY] = "within_accuracy",
                                           [DC_INFEASIBLE] = "infeasible",
                                           [DC_LIMIT] = "limit",
                                           [DC_INTERRUPTED] = "interrupted"};

static bool needs_assignment(const territory *area)
{
    return area->limits != NULL && area->limits->single_source;
}

static dc_status refuse_unassigned(void)
{
    return FAIL(DC_ERROR_STATE, "under single sourcing, a plan and each further answer need the "
                                "clients' sites; see dc_plan_assign");
}

dc_status allocate_answer(const territory *area, const plan_answer *answer, arena *memory,
                          allocation *out)
{
    if (area->limits == NULL) {
        return allocate_clients(area, answer->sites, answer->count, memory, out);
    }
    bool feasible = isfinite(answer->value);
    if (feasible && needs_assignment(area) && answer->assignment == NULL) {
        return refuse_unassigned();
    }
    return allocate_flows(area, answer->sites, answer->count, answer->assignment, feasible, memory,
                          out);
}

static dc_status require_allocation(const dc_plan *plan)
{
    return needs_assignment(&plan->area) && plan->chosen.assignment == NULL ? refuse_unassigned()
                                                                            : DC_OK;
}

/* Checks the answer, and gives it a copy of its sites. */
static dc_status keep_answer(dc_plan *plan, const int32_t *sites, plan_answer *answer)
{
    if (answer->state < DC_RUNNING || answer->state > DC_INTERRUPTED) {
        return FAIL(DC_ERROR_ARGUMENT, "%d is no state of a solver", answer->state);
    }
    double value = NAN; /* the evaluation refuses a bad set */
    TRY(needs_assignment(&plan->area)
            ? check_set("the set", sites, answer->count, plan->area.site_count)
            : dc_oracle_value(plan->area.oracle, sites, answer->count, &value));
    answer->value = answer == &plan->chosen ? value : answer->value;
    answer->sites = ARENA_NEW(&plan->memory, int32_t, answer->count);
    TRY(arena_check(&plan->memory));
    for (int32_t i = 0; i < answer->count; i++) {
        answer->sites[i] = sites[i];
    }
    return DC_OK;
}

static dc_status fill_plan(dc_plan *plan, dc_oracle *oracle, const int32_t *sites)
{
    TRY(territory_read(oracle_retain(oracle), &plan->memory, &plan->area));
    TRY(keep_answer(plan, sites, &plan->chosen));
    return needs_assignment(&plan->area)
               ? DC_OK
               : allocate_answer(&plan->area, &plan->chosen, &plan->memory, &plan->made);
}

dc_status dc_plan_create(dc_oracle *oracle, const int32_t *items, int32_t count, int32_t state,
                         double bound, dc_plan **out)
{
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    dc_plan *plan = NULL;
    TRY(arena_create_owner(NULL, sizeof *plan, &plan));
    plan->chosen =
        (plan_answer){.question = "plan", .count = count, .state = state, .bound = bound};
    dc_status status = fill_plan(plan, oracle, items);
    if (status != DC_OK) {
        dc_plan_free(plan);
        return status;
    }
    *out = plan;
    return DC_OK;
}

void dc_plan_free(dc_plan *plan)
{
    if (plan != NULL) {
        dc_oracle_free(plan->area.oracle);
        arena_free(&plan->memory);
    }
}

dc_status dc_plan_add_note(dc_plan *plan, const char *sentence)
{
    REQUIRE(plan);
    REQUIRE(sentence);
    return notes_add(&plan->notes, &plan->memory, "%s", sentence);
}

/* The place of a name in a list that ends with null, or of that null. */
static int32_t find_name(const char *const *names, const char *name)
{
    int32_t index = 0;
    while (names[index] != NULL && strcmp(names[index], name) != 0) {
        index++;
    }
    return index;
}

dc_status dc_plan_add_answer(dc_plan *plan, const char *question, double subject,
                             const int32_t *items, int32_t count, int32_t state, double value,
                             double bound)
{
    static const char *const questions[] = {"k",           "budget", "what_if",
                                            "alternative", "before", NULL};
    REQUIRE(plan);
    REQUIRE(question);
    plan_answer answer = {.question = questions[find_name(questions, question)],
                          .subject = subject,
                          .count = count,
                          .state = state,
                          .value = value,
                          .bound = bound};
    if (answer.question == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: no question is called \"%.80s\"", __func__, question);
    }
    bool is_site = subject >= 0 && subject < plan->area.site_count && subject == floor(subject);
    if (strcmp(question, "what_if") == 0 ? !is_site
                                         : strcmp(question, "before") != 0 && !isfinite(subject)) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: the subject does not suit the question %s", __func__,
                    question);
    }
    TRY(ARENA_RESERVE(&plan->memory, plan->others, plan->other_capacity, plan->other_count + 1));
    TRY(keep_answer(plan, items, &answer));
    plan->others[plan->other_count++] = answer;
    return DC_OK;
}

static dc_status value_assignment(const territory *area, plan_answer *answer)
{
    arena memory = {0};
    int32_t *details = ARENA_NEW(&memory, int32_t, area->client_count);
    TRY(arena_check(&memory));
    bool exist = true;
    for (int32_t client = 0; client < area->client_count; client++) {
        int32_t site = answer->assignment[client];
        exist &= site >= -1 && site < area->site_count;
        details[client] = site >= 0 ? site : area->site_count;
    }
    double score = -INFINITY;
    dc_status status = exist ? area->oracle->family->score_details(area->oracle, answer->sites,
                                                                   answer->count, details, &score)
                             : DC_OK;
    arena_free(&memory);
    TRY(status);
    answer->value = oracle_signed(area->oracle, score);
    return score > -INFINITY
               ? DC_OK
               : FAIL(DC_ERROR_ARGUMENT, "the assignment uses a site that is not open or a pair "
                                         "that is unusable, or breaks a site's limits");
}

dc_status dc_plan_assign(dc_plan *plan, const int32_t *site_of_client, int32_t client_count)
{
    REQUIRE(plan);
    REQUIRE(site_of_client);
    const territory *area = &plan->area;
    if (!needs_assignment(area)) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: only under single sourcing is an assignment a choice",
                    __func__);
    }
    if (client_count != area->client_count) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: there are %d clients, not %d", __func__,
                    area->client_count, client_count);
    }
    plan_answer *latest =
        plan->other_count > 0 ? &plan->others[plan->other_count - 1] : &plan->chosen;
    plan_answer answer = *latest;
    answer.assignment = ARENA_NEW(&plan->memory, int32_t, area->client_count);
    TRY(arena_check(&plan->memory));
    memcpy(answer.assignment, site_of_client, (size_t)area->client_count * sizeof *site_of_client);
    TRY(value_assignment(area, &answer));
    if (latest == &plan->chosen) {
        allocation made;
        TRY(allocate_answer(area, &answer, &plan->memory, &made));
        plan->made = made;
    }
    *latest = answer;
    return DC_OK;
}

/* ---- Numbers by name ---- */

/* Those of flows, of clients, of sites, and then of the whole plan. */
typedef enum quantity {
    FLOW_CLIENTS,
    FLOW_SITES,
    FLOW_SHARES,
    FLOW_AMOUNTS,
    FLOW_DISTANCES,
    ASSIGNMENT,
    DISTANCES,
    WEIGHTS,
    COVERED,
    CLIENTS,
    LOADS,
    MEAN_DISTANCES,
    WORST_DISTANCES,
    TRAVEL,
    FIXED_COSTS,
    CAPACITIES,
    USED,
    COVERED_SHARE,
    MEAN_DISTANCE,
    WORST_DISTANCE,
    UNSERVED,
    UNSERVED_COST,
    QUANTITY_COUNT
} quantity;

static const char *const quantity_names[QUANTITY_COUNT + 1] = {
    "flow_clients", "flow_sites",     "flow_shares",     "flow_amounts",  "flow_distances",
    "assignment",   "distances",      "weights",         "covered",       "clients",
    "loads",        "mean_distances", "worst_distances", "travel",        "fixed_costs",
    "capacities",   "used",           "covered_share",   "mean_distance", "worst_distance",
    "unserved",     "unserved_cost"};

static double number_of(const dc_plan *plan, quantity wanted, int32_t index)
{
    const allocation *made = &plan->made;
    bool of_site = wanted >= CLIENTS && wanted < COVERED_SHARE;
    load sum = of_site ? made->loads[plan->chosen.sites[index]] : made->served;
    switch (wanted) {
    case FLOW_CLIENTS:
        return made->flows[index].client;
    case FLOW_SITES:
        return made->flows[index].site;
    case FLOW_SHARES:
        return made->flows[index].share;
    case FLOW_AMOUNTS:
        return flow_amount(&plan->area, &made->flows[index]);
    case FLOW_DISTANCES:
        return made->flows[index].distance;
    case ASSIGNMENT:
        return made->site_of[index];
    case DISTANCES:
        return made->distance_of[index];
    case WEIGHTS:
        return client_weight(&plan->area, index);
    case COVERED:
        return made->is_covered[index];
    case CLIENTS:
        return sum.clients;
    case LOADS:
        return sum.weight;
    case MEAN_DISTANCES:
    case MEAN_DISTANCE:
        return load_mean(sum);
    case WORST_DISTANCES:
    case WORST_DISTANCE:
        return sum.worst;
    case TRAVEL:
        return sum.travel;
    case FIXED_COSTS:
        return sum.fixed;
    case CAPACITIES:
        return plan->area.limits != NULL ? sum.capacity : INFINITY;
    case USED:
        return load_used(sum);
    case UNSERVED:
        return made->unserved.weight;
    case UNSERVED_COST:
        return made->unserved_cost;
    default:
        return covered_share(&plan->area, made);
    }
}

dc_status dc_plan_numbers(const dc_plan *plan, const char *name, double *numbers, int32_t capacity,
                          int32_t *count)
{
    REQUIRE(plan);
    REQUIRE(name);
    REQUIRE(count);
    quantity wanted = (quantity)find_name(quantity_names, name);
    if (wanted == QUANTITY_COUNT) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: no numbers are called \"%.80s\"", __func__, name);
    }
    TRY(require_allocation(plan));
    *count = wanted < ASSIGNMENT      ? plan->made.flow_count
             : wanted < CLIENTS       ? plan->area.client_count
             : wanted < COVERED_SHARE ? plan->chosen.count
                                      : 1;
    if (numbers != NULL && capacity < *count) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: there is room for %d of the %d numbers", __func__,
                    capacity, *count);
    }
    for (int32_t i = 0; numbers != NULL && i < *count; i++) {
        numbers[i] = number_of(plan, wanted, i);
    }
    return DC_OK;
}

/* ---- Writing ---- */

dc_status dc_plan_write(const dc_plan *plan, const char *format, const char *title, char *bytes,
                        int64_t capacity, int64_t *size)
{
    REQUIRE(plan);
    REQUIRE(format);
    REQUIRE(size);
    TRY(require_allocation(plan));
    json_writer out = json_writer_on(bytes, capacity);
    if (strcmp(format, "html") == 0) {
        TRY(write_page(plan, title, &out));
    } else if (strcmp(format, "geojson") == 0) {
        TRY(write_geojson(plan, &out));
    } else {
        return FAIL(DC_ERROR_ARGUMENT, "%s: the format is html or geojson, not \"%.80s\"", __func__,
                    format);
    }
    *size = out.size;
    if (bytes != NULL && capacity < out.size) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: there is room for %lld of the %lld bytes", __func__,
                    (long long)capacity, (long long)out.size);
    }
    return DC_OK;
}

static void json_name(json_writer *out, const char *name, int32_t index)
{
    char number[16];
    (void)snprintf(number, sizeof number, "%d", index + 1);
    json_write_string(out, name != NULL ? name : number);
}

void json_site_name(json_writer *out, const territory *area, int32_t site)
{
    json_name(out, dc_oracle_label(area->oracle, site), site);
}

void json_client_name(json_writer *out, const territory *area, int32_t client)
{
    json_name(out, dc_places_client_label(area->oracle, client), client);
}

void json_proof(json_writer *out, const plan_answer *answer)
{
    json_write_string(json_write_key(out, "status"), status_names[answer->state]);
    json_write_number(json_write_key(out, "value"), answer->value);
    json_write_number(json_write_key(out, "bound"), answer->bound);
}

void json_load(json_writer *out, const territory *area, load sum)
{
    json_write_number(json_write_key(out, "clients"), sum.clients);
    json_write_number(json_write_key(out, "load"), sum.weight);
    json_write_number(json_write_key(out, "mean_distance"), load_mean(sum));
    json_write_number(json_write_key(out, "worst_distance"), sum.worst);
    json_write_number(json_write_key(out, "fixed_cost"), sum.fixed);
    if (area->limits != NULL) {
        json_write_number(json_write_key(out, "capacity"), sum.capacity);
        json_write_number(json_write_key(out, "used"), load_used(sum));
    }
}

void json_notes(json_writer *out, const note_list *notes)
{
    json_write_open(json_write_key(out, "notes"), '[');
    for (size_t i = 0; i < notes->count; i++) {
        json_write_string(out, notes->lines[i]);
    }
    json_write_close(out, ']');
}
