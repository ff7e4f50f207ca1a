/* The catalogue of options and statistics. It lives in the top layer, which sees every table. */
#include "api/settings.h"
#include "io/reader_options.h"

#include <dc/options.h>

#include <string.h>

const char *dc_describe(const char *table, int32_t index, const char *field)
{
    static const struct {
        const char *name;
        const option_table *rows;
    } tables[] = {
        {"solver", &solver_options},
        {"reader", &reader_options},
        {"statistics", &solver_statistics},
    };
    for (size_t i = 0; table != NULL && i < sizeof tables / sizeof *tables; i++) {
        if (strcmp(table, tables[i].name) == 0) {
            return options_describe(*tables[i].rows, index, field);
        }
    }
    return NULL;
}
