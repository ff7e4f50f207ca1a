/* Each function goes through the table by including it. */
#include "tunings.h"

#include <stdlib.h>
#include <string.h>

void restore_tuning(void)
{
#define TUNE(type, name, value) tuning.name = (value);
#define THRESHOLD(type, name, value, lowered) tuning.name = (value);
#include "core/tuning.def"
#undef TUNE
#undef THRESHOLD
}

void lower_thresholds(random_source *random)
{
    restore_tuning();
#define TUNE(type, name, value)
#define THRESHOLD(type, name, value, lowered)                                                      \
    tuning.name = random == NULL || random_below(random, 2) == 0 ? (lowered) : tuning.name;
#include "core/tuning.def"
#undef TUNE
#undef THRESHOLD
}

static bool names(const char *entry, const char *name)
{
    return strncmp(entry, name, strlen(name)) == 0 && entry[strlen(name)] == '=';
}

static bool set_entry(const char *entry, double number)
{
    bool found = false;
#define TUNE(type, name, value)                                                                    \
    tuning.name = names(entry, #name) ? (found = true, (type)number) : tuning.name;
#define THRESHOLD(type, name, value, lowered) TUNE(type, name, value)
#include "core/tuning.def"
    return found;
}

bool tune(const char *list)
{
    while (*list != '\0') {
        const char *equals = strchr(list, '=');
        char *end = NULL;
        if (equals == NULL || !set_entry(list, strtod(equals + 1, &end)) || end == equals + 1) {
            return false;
        }
        list = end + (*end == ',');
    }
    return true;
}
