/* A planner's question as plain data, wherever it came from, and what an oracle keeps of it. */
#ifndef DC_PLANNING_PLACES_H
#define DC_PLANNING_PLACES_H

#include "oracle/oracle.h"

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
    const double *points;  /* two coordinates a place */
} place_group;

/* Distances as dc_location_create takes them: a matrix by clients, or a list of pairs. */
typedef struct distance_list {
    int64_t count;
    int32_t *clients; /* both null for a matrix */
    int32_t *sites;
    double *distances;
} distance_list;

typedef struct planning_data {
    planning_problem problem;
    place_group sites;
    place_group clients;
    double radius;          /* NaN if none was given */
    const char *metric;     /* of the points; null without any */
    bool from_points;       /* the metric gives the distances, and none are listed */
    bool sites_are_clients; /* then the clients' points serve for both */
    distance_list listed;

    /* For people; see dc_places_text. */
    const char *problem_name;
    const char *shape;
    const char *reading;
} planning_data;

/* Keeps a copy of what <dc/places.h> tells a host with the model, and holds on to the location
   oracle of the plain distances, which may be the model itself. */
dc_status places_attach(dc_oracle *model, const planning_data *data, dc_oracle *distances);

#endif
