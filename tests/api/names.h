/* The names of all methods and parts, from the library's own lists, so that new ones are tested. */
#ifndef DC_TESTS_API_NAMES_H
#define DC_TESTS_API_NAMES_H

#include "engine/method.h"
#include "specimens.h"

enum {
    MOST_NAMES = 64
};

typedef struct name_list {
    int32_t count;
    int32_t own_count; /* the family's own come first */
    const char *names[MOST_NAMES];
} name_list;

name_list methods_for(const specimen *made);
name_list parts_for(const specimen *made, part_role role);

#endif
