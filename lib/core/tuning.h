/* The tuning constants and size thresholds, which are listed in core/tuning.def. They change speed
   and never the truth of an answer. The library only reads them; tests may write them. */
#ifndef DC_CORE_TUNING_H
#define DC_CORE_TUNING_H

#include <stdint.h>

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
typedef struct tuning_table {
#define TUNE(type, name, value) type name;
#define THRESHOLD(type, name, value, lowered) type name;
#include "core/tuning.def"
#undef TUNE
#undef THRESHOLD
} tuning_table;

/* Hidden here too, so that the compiler reads it directly. */
extern __attribute__((visibility("hidden"))) tuning_table tuning;

#endif
