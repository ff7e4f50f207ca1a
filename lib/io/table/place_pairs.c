/* Distances as a line for each usable pair of a site and a client. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <math.h>

enum {
    MOST_TRIED_COLUMNS = 64,
    MANY_SITES = 10 /* from here on, twice as many sites as clients cast doubt on a guess */
};

typedef struct pair_reading {
    place_reading *read;
    headed_table *table;
    int32_t site_column;
    int32_t client_column;
    int32_t cost_column;
    int32_t weight_column;
    int32_t fixed_column;
    int32_t limit_columns[LIMIT_COUNT];
    bool by_direction;   /* only "from" and "to" say which end is the site */
    const char **row_of; /* where each entry was read */
    pair_index index;
} pair_reading;

int32_t *pair_slot(const pair_index *index, int32_t client, int32_t site)
{
    uint64_t hash = ((uint64_t)client << 32U | (uint64_t)site) * 0x9E3779B97F4A7C15U;
    for (hash ^= hash >> 32U;; hash++) {
        int32_t *slot = &index->slots[hash & (index->slot_count - 1)];
        if (*slot == 0 || (index->listed->clients[*slot - 1] == client &&
                           index->listed->sites[*slot - 1] == site)) {
            return slot;
        }
    }
}

/* ---- The columns ---- */

static dc_status guess_end(pair_reading *pairs, int32_t kind, int32_t words, int32_t *column)
{
    column_search *search = &pairs->read->search;
    int32_t likely = column_likeliest(search, pairs->table, words, NULL);
    if (!column_may_guess(search, kind, *column) || likely == NO_COLUMN) {
        return DC_OK;
    }
    *column = likely;
    return column_take_guess(search, pairs->table, kind, likely);
}

/* Of the free columns that could name places, the one with the fewest names or the most. */
static int32_t likely_end(headed_table *table, bool fewest, int32_t other)
{
    int32_t best = NO_COLUMN;
    int32_t best_score = INT32_MIN;
    for (int32_t column = 0; column < table->width && column < MOST_TRIED_COLUMNS; column++) {
        if (table->taken[column] || column == other || !holds_keys(table, column)) {
            continue;
        }
        int32_t distinct = headed_count_distinct(table, column);
        int32_t score = (fewest ? -distinct : distinct) +
                        4 * table->sampled * holds_text(table, column) +
                        2 * table->sampled * (distinct < table->sampled);
        if (score > best_score) {
            best = column;
            best_score = score;
        }
    }
    return best;
}

/* Trips run from clients to sites, unless a word such as "depot" says otherwise. */
static dc_status guess_ends(pair_reading *pairs)
{
    column_search *search = &pairs->read->search;
    headed_table *table = pairs->table;
    bool has_both_ends = column_likeliest(search, table, COLUMN_ORIGIN, NULL) != NO_COLUMN &&
                         column_likeliest(search, table, COLUMN_DESTINATION, NULL) != NO_COLUMN;
    TRY(guess_end(pairs, READER_SITE_COLUMN,
                  has_both_ends && pairs->client_column == NO_COLUMN ? COLUMN_DESTINATION
                                                                     : READER_SITE_COLUMN,
                  &pairs->site_column));
    TRY(guess_end(pairs, READER_CLIENT_COLUMN, has_both_ends ? COLUMN_ORIGIN : READER_CLIENT_COLUMN,
                  &pairs->client_column));
    if (pairs->site_column != NO_COLUMN || pairs->client_column != NO_COLUMN) {
        for (int32_t words = COLUMN_ORIGIN; words <= COLUMN_DESTINATION; words++) {
            TRY(guess_end(pairs, READER_SITE_COLUMN, words, &pairs->site_column));
            TRY(guess_end(pairs, READER_CLIENT_COLUMN, words, &pairs->client_column));
        }
    }
    return DC_OK;
}

static dc_status find_ends(pair_reading *pairs)
{
    column_search *search = &pairs->read->search;
    headed_table *table = pairs->table;
    int32_t from = column_likeliest(search, table, COLUMN_ORIGIN, NULL);
    int32_t to = column_likeliest(search, table, COLUMN_DESTINATION, NULL);
    bool is_open = pairs->site_column == NO_COLUMN && pairs->client_column == NO_COLUMN &&
                   from != NO_COLUMN && to != NO_COLUMN && from != to;
    bool says_sites[] = {is_open && heading_rank(table->headings[from], READER_SITE_COLUMN) > 0,
                         is_open && heading_rank(table->headings[to], READER_SITE_COLUMN) > 0};
    pairs->by_direction = is_open && says_sites[0] == says_sites[1];
    if (says_sites[0] && !says_sites[1]) {
        TRY(guess_end(pairs, READER_SITE_COLUMN, COLUMN_ORIGIN, &pairs->site_column));
        TRY(guess_end(pairs, READER_CLIENT_COLUMN, COLUMN_DESTINATION, &pairs->client_column));
    }
    return guess_ends(pairs);
}

