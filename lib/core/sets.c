/* Checks and copies lists of elements at the edge of the API. */
#include "core/sets.h"

#include "core/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

dc_status check_element_count(const char *what, int32_t count)
{
    if (count < 0 || count > MAX_ELEMENTS) {
        return FAIL(DC_ERROR_ARGUMENT, "the number of %s must be from 0 to %d, not %d", what,
                    MAX_ELEMENTS, count);
    }
    return DC_OK;
}

dc_status check_list(const char *what, const int32_t *items, int32_t count, int32_t n)
{
    if (count < 0 || (count > 0 && items == NULL)) {
        return FAIL(DC_ERROR_ARGUMENT, "%s: a %slist cannot have %d items", what,
                    items == NULL ? "null " : "", count);
    }
    for (int32_t i = 0; i < count; i++) {
        if (items[i] < 0 || items[i] >= n) {
            return FAIL(DC_ERROR_ARGUMENT, "%s: there is no element %d among %d counted from 0",
                        what, items[i], n);
        }
    }
    return DC_OK;
}

dc_status check_set(const char *what, const int32_t *items, int32_t count, int32_t n)
{
    TRY(check_list(what, items, count, n));
    arena memory = {0};
    bool *seen = ARENA_NEW(&memory, bool, n);
    dc_status status = arena_check(&memory);
    for (int32_t i = 0; i < count && status == DC_OK; i++) {
        if (seen[items[i]]) {
            status = FAIL(DC_ERROR_ARGUMENT, "%s: element %d is listed twice", what, items[i]);
        }
        seen[items[i]] = true;
    }
    arena_free(&memory);
    return status;
}

static int compare_items(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

void sort_items(int32_t *items, int32_t count)
{
    qsort(items, (size_t)count, sizeof *items, compare_items);
}

dc_status export_set(const int32_t *set, int32_t size, int32_t *items, int32_t capacity,
                     int32_t *count)
{
    *count = size;
    if (items == NULL && capacity == 0) {
        return DC_OK;
    }
    if (items == NULL || capacity < size) {
        return FAIL(DC_ERROR_ARGUMENT, "there are %d items, and room for %d", size,
                    items == NULL ? 0 : capacity);
    }
    memcpy(items, set, (size_t)size * sizeof *items);
    sort_items(items, size);
    return DC_OK;
}
