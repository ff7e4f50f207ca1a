/* What an oracle keeps of a planner's tables, and how a host asks for it. */
#include "planning/places.h"

#include "planning/labels.h"
#include "planning/shortfall.h"
#include "problems/capacitated/capacitated.h"

#include <dc/location.h>
#include <dc/places.h>

#include <math.h>
#include <string.h>

static const char *const text_names[] = {"problem", "shape", "metric", "reading", "unit"};
static const char *const list_names[] = {
    "weights", "fixed_costs", "radius", "client_points", "site_points", "existing",
    "rate",    "share",       "times",  "max_distance",  "capacities"};

enum {
    TEXT_COUNT = sizeof text_names / sizeof *text_names,
    LIST_COUNT = sizeof list_names / sizeof *list_names
};

typedef struct number_list {
    const double *numbers;
    int32_t count;
} number_list;

typedef struct kept_places {
    oracle_attachment base;
    dc_oracle *distances; /* held; null if they are the oracle's own costs */
    int32_t client_count;
    const char *texts[TEXT_COUNT];
    number_list lists[LIST_COUNT];
    reach_rule reach;
} kept_places;

static number_list copy_list(arena *owner, number_list list)
{
    double *copy = list.numbers != NULL ? ARENA_NEW(owner, double, list.count) : NULL;
    if (copy == NULL) {
        return (number_list){0};
    }
    memcpy(copy, list.numbers, (size_t)list.count * sizeof *copy);
    return (number_list){copy, list.count};
}

static void release(oracle_attachment *attachment)
{
    dc_oracle_free(((kept_places *)attachment)->distances);
}

static reach_rule reach_of(const planning_data *data)
{
    const planning_terms *terms = &data->terms;
    if (terms->capacities.sourcing != NULL && !isnan(terms->capacities.unserved_cost)) {
        return (reach_rule){.distance = NAN};
    }
    if (data->problem == PLANNING_COVER) {
        return (reach_rule){data->radius, "radius", terms->share > 0 ? terms->share : 1,
                            terms->times > 0 ? terms->times : 1};
    }
    return (reach_rule){terms->has_max_distance ? terms->max_distance : NAN, "maximum distance", 1,
                        1};
}

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const kept_places *kept = (const kept_places *)oracle->attachment;
    return explain_shortfall(kept->distances != NULL ? kept->distances : oracle,
                             kept->lists[0].numbers, kept->reach, interval, reason, size);
}

dc_status places_attach(dc_oracle *model, const planning_data *data, dc_oracle *distances)
{
    const planning_terms *terms = &data->terms;
    const char *unit = terms->unit != NULL ? terms->unit : "km";
    double times = terms->times;
    const char *texts[TEXT_COUNT] = {data->problem_name, data->shape,
                                     data->metric != NULL ? data->metric : "", data->reading,
                                     planning_is_on_globe(data) ? unit : ""};
    const number_list lists[LIST_COUNT] = {
        {data->clients.amounts, data->clients.count},
        {data->sites.amounts, data->sites.count},
        {isnan(data->radius) ? NULL : &data->radius, 1},
        {data->clients.points, 2 * data->clients.count},
        {data->sites.points, 2 * data->sites.count},
        {data->existing, data->sites.count},
        {terms->rate > 0 ? &terms->rate : NULL, 1},
        {terms->share > 0 ? &terms->share : NULL, 1},
        {times > 0 ? &times : NULL, 1},
        {terms->has_max_distance ? &terms->max_distance : NULL, 1},
        {data->sites.capacities, data->sites.count}};
    arena *memory = &model->memory;
    kept_places *kept = ARENA_NEW(memory, kept_places, 1);
    TRY(arena_check(memory));
    *kept = (kept_places){.base = {release, explain_infeasible},
                          .reach = reach_of(data),
                          .distances = distances != model ? oracle_retain(distances) : NULL,
                          .client_count = data->clients.count};
    model->attachment = &kept->base;
    for (int32_t i = 0; i < TEXT_COUNT; i++) {
        kept->texts[i] = arena_text(memory, texts[i], strlen(texts[i]));
    }
    for (int32_t i = 0; i < LIST_COUNT; i++) {
        kept->lists[i] = copy_list(memory, lists[i]);
    }
    return arena_check(memory);
}

