/* Reads a worksheet (ECMA-376, part 1, 18.3 and 18.4). The cells are kept until its end, as the
   list of merged ranges follows them. */
#include "io/convert/sheet.h"

#ifdef DC_WITH_XLSX

#include "core/text.h"
#include "io/convert/convert.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 1 << 20, /* Excel's own limits */
    MOST_COLUMNS = 1 << 14
};

/* ---- The text of a cell or of a shared string, which may come in several runs ---- */

typedef struct gathering {
    workbook *book;
    row_text text;
    bool in_value;
    bool in_phonetics; /* a guide to reading Japanese, which is no part of the text */
} gathering;

static void gather_element(gathering *gathered, const char *name, bool starts)
{
    if (strcmp(name, "rPh") == 0) {
        gathered->in_phonetics = starts;
    }
    bool holds_value = strcmp(name, "v") == 0 || strcmp(name, "t") == 0;
    gathered->in_value = starts && holds_value && !gathered->in_phonetics;
}

/* `user` starts with a gathering. */
static dc_status gather_text(void *user, const char *text, size_t length)
{
    gathering *gathered = user;
    return gathered->in_value ? rows_put(&gathered->text, text, length) : DC_OK;
}

/* The ASCII character that the text starts with in the form _x000D_, or -1. */
static int escaped_character(const char *text, size_t length)
{
    static const char digits[] = "0123456789ABCDEF";
    if (length < strlen("_x000D_") || memcmp(text, "_x00", 4) != 0 || text[6] != '_') {
        return -1;
    }
    const char *low = strchr(digits, text[5]); /* XML has no null */
    bool is_ascii = text[4] >= '0' && text[4] <= '7';
    return is_ascii && low != NULL ? 16 * (text[4] - '0') + (int)(low - digits) : -1;
}

static dc_status put_gathered_text(gathering *gathered)
{
    char *text = gathered->text.text;
    size_t length = 0;
    for (size_t i = 0; i < gathered->text.size;) {
        int escaped = escaped_character(text + i, gathered->text.size - i);
        text[length++] = (char)(escaped >= 0 ? escaped : text[i]);
        i += escaped >= 0 ? strlen("_x000D_") : 1;
    }
    return length > 0 ? rows_put_text(&gathered->book->values, text, length) : DC_OK;
}

static value_span span_since(const workbook *book, size_t start)
{
    return (value_span){(uint32_t)start, (uint32_t)(book->values.size - start)};
}

/* ---- Shared strings ---- */

static dc_status start_in_strings(void *user, const char *name, const char **attributes)
{
    (void)attributes;
    gather_element(user, name, true);
    return DC_OK;
}

static dc_status end_in_strings(void *user, const char *name)
{
    gathering *gathered = user;
    workbook *book = gathered->book;
    gather_element(gathered, name, false);
    if (strcmp(name, "si") != 0) {
        return DC_OK;
    }
    size_t start = book->values.size;
    TRY(put_gathered_text(gathered));
    gathered->text.size = 0;
    TRY(ARENA_RESERVE(&book->archive.input->memory, book->strings, book->string_capacity,
                      book->string_count + 1));
    book->strings[book->string_count++] = span_since(book, start);
    return DC_OK;
}

dc_status shared_strings_read(workbook *book, const char *part)
{
    static const xml_handlers handlers = {start_in_strings, gather_text, end_in_strings};
    gathering gathered = {.book = book, .text = {.input = book->archive.input}};
    return zip_archive_parse(&book->archive, part, &handlers, &gathered);
}

/* ---- Cells ---- */

/* Rows and columns count from 1. */
typedef struct sheet_cell {
    int32_t row;
    int16_t column;
    bool is_copy; /* of a merged cell above; it hides any value of its own place */
    value_span value;
} sheet_cell;

typedef struct sheet_reading {
    gathering gathered;
    source *input;
    sheet_cell *cells; /* those with a value */
    size_t count;
    size_t capacity;
    size_t own_count; /* before the copies, and in order, once a merged range has been seen */
    uint64_t merged_rows;
    bool has_hidden;
    sheet_cell first_formula;
    bool has_result; /* some formula has a value other than 0 */

    /* The latest cell. */
    sheet_cell cell;
    char type[sizeof "inlineStr"];
    int32_t style;
    bool has_formula;
} sheet_reading;

static dc_status refuse_cell(const sheet_reading *sheet, sheet_cell cell, const char *fault)
{
    return FAIL(DC_ERROR_FORMAT, "%.400s, row %d, column %s: %s", sheet->input->name, cell.row,
                source_column(FROM_XLSX, cell.column).text, fault);
}

static dc_status refuse_formula(const sheet_reading *sheet, sheet_cell cell)
{
    return refuse_cell(sheet, cell,
                       "the formula has never been calculated; open the workbook in a spreadsheet "
                       "program, recalculate it and save it");
}

