/* A planner's question as plain data, wherever it came from, and what an oracle keeps of it. */
#ifndef DC_PLANNING_PLACES_H
#define DC_PLANNING_PLACES_H

#include "planning/capacities.h"

#include <string.h>

#define PLANNING_PROBLEM_NAMES "location, median, cover, max-cover, center"

/* In the order of their names. */
typedef enum planning_problem {
    PLANNING_LOCATION,
    PLANNING_MEDIAN,
    PLANNING_COVER,
    PLANNING_MAX_COVER,
    PLANNING_CENTER
} planning_problem;

/* The sites, or the clients. Each array is null if it was not given. */
typedef struct place_group {
    int32_t count;
    const char **names;
    const double *amounts; /* fixed costs or weights */
    const double
        *capacities; /* infinite where there is no limit; only reported without a sourcing */
    const double *least_loads;
    const double *points; /* two coordinates a place */
} place_group;

/* Distances as dc_location_create takes them: a matrix by clients, or a list of pairs. */
typedef struct distance_list {
    int64_t count;
    int32_t *clients; /* both null for a matrix */
    int32_t *sites;
    double *distances;
} distance_list;

/* What a planner asks beyond the plain problem. Zeros ask for nothing. */
typedef struct planning_terms {
    double share;  /* of the weight, that a cover must reach */
    int32_t times; /* that it must reach a client */
    bool has_max_distance;
    double max_distance;
    double rate;          /* the cost of a unit of weight and distance */
    const char *unit;     /* of distances on the globe: "km", "mi" or "m" */
    const char *rounding; /* of distances between points: "floor", "nearest" or "ceiling" */
    capacity_terms capacities;
} planning_terms;

typedef struct planning_data {
    planning_problem problem;
    place_group sites;
    place_group clients;
    double radius;          /* NaN if none was given */
    const char *metric;     /* of the points; null without any */
    bool from_points;       /* the metric gives the distances, and none are listed */
    bool sites_are_clients; /* then the clients' points serve for both */
    distance_list listed;
    planning_terms terms;
    const double *existing; /* by site: 1 if it is open already; may be null */

    /* For people; see dc_places_text. */
    const char *problem_name;
    const char *shape;
    const char *reading;
} planning_data;

/* Whether the distances are great circles. */
static inline bool planning_is_on_globe(const planning_data *data)
{
    return data->from_points && strcmp(data->metric, "great-circle") == 0;
}

/* Keeps a copy of what <dc/places.h> tells a host with the model, and holds on to the location
   oracle of the plain distances, which may be the model itself. */
dc_status places_attach(dc_oracle *model, const planning_data *data, dc_oracle *distances);

/* By site: 1 if it is open already. Null if the oracle has no such marks. */
const double *places_existing(const dc_oracle *oracle);

#endif
