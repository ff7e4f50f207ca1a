/* The plan handle: its answers, its numbers by name, and the choice of a writer. */
#include "planning/plan.h"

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

/* Checks the answer, and gives it a copy of its sites. */
static dc_status keep_answer(dc_plan *plan, const int32_t *sites, plan_answer *answer)
{
    if (answer->state < DC_RUNNING || answer->state > DC_INTERRUPTED) {
        return FAIL(DC_ERROR_ARGUMENT, "%d is no state of a solver", answer->state);
    }
    double value = NAN; /* the evaluation refuses a bad set */
    TRY(dc_oracle_value(plan->area.oracle, sites, answer->count, &value));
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
    return allocate_clients(&plan->area, sites, plan->chosen.count, &plan->memory, &plan->made);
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

/* ---- Numbers by name ---- */

/* Those of clients, then of sites, then of the whole plan. */
typedef enum quantity {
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
    COVERED_SHARE,
    MEAN_DISTANCE,
    WORST_DISTANCE,
    QUANTITY_COUNT
} quantity;

static const char *const quantity_names[QUANTITY_COUNT + 1] = {
    "assignment",    "distances",      "weights",         "covered", "clients",
    "loads",         "mean_distances", "worst_distances", "travel",  "fixed_costs",
    "covered_share", "mean_distance",  "worst_distance"};

static double number_of(const dc_plan *plan, quantity wanted, int32_t index)
{
    const allocation *made = &plan->made;
    bool of_site = wanted >= CLIENTS && wanted < COVERED_SHARE;
    load sum = of_site ? made->loads[plan->chosen.sites[index]] : made->served;
    switch (wanted) {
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
    *count = wanted < CLIENTS         ? plan->area.client_count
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

void json_load(json_writer *out, load sum)
{
    json_write_number(json_write_key(out, "clients"), sum.clients);
    json_write_number(json_write_key(out, "load"), sum.weight);
    json_write_number(json_write_key(out, "mean_distance"), load_mean(sum));
    json_write_number(json_write_key(out, "worst_distance"), sum.worst);
    json_write_number(json_write_key(out, "fixed_cost"), sum.fixed);
}

void json_notes(json_writer *out, const note_list *notes)
{
    json_write_open(json_write_key(out, "notes"), '[');
    for (size_t i = 0; i < notes->count; i++) {
        json_write_string(out, notes->lines[i]);
    }
    json_write_close(out, ']');
}
