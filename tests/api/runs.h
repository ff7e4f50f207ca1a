/* Runs of one method on a specimen, to be disturbed and compared with one that was left alone. */
#ifndef DC_TESTS_API_RUNS_H
#define DC_TESTS_API_RUNS_H

#include "census.h"

typedef struct course {
    specimen problem;
    bool medium;
    double sign;
    double optimum; /* as a merit: by enumeration, or for a medium specimen by the method auto */
    const char *method;
    int32_t method_index; /* 0 for auto */
    int32_t node_limit;
    char title[128]; /* for messages */
} course;

enum {
    MEDIUM = 1,     /* and not small specimens */
    ALL_METHODS = 2 /* and not only auto */
};

/* Calls `test` for each species. Unless the tests are long, the generic methods take turns among
   the species, and sanitizers see only some species. */
void for_each_course(int32_t flags, int32_t seed, void (*test)(course *));

/* The same for one species. */
void for_species(const char *name, int32_t flags, int32_t seed, void (*test)(course *));

/* Gives the species' size limit, and for an odd seed a row. */
dc_status course_constrain(const course *run, dc_solver *solver);

/* A constrained solver with the course's method and node limit. */
dc_solver *course_solver(const course *run);

void course_judge(const course *run, const dc_solver *solver);

#endif
