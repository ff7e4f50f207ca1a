/* The format `csv` for a planner's problems. */
#ifndef DC_IO_TABLE_PLACE_TABLE_H
#define DC_IO_TABLE_PLACE_TABLE_H

#include "io/reader_options.h"

/* Reads the main table, and the tables of sites and of clients that the options name. */
dc_status read_places(source *input, const option_value *options, dc_oracle **out);

#endif
