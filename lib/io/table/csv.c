/* Splits a table into rows and cells (RFC 4180, with any of the usual separators), and reads
   its numbers. */
#include "io/table/csv.h"

#include "core/sets.h"
#include "core/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    SAMPLED_ROWS = 200 /* so many rows decide the separator */
};

/* In the order of the option's choices, which is also that of preference: commas and spaces are
   the most likely to occur inside cells. */
static const char separators[] = "\t;|, ";

enum {
    SEPARATOR_COUNT = sizeof separators - 1
};

static const char *next_line(const source *input, const char *place)
{
    place = source_line_end(input, place);
    return place < source_end(input) ? place + 1 : place;
}

static bool is_padding(char letter)
{
    return (unsigned char)letter <= ' ' && letter != '\n';
}

/* The quote that ends a cell whose content starts here, or null. */
static const char *closing_quote(const char *place, const char *end)
{
    while ((place = memchr(place, '"', (size_t)(end - place))) != NULL && place + 1 < end &&
           place[1] == '"') {
        place += 2;
    }
    return place;
}

static csv_cell trimmed(const char *from, const char *to, bool quoted)
{
    static const char hard_space[] = "\xC2\xA0";
    while (from < to && (is_padding(*from) || (to - from > 1 && !memcmp(from, hard_space, 2)))) {
        from += is_padding(*from) ? 1 : 2;
    }
    while (from < to && (is_padding(to[-1]) || (to - from > 1 && !memcmp(to - 2, hard_space, 2)))) {
        to -= is_padding(to[-1]) ? 1 : 2;
    }
    return (csv_cell){from, (size_t)(to - from), quoted};
}

static const char *skip_padding(const char *place, const char *end, char kept)
{
    while (place < end && *place != kept && is_padding(*place)) {
        place++;
    }
    return place;
}

/* Returns the separator or line end after the cell, or null if its quote never closes. */
static const char *scan_cell(const char *place, const char *end, char separator, csv_cell *cell)
{
    place = skip_padding(place, end, separator == '\t' ? '\t' : '\0');
    const char *stop = place;
    if (place < end && *place == '"') {
        const char *quote = closing_quote(place + 1, end);
        if (quote == NULL) {
            return NULL;
        }
        stop = skip_padding(quote + 1, end, separator);
        if (stop == end || *stop == separator || *stop == '\n') {
            *cell = trimmed(place + 1, quote, true);
            return stop;
        }
        stop = place; /* text follows, as in "Old" Mill, so the quotes are part of it */
    }
    while (stop < end && *stop != separator && *stop != '\n') {
        stop++;
    }
    *cell = trimmed(place, stop, false);
    return stop;
}

/* Reads one row, blank or not, and keeps its cells if there is room for them yet. Returns false at
   a quote that never closes. */
static bool scan_row(csv_table *table)
{
    const char *end = source_end(table->input);
    const char *place = table->next;
    table->row = place;
    table->count = 0;
    table->written = 0;
    int32_t margin = table->margin;
    for (bool more = true; more && table->written <= MAX_ELEMENTS;) {
        csv_cell cell;
        place = scan_cell(place, end, table->separator, &cell);
        if (place == NULL) {
            return false;
        }
        more = place < end && *place != '\n';
        place += place < end;
        if (margin > 0) {
            margin--;
            continue;
        }
        if (table->cells != NULL) {
            table->cells[table->written] = cell;
        }
        table->written++;
        table->count = cell.length > 0 ? table->written : table->count;
    }
    table->next = place;
    return true;
}

bool csv_next(csv_table *table)
{
    while (table->next < source_end(table->input) && scan_row(table)) {
        if (table->count > 0) {
            return true;
        }
    }
    return false;
}

/* Whether the separator splits each of the first rows into as many cells as the very first. */
static bool splits_evenly(csv_table trial, char separator)
{
    trial.separator = separator;
    int32_t width = csv_seek(&trial, trial.start) ? trial.written : 0;
    for (int32_t rows = 0; width > 1 && rows < SAMPLED_ROWS && csv_next(&trial); rows++) {
        width = trial.written == width ? width : 0;
    }
    return width > 1;
}

/* A separator that the first row lacks may lie within cells, as in SRID=4326;POINT (8 50). The
   first row is then a header with another separator, unless it reads like a title. */
static char heed_first_row(csv_table trial)
{
    if (!csv_seek(&trial, trial.start) || trial.written > 1) {
        return trial.separator;
    }
    const char *end = trial.next;
    bool has_space = false;
    for (const char *place = trial.row; place + 1 < end; place++) {
        has_space |= place[0] == ',' && place[1] == ' ';
    }
    bool has_number = false;
    if (has_space && csv_next(&trial)) {
        const char *last = source_line_end(trial.input, trial.row);
        const char *first = last;
        while (first > trial.row && first[-1] != trial.separator) {
            first--;
        }
        has_number = csv_kind(trimmed(first, last, false)) == CELL_NUMBER;
    }
    for (int32_t choice = 0; !has_number && separators[choice] != ' '; choice++) {
        if (splits_evenly(trial, separators[choice])) {
            return separators[choice];
        }
    }
    return trial.separator;
}

