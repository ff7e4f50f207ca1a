/* The sites' capacities and least loads. While capacities are off, a table's capacities are only
   reported, so nothing about them is an error, and least loads are not sought. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>

const int32_t limit_kinds[LIMIT_COUNT] = {READER_CAPACITY_COLUMN, READER_LEAST_LOAD_COLUMN};

static const char *const limit_nouns[LIMIT_COUNT] = {"capacity", "least load"};
static const int32_t limit_constants[LIMIT_COUNT] = {READER_CAPACITY, READER_LEAST_LOAD};

bool limit_is_replaced(const place_reading *read, int32_t limit)
{
    return !isnan(read->search.options[limit_constants[limit]].number) &&
           !column_is_named(&read->search, limit_kinds[limit]);
}

dc_status note_ignored_capacities(source *input, const char *where)
{
    return source_note(input,
                       "The capacities in %s are ignored; to respect them, set the option sourcing "
                       "to single or split.",
                       where);
}

static dc_status find_ignored_capacities(column_search *search, headed_table *table,
                                         int32_t *column)
{
    *column = column_likeliest(search, table, READER_CAPACITY_COLUMN, NULL);
    if (*column == NO_COLUMN) {
        return DC_OK;
    }
    table->taken[*column] = true;
    char where[sizeof(column_title) + sizeof "the column "];
    (void)snprintf(where, sizeof where, "the column %s", column_text(table, *column));
    return note_ignored_capacities(table->rows.input, where);
}

dc_status find_limit_columns(place_reading *read, headed_table *table, int32_t columns[LIMIT_COUNT])
{
    column_search *search = &read->search;
    columns[LEAST_LOADS] = NO_COLUMN;
    if (!has_capacities(read)) {
        return find_ignored_capacities(search, table, &columns[CAPACITIES]);
    }
    for (int32_t limit = LIMIT_COUNT - 1; limit >= 0; limit--) {
        columns[limit] = limit_is_replaced(read, limit)
                             ? NO_COLUMN
                             : column_find(search, table, limit_kinds[limit]);
    }
    return limit_is_replaced(read, CAPACITIES)
               ? DC_OK
               : column_guess(search, table, READER_CAPACITY_COLUMN, &columns[CAPACITIES]);
}

dc_status read_limit(const place_reading *read, csv_table *rows, int32_t column, int32_t limit,
                     double *slot)
{
    double amount = NAN;
    if (!has_capacities(read)) {
        bool is_number = csv_kind(csv_at(rows, column)) == CELL_NUMBER &&
                         csv_number(rows, column, &amount) == DC_OK;
        *slot = is_number ? fmin(*slot, amount) : *slot;
        return DC_OK;
    }
    if (csv_is_missing(csv_at(rows, column))) {
        return DC_OK;
    }
    TRY(csv_number(rows, column, &amount));
    if (amount < 0 || (limit == LEAST_LOADS && isinf(amount))) {
        return CSV_FAIL(rows, column, "expected a %s of 0 or more%s", limit_nouns[limit],
                        limit == CAPACITIES ? ", or inf for no limit" : "");
    }
    if (!isnan(*slot) && *slot != amount) {
        return CSV_FAIL(rows, column,
                        "an earlier line gives this site the %s %s; if the column means something "
                        "else, set the option %s to another",
                        limit_nouns[limit], number_text(*slot),
                        reader_options.rows[limit_kinds[limit]].name);
    }
    *slot = amount;
    return DC_OK;
}

dc_status merge_limit(const place_reading *read, const char *site, int32_t limit, double given,
                      double *slot)
{
    if (has_capacities(read) && !isnan(given) && !isnan(*slot) && given != *slot) {
        return FAIL(
            DC_ERROR_FORMAT, "%.400s: the %s of the site \"%.80s\" is given as %s and as %s",
            read->input->name, limit_nouns[limit], site, number_text(*slot), number_text(given));
    }
    *slot = fmin(*slot, given);
    return DC_OK;
}

dc_status take_limits(place_reading *read, const place_list *listed, int32_t row, int32_t site)
{
    place_list *sites = &read->sites;
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        if (listed->limits[limit] == NULL) {
            continue;
        }
        if (sites->limits[limit] == NULL) {
            sites->limits[limit] = unread_numbers(&read->input->memory, sites->count);
            TRY(arena_check(&read->input->memory));
        }
        TRY(merge_limit(read, names_at(&sites->names, site), limit, listed->limits[limit][row],
                        &sites->limits[limit][site]));
    }
    return DC_OK;
}

/* An empty capacity may mean none or no limit, so only the option can settle it. */
static dc_status fill_gaps(place_reading *read, int32_t limit)
{
    place_list *sites = &read->sites;
    double constant = read->search.options[limit_constants[limit]].number;
    double filler = !has_capacities(read)  ? INFINITY
                    : limit == LEAST_LOADS ? fmax(constant, 0)
                                           : constant;
    int32_t count = 0;
    int32_t first = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        if (isnan(sites->limits[limit][site])) {
            sites->limits[limit][site] = filler;
            first = count++ == 0 ? site : first;
        }
    }
    if (!has_capacities(read) || (count == 0 && isnan(constant))) {
        return DC_OK;
    }
    if (count == 0) {
        return source_note(read->input, "Each site has its own %s, so the option %s plays no part.",
                           limit_nouns[limit], reader_options.rows[limit_constants[limit]].name);
    }
    const char *name =
        sites->names.count > 0 ? names_at(&sites->names, first) : number_text(first + 1);
    if (isnan(filler)) {
        return FAIL(
            DC_ERROR_FORMAT,
            "%.400s: no capacity is given for %d site%s, the first \"%.80s\"; write a number, "
            "or inf for no limit, or set the option capacity_column, and the option "
            "capacity for the sites that have none",
            read->input->name, count, count > 1 ? "s" : "", name);
    }
    return source_note(read->input,
                       "No %s is given for %d site%s, so it is %s; the first is \"%s\".",
                       limit_nouns[limit], count, count > 1 ? "s" : "", number_text(filler), name);
}

dc_status settle_limits(place_reading *read)
{
    const option_value *options = read->search.options;
    double **limits = read->sites.limits;
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        TRY(limits[limit] != NULL ? fill_gaps(read, limit) : DC_OK);
    }
    if (!has_capacities(read) || limits[CAPACITIES] != NULL ||
        !isnan(options[READER_CAPACITY].number)) {
        return DC_OK;
    }
    return FAIL(DC_ERROR_ARGUMENT,
                "the option sourcing needs capacities: set the option capacity (inf for no limit), "
                "the option capacity_column or the option sites; the columns are %s",
                read->search.headings);
}
