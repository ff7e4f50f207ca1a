/* Every set of a small specimen that has a value, as a bit mask. Unlike the referee's table it
   reaches 64 elements, which tours and assignments need. Figures are merits: higher is better. */
#ifndef DC_TESTS_API_CENSUS_H
#define DC_TESTS_API_CENSUS_H

#include "specimens.h"

enum {
    CENSUS_MOST_N = 64,
    CENSUS_ROOM = 1024,
    MOST_DEMANDS = 4
};

typedef struct census {
    int32_t n;
    double sign;     /* turns a value into a merit */
    bool continuous; /* then it has just one entry, the optimum, with no set */
    int32_t count;
    uint64_t sets[CENSUS_ROOM];
    double merits[CENSUS_ROOM];
} census;

/* Members of `ones` count 1, and those of `twos` 2 more. */
typedef struct demand {
    uint64_t ones;
    uint64_t twos;
    double lower;
    double upper;
} demand;

typedef struct scope {
    uint64_t fixed[2]; /* by side */
    int32_t at_least;
    int32_t at_most;
    int32_t demand_count;
    demand demands[MOST_DEMANDS];
} scope;

void census_take(census *all, const specimen *made);

/* The best merit within a scope, or -INFINITY. */
double census_optimum(const census *all, const scope *within);

/* The merit of a set, or -INFINITY if it has none or lies outside the scope. */
double census_merit(const census *all, const scope *within, uint64_t set);

/* To the documented tolerance. */
bool reaches(double figure, double merit);

/* Whether the optimum lies between the solver's value and bound, and a final state is right. */
bool tells_truth(const dc_solver *solver, double sign, double optimum);

/* Takes over the elements that an interval has fixed. */
void read_fixed(const dc_interval *interval, int32_t n, scope *within);

uint64_t set_of(const int32_t *items, int32_t count);
int32_t members_of(uint64_t set, int32_t *items);

#endif
