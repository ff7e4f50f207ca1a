/* The page of --report, and the file of --geojson. */
#ifndef DCSOLVE_OUTPUT_PLAN_FILES_H
#define DCSOLVE_OUTPUT_PLAN_FILES_H

#include "answer/answer.h"

/* The format is one of dc_plan_write. */
outcome write_plan_file(const char *path, const char *format, const arguments *asked,
                        const answer *result);

#endif
