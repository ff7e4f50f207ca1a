/* A majorant is a linear function that no set scores above: constant + the sum of its gains. One
   that a search's multipliers give bounds the other cases of a study too. */
#ifndef DC_API_STUDY_MAJORANT_H
#define DC_API_STUDY_MAJORANT_H

#include "api/study/study.h"

/* Each writes a bound for every case, or INFINITY if the study has no multipliers. */
dc_status bound_limits(const dc_study *study, const dc_interval *interval, double tight_limit,
                       double *bounds);
dc_status bound_reversals(const dc_study *study, double *bounds);

#endif