/* Tries each separator on the first rows. The preferred one that splits most rows wins. */
static char detect_separator(csv_table trial)
{
    char best = ',';
    int32_t best_split = 0;
    for (int32_t choice = 0; choice < SEPARATOR_COUNT; choice++) {
        trial.separator = separators[choice];
        trial.next = trial.start;
        int32_t rows = 0;
        int32_t split = 0;
        for (; rows < SAMPLED_ROWS && csv_next(&trial); rows++) {
            split += trial.count > 1 || (trial.written > 1 && !is_padding(trial.separator));
        }
        /* Spaces in a title or a name are too common to count for much. */
        if (2 * split > rows && (trial.separator != ' ' || best_split == 0)) {
            return trial.separator == ' ' ? ' ' : heed_first_row(trial);
        }
        if (split > best_split && trial.separator != ' ') {
            best = trial.separator;
            best_split = split;
        }
    }
    return best;
}

/* Passes over the lines that the user or a `sep=` line disowns, and settles the separator. */
static void read_preamble(csv_table *table, const option_value *options)
{
    const char *end = source_end(table->input);
    const char *place = table->input->text;
    for (int32_t line = 0; line < (int32_t)options[READER_SKIP_LINES].number && place < end;
         line++) {
        place = next_line(table->input, place);
    }
    const size_t length = strlen("sep=");
    const char *word = place < end && *place == '"' ? place + 1 : place;
    if ((size_t)(source_line_end(table->input, word) - word) > length &&
        csv_is((csv_cell){.text = word, .length = length}, "sep=")) {
        table->separator = word[length];
        place = next_line(table->input, place);
    }
    table->start = place;
    int32_t choice = (int32_t)options[READER_SEPARATOR].number;
    if (table->input->origin != FROM_TEXT) {
        table->separator = ',';
    } else if (choice > 0) {
        table->separator = separators[choice - 1];
    } else if (table->separator == '\0') {
        table->separator = detect_separator(*table);
    }
}

/* Counts the rows and makes room for the longest. Gives the width of the last row. */
static dc_status measure_rows(csv_table *table, int32_t *last_width)
{
    int32_t longest = 0;
    for (table->next = table->start; table->next < source_end(table->input);) {
        if (!scan_row(table)) {
            return CSV_FAIL(table, WHOLE_ROW, "the quote that opens cell %d never closes",
                            table->written + 1);
        }
        if (table->written > MAX_ELEMENTS || table->row_count == MAX_ELEMENTS) {
            return CSV_FAIL(table, WHOLE_ROW, "over %d rows or columns", MAX_ELEMENTS);
        }
        longest = table->written > longest ? table->written : longest;
        table->row_count += table->count > 0;
        *last_width = table->count > 0 ? table->count : *last_width;
    }
    if (table->row_count == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the table has no rows", table->input->name);
    }
    table->cells = ARENA_NEW(&table->input->memory, csv_cell, longest);
    return arena_check(&table->input->memory);
}

/* A title is a comment or a lone piece of text above a wider table. Text that a separator happens
   to split is one too, if it is too narrow for a header and a header follows. */
static bool is_title(csv_table *table, int32_t width)
{
    csv_cell first = table->cells[0];
    if (csv_kind(first) != CELL_NAME) {
        return false;
    }
    bool is_comment = first.length > 1 && !first.quoted && memcmp(first.text, "# ", 2) == 0;
    if (is_comment || (table->count == 1 && width > 1)) {
        return true;
    }
    return table->count < width - 1 && csv_next(table) &&
           csv_kind(table->cells[table->count - 1]) == CELL_NAME;
}

static void skip_title(csv_table *table, int32_t width)
{
    for (csv_seek(table, table->start); table->row_count > 1; table->row_count--) {
        const char *after = table->next;
        if (!is_title(table, width)) {
            break;
        }
        table->start = after;
        csv_seek(table, after);
    }
}

static void find_margin(csv_table *table)
{
    int32_t margin = INT32_MAX;
    table->margin = 0;
    for (table->next = table->start; margin > 0 && csv_next(table);) {
        int32_t empty = 0;
        while (table->cells[empty].length == 0) {
            empty++;
        }
        margin = empty < margin ? empty : margin;
    }
    table->margin = margin;
    table->next = table->start;
}

