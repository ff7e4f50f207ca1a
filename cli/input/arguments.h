/* The command line, as it was typed. */
#ifndef DCSOLVE_INPUT_ARGUMENTS_H
#define DCSOLVE_INPUT_ARGUMENTS_H

#include "common/errors.h"
#include "input/range.h"

#include <stdbool.h>

typedef enum destination {
    TO_READER,
    TO_SOLVER,
    TO_EXISTING,
    TO_FORCE,
    TO_FORBID
} destination;

/* An option of the library, or a list of elements, as it was typed. */
typedef struct setting {
    destination goes_to;
    const char *name;
    const char *value;
} setting;

enum {
    NOT_GIVEN = -1
};

typedef struct arguments {
    const char *path;
    setting *settings;
    int32_t setting_count;
    setting *singles; /* the flags that take only one value; in the block of the settings */
    int32_t single_count;
    range exactly;
    range add;
    range budget;
    int32_t at_least; /* these three may be NOT_GIVEN */
    int32_t at_most;
    int32_t alternatives;
    bool what_if;
    const char *costs;       /* null if not given */
    const char *assignments; /* likewise */
    const char *tour;        /* likewise */
    const char *plot;        /* likewise */
    const char *report;      /* likewise */
    const char *geojson;     /* likewise */
    const char *checkpoint;  /* likewise */
    double checkpoint_every; /* seconds */
    bool json;
    bool progress;
    bool profile;
    bool help;
    bool version;
} arguments;

/* Whether it is --sites or --clients, whose files add up. */
bool lists_files(const setting *given);

/* The caller frees parsed->settings, whatever the outcome. */
outcome parse_arguments(int count, char **words, arguments *parsed);

#endif
