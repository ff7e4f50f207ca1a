/* Parametric branch and bound (Marsten and Morin, 1977): one tree for all limits of a frontier. */
#ifndef DC_API_STUDY_PARAMETRIC_H
#define DC_API_STUDY_PARAMETRIC_H

#include "api/study/study.h"

/* Makes a frontier, whose cases are set up, search one tree. */
dc_status parametric_begin(dc_study *study);

#endif