static bool needs_own_fixed_costs(const place_reading *read)
{
    return read->problem == PLANNING_LOCATION && !has_own_table(read, &site_role) &&
           isnan(read->search.options[READER_FIXED_COST].number);
}

/* Among pairs, a column that is just called cost is no fixed cost. */
static dc_status find_fixed_costs(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    column_search *search = &read->search;
    headed_table *table = pairs->table;
    headed_table fixed_only = *table;
    fixed_only.taken = ARENA_NEW(&read->input->memory, bool, table->width);
    TRY(arena_check(&read->input->memory));
    for (int32_t column = 0; column < table->width; column++) {
        fixed_only.taken[column] =
            table->taken[column] ||
            (!column_is_named(search, READER_FIXED_COST_COLUMN) &&
             !heading_has(table->headings[column], " fixed* opening* setup*"));
    }
    pairs->fixed_column = column_find(search, &fixed_only, READER_FIXED_COST_COLUMN);
    if (needs_own_fixed_costs(read)) {
        TRY(column_guess(search, &fixed_only, READER_FIXED_COST_COLUMN, &pairs->fixed_column));
    }
    if (pairs->fixed_column != NO_COLUMN) {
        table->taken[pairs->fixed_column] = true;
    }
    return DC_OK;
}

static dc_status find_columns(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    column_search *search = &read->search;
    headed_table *table = pairs->table;
    pairs->site_column = column_find(search, table, READER_SITE_COLUMN);
    pairs->client_column = column_find(search, table, READER_CLIENT_COLUMN);
    pairs->cost_column = column_find(search, table, READER_COST_COLUMN);
    pairs->weight_column = column_find(search, table, READER_WEIGHT_COLUMN);
    TRY(find_ends(pairs));
    TRY(column_guess(search, table, READER_COST_COLUMN, &pairs->cost_column));
    TRY(find_fixed_costs(pairs));
    TRY(find_limit_columns(read, table, pairs->limit_columns));
    int32_t site = pairs->site_column;
    int32_t client = pairs->client_column;
    if (site != NO_COLUMN && client != NO_COLUMN) {
        TRY(column_guess_last(search, table, READER_COST_COLUMN, &pairs->cost_column));
    }
    if (site == NO_COLUMN) {
        site = likely_end(table, true, NO_COLUMN);
        column_doubt(search, table, READER_SITE_COLUMN, site);
    }
    if (client == NO_COLUMN) {
        column_doubt(search, table, READER_CLIENT_COLUMN, likely_end(table, false, site));
    }
    if (pairs->cost_column == NO_COLUMN) {
        column_doubt(search, table, READER_COST_COLUMN, NO_COLUMN);
    }
    if (search->doubts[0] != '\0' && pairs->fixed_column == NO_COLUMN &&
        needs_own_fixed_costs(read)) {
        column_doubt(search, table, READER_FIXED_COST_COLUMN, NO_COLUMN);
    }
    return column_settle(search, table);
}

/* ---- The lines ---- */

static dc_status read_name(csv_table *rows, int32_t column, name_list *names, int32_t *place)
{
    csv_cell cell = csv_at(rows, column);
    return cell.length > 0 ? names_add(names, cell, place)
                           : CSV_FAIL(rows, column, "expected a name");
}

static dc_status add_pair(pair_reading *pairs, int32_t client, int32_t site, double cost)
{
    place_reading *read = pairs->read;
    csv_table *rows = &pairs->table->rows;
    int32_t *slot = pair_slot(&pairs->index, client, site);
    if (*slot == 0) {
        read->listed.clients[read->listed.count] = client;
        read->listed.sites[read->listed.count] = site;
        read->listed.distances[read->listed.count] = cost;
        pairs->row_of[read->listed.count] = rows->row;
        *slot = (int32_t)++read->listed.count;
        return DC_OK;
    }
    double earlier = read->listed.distances[*slot - 1];
    if (earlier != cost && !(isnan(earlier) && isnan(cost))) {
        return CSV_FAIL(rows, pairs->cost_column,
                        "%s gives %s for the same pair, \"%.80s\" and \"%.80s\"",
                        source_place(rows->input, pairs->row_of[*slot - 1]).text,
                        isnan(earlier) ? "no number" : number_text(earlier),
                        names_at(&read->sites.names, site), names_at(&read->clients.names, client));
    }
    return DC_OK;
}

