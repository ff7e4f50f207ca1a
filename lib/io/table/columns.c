/* Matches columns to kinds, and words what was guessed, what is in doubt and what is left over. */
#include "io/table/columns.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void append_item(char *list, size_t size, const char *item)
{
    /* A cut could fall inside a character. */
    if (strlen(list) + strlen(item) + sizeof ", " < size) {
        list_append(list, size, item);
    }
}

dc_status column_open_table(column_search *search, source *input, const option_value *options,
                            headed_table *table)
{
    TRY(headed_open(input, options, table));
    for (int32_t column = 0; column < table->width; column++) {
        headed_list(table, column, search->headings, sizeof search->headings);
    }
    return DC_OK;
}

/* ---- By option or usual name ---- */

bool column_is_open(const column_search *search, int32_t kind)
{
    return kind >= READER_OPTION_COUNT || strcmp(search->options[kind].text, "auto") == 0;
}

bool column_is_named(const column_search *search, int32_t kind)
{
    return !column_is_open(search, kind) && strcmp(search->options[kind].text, "none") != 0;
}

/* How well a column fits: 0 not at all, and otherwise the higher the better. */
static size_t column_fit(const column_search *search, const headed_table *table, int32_t kind,
                         int32_t column)
{
    enum {
        BY_NUMBER = 1,
        IN_ANY_CASE,
        EXACTLY
    };

    csv_cell heading = table->headings[column];
    if (table->taken[column]) {
        return 0;
    }
    if (!column_is_named(search, kind)) {
        return column_is_open(search, kind) ? heading_usual_rank(heading, kind) : 0;
    }
    const char *wanted = search->options[kind].text;
    if (table->has_header && csv_is(heading, wanted)) {
        return memcmp(heading.text, wanted, heading.length) == 0 ? EXACTLY : IN_ANY_CASE;
    }
    double number = 0;
    bool is_number = number_parse(wanted, strlen(wanted), &number);
    return is_number && number == table->rows.margin + column + 1 ? BY_NUMBER : 0;
}

bool column_exists(const column_search *search, const headed_table *table, int32_t kind)
{
    for (int32_t column = 0; column < table->width; column++) {
        if (column_fit(search, table, kind, column) > 0) {
            return true;
        }
    }
    return false;
}

/* A column that an option names is not for another kind to take unasked. */
static bool is_reserved(const column_search *search, const headed_table *table, int32_t kind,
                        int32_t column)
{
    for (int32_t other = READER_SITE_COLUMN; other <= READER_LONGITUDE_COLUMN; other++) {
        if (!column_is_named(search, kind) && column_is_named(search, other) &&
            !search->found[other] && column_fit(search, table, other, column) > 0) {
            return true;
        }
    }
    return false;
}

void column_take(column_search *search, headed_table *table, int32_t kind, int32_t column)
{
    if (!search->found[kind] && table->has_header) {
        char item[sizeof(column_title) + 32];
        const char *axis = kind == READER_X_COLUMN ? "x" : kind == READER_Y_COLUMN ? "y" : NULL;
        (void)snprintf(item, sizeof item, "%s %s", axis != NULL ? axis : kind_meaning(kind),
                       column_text(table, column));
        append_item(search->used, sizeof search->used, item);
    }
    table->taken[column] = true;
    search->found[kind] = true;
}

static void add_doubt(column_search *search, int32_t kind, const char *lead, const char *columns)
{
    char item[MESSAGE_SIZE / 4];
    if (!search->doubted[kind]) {
        (void)snprintf(item, sizeof item, "the option %s for the %s%s%s%s",
                       reader_options.rows[kind].name, kind_meaning(kind),
                       columns[0] != '\0' ? lead : "", columns, columns[0] != '\0' ? ")" : "");
        append_item(search->doubts, sizeof search->doubts, item);
    }
    search->doubted[kind] = true;
}

int32_t column_find(column_search *search, headed_table *table, int32_t kind)
{
    char best_columns[MESSAGE_SIZE / 8] = "";
    size_t best = 0;
    bool tied = false;
    int32_t column = NO_COLUMN;
    for (int32_t tried = 0; tried < table->width; tried++) {
        size_t found = column_fit(search, table, kind, tried);
        if (found > 0 && found >= best && !is_reserved(search, table, kind, tried)) {
            tied = found == best;
            best_columns[tied ? strlen(best_columns) : 0] = '\0';
            headed_list(table, tried, best_columns, sizeof best_columns);
            best = found;
            column = tried;
        }
    }
    if (tied) {
        add_doubt(search, kind, " (one of ", best_columns);
        return NO_COLUMN;
    }
    if (column != NO_COLUMN) {
        column_take(search, table, kind, column);
    }
    return column;
}

