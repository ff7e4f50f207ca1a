/* Stores rows, tests sets against them, and propagates them over an interval. */
#include "core/rows.h"

#include "core/interval.h"
#include "core/text.h"

#include <float.h>
#include <math.h>

static dc_status reserve(dc_interval *interval, int32_t rows, int32_t entries)
{
    row_list *list = &interval->rows;
    if (entries > INT32_MAX - list->entry_count || rows > INT32_MAX - list->count) {
        return FAIL(DC_ERROR_ARGUMENT, "the constraints would have over %d entries", INT32_MAX);
    }
    if (list->first_entry == NULL) {
        list->first_entry = ARENA_NEW(&interval->memory, int32_t, interval->n);
        TRY(arena_check(&interval->memory));
        for (int32_t element = 0; element < interval->n; element++) {
            list->first_entry[element] = -1;
        }
    }
    TRY(ARENA_RESERVE(&interval->memory, list->rows, list->capacity, list->count + rows));
    return ARENA_RESERVE(&interval->memory, list->entries, list->entry_capacity,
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

/* So that 0.1 + 0.2 fits a budget of 0.3, in whatever order it is summed. */
static void widen(const row_list *list, constraint *added)
{
    bool whole = true;
    double magnitude = 0;
    double smallest = INFINITY;
    for (int32_t entry = added->start; entry < added->end; entry++) {
        double size = fabs(list->entries[entry].coefficient);
        whole &= size == floor(size);
        magnitude += size;
        smallest = fmin(smallest, size);
    }
    double noise = fmin((added->end - added->start) * DBL_EPSILON * magnitude, 1e-6 * smallest);
    added->lower -= 1e-12 * fabs(added->lower) * !whole + noise;
    added->upper += 1e-12 * fabs(added->upper) * !whole + noise;
    added->lower = isnan(added->lower) ? -INFINITY : whole ? ceil(added->lower) : added->lower;
    added->upper = isnan(added->upper) ? INFINITY : whole ? floor(added->upper) : added->upper;
}

dc_status rows_add(dc_interval *interval, const int32_t *items, const double *coefficients,
                   int32_t count, double lower, double upper)
{
    if (items != NULL || count < 0 || count > interval->n) {
        TRY(check_set("the constraint", items, count, interval->n));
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
    TRY(reserve(interval, 1, count));
    row_list *list = &interval->rows;
    begin_row(
        list,
        (constraint){.lower = lower, .upper = upper, .given_lower = lower, .given_upper = upper});
    for (int32_t i = 0; i < count; i++) {
        if (coefficients == NULL || coefficients[i] != 0) {
            add_entry(list, items != NULL ? items[i] : i,
                      coefficients != NULL ? coefficients[i] : 1);
        }
    }
    widen(list, &list->rows[list->count - 1]);
    return DC_OK;
}

dc_status rows_append(dc_interval *interval, const dc_interval *source)
{
    const row_list *given = &source->rows;
    if (given->count > 0) {
        TRY(reserve(interval, given->count, given->entry_count));
    }
    for (int32_t index = 0; index < given->count; index++) {
        const constraint *copied = &given->rows[index];
        begin_row(&interval->rows, *copied);
        for (int32_t entry = copied->start; entry < copied->end; entry++) {
            add_entry(&interval->rows, given->entries[entry].element,
                      given->entries[entry].coefficient);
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

int32_t rows_find_broken(const row_list *list, const int32_t *items, int32_t count)
{
    for (int32_t index = 0; index < list->count; index++) {
        list->rows[index].trial_sum = 0;
    }
    for (int32_t i = 0; i < count; i++) {
        for (int32_t entry = rows_first_entry(list, items[i]); entry >= 0;
             entry = list->entries[entry].next) {
            list->rows[list->entries[entry].row].trial_sum += list->entries[entry].coefficient;
        }
    }
    for (int32_t index = 0; index < list->count; index++) {
        const constraint *tested = &list->rows[index];
        if (tested->trial_sum < tested->lower || tested->trial_sum > tested->upper) {
            return index;
        }
    }
    return -1;
}

static void measure_range(const dc_interval *interval, constraint *measured)
{
    double least = 0;
    double most = 0;
    for (int32_t index = measured->start; index < measured->end; index++) {
        const row_entry *entry = &interval->rows.entries[index];
        int32_t membership = interval_membership(interval, entry->element);
        bool raises = entry->coefficient > 0;
        least += membership == DC_IN || (membership == DC_FREE && !raises) ? entry->coefficient : 0;
        most += membership == DC_IN || (membership == DC_FREE && raises) ? entry->coefficient : 0;
    }
    measured->least = least;
    measured->most = most;
}

/* The rows whose ranges are out of date, linked through next_waiting. */
typedef struct row_queue {
    int32_t first; /* or -1 */
    int32_t last;
} row_queue;

static void enqueue_rows_of(const row_list *list, int32_t element, row_queue *queue)
{
    for (int32_t entry = list->first_entry[element]; entry >= 0;
         entry = list->entries[entry].next) {
        int32_t index = list->entries[entry].row;
        if (!list->rows[index].waiting) {
            list->rows[index].waiting = true;
            list->rows[index].next_waiting = -1;
            *(queue->first < 0 ? &queue->first : &list->rows[queue->last].next_waiting) = index;
            queue->last = index;
        }
    }
}

static void fix_by_row(dc_interval *interval, const constraint *tight, row_queue *queue)
{
    for (int32_t index = tight->start; index < tight->end; index++) {
        const row_entry *entry = &interval->rows.entries[index];
        double size = fabs(entry->coefficient);
        /* The range includes this size, and a huge one must not be trusted to cancel. */
        size -= 2 * DBL_EPSILON * size;
        bool must_lower = tight->least + size > tight->upper;
        bool must_raise = tight->most - size < tight->lower;
        if ((must_lower || must_raise) && interval_is_free(interval, entry->element)) {
            interval_fix(interval, entry->element,
                         must_raise == (entry->coefficient > 0) ? DC_IN : DC_OUT);
            enqueue_rows_of(&interval->rows, entry->element, queue);
        }
    }
}

/* Only rows that a fixing touches are seen again, so a chain of implications takes linear time. */
int32_t rows_propagate(dc_interval *interval)
{
    const row_list *list = &interval->rows;
    for (int32_t index = 0; index < list->count; index++) {
        list->rows[index].waiting = true;
        list->rows[index].next_waiting = index + 1 < list->count ? index + 1 : -1;
    }
    row_queue queue = {list->count > 0 ? 0 : -1, list->count - 1};
    while (queue.first >= 0) {
        int32_t index = queue.first;
        constraint *current = &list->rows[index];
        queue.first = current->next_waiting;
        current->waiting = false;
        measure_range(interval, current);
        if (current->least > current->upper || current->most < current->lower) {
            return index;
        }
        fix_by_row(interval, current, &queue);
    }
    return -1;
}

bool rows_allow_flip(const row_list *list, int32_t element, int32_t side)
{
    for (int32_t index = rows_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const constraint *touched = &list->rows[list->entries[index].row];
        bool raises = (list->entries[index].coefficient > 0) == (side == DC_IN);
        if (raises ? touched->most > touched->upper : touched->least < touched->lower) {
            return false;
        }
    }
    return true;
}
