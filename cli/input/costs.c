/* Reads --costs: a list in the elements' order, or a file with such a list or a line an element. */
#include "input/costs.h"

#include "common/files.h"
#include "common/labels.h"
#include "common/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char spaces[] = " \t\r\n";

/* The costs so far. One that has not been given is NaN. */
typedef struct cost_list {
    const dc_oracle *oracle;
    const char *source;
    double *costs;
    int32_t count;
    int32_t latest; /* the element of the latest named cost */
} cost_list;

static void append(cost_list *list, double cost)
{
    if (list->count < dc_oracle_size(list->oracle)) {
        list->costs[list->count] = cost;
    }
    list->count++;
}

/* Returns the first item that is no number, or null. */
static const char *read_list(cost_list *list, const char *text)
{
    const char *separator = strchr(text, ',') != NULL && strchr(text, ';') == NULL ? "," : "; \t";
    for (text += strspn(text, spaces); *text != '\0'; text += strspn(text, spaces)) {
        size_t length = strcspn(text, separator);
        double cost = 0;
        if (!parse_number(text, length, &cost)) {
            return text;
        }
        append(list, cost);
        text += length + (text[length] != '\0');
    }
    return NULL;
}

static outcome read_named(cost_list *list, const char *name, size_t length, double cost)
{
    bool quoted = length >= 2 && name[0] == '"' && name[length - 1] == '"';
    if (!find_label(list->oracle, name + quoted, quoted ? length - 2 : length, &list->latest)) {
        return FAIL(BAD_INPUT, "%s: nothing to choose is called \"%.*s\"", list->source,
                    (int)length, name);
    }
    if (!isnan(list->costs[list->latest])) {
        return FAIL(BAD_INPUT, "%s: \"%.*s\" has two costs", list->source, (int)length, name);
    }
    list->costs[list->latest] = cost;
    list->count++;
    return SUCCESS;
}

/* Each line is `cost`, or each is `name,cost`. A first line without a digit at its end is a header.
 */
static outcome read_lines(cost_list *list, char *text)
{
    int separator = strchr(text, ';') != NULL ? ';' : ',';
    separator = strchr(text, '\t') != NULL ? '\t' : separator;
    bool named = strchr(text, separator) != NULL;
    for (int32_t number = 1; *text != '\0'; number++) {
        char *line = text;
        text += strcspn(text, "\n");
        if (*text != '\0') {
            *text++ = '\0';
        }
        const char *split = strrchr(line, separator);
        const char *cell = split != NULL ? split + 1 : line;
        if (line[strspn(line, " \t\r,;")] == '\0' ||
            (number == 1 && !strpbrk(cell, "0123456789"))) {
            continue;
        }
        double cost = 0;
        if (!parse_number(cell, strlen(cell), &cost) || named != (split != NULL)) {
            return FAIL(BAD_INPUT,
                        "%s, line %d: expected %sa cost such as 2.5, but found \"%.60s\"",
                        list->source, number, named ? "a name and " : "", line);
        }
        if (named) {
            TRY(read_named(list, line, (size_t)(split - line), cost));
        } else {
            append(list, cost);
        }
    }
    return SUCCESS;
}

static outcome read_text(cost_list *list, char *text, size_t size)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strlen(text) < size) {
        return FAIL(BAD_INPUT, "%s: save the costs as UTF-8 text", list->source);
    }
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0) {
        text += strlen(byte_order_mark);
    }
    const char *rest = text + strcspn(text, "\n");
    if (rest[strspn(rest, spaces)] != '\0') {
        return read_lines(list, text);
    }
    const char *fault = read_list(list, text);
    return fault == NULL ? SUCCESS
                         : FAIL(BAD_INPUT, "%s: expected a cost such as 2.5, but found \"%.20s\"",
                                list->source, fault);
}

static outcome read_list_or_file(cost_list *list, const char *given)
{
    if (read_list(list, given) == NULL) {
        list->source = "--costs";
        return SUCCESS;
    }
    for (int32_t element = 0; element < dc_oracle_size(list->oracle); element++) {
        list->costs[element] = NAN;
    }
    list->count = 0;
    FILE *file = fopen(given, "rb");
    if (file == NULL) {
        return FAIL(
            BAD_USAGE,
            "--costs takes numbers with commas between, or a file that can be read, not \"%s\"",
            given);
    }
    char *text = NULL;
    size_t size = 0;
    outcome status = read_all(file, given, &text, &size);
    (void)fclose(file);
    if (status == SUCCESS) {
        status = read_text(list, text, size);
    }
    free(text);
    return status;
}

outcome read_costs(const char *given, const dc_oracle *oracle, double *costs)
{
    int32_t n = dc_oracle_size(oracle);
    cost_list list = {.oracle = oracle, .source = given};
    list.costs = costs;
    TRY(read_list_or_file(&list, given));
    if (list.count != n) {
        return FAIL(list.source == given ? BAD_INPUT : BAD_USAGE,
                    "%s gives %d cost%s for %d candidate%s", list.source, list.count,
                    plural(list.count), n, plural(n));
    }
    return SUCCESS;
}