static dc_status read_pair(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    csv_table *rows = &pairs->table->rows;
    int32_t site = 0;
    int32_t client = 0;
    double cost = 0;
    TRY(read_name(rows, pairs->site_column, &read->sites.names, &site));
    TRY(read_name(rows, pairs->client_column, &read->clients.names, &client));
    TRY(read_distance(rows, pairs->cost_column, &cost));
    if (pairs->weight_column != NO_COLUMN) {
        TRY(read_place_amount(rows, pairs->weight_column, &client_role,
                              &read->clients.amounts[client]));
    }
    if (pairs->fixed_column != NO_COLUMN) {
        TRY(read_place_amount(rows, pairs->fixed_column, &site_role, &read->sites.amounts[site]));
    }
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        if (pairs->limit_columns[limit] != NO_COLUMN) {
            TRY(read_limit(read, rows, pairs->limit_columns[limit], limit,
                           &read->sites.limits[limit][site]));
        }
    }
    return add_pair(pairs, client, site, cost);
}

static dc_status make_room(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    arena *memory = &read->input->memory;
    int32_t most = pairs->table->rows.row_count;
    for (pairs->index.slot_count = 1; pairs->index.slot_count < 2 * (size_t)most;) {
        pairs->index.slot_count *= 2;
    }
    pairs->index.slots = ARENA_NEW(memory, int32_t, pairs->index.slot_count);
    pairs->row_of = ARENA_NEW(memory, const char *, most);
    read->listed.clients = ARENA_NEW(memory, int32_t, most);
    read->listed.sites = ARENA_NEW(memory, int32_t, most);
    read->listed.distances = ARENA_NEW(memory, double, most);
    read->clients.amounts = pairs->weight_column != NO_COLUMN ? unread_numbers(memory, most) : NULL;
    read->sites.amounts = pairs->fixed_column != NO_COLUMN ? unread_numbers(memory, most) : NULL;
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        read->sites.limits[limit] =
            pairs->limit_columns[limit] != NO_COLUMN ? unread_numbers(memory, most) : NULL;
    }
    return arena_check(memory);
}

/* A column such as "trips" may count pairs. It holds weights only if each client has one value. */
static dc_status guess_weights(pair_reading *pairs)
{
    place_reading *read = pairs->read;
    column_search *search = &read->search;
    csv_table *rows = &pairs->table->rows;
    bool tied = false;
    int32_t column = column_likeliest(search, pairs->table, READER_WEIGHT_COLUMN, &tied);
    if (column == NO_COLUMN ||
        !column_may_guess(search, READER_WEIGHT_COLUMN, pairs->weight_column) ||
        (tied && (!weights_matter(read) || has_own_table(read, &client_role)))) {
        return DC_OK;
    }
    double *weights = unread_numbers(&read->input->memory, read->clients.count);
    TRY(arena_check(&read->input->memory));
    for (rows->next = pairs->table->body; csv_next(rows);) {
        int32_t client = 0;
        TRY(names_find(&read->clients.names, csv_at(rows, pairs->client_column), &client));
        if (read_place_amount(rows, column, &client_role, &weights[client]) != DC_OK) {
            return DC_OK;
        }
    }
    read->clients.amounts = weights;
    read->clients.amounts_guessed = true;
    TRY(column_guess(search, pairs->table, READER_WEIGHT_COLUMN, &pairs->weight_column));
    return column_settle(search, pairs->table);
}

static dc_status check_direction(const pair_reading *pairs)
{
    const place_reading *read = pairs->read;
    if (!pairs->by_direction || read->sites.count < MANY_SITES ||
        read->sites.count < 2 * read->clients.count || read->clients.amounts != NULL ||
        has_own_table(read, &site_role) || has_own_table(read, &client_role)) {
        return DC_OK;
    }
    return FAIL(DC_ERROR_FORMAT,
                "%.400s: %s has %d places and %s has %d, so either may hold the sites; set the "
                "option site_column (likely %s)",
                read->input->name, column_text(pairs->table, pairs->client_column),
                read->clients.count, column_text(pairs->table, pairs->site_column),
                read->sites.count, column_text(pairs->table, pairs->client_column));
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
    pair_reading pairs = {.read = read, .table = table, .index.listed = &read->listed};
    TRY(find_columns(&pairs));
    TRY(make_room(&pairs));
    for (table->rows.next = table->body; csv_next(&table->rows);) {
        TRY(headed_check_row(table));
        TRY(read_pair(&pairs));
    }
    read->sites.count = read->sites.names.count;
    read->clients.count = read->clients.names.count;
    if (read->clients.count == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: no row follows the header", read->input->name);
    }
    int64_t gap = find_unexplained_gap(read);
    if (gap >= 0) {
        csv_seek(&table->rows, pairs.row_of[gap]);
        return refuse_gap(&table->rows, pairs.cost_column);
    }
    TRY(guess_weights(&pairs));
    TRY(check_direction(&pairs));
    TRY(complete_pairs(read, &pairs.index));
    arena_release(&read->input->memory, pairs.index.slots);
    arena_release(&read->input->memory, (void *)pairs.row_of);
    TRY(note_alike(&read->search, &site_role, &read->sites.names));
    TRY(note_alike(&read->search, &client_role, &read->clients.names));
    return finish_table(read, table, true);
}
