/* A reader turns a file into an oracle. docs/formats.md describes the formats. */
#ifndef DC_READER_H
#define DC_READER_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_reader dc_reader;

DC_API dc_status dc_reader_create(dc_reader **out);
DC_API void dc_reader_free(dc_reader *reader);

/* Options, such as "format" and "radius", are set as a solver's are; see <dc/options.h>. */
DC_API dc_status dc_reader_set_number(dc_reader *reader, const char *name, double value);
DC_API dc_status dc_reader_set_text(dc_reader *reader, const char *name, const char *value);

/* Reads a file. A number of elements that the file asks for, such as the p of a p-median file,
   becomes the starting range of sizes of each solver made from the oracle. */
DC_API dc_status dc_reader_read_file(dc_reader *reader, const char *path, dc_oracle **out);

/* Reads a file's content from memory. Messages call it `name`, which may be null. */
DC_API dc_status dc_reader_read_bytes(dc_reader *reader, const char *bytes, int64_t size,
                                      const char *name, dc_oracle **out);

/* Reads a table of costs for dc_solver_add_budget, and writes one for each of the oracle's
   elements. Of the reader's options only "decimal" counts. The oracle gets the table's notes, so
   this must come before anything is made from it. After a failure the costs are undefined. */
DC_API dc_status dc_reader_read_costs(dc_reader *reader, const char *path, dc_oracle *oracle,
                                      double *costs);

/* The format of the latest successful read, or "". */
DC_API const char *dc_reader_format(const dc_reader *reader);

#ifdef __cplusplus
}
#endif

#endif
