/* Plant location with a full matrix: Beasley's OR-Library files, which go client by client, and
   Hoefer's UflLib files, which go site by site. */
#include "core/text.h"
#include "io/formats/plant_data.h"

#include <math.h>

static dc_status read_sizes(tokens *words, plant_data *data)
{
    TRY(tokens_size(words, "sites", &data->site_count));
    return tokens_size(words, "clients", &data->client_count);
}

/* ---- orlib-uncap and orlib-cap ---- */

fit detect_orlib_uncap(const outline *text)
{
    int64_t sites = text->header[0];
    int64_t clients = text->header[1];
    return fit_of(text->header_count >= 1 && text->line_words[0] == 2 && text->line_words[1] == 2,
                  text->header_count >= 2 &&
                      text->word_count == 2 + 2 * sites + clients * (1 + sites));
}

/* What the problem without capacities leaves out. */
typedef struct dropped_data {
    double least_capacity; /* above 0, which files write for none */
    double total_demand;
} dropped_data;

static dc_status read_orlib_site(tokens *words, plant_data *data, int32_t site,
                                 dropped_data *dropped)
{
    double capacity = 0;
    if (data->terms.sourcing != NULL) {
        TRY(plant_read_capacity(words, data, site));
    } else if (tokens_cost(words, &capacity)) {
        dropped->least_capacity = fmin(dropped->least_capacity, capacity > 0 ? capacity : INFINITY);
    } else if (!tokens_starts_with(words, "capacity")) { /* as the largest files have it */
        return EXPECTED(words, "the capacity of site %d of %d", site + 1, data->site_count);
    }
    return plant_read_fixed_cost(words, data, site);
}

static dc_status read_orlib_client(tokens *words, plant_data *data, int32_t client,
                                   dropped_data *dropped)
{
    double demand = 0; /* the costs already include it */
    if (data->terms.sourcing != NULL) {
        TRY(plant_read_demand(words, data, client));
    } else if (!tokens_number(words, &demand)) {
        return EXPECTED(words, "the demand of client %d of %d", client + 1, data->client_count);
    }
    dropped->total_demand += demand;
    for (int32_t site = 0; site < data->site_count; site++) {
        TRY(plant_read_cost(words, data, client, site));
    }
    return DC_OK;
}

/* Which records start a line, among the words that follow the header and two for each site. */
typedef struct line_starts {
    int64_t clients;   /* if a demand and a cost for each site come for each client */
    int64_t blocks;    /* if the demands are one block, and each site's costs another */
    bool first_blocks; /* the demands and the first site's costs */
    bool lone_demand;  /* the first word has a line to itself, and the next has not */
} line_starts;

static line_starts find_line_starts(const source *input, int64_t sites, int64_t clients)
{
    line_starts found = {0};
    tokens lines = tokens_start(input);
    int64_t word = -2 - 2 * sites;
    for (int64_t count = 0; (count = tokens_count_line(&lines)) > 0; word += count) {
        found.first_blocks |= word == clients && found.blocks == 1;
        found.lone_demand |= word == 1 && count > 1;
        found.clients += word >= 0 && word % (1 + sites) == 0;
        found.blocks += word >= 0 && word % clients == 0;
    }
    return found;
}

/* The capacitated sets of Holmberg and of Avella and Boccia have as many numbers, but list all the
   demands first, and then the costs site by site. Only the line breaks tell. */
static dc_status weigh_costs_by_site(source *input, const plant_data *data)
{
    if (data->client_count < 2 || data->site_count == 0) {
        return DC_OK; /* the two orders are one */
    }
    line_starts starts = find_line_starts(input, data->site_count, data->client_count);
    bool by_client = starts.clients == data->client_count;
    if (by_client && (starts.lone_demand || starts.blocks <= data->site_count)) {
        return DC_OK;
    }
    if (!by_client && starts.first_blocks) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the line breaks suggest a capacitated problem that lists all demands "
                    "first and then the costs site by site; for that, set the option format to "
                    "holmberg or plc, and if each client's demand does come just before its costs, "
                    "to %s",
                    input->name, data->terms.sourcing != NULL ? "orlib-cap" : "orlib-uncap");
    }
    return source_note(input,
                       "The numbers were read client by client, each demand just before its costs, "
                       "though the line breaks do not show that. If the file lists all demands "
                       "first, set the option format to holmberg or plc.");
}

