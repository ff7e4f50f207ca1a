/* Reads an input as each of FUZZED_FORMATS and by detection, and solves what is small.

   Lines such as "@radius=2" at the top set options. A line "@sites" or "@clients" starts that
   table, which goes to a temporary file; an input never names a path. */
#include "fuzzing.h"

#include "core/random.h"

#include <stdio.h>
#include <string.h>

#ifndef FUZZED_FORMATS
#define FUZZED_FORMATS "csv"
#endif

enum {
    NODES = 4,
    LONGEST_OPTION = 64
};

typedef struct span {
    const char *text;
    size_t size;
} span;

static void set_option(dc_reader *reader, span line)
{
    static const char *const names[] = {"instance",         "problem",       "separator",
                                        "decimal",          "skip_lines",    "header",
                                        "row_names",        "weight_line",   "empty_cells",
                                        "radius",           "fixed_cost",    "shape",
                                        "site_column",      "cost_column",   "client_column",
                                        "weight_column",    "name_column",   "fixed_cost_column",
                                        "x_column",         "y_column",      "latitude_column",
                                        "longitude_column", "sourcing",      "capacity",
                                        "least_load",       "unserved_cost", "capacity_column",
                                        "least_load_column"};
    char text[LONGEST_OPTION];
    snprintf(text, sizeof text, "%.*s", (int)line.size, line.text);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t length = strlen(names[i]);
        if (strncmp(text, names[i], length) == 0 && text[length] == '=') {
            dc_status status = dc_reader_set_text(reader, names[i], text + length + 1);
            EXPECT(status == DC_OK || status == DC_ERROR_ARGUMENT);
        }
    }
}

static void take_options(dc_reader *reader, span *input)
{
    const char *end = NULL;
    while (input->size > 0 && *input->text == '@' &&
           (end = memchr(input->text, '\n', input->size)) != NULL) {
        size_t length = (size_t)(end - input->text);
        set_option(reader, (span){input->text + 1, length - 1});
        *input = (span){end + 1, input->size - length - 1};
    }
}

/* Cuts the input at the line "@option". Returns the file that holds the rest, or null. */
static FILE *take_table(dc_reader *reader, const char *option, span *input)
{
    char text[LONGEST_OPTION];
    size_t length = (size_t)snprintf(text, sizeof text, "\n@%s\n", option);
    for (size_t at = 0; at + length <= input->size; at++) {
        if (input->text[at] == '\n' && memcmp(input->text + at, text, length) == 0) {
            FILE *file = tmpfile();
            EXPECT(file != NULL);
            fwrite(input->text + at + length, 1, input->size - at - length, file);
            EXPECT(fflush(file) == 0 && fseek(file, 0, SEEK_SET) == 0);
            snprintf(text, sizeof text, "/dev/fd/%d", fileno(file));
            EXPECT(dc_reader_set_text(reader, option, text) == DC_OK);
            input->size = at;
            return file;
        }
    }
    return NULL;
}

static dc_oracle *read_as(dc_reader *reader, const char *format, span input)
{
    dc_oracle *oracle = NULL;
    EXPECT(dc_reader_set_text(reader, "format", format) == DC_OK);
    dc_status status =
        dc_reader_read_bytes(reader, input.text, (int64_t)input.size, "input", &oracle);
    EXPECT((status == DC_OK) == (oracle != NULL));
    if (status == DC_ERROR_FORMAT) {
        EXPECT(strstr(dc_last_error(), "input") || strstr(dc_last_error(), "/dev/fd/"));
    } else if (status != DC_ERROR_ARGUMENT) {
        succeeds(status);
    }
    for (int32_t i = 0; dc_oracle_note(oracle, i) != NULL; i++) {
        const char *note = dc_oracle_note(oracle, i);
        EXPECT(note[0] >= '1' && note[0] <= 'Z' && note[strlen(note) - 1] == '.');
    }
    return oracle;
}

static void solve(dc_oracle *oracle, int32_t at_most)
{
    for (int32_t element = 0; element < dc_oracle_size(oracle); element++) {
        const char *label = dc_oracle_label(oracle, element);
        EXPECT(label == NULL || strlen(label) > 0);
    }
    dc_solver *solver = new_solver(oracle, at_most);
    if (solver != NULL && advance(solver, NODES)) {
        check_results(solver, oracle);
        check_bound_by_enumeration(solver, oracle, at_most);
    }
    dc_solver_free(solver);
}

static void read_every_way(dc_reader *reader, span input)
{
    static const char *const formats[] = {FUZZED_FORMATS};
    dc_oracle *detected = read_as(reader, "auto", input);
    const char *detected_format = dc_reader_format(reader);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        dc_oracle *oracle = read_as(reader, formats[i], input);
        if (strcmp(formats[i], detected_format) == 0) {
            EXPECT(dc_oracle_size(oracle) == dc_oracle_size(detected));
        }
        if (oracle != NULL && dc_oracle_size(oracle) <= MOST_SOLVED) {
            solve(oracle, (int32_t)(input.size % 4));
        }
        dc_oracle_free(oracle);
    }
    dc_oracle_free(detected);
}

static bool is_in_number(uint8_t letter)
{
    return letter != 0 && strchr("0123456789.-e", letter) != NULL;
}

/* Most changes of bytes spoil a file. Replacing a whole number gets odd figures to the solver. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
    static const char *const numbers[] = {
        "0",     "1",     "2",      "3",      "5",    "8",    "-1",        "-7",
        "0.1",   "0.7",   "1e-9",   "1e-300", "1e12", "1e15", "-1e15",     "1e90",
        "-1e90", "1e308", "5e-324", "inf",    "4999", "999",  "0.9999999", "99999999"};
    random_source random = {seed};
    size_t start = size > 0 ? (size_t)random_below(&random, (int32_t)size) : 0;
    while (start < size && (data[start] < '0' || data[start] > '9')) {
        start++;
    }
    const char *number = numbers[random_below(&random, COUNT_OF(numbers))];
    size_t length = strlen(number);
    if (start == size || size + length > max_size || random_below(&random, 2) == 0) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    size_t end = start;
    while (end < size && is_in_number(data[end])) {
        end++;
    }
    while (start > 0 && is_in_number(data[start - 1])) {
        start--;
    }
    memmove(data + start + length, data + end, size - end);
    for (size_t i = 0; i < length; i++) {
        data[start + i] = (uint8_t)number[i];
    }
    return start + length + size - end;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    span input = {(const char *)data, size};
    dc_reader *reader = NULL;
    EXPECT(dc_reader_create(&reader) == DC_OK);
    take_options(reader, &input);
    FILE *clients = take_table(reader, "clients", &input);
    FILE *sites = take_table(reader, "sites", &input);
    read_every_way(reader, input);
    EXPECT(clients == NULL || fclose(clients) == 0);
    EXPECT(sites == NULL || fclose(sites) == 0);
    dc_reader_free(reader);
    return 0;
}
