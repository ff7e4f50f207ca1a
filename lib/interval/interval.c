/* An interval's life cycle, and the test of a set against it. */
#include "interval/interval.h"

#include "core/text.h"

#include <string.h>

dc_status interval_create(memory_meter *meter, int32_t n, dc_interval **out)
{
    dc_interval *interval = NULL;
    TRY(arena_create_owner(meter, sizeof *interval, &interval));
    interval->n = n;
    interval->constraints = (constraint_list){.memory = &interval->memory, .n = n};
    interval->order = ARENA_NEW(&interval->memory, int32_t, n);
    interval->place = ARENA_NEW(&interval->memory, int32_t, n);
    dc_status status = arena_check(&interval->memory);
    if (status != DC_OK) {
        interval_destroy(interval);
        return status;
    }
    interval->now.at_most = n;
    interval_release_all(interval);
    *out = interval;
    return DC_OK;
}

void interval_destroy(dc_interval *interval)
{
    if (interval != NULL) {
        arena_free(&interval->memory);
    }
}

dc_status interval_assign(dc_interval *interval, const dc_interval *source)
{
    interval_assign_elements(interval, source);
    constraints_truncate(&interval->constraints, 0);
    return constraints_append(&interval->constraints, &source->constraints);
}

void interval_assign_elements(dc_interval *interval, const dc_interval *source)
{
    interval->now = source->now;
    memcpy(interval->order, source->order, (size_t)source->n * sizeof *source->order);
    memcpy(interval->place, source->place, (size_t)source->n * sizeof *source->place);
}

void interval_release_all(dc_interval *interval)
{
    for (int32_t element = 0; element < interval->n; element++) {
        interval->order[element] = element;
        interval->place[element] = element;
    }
    interval->now.in_count = 0;
    interval->now.top_count = interval->n;
}

bool interval_holds(const dc_interval *interval, const int32_t *items, int32_t count)
{
    if (count < interval->now.at_least || count > interval->now.at_most) {
        return false;
    }
    int32_t forced = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t membership = interval_membership(interval, items[i]);
        if (membership == DC_OUT) {
            return false;
        }
        forced += membership == DC_IN;
    }
    return forced == interval->now.in_count &&
           (interval->constraints.count == 0 ||
            constraints_find_broken(&interval->constraints, items, count) < 0);
}

static bool lists(const int32_t *items, int32_t count, int32_t element)
{
    for (int32_t i = 0; i < count; i++) {
        if (items[i] == element) {
            return true;
        }
    }
    return false;
}

dc_status interval_check_member(const dc_interval *interval, const char *what, const int32_t *items,
                                int32_t count)
{
    if (interval_holds(interval, items, count)) {
        return DC_OK;
    }
    for (int32_t i = 0; i < count; i++) {
        if (interval_membership(interval, items[i]) == DC_OUT) {
            return FAIL(DC_ERROR_ARGUMENT, "%s holds element %d, which is forbidden", what,
                        items[i]);
        }
    }
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        if (!lists(items, count, interval->order[i])) {
            return FAIL(DC_ERROR_ARGUMENT, "%s lacks element %d, which is forced", what,
                        interval->order[i]);
        }
    }
    int32_t broken = constraints_find_broken(&interval->constraints, items, count);
    if (broken >= 0) {
        return FAIL(DC_ERROR_ARGUMENT, "%s breaks constraint %d (counting from 0) with a sum of %s",
                    what, broken, number_text(interval->constraints.items[broken].trial_sum));
    }
    return FAIL(DC_ERROR_ARGUMENT, "%s has size %d, outside the range %d to %d", what, count,
                interval->now.at_least, interval->now.at_most);
}

bool interval_covers(const dc_interval *outer, const dc_interval *inner)
{
    bool covers =
        inner->now.at_least >= outer->now.at_least && inner->now.at_most <= outer->now.at_most;
    for (int32_t element = 0; covers && element < outer->n; element++) {
        covers = interval_is_free(outer, element) ||
                 interval_membership(outer, element) == interval_membership(inner, element);
    }
    return covers;
}