static dc_status read_orlib(source *input, const option_value *options, capacity_terms terms,
                            dc_oracle **out)
{
    tokens words = tokens_start(input);
    plant_data data = {.by_client = true, .terms = terms};
    dropped_data dropped = {.least_capacity = INFINITY};
    TRY(read_sizes(&words, &data));
    TRY(plant_allocate(&input->memory, &words, &data));
    for (int32_t site = 0; site < data.site_count; site++) {
        TRY(read_orlib_site(&words, &data, site, &dropped));
    }
    for (int32_t client = 0; client < data.client_count; client++) {
        TRY(read_orlib_client(&words, &data, client, &dropped));
    }
    TRY(tokens_finish(&words, data.client_count, "clients"));
    if (!format_is_named(options)) {
        TRY(weigh_costs_by_site(input, &data));
    }
    if (dropped.least_capacity < dropped.total_demand) {
        TRY(source_note(input,
                        "Capacities and demands were ignored, so a site may serve more than its "
                        "capacity: the least is %s, and the total demand is %s. To respect them, "
                        "set the option sourcing to split or single.",
                        number_text(dropped.least_capacity), number_text(dropped.total_demand)));
    }
    return plant_create_oracle(input, &data, out);
}

dc_status read_orlib_uncap(source *input, const option_value *options, dc_oracle **out)
{
    return read_orlib(input, options, (capacity_terms){0}, out);
}

dc_status read_orlib_cap(source *input, const option_value *options, dc_oracle **out)
{
    return read_orlib(input, options, read_capacity_terms(options, "split"), out);
}

/* ---- ufllib ---- */

/* Moves past the line "FILE: name", if it comes next. */
static bool skip_title(tokens *words)
{
    tokens ahead = *words;
    if (!tokens_next(&ahead) || !tokens_starts_with(&ahead, "FILE:")) {
        return false;
    }
    tokens_skip_line(&ahead);
    *words = ahead;
    return true;
}

fit detect_ufllib(const outline *text)
{
    tokens words = text->start;
    if (skip_title(&words)) {
        return FIT_KEYWORD;
    }
    if (text->header_count < 4 || text->header[2] != 0 || text->header[3] != 1) {
        return FIT_NONE;
    }
    return fit_of(text->line_words[0] == 3,
                  text->word_count == 3 + text->header[0] * (2 + text->header[1]));
}

static dc_status read_ufllib_site(tokens *words, plant_data *data, int32_t site)
{
    int32_t number = 0; /* checking it catches a row that is too long or too short */
    if (!tokens_integer(words, site + 1, site + 1, &number)) {
        return EXPECTED(words, "the number %d that starts site %d of %d", site + 1, site + 1,
                        data->site_count);
    }
    TRY(plant_read_fixed_cost(words, data, site));
    for (int32_t client = 0; client < data->client_count; client++) {
        TRY(plant_read_cost(words, data, client, site));
    }
    return DC_OK;
}

dc_status read_ufllib(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    tokens words = tokens_start(input);
    plant_data data = {0};
    int32_t zero = 0;
    (void)skip_title(&words);
    TRY(read_sizes(&words, &data));
    if (!tokens_integer(&words, 0, 0, &zero)) {
        return EXPECTED(&words, "the 0 that ends the header");
    }
    if (data.site_count == 0) {
        TRY(tokens_check_named(&words, "clients", data.client_count, 0, MOST_UNNAMED));
    }
    TRY(plant_allocate(&input->memory, &words, &data));
    for (int32_t site = 0; site < data.site_count; site++) {
        TRY(read_ufllib_site(&words, &data, site));
    }
    TRY(tokens_finish(&words, data.site_count, "sites"));
    return plant_create_oracle(input, &data, out);
}
