/* Keeps each constraint's activity; a question about a site reads only that site's entries. */
#include "problems/location/heuristics/activities.h"

#include "numeric/reals.h"

static const constraint_entry *entry_at(const activity_list *list, int32_t index)
{
    return index >= 0 ? &list->constraints->entries[index] : NULL;
}

static const constraint_entry *first_entry(const activity_list *list, int32_t site)
{
    return entry_at(list, constraints_first_entry(list->constraints, site));
}

static double excess_at(const activity_list *list, int32_t index, double sum)
{
    const linear_constraint *limits = &list->constraints->items[index];
    return greater(greater(limits->lower - sum, sum - limits->upper), 0) / list->items[index].unit;
}

static double relief_from(const activity_list *list, int32_t index, double change)
{
    double sum = list->items[index].sum + list->items[index].pending;
    return excess_at(list, index, sum) - excess_at(list, index, sum + change);
}

dc_status activities_open(activity_list *list, arena *memory, const constraint_list *constraints)
{
    TRY(ARENA_RESERVE(memory, list->items, list->capacity, constraints->count));
    list->constraints = constraints;
    for (int32_t index = 0; index < constraints->count; index++) {
        double largest = 0;
        for (int32_t entry = constraints->items[index].start; entry < constraints->items[index].end;
             entry++) {
            largest = greater(largest, fabs(constraints->entries[entry].coefficient));
        }
        list->items[index] = (constraint_activity){.unit = largest > 0 ? largest : 1};
    }
    return DC_OK;
}

void activities_add(activity_list *list, int32_t site)
{
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        list->items[entry->constraint].sum += entry->coefficient;
    }
}

void activities_set(activity_list *list, const int32_t *sites, int32_t count)
{
    for (int32_t index = 0; index < list->constraints->count; index++) {
        list->items[index].sum = 0;
    }
    for (int32_t i = 0; list->constraints->count > 0 && i < count; i++) {
        activities_add(list, sites[i]);
    }
    list->excess = 0;
    for (int32_t index = 0; index < list->constraints->count; index++) {
        list->excess += excess_at(list, index, list->items[index].sum);
    }
}

bool activities_have_room(const activity_list *list, int32_t site)
{
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        const linear_constraint *limits = &list->constraints->items[entry->constraint];
        double sum = list->items[entry->constraint].sum + entry->coefficient;
        if (entry->coefficient > 0 ? sum > limits->upper : sum < limits->lower) {
            return false;
        }
    }
    return true;
}

double activities_share(const activity_list *list, int32_t site)
{
    double share = 0;
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        double upper = list->constraints->items[entry->constraint].upper;
        share += entry->coefficient > 0 && upper > 0 ? entry->coefficient / upper : 0;
    }
    return share;
}

double activities_propose(activity_list *list, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        relief += relief_from(list, entry->constraint, entry->coefficient);
        list->items[entry->constraint].pending = entry->coefficient;
    }
    return relief;
}

void activities_withdraw(activity_list *list, int32_t site)
{
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        list->items[entry->constraint].pending = 0;
    }
}

double activities_closing_relief(const activity_list *list, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_entry(list, site); entry != NULL;
         entry = entry_at(list, entry->next)) {
        relief += relief_from(list, entry->constraint, -entry->coefficient);
    }
    return relief;
}