/* Null if the oracle has none. No other layer attaches anything. */
static const kept_places *places_of(const dc_oracle *oracle)
{
    return oracle != NULL ? (const kept_places *)oracle->attachment : NULL;
}

const double *places_existing(const dc_oracle *oracle)
{
    for (int32_t i = 0; places_of(oracle) != NULL && i < LIST_COUNT; i++) {
        if (strcmp(list_names[i], "existing") == 0) {
            return places_of(oracle)->lists[i].numbers;
        }
    }
    return NULL;
}

static dc_status require_places(const dc_oracle *oracle)
{
    if (places_of(oracle) == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "this %s oracle was not read from a table of places",
                    oracle->family->kind);
    }
    return DC_OK;
}

int32_t dc_places_client_count(const dc_oracle *oracle)
{
    return places_of(oracle) != NULL ? places_of(oracle)->client_count : -1;
}

const char *dc_places_client_label(const dc_oracle *oracle, int32_t client)
{
    bool exists = client >= 0 && client < dc_places_client_count(oracle);
    return exists ? labels_client(oracle, client) : NULL;
}

const char *dc_places_text(const dc_oracle *oracle, const char *name)
{
    const capacitated *limits = oracle != NULL ? as_capacitated(oracle) : NULL;
    if (limits != NULL && name != NULL && strcmp(name, "sourcing") == 0) {
        return limits->single_source ? "single" : "split";
    }
    for (int32_t i = 0; name != NULL && places_of(oracle) != NULL && i < TEXT_COUNT; i++) {
        if (strcmp(name, text_names[i]) == 0) {
            return places_of(oracle)->texts[i];
        }
    }
    return NULL;
}

/* What any capacitated oracle knows; no numbers for another name. */
static number_list capacity_list(const dc_oracle *oracle, const char *name)
{
    const capacitated *limits = as_capacitated(oracle);
    if (limits == NULL) {
        return (number_list){0};
    }
    bool is_bare = places_of(oracle) == NULL;
    const struct {
        const char *name;
        number_list list;
    } lists[] = {{"capacities", {limits->capacities, oracle->n}},
                 {"weights", {is_bare ? limits->demands : NULL, limits->client_count}},
                 {"fixed_costs", {is_bare ? limits->costs->fixed : NULL, oracle->n}}};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (strcmp(name, lists[i].name) == 0) {
            return lists[i].list;
        }
    }
    return (number_list){0};
}

static dc_status find_list(const dc_oracle *oracle, const char *name, number_list *list)
{
    *list = capacity_list(oracle, name);
    if (list->numbers != NULL) {
        return DC_OK;
    }
    TRY(require_places(oracle));
    for (int32_t index = 0; index < LIST_COUNT; index++) {
        if (strcmp(name, list_names[index]) == 0) {
            *list = places_of(oracle)->lists[index];
            return DC_OK;
        }
    }
    return FAIL(DC_ERROR_ARGUMENT, "dc_places_numbers: no numbers are called \"%.80s\"", name);
}

dc_status dc_places_numbers(const dc_oracle *oracle, const char *name, double *numbers,
                            int32_t capacity, int32_t *count)
{
    REQUIRE(oracle);
    REQUIRE(name);
    REQUIRE(count);
    number_list list = {0};
    TRY(find_list(oracle, name, &list));
    *count = list.count;
    if (numbers == NULL || list.count == 0) {
        return DC_OK;
    }
    if (capacity < list.count) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: there is room for %d of the %d numbers", __func__,
                    capacity, list.count);
    }
    memcpy(numbers, list.numbers, (size_t)list.count * sizeof *numbers);
    return DC_OK;
}

dc_status dc_places_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                           int32_t *site_of_client, double *distance_of_client)
{
    REQUIRE(oracle);
    TRY(require_places(oracle));
    const dc_oracle *distances = places_of(oracle)->distances;
    return dc_location_assign(distances != NULL ? distances : oracle, sites, count, site_of_client,
                              distance_of_client);
}
