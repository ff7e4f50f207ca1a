/* The values that the library runs with. */
#include "core/tuning.h"

tuning_table tuning = {
#define TUNE(type, name, value) .name = (value),
#define THRESHOLD(type, name, value, lowered) .name = (value),
#include "core/tuning.def"
};
