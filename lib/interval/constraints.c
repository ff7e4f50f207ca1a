/* Stores constraints. */
#include "interval/constraints.h"

#include "core/sets.h"
#include "core/text.h"
#include "interval/feasibility.h"

#include <dc/interval.h>

#include <math.h>

static dc_status reserve(constraint_list *list, int32_t constraints, int32_t entries)
{
    if (entries > INT32_MAX - list->entry_count || constraints > INT32_MAX - list->count) {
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
    TRY(ARENA_RESERVE(list->memory, list->items, list->capacity, list->count + constraints));
    return ARENA_RESERVE(list->memory, list->entries, list->entry_capacity,
                         list->entry_count + entries);
}

static void begin_constraint(constraint_list *list, linear_constraint limits)
{
    limits.start = limits.end = list->entry_count;
    limits.least = -INFINITY;
    limits.most = INFINITY;
    list->items[list->count++] = limits;
}

static void add_entry(constraint_list *list, int32_t element, double coefficient)
{
    list->entries[list->entry_count] =
        (constraint_entry){element, list->count - 1, list->first_entry[element], coefficient};
    list->first_entry[element] = list->entry_count++;
    list->items[list->count - 1].end = list->entry_count;
}

dc_status constraints_add(constraint_list *list, const int32_t *items, const double *coefficients,
                          int32_t count, double lower, double upper)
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
    TRY(reserve(list, 1, count));
    begin_constraint(list, (linear_constraint){.given_lower = lower, .given_upper = upper});
    for (int32_t i = 0; i < count; i++) {
        if (coefficients == NULL || coefficients[i] != 0) {
            add_entry(list, items != NULL ? items[i] : i,
                      coefficients != NULL ? coefficients[i] : 1);
        }
    }
    constraint_measure(&list->items[list->count - 1], list->entries);
    return DC_OK;
}

dc_status constraints_append(constraint_list *list, const constraint_list *given)
{
    if (given->count > 0) {
        TRY(reserve(list, given->count, given->entry_count));
    }
    for (int32_t index = 0; index < given->count; index++) {
        const linear_constraint *copied = &given->items[index];
        begin_constraint(list, *copied);
        for (int32_t entry = copied->start; entry < copied->end; entry++) {
            add_entry(list, given->entries[entry].element, given->entries[entry].coefficient);
        }
    }
    return DC_OK;
}

void constraints_truncate(constraint_list *list, int32_t count)
{
    while (list->entry_count > 0 && list->entries[list->entry_count - 1].constraint >= count) {
        const constraint_entry *last = &list->entries[--list->entry_count];
        list->first_entry[last->element] = last->next;
    }
    list->count = count;
}

bool constraints_allow_flip(const constraint_list *list, int32_t element, int32_t side)
{
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *touched = &list->items[list->entries[index].constraint];
        bool raises = (list->entries[index].coefficient > 0) == (side == DC_IN);
        if (raises ? touched->most > touched->inner_upper : touched->least < touched->inner_lower) {
            return false;
        }
    }
    return true;
}
