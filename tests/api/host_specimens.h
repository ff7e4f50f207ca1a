/* The specimens that are made of callbacks. */
#ifndef DC_TESTS_API_HOST_SPECIMENS_H
#define DC_TESTS_API_HOST_SPECIMENS_H

#include "specimens.h"

dc_status make_callback(specimen *made);
dc_status make_safe_callback(specimen *made);
dc_status make_running_callback(specimen *made);
dc_status make_host(specimen *made);
dc_status make_box(specimen *made);

#endif
