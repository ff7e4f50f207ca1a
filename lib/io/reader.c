/* The reader handle: it holds the options, and takes each input from bytes to an oracle. */
#include "io/convert/convert.h"
#include "io/detection.h"
#include "io/table/cost_table.h"
#include "planning/labels.h"

#include <dc/reader.h>

struct dc_reader {
    arena memory;
    option_value options[READER_OPTION_COUNT];
    const char *format;
};

dc_status dc_reader_create(dc_reader **out)
{
    REQUIRE_OUT(out);
    TRY(arena_create_owner(NULL, sizeof **out, (void *)out));
    options_reset(reader_options, (*out)->options);
    (*out)->format = "";
    return DC_OK;
}

void dc_reader_free(dc_reader *reader)
{
    if (reader != NULL) {
        arena_free(&reader->memory);
    }
}

dc_status dc_reader_set_number(dc_reader *reader, const char *name, double value)
{
    REQUIRE(reader);
    REQUIRE(name);
    int32_t index = 0;
    TRY(options_find(reader_options, "option", name, &index));
    const option *row = &reader_options.rows[index];
    TRY(option_check_number(row, value));
    option_value checked = {.number = value, .text = ""};
    return option_store(row, checked, &reader->memory, &reader->options[index]);
}

dc_status dc_reader_set_text(dc_reader *reader, const char *name, const char *value)
{
    REQUIRE(reader);
    REQUIRE(name);
    REQUIRE(value);
    int32_t index = 0;
    TRY(options_find(reader_options, "option", name, &index));
    const option *row = &reader_options.rows[index];
    option_value parsed;
    TRY(option_parse(row, value, &parsed));
    return option_store(row, parsed, &reader->memory, &reader->options[index]);
}

/* Even without names, a file's elements and clients count from 1. */
static dc_status complete(dc_oracle *oracle, const source *input)
{
    if (oracle->naming == NULL) {
        TRY(labels_attach(oracle, NULL, NULL, 0));
    }
    return notes_append(&oracle->notes, &oracle->memory, &input->notes);
}

static dc_status read_source(dc_reader *reader, source *input, dc_oracle **out)
{
    const file_format *format = NULL;
    TRY(source_convert(input));
    TRY(format_choose(input, reader->options, &format));
    dc_oracle *oracle = NULL;
    dc_status status = format->read(input, reader->options, &oracle);
    if (status == DC_OK) {
        status = oracle_finish(oracle, complete(oracle, input), out);
    }
    if (status == DC_OK) {
        reader->format = format->name;
        return DC_OK;
    }
    if (status != DC_ERROR_FORMAT) {
        set_message("%.400s: %s", input->name, dc_last_error());
    }
    /* What a family's constructor calls a bad argument came from the file. */
    return FAIL(status == DC_ERROR_ARGUMENT ? DC_ERROR_FORMAT : status, "%s (read as %s)",
                dc_last_error(), format->name);
}

static source main_source(const dc_reader *reader, const char *name)
{
    const char *sheet = reader->options[READER_SHEET].text;
    return (source){.name = name,
                    .sheet = *sheet != '\0' ? sheet : NULL,
                    .is_main = true,
                    .may_be_padded = strcmp(reader->options[READER_FORMAT].text, "holmberg") == 0};
}

dc_status dc_reader_read_file(dc_reader *reader, const char *path, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(reader);
    REQUIRE(path);
    source input = main_source(reader, path);
    dc_status status = source_load(&input);
    if (status == DC_OK) {
        status = read_source(reader, &input, out);
    }
    arena_free(&input.memory);
    return status;
}

dc_status dc_reader_read_bytes(dc_reader *reader, const char *bytes, int64_t size, const char *name,
                               dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(reader);
    if (size < 0 || size > PTRDIFF_MAX) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: size is %lld", __func__, (long long)size);
    }
    if (size > 0) {
        REQUIRE(bytes);
    }
    source input = main_source(reader, name != NULL ? name : "input");
    input.text = size > 0 ? bytes : "";
    input.size = (size_t)size;
    TRY(source_check_size(input.name, input.size));
    dc_status status = read_source(reader, &input, out);
    arena_free(&input.memory);
    return status;
}

static dc_status read_costs(const dc_reader *reader, source *input, dc_oracle *oracle,
                            double *costs)
{
    TRY(source_load(input));
    TRY(source_convert(input));
    TRY(read_cost_table(input, reader->options, oracle, costs));
    for (size_t i = 0; i < input->notes.count; i++) {
        TRY(oracle_note(oracle, "Table of costs: %s", input->notes.lines[i]));
    }
    return DC_OK;
}

dc_status dc_reader_read_costs(dc_reader *reader, const char *path, dc_oracle *oracle,
                               double *costs)
{
    REQUIRE(reader);
    REQUIRE(path);
    REQUIRE(oracle);
    REQUIRE(costs);
    TRY(oracle_check_unshared(oracle));
    source input = {.name = path};
    dc_status status = read_costs(reader, &input, oracle, costs);
    arena_free(&input.memory);
    return status;
}

const char *dc_reader_format(const dc_reader *reader)
{
    return reader != NULL ? reader->format : "";
}
