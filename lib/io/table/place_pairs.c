/* Distances as a line for each usable pair of a site and a client. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <math.h>

typedef struct pair_reading {
    place_reading *read;
    csv_table *rows;
    int32_t site_column;
    int32_t client_column;
    int32_t cost_column;
    int32_t weight_column;
    int32_t fixed_column;
    const char **row_of; /* where each entry was read */
    int32_t *slots;      /* a hash table of 1 + an entry's number, at least half empty */
    size_t slot_count;
} pair_reading;

static int32_t *slot_of(const pair_reading *pairs, int32_t client, int32_t site)
{
    uint64_t hash = ((uint64_t)client << 32U | (uint64_t)site) * 0x9E3779B97F4A7C15U;
    for (hash ^= hash >> 32U;; hash++) {
        int32_t *slot = &pairs->slots[hash & (pairs->slot_count - 1)];
        if (*slot == 0 || (pairs->read->listed.clients[*slot - 1] == client &&
                           pairs->read->listed.sites[*slot - 1] == site)) {
            return slot;
        }
    }
}

static dc_status read_cost(const pair_reading *pairs, double *cost)
{
    double empty = pairs->read->search.options[READER_EMPTY_CELLS].number;
    if (csv_at(pairs->rows, pairs->cost_column).length == 0) {
        *cost = empty == EMPTY_IS_ZERO ? 0 : INFINITY;
        return empty != EMPTY_IS_ERROR
                   ? DC_OK
                   : CSV_FAIL(pairs->rows, pairs->cost_column,
                              "the cell is empty; set the option empty_cells to zero or unusable");
    }
    TRY(csv_number(pairs->rows, pairs->cost_column, cost));
    return *cost > -INFINITY ? DC_OK
                             : CSV_FAIL(pairs->rows, pairs->cost_column, "expected a finite cost");
}

static dc_status add_pair(pair_reading *pairs, int32_t client, int32_t site, double cost)
{
    place_reading *read = pairs->read;
    int32_t *slot = slot_of(pairs, client, site);
    if (*slot == 0) {
        read->listed.clients[read->listed.count] = client;
        read->listed.sites[read->listed.count] = site;
        read->listed.distances[read->listed.count] = cost;
        pairs->row_of[read->listed.count] = pairs->rows->row;
        *slot = (int32_t)++read->listed.count;
    } else if (read->listed.distances[*slot - 1] != cost) {
        return CSV_FAIL(pairs->rows, pairs->cost_column,
                        "%s gives %s for the same pair, \"%.80s\" and \"%.80s\"",
                        source_place(pairs->rows->input, pairs->row_of[*slot - 1]).text,
                        number_text(read->listed.distances[*slot - 1]),
                        names_at(&read->sites.names, site), names_at(&read->clients.names, client));
    }
    return DC_OK;
}

static dc_status read_pair(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    int32_t site = 0;
    int32_t client = 0;
    double cost = 0;
    TRY(read_place_name(pairs->rows, pairs->site_column, &read->sites.names, &site));
    TRY(read_place_name(pairs->rows, pairs->client_column, &read->clients.names, &client));
    TRY(read_cost(pairs, &cost));
    if (pairs->weight_column != NO_COLUMN) {
        TRY(read_place_amount(pairs->rows, pairs->weight_column, &client_role,
                              &read->clients.amounts[client]));
    }
    if (pairs->fixed_column != NO_COLUMN) {
        TRY(read_place_amount(pairs->rows, pairs->fixed_column, &site_role,
                              &read->sites.amounts[site]));
    }
    return add_pair(pairs, client, site, cost);
}

static dc_status make_room(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    arena *memory = &read->input->memory;
    int32_t most = pairs->rows->row_count;
    for (pairs->slot_count = 1; pairs->slot_count < 2 * (size_t)most;) {
        pairs->slot_count *= 2;
    }
    pairs->slots = ARENA_NEW(memory, int32_t, pairs->slot_count);
    pairs->row_of = ARENA_NEW(memory, const char *, most);
    read->listed.clients = ARENA_NEW(memory, int32_t, most);
    read->listed.sites = ARENA_NEW(memory, int32_t, most);
    read->listed.distances = ARENA_NEW(memory, double, most);
    read->clients.amounts = pairs->weight_column != NO_COLUMN ? unread_numbers(memory, most) : NULL;
    read->sites.amounts = pairs->fixed_column != NO_COLUMN ? unread_numbers(memory, most) : NULL;
    return arena_check(memory);
}

/* A slip in one line of many makes a new place. Such names may also be meant, so this only warns.
 */
static dc_status note_alike(column_search *search, const place_role *role, const name_list *names)
{
    int32_t alike[2];
    TRY(names_find_alike(names, alike));
    if (alike[0] >= 0) {
        column_note_alike(search, role->noun, names_at(names, alike[0]), names_at(names, alike[1]));
    }
    return DC_OK;
}

dc_status read_place_pairs(place_reading *read, headed_table *table)
{
    pair_reading pairs = {.read = read, .rows = &table->rows};
    TRY(column_require(&read->search, table, READER_SITE_COLUMN, &pairs.site_column));
    TRY(column_require(&read->search, table, READER_CLIENT_COLUMN, &pairs.client_column));
    TRY(column_require(&read->search, table, READER_COST_COLUMN, &pairs.cost_column));
    TRY(column_find(&read->search, table, READER_WEIGHT_COLUMN, &pairs.weight_column));
    /* Among pairs, a column that is just called cost is no fixed cost. */
    for (int32_t column = 0; column < table->width; column++) {
        table->taken[column] |= !column_is_named(&read->search, READER_FIXED_COST_COLUMN) &&
                                column_is_usual(table->headings[column], READER_COST_COLUMN);
    }
    TRY(column_find(&read->search, table, READER_FIXED_COST_COLUMN, &pairs.fixed_column));
    TRY(make_room(&pairs));
    for (pairs.rows->next = table->body; csv_next(pairs.rows);) {
        TRY(headed_check_row(table));
        TRY(read_pair(&pairs));
    }
    read->sites.count = read->sites.names.count;
    read->clients.count = read->clients.names.count;
    arena_release(&read->input->memory, pairs.slots);
    arena_release(&read->input->memory, (void *)pairs.row_of);
    TRY(note_alike(&read->search, &site_role, &read->sites.names));
    return note_alike(&read->search, &client_role, &read->clients.names);
}
