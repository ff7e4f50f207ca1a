/* Reads --costs: a list in the elements' order, or else the path of a table, for the library. */
#include "input/costs.h"

#include "common/numbers.h"

#include <string.h>

/* Writes the first n numbers. Returns how many there are, or -1 if the text is no list. */
static int32_t read_list(const char *text, int32_t n, double *costs)
{
    static const char spaces[] = " \t\r\n";
    const char *separator = strchr(text, ',') != NULL && strchr(text, ';') == NULL ? "," : "; \t";
    int32_t count = 0;
    for (text += strspn(text, spaces); *text != '\0'; text += strspn(text, spaces), count++) {
        size_t length = strcspn(text, separator);
        double cost = 0;
        if (!parse_number(text, length, &cost)) {
            return -1;
        }
        if (count < n) {
            costs[count] = cost;
        }
        text += length + (text[length] != '\0');
    }
    return count;
}

outcome read_costs(const char *given, dc_reader *reader, dc_oracle *oracle, double *costs)
{
    int32_t n = dc_oracle_size(oracle);
    int32_t count = read_list(given, n, costs);
    if (count >= 0) {
        return count == n ? SUCCESS
                          : FAIL(BAD_USAGE, "--costs gives %d cost%s for %d candidate%s", count,
                                 plural(count), n, plural(n));
    }
    dc_status status = dc_reader_read_costs(reader, given, oracle, costs);
    if (status == DC_ERROR_FILE) {
        return FAIL(BAD_USAGE, "--costs takes numbers with commas between, or a file: %s",
                    dc_last_error());
    }
    return check(status);
}
