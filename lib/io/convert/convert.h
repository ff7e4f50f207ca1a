/* Turns a file's bytes into the text that the formats read. gzip is unpacked, and a workbook's
   sheet or GeoJSON's features become comma-separated rows, so that one table reader serves all. */
#ifndef DC_IO_CONVERT_CONVERT_H
#define DC_IO_CONVERT_CONVERT_H

#include "io/text/source.h"

/* Tells the kind of file from its content, converts it, and decodes the text. */
dc_status source_convert(source *input);

/* ---- One file each. A build without the library fails, and names the package. ---- */

dc_status convert_gzip(source *input);
dc_status convert_xlsx(source *input);
dc_status convert_geojson(source *input); /* takes decoded text */

dc_status refuse_without_library(const source *input, const char *kind, const char *packages);

/* Fails if `packed` bytes have no business becoming `unpacked` bytes, as in a zip bomb. */
dc_status check_growth(const source *input, uint64_t packed, uint64_t unpacked);

enum {
    MOST_GROWTH = 200 /* real tables grow 3 to 30 times, and deflate allows 1032 */
};

#endif
