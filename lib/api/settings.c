/* The one table of the solver's options, and the one of its statistics. */
#include "api/settings.h"

static const option option_rows[SETTING_COUNT] = {
    [SETTING_ACCURACY] = {"accuracy", OPTION_NUMBER, "0", "0 to inf",
                          "Stop once the value is proved to be this close to the optimum."},
    [SETTING_RELATIVE_ACCURACY] = {"relative_accuracy", OPTION_NUMBER, "0", "0 to 1",
                                   "The same, as a fraction of the value. Either one suffices."},
    [SETTING_TIME_LIMIT] = {"time_limit", OPTION_NUMBER, "inf", "0 to inf",
                            "Stop after this many seconds of solving."},
    [SETTING_NODE_LIMIT] = {"node_limit", OPTION_INTEGER, "inf", "0 to inf",
                            "Stop after this many nodes."},
    [SETTING_MEMORY_LIMIT] = {"memory_limit", OPTION_NUMBER, "inf", "0 to inf",
                              "Stop before the search holds more megabytes (2^20 bytes) than this, "
                              "apart from the oracle's data."},
    [SETTING_METHOD] = {"method", OPTION_TEXT, "auto", "",
                        "The preset of parts: auto (the fastest known), a paper's algorithm such "
                        "as dc1999, or custom (only the parts that the host adds)."},
    [SETTING_NOISE] =
        {"noise", OPTION_NUMBER, "1e-9", "0 to inf",
         "How far a callback may break submodularity, relative to its values, before an exact "
         "search fails. Beyond single precision the search goes on but proves nothing."},
    [SETTING_THREADS] = {"threads", OPTION_INTEGER, "1", "1 to 1024",
                         "The most threads that the search may use. With more than one, runs "
                         "differ, and ties may fall otherwise."},
    [SETTING_SEED] = {"seed", OPTION_INTEGER, "0", "0 to 4294967295",
                      "Seeds the random choices of heuristics."},
    [SETTING_VECTOR_UNIT] = {"vector_unit", OPTION_TEXT, "auto", "auto, portable, avx2, avx512",
                             "The widest instructions to use. Results do not depend on it."},
    [SETTING_PROGRESS_INTERVAL] = {"progress_interval", OPTION_NUMBER, "0.5", "0 to inf",
                                   "Seconds between calls of the progress callback."},
    [SETTING_TAG] =
        {"tag", OPTION_TEXT, "", "",
         "Any text that names the problem. Checkpoints and jobs with another tag are refused."},
    [SETTING_PROFILE] =
        {"profile", OPTION_INTEGER, "0", "0 to 1",
         "With 1, keeps the statistics for each part too, such as seconds:lagrangean."},
    [SETTING_FRONTIER_METHOD] =
        {"frontier_method", OPTION_TEXT, "auto", "auto, in-turn, parametric",
         "For a range of sizes or budgets: a search for each in turn, which auto "
         "means, or one tree for all."},
};

static const option statistic_rows[STATISTIC_COUNT] = {
    [STATISTIC_NODES] = {"nodes", OPTION_INTEGER, "", "", "Intervals closed or split."},
    [STATISTIC_SECONDS] = {"seconds", OPTION_NUMBER, "", "", "Time spent inside steps."},
    [STATISTIC_OPEN] = {"open", OPTION_INTEGER, "", "", "Intervals still to be searched."},
    [STATISTIC_DEPTH] = {"depth", OPTION_INTEGER, "", "", "The most splits in one dive."},
    [STATISTIC_EVALUATIONS] = {"evaluations", OPTION_INTEGER, "", "",
                               "Values and gains asked of the oracle."},
    [STATISTIC_PRESERVED] = {"preserved", OPTION_INTEGER, "", "",
                             "Elements fixed by a preservation rule."},
    [STATISTIC_CORRECTED] = {"corrected", OPTION_INTEGER, "", "",
                             "Elements fixed by a correcting rule."},
    [STATISTIC_FIXED] = {"fixed", OPTION_INTEGER, "", "", "Elements fixed by a bound."},
    [STATISTIC_FATHOMED] = {"fathomed", OPTION_INTEGER, "", "", "Intervals closed."},
    [STATISTIC_BRANCHED] = {"branched", OPTION_INTEGER, "", "", "Intervals split."},
    [STATISTIC_SOLUTIONS] = {"solutions", OPTION_INTEGER, "", "", "Better solutions found."},
    [STATISTIC_MEMORY] = {"memory", OPTION_NUMBER, "", "",
                          "The most megabytes held at once, as memory_limit counts them."},
    [STATISTIC_INNER_NODES] = {"inner_nodes", OPTION_INTEGER, "", "",
                               "Nodes of the small subtrees that lazy, few-picks and "
                               "conflict-cover search by themselves."},
};

const option_table solver_options = {option_rows, SETTING_COUNT};
const option_table solver_statistics = {statistic_rows, STATISTIC_COUNT};
