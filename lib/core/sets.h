/* Lists of elements as hosts pass and receive them. */
#ifndef DC_CORE_SETS_H
#define DC_CORE_SETS_H

#include "core/status.h"

/* The most elements that a problem may have. */
enum {
    MAX_ELEMENTS = 100000000
};

dc_status check_element_count(const char *what, int32_t count);

/* Checks that every item is one of n elements. Messages call the list `what`. */
dc_status check_list(const char *what, const int32_t *items, int32_t count, int32_t n);

/* Checks also that no item repeats. */
dc_status check_set(const char *what, const int32_t *items, int32_t count, int32_t n);

/* Swaps an element of `order` into a new place, and keeps the inverse permutation up to date. */
static inline void permutation_move(int32_t *order, int32_t *place_of, int32_t element,
                                    int32_t place)
{
    int32_t displaced = order[place];
    order[place_of[element]] = displaced;
    place_of[displaced] = place_of[element];
    order[place] = element;
    place_of[element] = place;
}

void sort_items(int32_t *items, int32_t count);

/* Copies a set, sorted, into a host's array; with null items and capacity 0, only counts it. */
dc_status export_set(const int32_t *set, int32_t size, int32_t *items, int32_t capacity,
                     int32_t *count);

#endif