static dc_status move_to(const sheet_reading *sheet, int32_t row, int32_t column, sheet_cell *cell)
{
    if (row < 1 || row > MOST_ROWS || column > MOST_COLUMNS) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: after row %d, a cell lies outside the limit of %d rows and %d columns",
                    sheet->input->name, sheet->cell.row, MOST_ROWS, MOST_COLUMNS);
    }
    *cell = (sheet_cell){.row = row, .column = (int16_t)column};
    return DC_OK;
}

/* Reads a reference such as AB12. */
static dc_status read_reference(const sheet_reading *sheet, const char *text, size_t length,
                                sheet_cell *cell)
{
    int32_t column = 0;
    for (; length > 0 && *text >= 'A' && *text <= 'Z' && column <= MOST_COLUMNS; length--) {
        column = 26 * column + (*text++ - 'A' + 1);
    }
    return move_to(sheet, column > 0 ? xml_count(text, length) : -1, column, cell);
}

static dc_status add_cell(sheet_reading *sheet, sheet_cell cell)
{
    TRY(ARENA_RESERVE(&sheet->input->memory, sheet->cells, sheet->capacity, sheet->count + 1));
    sheet->cells[sheet->count++] = cell;
    return DC_OK;
}

static dc_status start_cell(sheet_reading *sheet, const char **attributes)
{
    const char *reference = xml_attribute(attributes, "r");
    const char *style = xml_attribute(attributes, "s");
    const char *type = xml_attribute(attributes, "t");
    size_t length = strnlen(type, sizeof sheet->type - 1);
    memcpy(sheet->type, type, length);
    sheet->type[length] = '\0';
    sheet->style = *style != '\0' ? xml_count(style, strlen(style)) : 0;
    sheet->has_formula = false;
    sheet->gathered.text.size = 0;
    return *reference != '\0'
               ? read_reference(sheet, reference, strlen(reference), &sheet->cell)
               : move_to(sheet, sheet->cell.row, sheet->cell.column + 1, &sheet->cell);
}

static dc_status read_value(sheet_reading *sheet, value_span *value)
{
    workbook *book = sheet->gathered.book;
    const char *text = sheet->gathered.text.text;
    size_t length = sheet->gathered.text.size;
    size_t start = book->values.size;
    double number = 0;
    if (strcmp(sheet->type, "s") == 0) {
        int32_t index = xml_count(text, length);
        if (index < 0 || (size_t)index >= book->string_count) {
            return refuse_cell(sheet, sheet->cell, "the workbook lacks this cell's text");
        }
        *value = book->strings[index];
        return DC_OK;
    }
    bool is_number = sheet->type[0] == '\0' || strcmp(sheet->type, "n") == 0;
    if (strcmp(sheet->type, "b") == 0) {
        const char *truth = *text == '1' || *text == 't' ? "TRUE" : "FALSE";
        TRY(rows_put_text(&book->values, truth, strlen(truth)));
    } else if (is_number && number_parse(text, length, &number)) {
        TRY(number_styles_put(&book->styles, sheet->style, number, &book->values));
    } else {
        TRY(put_gathered_text(&sheet->gathered));
    }
    *value = span_since(book, start);
    return DC_OK;
}

static dc_status end_cell(sheet_reading *sheet)
{
    const row_text *content = &sheet->gathered.text;
    if (sheet->has_formula) {
        if (content->size == 0 && strcmp(sheet->type, "str") != 0) {
            return refuse_formula(sheet, sheet->cell);
        }
        sheet->first_formula = sheet->first_formula.row > 0 ? sheet->first_formula : sheet->cell;
        sheet->has_result |= content->size != 1 || content->text[0] != '0';
    }
    if (content->size == 0 || sheet->cell.column == 0) {
        return DC_OK;
    }
    TRY(read_value(sheet, &sheet->cell.value));
    return sheet->cell.value.length > 0 ? add_cell(sheet, sheet->cell) : DC_OK;
}

static int compare_cells(const void *first, const void *second)
{
    const sheet_cell *one = first;
    const sheet_cell *other = second;
    if (one->row != other->row) {
        return one->row - other->row;
    }
    return one->column != other->column ? one->column - other->column
                                        : other->is_copy - one->is_copy;
}

static void sort_cells(sheet_reading *sheet)
{
    for (size_t i = 1; i < sheet->count; i++) {
        if (compare_cells(&sheet->cells[i - 1], &sheet->cells[i]) > 0) {
            qsort(sheet->cells, sheet->count, sizeof *sheet->cells, compare_cells);
            return;
        }
    }
}

