/* Turns a planner's question into the oracle of its problem. */
#ifndef DC_PLANNING_MODEL_H
#define DC_PLANNING_MODEL_H

#include "planning/places.h"

static inline bool planning_has_fixed_costs(planning_problem problem)
{
    return problem == PLANNING_LOCATION || problem == PLANNING_COVER;
}

static inline bool planning_needs_radius(planning_problem problem)
{
    return problem == PLANNING_COVER || problem == PLANNING_MAX_COVER;
}

/* The oracle has the labels and the places. It copies what it needs of the data. */
dc_status planning_create_model(const planning_data *data, dc_oracle **out);

#endif
