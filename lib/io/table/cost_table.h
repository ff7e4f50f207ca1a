/* A table of what each element costs, for a budget. */
#ifndef DC_IO_TABLE_COST_TABLE_H
#define DC_IO_TABLE_COST_TABLE_H

#include "io/reader_options.h"

#include <dc/oracle.h>

/* Writes a cost for each element. Takes converted text, and of the options only `decimal`. */
dc_status read_cost_table(source *input, const option_value *options, const dc_oracle *oracle,
                          double *costs);

#endif