/* The first of the sheet's own cells at or after a place, or null. */
static const sheet_cell *cell_from(const sheet_reading *sheet, sheet_cell place)
{
    size_t low = 0;
    for (size_t high = sheet->own_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_cells(&sheet->cells[middle], &place) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < sheet->own_count ? &sheet->cells[low] : NULL;
}

/* A merged value belongs to each row of its range that has other values, as a site's name does to
   its pairs. It is not copied across, so a title stays a lone cell. */
static dc_status merge_range(sheet_reading *sheet, const char *range)
{
    const char *colon = strchr(range, ':');
    sheet_cell copy;
    sheet_cell last;
    if (colon == NULL) {
        return DC_OK;
    }
    TRY(read_reference(sheet, range, (size_t)(colon - range), &copy));
    TRY(read_reference(sheet, colon + 1, strlen(colon + 1), &last));
    if (sheet->own_count == 0) {
        sort_cells(sheet);
        sheet->own_count = sheet->count;
    }
    const sheet_cell *found = cell_from(sheet, copy);
    if (found == NULL || compare_cells(found, &copy) != 0) {
        return DC_OK;
    }
    copy.value = found->value;
    copy.is_copy = true;
    while ((found = cell_from(sheet, (sheet_cell){.row = copy.row + 1})) != NULL &&
           found->row <= last.row) {
        copy.row = found->row;
        TRY(check_growth(sheet->input, sheet->input->size, ++sheet->merged_rows * sizeof copy));
        TRY(add_cell(sheet, copy));
    }
    return DC_OK;
}

static dc_status start_in_sheet(void *user, const char *name, const char **attributes)
{
    sheet_reading *sheet = user;
    gather_element(&sheet->gathered, name, true);
    if (strcmp(name, "c") == 0) {
        return start_cell(sheet, attributes);
    }
    if (strcmp(name, "is") == 0) { /* some programs repeat an inline string as a value */
        sheet->gathered.text.size = 0;
    }
    sheet->has_formula |= strcmp(name, "f") == 0;
    bool is_row = strcmp(name, "row") == 0 && sheet->own_count == 0;
    if (is_row || strcmp(name, "col") == 0) {
        sheet->has_hidden |= xml_flag(attributes, "hidden");
    }
    if (is_row) {
        const char *number = xml_attribute(attributes, "r");
        int32_t row = *number != '\0' ? xml_count(number, strlen(number)) : sheet->cell.row + 1;
        return move_to(sheet, row, 0, &sheet->cell);
    }
    return strcmp(name, "mergeCell") == 0 ? merge_range(sheet, xml_attribute(attributes, "ref"))
                                          : DC_OK;
}

static dc_status end_in_sheet(void *user, const char *name)
{
    sheet_reading *sheet = user;
    gather_element(&sheet->gathered, name, false);
    return strcmp(name, "c") == 0 ? end_cell(sheet) : DC_OK;
}

/* Short rows are filled up with commas, as a spreadsheet saves them. */
static dc_status write_rows(const sheet_reading *sheet, row_text *rows)
{
    const char *values = sheet->gathered.book->values.text;
    int32_t width = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        width = sheet->cells[i].column > width ? sheet->cells[i].column : width;
    }
    sheet_cell at = {.row = 1, .column = 1};
    for (size_t i = 0; i < sheet->count; i++) {
        sheet_cell cell = sheet->cells[i];
        if (i > 0 && cell.row == at.row && cell.column == at.column) {
            if (!at.is_copy) {
                return refuse_cell(sheet, cell, "the workbook gives this cell twice");
            }
            continue;
        }
        if (cell.row > at.row) {
            TRY(rows_repeat(rows, ',', i > 0 ? (size_t)(width - at.column) : 0));
            TRY(rows_repeat(rows, '\n', (size_t)(cell.row - at.row)));
            at.column = 1;
        }
        TRY(rows_repeat(rows, ',', (size_t)(cell.column - at.column)));
        TRY(rows_put(rows, values + cell.value.start, cell.value.length));
        at = cell;
    }
    return rows_repeat(rows, ',', (size_t)(width - at.column));
}

dc_status sheet_read(workbook *book, const char *part, row_text *rows)
{
    static const xml_handlers handlers = {start_in_sheet, gather_text, end_in_sheet};
    source *input = book->archive.input;
    sheet_reading sheet = {.gathered = {.book = book, .text = {.input = input}}, .input = input};
    TRY(zip_archive_parse(&book->archive, part, &handlers, &sheet));
    if (sheet.count == 0) {
        return DC_OK;
    }
    /* XlsxWriter calculates nothing, and saves 0 for every formula. */
    if (book->awaits_calculation && sheet.first_formula.row > 0 && !sheet.has_result) {
        return refuse_formula(&sheet, sheet.first_formula);
    }
    if (sheet.has_hidden) {
        TRY(source_note(input, "The sheet has hidden rows or columns, which were read too."));
    }
    sort_cells(&sheet);
    TRY(write_rows(&sheet, rows));
    arena_release(&input->memory, sheet.cells);
    return DC_OK;
}

#endif