/* ---- By words and values ---- */

static bool values_suit(const headed_table *table, int32_t kind, int32_t column)
{
    const column_values *values = &table->values[column];
    double largest = fmax(-values->least, values->most);
    switch (kind) {
    case READER_SITE_COLUMN:
    case READER_CLIENT_COLUMN:
    case READER_NAME_COLUMN:
    case COLUMN_ORIGIN:
    case COLUMN_DESTINATION:
    case COLUMN_INDEX:
        return holds_keys(table, column) ||
               (values->numbers > 0 && heading_rank(table->headings[column], READER_NAME_COLUMN));
    case READER_WEIGHT_COLUMN:
    case READER_CAPACITY_COLUMN:
        return holds_numbers(table, column) && values->negatives == 0 && values->most > 0;
    case READER_LATITUDE_COLUMN:
        return holds_numbers(table, column) && largest <= 90;
    case READER_LONGITUDE_COLUMN:
        return holds_numbers(table, column) && largest <= 360;
    default:
        return holds_numbers(table, column);
    }
}

int32_t column_rank(const column_search *search, const headed_table *table, int32_t kind,
                    int32_t column)
{
    if (table->taken[column] || !values_suit(table, kind, column)) {
        return 0;
    }
    csv_cell heading = table->headings[column];
    /* Numbers under "Site 1" or "To Leeds" are distances, and no names. */
    bool is_end = kind == READER_SITE_COLUMN || kind == READER_CLIENT_COLUMN ||
                  kind == COLUMN_ORIGIN || kind == COLUMN_DESTINATION;
    if (is_end && holds_numbers(table, column) && !heading_is_plain(heading, kind) &&
        !heading_has(heading, " id oid fid code")) {
        return 0;
    }
    int32_t rank = heading_rank(heading, kind);
    return rank > 0 && !is_reserved(search, table, kind, column) ? rank : 0;
}

int32_t column_likeliest(const column_search *search, const headed_table *table, int32_t kind,
                         bool *tied)
{
    int32_t best = 0;
    int32_t count = 0;
    int32_t column = NO_COLUMN;
    for (int32_t tried = 0; tried < table->width; tried++) {
        int32_t rank = column_rank(search, table, kind, tried);
        count += rank > 0 && rank == best;
        if (rank > best) {
            best = rank;
            count = 1;
            column = tried;
        }
    }
    if (tied != NULL) {
        *tied = count > 1;
    }
    return column;
}

dc_status column_take_guess(column_search *search, headed_table *table, int32_t kind,
                            int32_t column)
{
    bool is_optional = kind == READER_WEIGHT_COLUMN || kind == READER_FIXED_COST_COLUMN;
    column_take(search, table, kind, column);
    return source_note(
        table->rows.input,
        "The column %s was taken for the %s; if that is wrong, set the option %s to another%s.",
        column_text(table, column), kind_meaning(kind), reader_options.rows[kind].name,
        is_optional ? ", or to none" : "");
}

bool column_may_guess(const column_search *search, int32_t kind, int32_t column)
{
    return column == NO_COLUMN && column_is_open(search, kind) && !search->doubted[kind];
}

dc_status column_guess(column_search *search, headed_table *table, int32_t kind, int32_t *column)
{
    bool tied = false;
    int32_t best = column_likeliest(search, table, kind, &tied);
    if (!column_may_guess(search, kind, *column) || best == NO_COLUMN) {
        return DC_OK;
    }
    if (!tied) {
        *column = best;
        return column_take_guess(search, table, kind, best);
    }
    char likely[MESSAGE_SIZE / 8] = "";
    for (int32_t tried = best; tried < table->width; tried++) {
        if (column_rank(search, table, kind, tried) == column_rank(search, table, kind, best)) {
            headed_list(table, tried, likely, sizeof likely);
        }
    }
    add_doubt(search, kind, " (one of ", likely);
    return DC_OK;
}

