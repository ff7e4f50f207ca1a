/* The solver's options and statistics. */
#ifndef DC_SEARCH_SETTINGS_H
#define DC_SEARCH_SETTINGS_H

#include "core/options.h"

/* In the order of the table's rows. */
enum {
    SETTING_ACCURACY,
    SETTING_RELATIVE_ACCURACY,
    SETTING_TIME_LIMIT,
    SETTING_NODE_LIMIT,
    SETTING_MEMORY_LIMIT,
    SETTING_METHOD,
    SETTING_THREADS,
    SETTING_SEED,
    SETTING_VECTOR_UNIT,
    SETTING_PROGRESS_INTERVAL,
    SETTING_COUNT
};

enum {
    STATISTIC_NODES,
    STATISTIC_SECONDS,
    STATISTIC_OPEN,
    STATISTIC_DEPTH,
    STATISTIC_EVALUATIONS,
    STATISTIC_PRESERVED,
    STATISTIC_CORRECTED,
    STATISTIC_FIXED,
    STATISTIC_FATHOMED,
    STATISTIC_BRANCHED,
    STATISTIC_SOLUTIONS,
    STATISTIC_MEMORY,
    STATISTIC_COUNT,
};

extern const option_table solver_options;
extern const option_table solver_statistics;

#endif
