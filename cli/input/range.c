/* Reads a range, and lists its values. */
#include "input/range.h"

#include "common/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    USUAL_STEPS = 10
};

bool parse_sizes(const char *text, range *sizes)
{
    size_t length = strcspn(text, "-");
    const char *end = text[length] == '-' ? text + length + 1 : text;
    int32_t first = 0;
    int32_t last = 0;
    bool parsed = parse_count(text, length, &first) && parse_count(end, strlen(end), &last);
    *sizes = (range){first, last, end != text};
    return parsed && first <= last;
}

bool parse_amounts(const char *text, range *amounts)
{
    char *rest = NULL;
    double first = strtod(text, &rest);
    *amounts = (range){first, first, 0};
    if (rest == text || *rest != '-') {
        return parse_number(text, strlen(text), &first);
    }
    size_t length = strcspn(++rest, ":");
    if (!isfinite(first) || !parse_number(rest, length, &amounts->last)) {
        return false;
    }
    amounts->step = (amounts->last - first) / USUAL_STEPS;
    rest += length;
    return (*rest == '\0' || parse_number(rest + 1, strlen(rest + 1), &amounts->step)) &&
           first < amounts->last && amounts->step > 0 && isfinite(amounts->step);
}

double range_count(range values)
{
    return is_range(values) ? 1 + ceil((values.last - values.first) / values.step - 1e-9) : 1;
}

/* Steps of 0.1 give 0.3, and not 0.30000000000000004. */
double range_value(range values, int32_t index)
{
    if (index == 0 || index + 1 >= range_count(values)) {
        return index == 0 ? values.first : values.last;
    }
    return fmin(strtod(readable(values.first + index * values.step).text, NULL), values.last);
}
