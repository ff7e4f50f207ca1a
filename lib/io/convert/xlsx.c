/* Finds the parts of an xlsx workbook by their relationships (ECMA-376, part 2), and chooses the
   sheet. */
#include "io/convert/convert.h"

#ifdef DC_WITH_XLSX

#include "core/text.h"
#include "io/convert/sheet.h"
#include "io/text/tokens.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_PATH = 256, /* minizip's limit */
    MOST_ENTRIES = 10000,
    MOST_TRIED = 32 /* empty sheets passed over; each is a search of the archive */
};

/* A relationship, or a sheet. */
typedef struct entry {
    const char *id;
    const char *kind; /* such as "worksheet"; of a sheet, its state */
    const char *name; /* the part's path, or the sheet's name */
} entry;

typedef struct entry_list {
    entry *entries;
    size_t count;
    size_t capacity;
} entry_list;

typedef struct workbook_reading {
    workbook book;
    source *input;
    char folder[LONGEST_PATH]; /* of the part whose relationships are read, with its slash */
    entry_list relationships;
    entry_list sheets;
} workbook_reading;

static dc_status add_entry(source *input, entry_list *list, entry given)
{
    arena *memory = &input->memory;
    if (list->count == MOST_ENTRIES) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the workbook has over %d sheets or parts",
                    input->name, MOST_ENTRIES);
    }
    TRY(ARENA_RESERVE(memory, list->entries, list->capacity, list->count + 1));
    list->entries[list->count++] = (entry){arena_text(memory, given.id, strlen(given.id)),
                                           arena_text(memory, given.kind, strlen(given.kind)),
                                           arena_text(memory, given.name, strlen(given.name))};
    return arena_check(memory);
}

static const char *after_last_slash(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static dc_status start_in_relationships(void *user, const char *name, const char **attributes)
{
    workbook_reading *reading = user;
    if (strcmp(name, "Relationship") != 0) {
        return DC_OK;
    }
    const char *target = xml_attribute(attributes, "Target");
    bool is_absolute = *target == '/';
    char path[2 * LONGEST_PATH];
    (void)snprintf(path, sizeof path, "%s%s", is_absolute ? "" : reading->folder,
                   target + is_absolute);
    entry found = {xml_attribute(attributes, "Id"),
                   after_last_slash(xml_attribute(attributes, "Type")), path};
    return add_entry(reading->input, &reading->relationships, found);
}

/* Those of "xl/workbook.xml" are in "xl/_rels/workbook.xml.rels"; the archive's own part is "". */
static dc_status read_relationships(workbook_reading *reading, const char *part)
{
    static const xml_handlers handlers = {.start = start_in_relationships};
    const char *file = after_last_slash(part);
    char path[2 * LONGEST_PATH];
    (void)snprintf(reading->folder, sizeof reading->folder, "%.*s", (int)(file - part), part);
    (void)snprintf(path, sizeof path, "%s_rels/%.200s.rels", reading->folder, file);
    reading->relationships.count = 0;
    return zip_archive_parse(&reading->book.archive, path, &handlers, reading);
}

/* The path of the related part of a kind, or null. A null id stands for any. */
static const char *related_part(const workbook_reading *reading, const char *kind, const char *id)
{
    for (size_t i = 0; i < reading->relationships.count; i++) {
        const entry *related = &reading->relationships.entries[i];
        if (strcmp(related->kind, kind) == 0 && (id == NULL || strcmp(related->id, id) == 0)) {
            return related->name;
        }
    }
    return NULL;
}

static dc_status start_in_workbook(void *user, const char *name, const char **attributes)
{
    workbook_reading *reading = user;
    if (strcmp(name, "workbookPr") == 0) {
        reading->book.styles.from_1904 |= xml_flag(attributes, "date1904");
    } else if (strcmp(name, "calcPr") == 0) {
        reading->book.awaits_calculation = xml_flag(attributes, "fullCalcOnLoad");
    } else if (strcmp(name, "sheet") == 0) {
        entry sheet = {xml_attribute(attributes, "id"), xml_attribute(attributes, "state"),
                       xml_attribute(attributes, "name")};
        return add_entry(reading->input, &reading->sheets, sheet);
    }
    return DC_OK;
}

static dc_status read_workbook(workbook_reading *reading)
{
    static const xml_handlers handlers = {.start = start_in_workbook};
    workbook *book = &reading->book;
    if (zip_archive_has(&book->archive, "_rels/.rels")) {
        TRY(read_relationships(reading, ""));
    }
    const char *part = related_part(reading, "officeDocument", NULL);
    if (part != NULL && strstr(part, ".bin") == NULL) {
        TRY(zip_archive_parse(&book->archive, part, &handlers, reading));
    }
    if (part == NULL || reading->sheets.count == 0) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the file is a zip archive, but no xlsx workbook; unpack it, or save "
                    "it as xlsx or CSV",
                    reading->input->name);
    }
    TRY(read_relationships(reading, part));
    part = related_part(reading, "styles", NULL);
    if (part != NULL && zip_archive_has(&book->archive, part)) {
        TRY(number_styles_read(&book->archive, part, &book->styles));
    }
    part = related_part(reading, "sharedStrings", NULL);
    return part != NULL && zip_archive_has(&book->archive, part) ? shared_strings_read(book, part)
                                                                 : DC_OK;
}

