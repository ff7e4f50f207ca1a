/* The location parts and methods of Ghosh, Goldengorin and Sierksma, and of Bilde and Krarup. */
#ifndef DC_LOCATION_PAPERS_PAPERS_H
#define DC_LOCATION_PAPERS_PAPERS_H

#include "engine/method.h"

extern const part khumawala_part;
extern const part khumawala_correcting_part;
extern const part largest_nonlinear_part;
extern const part rp_khachaturov_minoux_part;
extern const part rp_erlenkotter_part;
extern const part bilde_krarup_part;
extern const part largest_slack_part;
extern const part first_marked_part;

extern const method dca_splp_method;
extern const method dca_splp_erlenkotter_method;
extern const method bilde_krarup_a_method;
extern const method bilde_krarup_b_method;

#endif