dc_status csv_open(source *input, const option_value *options, csv_table *table)
{
    *table = (csv_table){.input = input, .mark = (decimal_mark)options[READER_DECIMAL].number};
    table->mark_is_given = table->mark != MARK_UNKNOWN;
    read_preamble(table, options);
    int32_t width = 0;
    TRY(measure_rows(table, &width));
    find_margin(table);
    skip_title(table, width - table->margin);
    find_margin(table); /* a title may lie further left than its table */
    return DC_OK;
}

void csv_set_fault(const csv_table *table, int32_t column, const char *format, ...)
{
    char fault[MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    set_message("%.400s, %s", table->input->name, source_place(table->input, table->row).text);
    if (column != WHOLE_ROW) {
        csv_cell cell = csv_at(table, column);
        int length = csv_quoted_length(cell);
        set_message("%s, column %s (\"%.*s%s\")", dc_last_error(),
                    source_column(table->input->origin, table->margin + column + 1).text, length,
                    cell.text, (size_t)length < cell.length ? "..." : "");
    }
    set_message("%s: %s", dc_last_error(), fault);
}

dc_status csv_refuse_total(const csv_table *table, int32_t column)
{
    csv_cell name = table->cells[column];
    if (csv_is(name, "total") || csv_is(name, "grand total") || csv_is(name, "sum")) {
        return CSV_FAIL(table, column, "this seems to hold sums; delete it, or else rename it");
    }
    return DC_OK;
}

/* ---- Numbers. A cell is tried with each decimal mark. Only if both readings work, and differ, is
   the rest of the table asked. ---- */

/* A workbook or GeoJSON holds most numbers as such, and no decimal mark bears on those. */
static bool is_stored_number(const csv_table *table, csv_cell cell)
{
    return table->input->origin != FROM_TEXT && !cell.quoted;
}

/* The mark of the numbers that can be read in one way only. */
static decimal_mark infer_mark(csv_table *table)
{
    const char *latest = table->row;
    bool points = false;
    bool commas = false;
    for (table->next = table->start; csv_next(table);) {
        for (int32_t column = 0; column < table->count; column++) {
            double value = 0;
            bool with_point = csv_parse_number(table->cells[column], MARK_POINT, &value);
            bool with_comma = csv_parse_number(table->cells[column], MARK_COMMA, &value);
            if (with_point != with_comma && !is_stored_number(table, table->cells[column]) &&
                csv_kind(table->cells[column]) == CELL_NUMBER) {
                points |= with_point;
                commas |= with_comma;
            }
        }
    }
    csv_seek(table, latest);
    if (points == commas) {
        return MARK_UNCLEAR;
    }
    return points ? MARK_POINT : MARK_COMMA;
}

/* Whether no cell can hold a comma, in a table that is not in the style of decimal commas. */
static bool is_plain(const csv_table *table)
{
    int telltale = table->separator == ',' ? '"' : ',';
    return table->separator != ';' &&
           memchr(table->input->text, telltale, table->input->size) == NULL;
}

static dc_status read_either_way(csv_table *table, int32_t column, double *value)
{
    csv_cell cell = csv_at(table, column);
    double other = 0;
    bool with_point = csv_parse_number(cell, MARK_POINT, value);
    bool with_comma = csv_parse_number(cell, MARK_COMMA, &other);
    if (!with_point && !with_comma) {
        return CSV_FAIL(table, column, "expected a number");
    }
    if (with_point && with_comma && *value != other) {
        if (table->mark == MARK_UNKNOWN) {
            table->mark = is_plain(table) ? MARK_POINT : infer_mark(table);
        }
        /* Quoted names alone cast no doubt on the points of a table with commas between cells. */
        bool is_usual = table->separator == ',' && memchr(cell.text, '.', cell.length) != NULL;
        if (table->mark == MARK_UNCLEAR && !is_usual) {
            return CSV_FAIL(table, column,
                            "this may be %s or %s; set the option decimal to point or comma",
                            number_text(*value), number_text(other));
        }
        with_point = table->mark != MARK_COMMA;
    }
    *value = with_point ? *value : other;
    return DC_OK;
}

dc_status csv_number(csv_table *table, int32_t column, double *value)
{
    csv_cell cell = csv_at(table, column);
    /* Most cells are plain, and only a point before three digits can group thousands. */
    bool may_group = cell.length > GROUP_DIGITS && cell.text[cell.length - GROUP_DIGITS - 1] == '.';
    bool points_are_decimal = table->mark == MARK_POINT || (!table->mark_is_given && !may_group);
    if ((points_are_decimal || is_stored_number(table, cell)) &&
        number_parse(cell.text, cell.length, value)) {
        return DC_OK;
    }
    if (!table->mark_is_given) {
        return read_either_way(table, column, value);
    }
    if (!csv_parse_number(cell, table->mark, value)) {
        return CSV_FAIL(table, column, "expected a number with a decimal %s",
                        table->mark == MARK_POINT ? "point" : "comma");
    }
    return DC_OK;
}