/* ---- The choice of a sheet ---- */

static bool is_hidden(const entry *sheet)
{
    return strcmp(sheet->kind, "hidden") == 0 || strcmp(sheet->kind, "veryHidden") == 0;
}

static tokens name_of(const entry *sheet)
{
    return (tokens){.word = sheet->name, .length = strlen(sheet->name)};
}

/* Excel allows 31 characters. */
static int quoted_length(const entry *sheet)
{
    size_t length = strnlen(sheet->name, 100);
    while (((unsigned char)sheet->name[length] & 0xC0U) == 0x80) {
        length--;
    }
    return (int)length;
}

static void list_sheets(const entry_list *sheets, const entry *omitted, char *list, size_t size)
{
    for (const entry *sheet = sheets->entries; sheet < sheets->entries + sheets->count; sheet++) {
        char item[128];
        (void)snprintf(item, sizeof item, "\"%.*s\"%s", quoted_length(sheet), sheet->name,
                       is_hidden(sheet) ? " (hidden)" : "");
        if (strlen(list) + strlen(item) + sizeof ", , and more" > size) {
            list_append(list, size, "and more");
            return;
        }
        if (sheet != omitted) {
            list_append(list, size, item);
        }
    }
}

/* By its name in any letter case, or else by its number from 1. */
static const entry *find_sheet(const entry_list *sheets, const char *wanted)
{
    for (size_t i = 0; i < sheets->count; i++) {
        tokens name = name_of(&sheets->entries[i]);
        if (tokens_is(&name, wanted)) {
            return &sheets->entries[i];
        }
    }
    int32_t number = xml_count(wanted, strlen(wanted));
    return number >= 1 && (size_t)number <= sheets->count ? &sheets->entries[number - 1] : NULL;
}

/* From here on, messages name the sheet with the file. A chart's sheet gives no rows. */
static dc_status read_sheet(workbook_reading *reading, const char *file, const entry *sheet,
                            row_text *rows)
{
    source *input = reading->input;
    char name[MESSAGE_SIZE / 2];
    (void)snprintf(name, sizeof name, "%.280s, sheet \"%.*s\"", file, quoted_length(sheet),
                   sheet->name);
    const char *kept = arena_text(&input->memory, name, strlen(name));
    TRY(arena_check(&input->memory));
    input->name = kept;
    const char *part = related_part(reading, "worksheet", sheet->id);
    return part != NULL ? sheet_read(&reading->book, part, rows) : DC_OK;
}

static dc_status read_named_sheet(workbook_reading *reading, row_text *rows)
{
    source *input = reading->input;
    const entry *sheet = find_sheet(&reading->sheets, input->sheet);
    if (sheet == NULL) {
        char list[MESSAGE_SIZE / 2] = "";
        list_sheets(&reading->sheets, NULL, list, sizeof list);
        return FAIL(DC_ERROR_FORMAT, "%.300s has no sheet \"%.100s\"; its sheets are %s",
                    input->name, input->sheet, list);
    }
    TRY(read_sheet(reading, input->name, sheet, rows));
    return rows->size > 0 ? DC_OK
                          : FAIL(DC_ERROR_FORMAT, "%.400s: the sheet is empty", input->name);
}

static dc_status read_first_sheet(workbook_reading *reading, row_text *rows)
{
    source *input = reading->input;
    const entry_list *sheets = &reading->sheets;
    const char *file = input->name;
    const entry *sheet = NULL;
    for (size_t i = 0, tried = 0; i < sheets->count && tried < MOST_TRIED && rows->size == 0; i++) {
        sheet = &sheets->entries[i];
        if (!is_hidden(sheet)) {
            TRY(read_sheet(reading, file, sheet, rows));
            tried++;
        }
    }
    char list[MESSAGE_SIZE / 2] = "";
    list_sheets(sheets, rows->size > 0 ? sheet : NULL, list, sizeof list);
    if (sheet == NULL || rows->size == 0) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: no visible sheet with a value was found; the sheets are %s", file,
                    list);
    }
    if (sheets->count == 1) {
        return DC_OK;
    }
    return source_note(input,
                       "The sheet \"%.*s\" was read, and not %s; for another, %sadd # and its name "
                       "to the path.",
                       quoted_length(sheet), sheet->name, list,
                       input->is_main ? "set the option sheet, or " : "");
}

dc_status convert_xlsx(source *input)
{
    workbook_reading reading = {.book = {.values = {.input = input}}, .input = input};
    row_text rows = {.input = input};
    TRY(zip_archive_open(input, &reading.book.archive));
    dc_status status = read_workbook(&reading);
    if (status == DC_OK) {
        status = input->sheet != NULL ? read_named_sheet(&reading, &rows)
                                      : read_first_sheet(&reading, &rows);
    }
    zip_archive_close(&reading.book.archive);
    arena_release(&input->memory, reading.book.values.text);
    TRY(status);
    return rows_finish(&rows, FROM_XLSX);
}

#else

dc_status convert_xlsx(source *input)
{
    return refuse_without_library(input, "a zip archive or an xlsx workbook",
                                  "libminizip-dev, libexpat1-dev and zlib1g-dev");
}

#endif
