/* What an oracle keeps of a planner's tables, and how a host asks for it. */
#include "io/table/place_reading.h"

#include "oracle/oracle.h"

#include <dc/location.h>
#include <dc/places.h>

#include <math.h>
#include <string.h>

const char *const shape_names[] = {
    [SHAPE_MATRIX] = "matrix", [SHAPE_PAIRS] = "pairs", [SHAPE_POINTS] = "points"};

static const char *const text_names[] = {"problem", "shape", "metric", "reading"};
static const char *const list_names[] = {"weights", "fixed_costs", "radius", "client_points",
                                         "site_points"};

enum {
    TEXT_COUNT = sizeof text_names / sizeof *text_names,
    LIST_COUNT = sizeof list_names / sizeof *list_names
};

typedef struct number_list {
    const double *numbers;
    int32_t count;
} number_list;

struct places {
    int32_t client_count;
    const char *texts[TEXT_COUNT];
    number_list lists[LIST_COUNT];
};

static number_list copy_list(arena *owner, number_list list)
{
    double *copy = list.numbers != NULL ? ARENA_NEW(owner, double, list.count) : NULL;
    if (copy == NULL) {
        return (number_list){0};
    }
    memcpy(copy, list.numbers, (size_t)list.count * sizeof *copy);
    return (number_list){copy, list.count};
}

dc_status places_attach(const place_reading *read, dc_oracle *distances, dc_oracle *model)
{
    const option_value *options = read->search.options;
    const double *radius = &options[READER_RADIUS].number;
    const char *texts[TEXT_COUNT] = {options[READER_PROBLEM].text, shape_names[read->shape],
                                     read->metric != NULL ? read->metric : "", read->search.used};
    const number_list lists[LIST_COUNT] = {{read->clients.amounts, read->clients.count},
                                           {read->sites.amounts, read->sites.count},
                                           {isnan(*radius) ? NULL : radius, 1},
                                           {read->clients.points, 2 * read->clients.count},
                                           {read->sites.points, 2 * read->sites.count}};
    arena *memory = &model->memory;
    struct places *kept = ARENA_NEW(memory, struct places, 1);
    TRY(arena_check(memory));
    kept->client_count = read->clients.count;
    for (int32_t i = 0; i < TEXT_COUNT; i++) {
        kept->texts[i] = arena_text(memory, texts[i], strlen(texts[i]));
    }
    for (int32_t i = 0; i < LIST_COUNT; i++) {
        kept->lists[i] = copy_list(memory, lists[i]);
    }
    TRY(arena_check(memory));
    model->places = kept;
    model->distances = distances != model ? oracle_retain(distances) : NULL;
    TRY(names_export(&read->sites.names, memory, &model->labels));
    return names_export(&read->clients.names, memory, &model->client_labels);
}

static dc_status require_places(const dc_oracle *oracle)
{
    if (oracle->places == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "this %s oracle was not read from a table of places",
                    oracle->family->kind);
    }
    return DC_OK;
}

int32_t dc_places_client_count(const dc_oracle *oracle)
{
    return oracle != NULL && oracle->places != NULL ? oracle->places->client_count : -1;
}

const char *dc_places_client_label(const dc_oracle *oracle, int32_t client)
{
    bool exists = client >= 0 && client < dc_places_client_count(oracle);
    return exists && oracle->client_labels != NULL ? oracle->client_labels[client] : NULL;
}

const char *dc_places_text(const dc_oracle *oracle, const char *name)
{
    bool askable = name != NULL && oracle != NULL && oracle->places != NULL;
    for (int32_t i = 0; askable && i < TEXT_COUNT; i++) {
        if (strcmp(name, text_names[i]) == 0) {
            return oracle->places->texts[i];
        }
    }
    return NULL;
}

dc_status dc_places_numbers(const dc_oracle *oracle, const char *name, double *numbers,
                            int32_t capacity, int32_t *count)
{
    REQUIRE(oracle);
    REQUIRE(name);
    REQUIRE(count);
    TRY(require_places(oracle));
    int32_t index = 0;
    while (index < LIST_COUNT && strcmp(name, list_names[index]) != 0) {
        index++;
    }
    if (index == LIST_COUNT) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: no numbers are called \"%.80s\"", __func__, name);
    }
    number_list list = oracle->places->lists[index];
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
    return dc_location_assign(oracle->distances != NULL ? oracle->distances : oracle, sites, count,
                              site_of_client, distance_of_client);
}
