/* Looks options up, and checks values against their rows. */
#include "core/options.h"

#include "core/text.h"

#include <math.h>
#include <string.h>

void options_reset(option_table table, option_value *values)
{
    for (int32_t index = 0; index < table.count; index++) {
        const option *row = &table.rows[index];
        values[index] = (option_value){.number = NAN, .text = row->initial};
        if (row->initial[0] != '\0') {
            (void)option_parse(row, row->initial, &values[index]);
        }
    }
}

dc_status options_find(option_table table, const char *noun, const char *name, int32_t *index)
{
    for (*index = 0; *index < table.count; ++*index) {
        if (strcmp(table.rows[*index].name, name) == 0) {
            return DC_OK;
        }
    }
    char known[MESSAGE_SIZE / 2] = "";
    for (int32_t row = 0; row < table.count; row++) {
        list_append(known, sizeof known, table.rows[row].name);
    }
    return FAIL(DC_ERROR_ARGUMENT, "unknown %s \"%.80s\"; the %ss are %s", noun, name, noun, known);
}

dc_status option_check_number(const option *row, double number)
{
    if (row->type == OPTION_TEXT) {
        return FAIL(DC_ERROR_ARGUMENT, "option %s takes text, not a number", row->name);
    }
    const char *last_word = strrchr(row->range, ' ') + 1;
    double lowest = 0;
    double highest = 0;
    number_parse(row->range, strcspn(row->range, " "), &lowest);
    number_parse(last_word, strlen(last_word), &highest);
    bool whole = row->type == OPTION_INTEGER;
    if (!(number >= lowest && number <= highest) || (whole && number != floor(number))) {
        return FAIL(DC_ERROR_ARGUMENT, "option %s takes a %snumber from %s, not %s", row->name,
                    whole ? "whole " : "", row->range, number_text(number));
    }
    return DC_OK;
}

static dc_status find_choice(const option *row, const char *text, double *place)
{
    const char *choice = row->range;
    for (int32_t index = 0; *choice != '\0'; index++) {
        size_t length = strcspn(choice, ",");
        if (length == strlen(text) && strncmp(choice, text, length) == 0) {
            *place = index;
            return DC_OK;
        }
        choice += length;
        choice += strspn(choice, ", ");
    }
    return FAIL(DC_ERROR_ARGUMENT, "option %s takes one of %s, not \"%.80s\"", row->name,
                row->range, text);
}

dc_status option_parse(const option *row, const char *text, option_value *value)
{
    *value = (option_value){.text = text};
    if (row->type == OPTION_TEXT) {
        return row->range[0] == '\0' ? DC_OK : find_choice(row, text, &value->number);
    }
    if (!number_parse(text, strlen(text), &value->number)) {
        return FAIL(DC_ERROR_ARGUMENT, "option %s takes a number, not \"%.80s\"", row->name, text);
    }
    return option_check_number(row, value->number);
}

dc_status option_store(const option *row, option_value value, arena *memory, option_value *slot)
{
    if (row->type == OPTION_TEXT) {
        char *copy = arena_text(memory, value.text, strlen(value.text));
        TRY(arena_check(memory));
        if (slot->text != row->initial) {
            arena_release(memory, (char *)slot->text);
        }
        slot->text = copy;
    }
    slot->number = value.number;
    return DC_OK;
}

const char *options_describe(option_table table, int32_t index, const char *field)
{
    static const char *const type_names[] = {"number", "integer", "text"};
    static const char *const fields[] = {"name", "type", "default", "range", "help"};
    if (index < 0 || index >= table.count || field == NULL) {
        return NULL;
    }
    const option *row = &table.rows[index];
    const char *texts[] = {row->name, type_names[row->type], row->initial, row->range, row->help};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        if (strcmp(field, fields[i]) == 0) {
            return texts[i];
        }
    }
    return NULL;
}
