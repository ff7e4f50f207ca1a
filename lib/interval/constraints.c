/* Stores rows. */
#include "interval/constraints.h"

#include "core/sets.h"
#include "core/text.h"
#include "interval/feasibility.h"

#include <dc/interval.h>

#include <math.h>

static dc_status reserve(row_list *list, int32_t rows, int32_t entries)
{
    if (entries > INT32_MAX - list->entry_count || rows > INT32_MAX - list->count) {
        return FAIL(DC_ERROR_ARGUMENT, "the constraints would have over %d entries", INT32_MAX);
    }
    if (list->first_entry == NULL) {
        list->is_member = ARENA_NEW(list->memory, bool, list->n);
        TRY(arena_check(list->memory));
        list->first_entry = ARENA_NEW(list->memory, int32_t, list->n);
        TRY(arena_check(list->memory));
        for (int32_t element = 0; element < list->n; element++) {
            list->first_entry[element] = -1;
        }
    }
    TRY(ARENA_RESERVE(list->memory, list->rows, list->capacity, list->count + rows));
    return ARENA_RESERVE(list->memory, list->entries, list->entry_capacity,
                         list->entry_count + entries);
}

static void begin_row(row_list *list, constraint limits)
{
    limits.start = limits.end = list->entry_count;
    limits.least = -INFINITY;
    limits.most = INFINITY;
    list->rows[list->count++] = limits;
}

static void add_entry(row_list *list, int32_t element, double coefficient)
{
    list->entries[list->entry_count] =
        (row_entry){element, list->count - 1, list->first_entry[element], coefficient};
    list->first_entry[element] = list->entry_count++;
    list->rows[list->count - 1].end = list->entry_count;
}

dc_status rows_add(row_list *list, const int32_t *items, const double *coefficients, int32_t count,
                   double lower, double upper)
{
    if (items != NULL || count < 0 || count > list->n) {
        TRY(check_set("the constraint", items, count, list->n));
    }
    if (!(lower <= upper) || lower == INFINITY || upper == -INFINITY) {
        return FAIL(DC_ERROR_ARGUMENT, "no sum lies between %s and %s", number_text(lower),
                    number_text(upper));
    }
    for (int32_t i = 0; coefficients != NULL && i < count; i++) {
        if (!(fabs(coefficients[i]) < 1e100)) {
            return FAIL(DC_ERROR_ARGUMENT, "the constraint's coefficient of element %d is %s",
                        items != NULL ? items[i] : i, number_text(coefficients[i]));
        }
    }
    constraint added;
    TRY(constraint_measure(&added, coefficients, count, lower, upper));
    TRY(reserve(list, 1, count));
    begin_row(list, added);
    for (int32_t i = 0; i < count; i++) {
        if (coefficients == NULL || coefficients[i] != 0) {
            add_entry(list, items != NULL ? items[i] : i,
                      coefficients != NULL ? coefficients[i] : 1);
        }
    }
    return DC_OK;
}

dc_status rows_append(row_list *list, const row_list *given)
{
    if (given->count > 0) {
        TRY(reserve(list, given->count, given->entry_count));
    }
    for (int32_t index = 0; index < given->count; index++) {
        const constraint *copied = &given->rows[index];
        begin_row(list, *copied);
        for (int32_t entry = copied->start; entry < copied->end; entry++) {
            add_entry(list, given->entries[entry].element, given->entries[entry].coefficient);
        }
    }
    return DC_OK;
}

void rows_truncate(row_list *list, int32_t count)
{
    while (list->entry_count > 0 && list->entries[list->entry_count - 1].row >= count) {
        const row_entry *last = &list->entries[--list->entry_count];
        list->first_entry[last->element] = last->next;
    }
    list->count = count;
}

bool rows_allow_flip(const row_list *list, int32_t element, int32_t side)
{
    for (int32_t index = rows_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const constraint *touched = &list->rows[list->entries[index].row];
        bool raises = (list->entries[index].coefficient > 0) == (side == DC_IN);
        if (raises ? touched->most > touched->inner_upper : touched->least < touched->inner_lower) {
            return false;
        }
    }
    return true;
}
