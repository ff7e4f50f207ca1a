/* The catalogue of options and statistics, for help texts and bindings. */
#ifndef DC_OPTIONS_H
#define DC_OPTIONS_H

#include <dc/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Describes row `index` of a table: "solver" or "reader" for their options, or "statistics".
   The fields are "name", "type" ("number", "integer" or "text"), "default", "range" and "help".
   Returns static text; null past the last row, or for an unknown table or field. */
DC_API const char *dc_describe(const char *table, int32_t index, const char *field);

#ifdef __cplusplus
}
#endif

#endif
