/* What --profile adds to the report and to the JSON. */
#ifndef DCSOLVE_OUTPUT_PROFILE_H
#define DCSOLVE_OUTPUT_PROFILE_H

#include <dc/dc.h>

/* Both print nothing unless the solver has the option profile. */
void report_profile(const dc_solver *solver);
void json_profile(const dc_solver *solver);

#endif
