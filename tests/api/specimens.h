/* Seeded problems of every family, made through its constructors. */
#ifndef DC_TESTS_API_SPECIMENS_H
#define DC_TESTS_API_SPECIMENS_H

#include "core/random.h"
#include "core/status.h"
#include "support.h"

#include <dc/dc.h>

enum {
    SPECIMEN_MOST_SIZE = 160
};

/* Which sets can have a value. */
typedef enum set_shape {
    ANY_SETS,
    TOURS,
    PERMUTATIONS,
    POINTS /* of a box, where the greatest value is 0 */
} set_shape;

typedef struct specimen specimen;

typedef struct species {
    const char *name;
    dc_status (*make)(specimen *made);
    int32_t small_size;  /* can be enumerated, and has at most 64 elements */
    int32_t medium_size; /* needs a search, and loops that are long enough to poll */
    int32_t chosen;      /* the size that makes a medium one hard, or 0 for any */
    set_shape shape;
} species;

extern const species all_species[];
extern const int32_t species_count;

const species *species_named(const char *name);

struct specimen {
    const species *kind;
    int32_t size;
    int32_t seed;
    dc_oracle *oracle;

    /* Unless it is null, a callback that is not thread-safe calls this and fails if it fails. */
    int32_t (*visit)(void *visitor);
    void *visitor;

    random_source random;
    uint64_t covers[SPECIMEN_MOST_SIZE]; /* the data of callbacks */
    double costs[SPECIMEN_MOST_SIZE];
};

/* Makes the oracle of a specimen that has its kind, size and seed. It must then stay in place. */
dc_status specimen_make(specimen *made);

#endif