/* Numbers under a heading such as "fid" or "DestinationRank" measure nothing. */
static bool is_possible(const headed_table *table, int32_t kind, int32_t column)
{
    csv_cell heading = table->headings[column];
    bool measures = kind >= READER_COST_COLUMN && kind != READER_NAME_COLUMN;
    bool only_counts =
        table->has_header &&
        (heading.length == 0 || heading_has(heading, " rank zip* postcode postal plz phone year") ||
         heading_rank(heading, COLUMN_INDEX) > 0 || heading_rank(heading, READER_NAME_COLUMN) > 0);
    bool is_length =
        kind == READER_WEIGHT_COLUMN && (heading_rank(heading, READER_COST_COLUMN) > 0 ||
                                         heading_has(heading, " x y lat lon lng latit* longit*"));
    return !table->taken[column] && values_suit(table, kind, column) &&
           !(measures && only_counts) && !is_length;
}

dc_status column_guess_last(column_search *search, headed_table *table, int32_t kind,
                            int32_t *column)
{
    int32_t count = 0;
    int32_t last = NO_COLUMN;
    for (int32_t tried = 0; tried < table->width; tried++) {
        if (is_possible(table, kind, tried) && !is_reserved(search, table, kind, tried)) {
            count++;
            last = tried;
        }
    }
    if (!column_may_guess(search, kind, *column) || count != 1 ||
        (kind != READER_WEIGHT_COLUMN &&
         heading_rank(table->headings[last], READER_WEIGHT_COLUMN) > 0)) {
        return DC_OK;
    }
    *column = last;
    return column_take_guess(search, table, kind, last);
}

/* ---- Doubts and leftovers ---- */

void column_list_possible(const headed_table *table, int32_t kind, char *list, size_t size)
{
    for (int32_t column = 0; column < table->width; column++) {
        if (is_possible(table, kind, column)) {
            headed_list(table, column, list, size);
        }
    }
}

void column_doubt(column_search *search, const headed_table *table, int32_t kind, int32_t likely)
{
    char list[MESSAGE_SIZE / 8] = "";
    if (column_is_named(search, kind)) {
        (void)snprintf(list, sizeof list, "\"%.80s\"", search->options[kind].text);
        add_doubt(search, kind, " (there is no column ", list);
    } else if (likely != NO_COLUMN) {
        add_doubt(search, kind, " (likely ", column_text(table, likely));
    } else {
        column_list_possible(table, kind, list, sizeof list);
        add_doubt(search, kind, " (perhaps ", list);
    }
}

dc_status column_settle(const column_search *search, const headed_table *table)
{
    if (search->doubts[0] == '\0') {
        return DC_OK;
    }
    char list[MESSAGE_SIZE / 4] = "";
    for (int32_t column = 0; column < table->width; column++) {
        headed_list(table, column, list, sizeof list);
    }
    return FAIL(DC_ERROR_FORMAT,
                "%.200s: set %s. The columns are %s; if that is not the header, or the table is of "
                "another kind, see the option skip_lines or the option shape",
                table->rows.input->name, search->doubts, list);
}

dc_status column_note_unused(const headed_table *table)
{
    source *input = table->rows.input;
    char *list = NULL;
    size_t capacity = 0;
    size_t length = 0;
    int32_t count = 0;
    for (int32_t column = 0; column < table->width; column++) {
        const column_values *values = &table->values[column];
        if (!table->taken[column] &&
            (table->headings[column].length > 0 || values->numbers + values->texts > 0)) {
            TRY(ARENA_RESERVE(&input->memory, list, capacity, length + 2 * sizeof(column_title)));
            length += (size_t)snprintf(list + length, capacity - length, "%s%s",
                                       count++ > 0 ? ", " : "", column_text(table, column));
        }
    }
    return count == 0 ? DC_OK
                      : source_note(input, "The column%s %s %s not used.", count > 1 ? "s" : "",
                                    list, count > 1 ? "were" : "was");
}

void column_note_alike(column_search *search, const char *noun, const char *one, const char *other)
{
    char item[MESSAGE_SIZE / 4];
    (void)snprintf(item, sizeof item, "but \"%.*s\" and \"%.*s\" count as two %ss",
                   csv_quoted_length(csv_cell_of(one)), one, csv_quoted_length(csv_cell_of(other)),
                   other, noun);
    append_item(search->used, sizeof search->used, item);
}

dc_status column_check_named(const column_search *search)
{
    for (int32_t kind = READER_SITE_COLUMN; kind <= READER_LONGITUDE_COLUMN; kind++) {
        if (column_is_named(search, kind) && !search->found[kind]) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the option %s is \"%.80s\", but no table has such a column of %s; the "
                        "columns are %s",
                        reader_options.rows[kind].name, search->options[kind].text,
                        kind_meaning(kind), search->headings);
        }
    }
    return DC_OK;
}
