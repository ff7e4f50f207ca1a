/* Joins the tables of sites and of clients to a problem, by name. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <stdio.h>
#include <string.h>

/* Places that have no names go by their numbers from 1. */
static dc_status name_by_number(place_list *places)
{
    for (int32_t place = places->names.count; place < places->count; place++) {
        char text[16];
        size_t length = (size_t)snprintf(text, sizeof text, "%d", place + 1);
        int32_t number = 0;
        TRY(names_add(&places->names, (csv_cell){text, length, false}, &number));
    }
    return DC_OK;
}

/* Gives each place of `wanted` its row in `listed`, where it has to be. */
static dc_status match_names(arena *memory, place_list *wanted, place_list *listed,
                             const char *noun, const char *file, int32_t **row_of)
{
    TRY(name_by_number(wanted));
    TRY(name_by_number(listed));
    *row_of = ARENA_NEW(memory, int32_t, wanted->count);
    TRY(arena_check(memory));
    for (int32_t place = 0; place < wanted->count; place++) {
        const char *name = names_at(&wanted->names, place);
        (*row_of)[place] = names_find(&listed->names, name);
        if ((*row_of)[place] < 0) {
            return FAIL(
                DC_ERROR_FORMAT,
                "%.400s has no line for the %s \"%.80s\"; names must match exactly, and its "
                "first is \"%.80s\" (the option name_column picks their column)",
                file, noun, name, names_at(&listed->names, 0));
        }
    }
    return DC_OK;
}

/* Puts `width` numbers a place in the order of `row_of`. Without any, *out stays as it is. */
static dc_status gather(arena *memory, const double *numbers, size_t width, const int32_t *row_of,
                        int32_t count, double **out)
{
    if (numbers == NULL) {
        return DC_OK;
    }
    *out = ARENA_NEW(memory, double, width *(size_t)count);
    TRY(arena_check(memory));
    for (size_t place = 0; place < (size_t)count; place++) {
        memcpy(*out + width * place, numbers + width * (size_t)row_of[place],
               width * sizeof *numbers);
    }
    return DC_OK;
}

/* Beside points, the table lists the sites. Those without coordinates are among the points. */
static dc_status adopt_sites(place_reading *read, place_list *listed)
{
    arena *memory = &read->input->memory;
    if (listed->points == NULL) {
        int32_t *row_of = NULL;
        TRY(match_names(memory, listed, &read->clients, "site", read->input->name, &row_of));
        TRY(gather(memory, read->clients.points, 2, row_of, listed->count, &listed->points));
    }
    read->sites = *listed;
    return DC_OK;
}

/* A client that only its own table lists has no usable pair. To drop it would hide that. */
static dc_status add_unpaired_clients(place_reading *read, const place_list *listed,
                                      const char *file)
{
    place_list *clients = &read->clients;
    for (int32_t row = 0; row < listed->count; row++) {
        const char *name = names_at(&listed->names, row);
        int32_t client = 0;
        TRY(names_add(&clients->names, csv_cell_of(name), &client));
        bool lacks_weight = clients->amounts != NULL && listed->amounts == NULL;
        if (client >= clients->count && (read->shape != SHAPE_PAIRS || lacks_weight)) {
            return FAIL(DC_ERROR_FORMAT, "%.300s has the client \"%.80s\", which %.300s lacks",
                        file, name, read->input->name);
        }
    }
    clients->count = clients->names.count;
    return DC_OK;
}

static dc_status join(place_reading *read, const place_role *role, place_list *listed,
                      place_list *places)
{
    arena *memory = &read->input->memory;
    const char *file = read->search.options[role->table].text;
    int32_t *row_of = NULL;
    TRY(match_names(memory, places, listed, role->noun, file, &row_of));
    for (int32_t place = 0; places->amounts && listed->amounts && place < places->count; place++) {
        if (places->amounts[place] != listed->amounts[row_of[place]]) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.300s gives the %s \"%.80s\" %s, but %.300s gives %s; set the option %s "
                        "to a column that only one of them has",
                        file, role->noun, names_at(&places->names, place),
                        number_text(listed->amounts[row_of[place]]), read->input->name,
                        number_text(places->amounts[place]),
                        reader_options.rows[role->amount].name);
        }
    }
    if (role == &client_role && listed->count > places->count) {
        TRY(add_unpaired_clients(read, listed, file));
        TRY(match_names(memory, places, listed, role->noun, file, &row_of));
    }
    TRY(gather(memory, listed->amounts, 1, row_of, places->count, &places->amounts));
    return gather(memory, places->points == NULL ? listed->points : NULL, 2, row_of, places->count,
                  &places->points);
}

/* The notes go to the oracle by way of the main input, and say which table they are about. */
static dc_status pass_notes_on(place_reading *read, const place_role *role, const source *table)
{
    for (size_t i = 0; i < table->notes.count; i++) {
        TRY(source_note(read->input, "Table of %ss: %s", role->noun, table->notes.lines[i]));
    }
    return DC_OK;
}

dc_status join_place_table(place_reading *read, const place_role *role, place_list *places)
{
    source input = {.name = read->search.options[role->table].text};
    if (input.name[0] == '\0') {
        return DC_OK;
    }
    place_list listed = {0};
    dc_status status = read_side_table(read, role, &input, &listed);
    if (status == DC_OK) {
        status = pass_notes_on(read, role, &input);
    }
    arena_free(&input.memory);
    TRY(status);
    return read->shape == SHAPE_POINTS && role == &site_role ? adopt_sites(read, &listed)
                                                             : join(read, role, &listed, places);
}
