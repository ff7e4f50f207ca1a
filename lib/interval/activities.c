/* Keeps each constraint's activity; a question about an element reads only its entries. */
#include "interval/activities.h"

static const constraint_entry *entry_at(const activity_list *list, int32_t index)
{
    return index >= 0 ? &list->constraints->entries[index] : NULL;
}

static const constraint_entry *first_entry(const activity_list *list, int32_t element)
{
    return entry_at(list, constraints_first_entry(list->constraints, element));
}

static bool is_broken(const activity_list *list, int32_t index)
{
    return activity_excess(list, index, list->items[index].sum) > 0;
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
        double unit = largest > 0 ? greater(largest, 1e-100) : 1;
        list->items[index] = (constraint_activity){.unit = unit, .weight = 1 / unit};
    }
    activities_set(list, NULL, 0);
    return DC_OK;
}

void activities_flip(activity_list *list, int32_t element, double sign)
{
    for (const constraint_entry *entry = first_entry(list, element); entry != NULL;
         entry = entry_at(list, entry->next)) {
        list->broken -= is_broken(list, entry->constraint);
        list->items[entry->constraint].sum += sign * entry->coefficient;
        list->broken += is_broken(list, entry->constraint);
    }
}

void activities_set(activity_list *list, const int32_t *items, int32_t count)
{
    list->broken = 0;
    for (int32_t index = 0; index < list->constraints->count; index++) {
        list->items[index].sum = 0;
        list->broken += is_broken(list, index);
    }
    for (int32_t i = 0; list->constraints->count > 0 && i < count; i++) {
        activities_flip(list, items[i], 1);
    }
}

double activities_excess(const activity_list *list)
{
    double excess = 0;
    for (int32_t index = 0; list->broken > 0 && index < list->constraints->count; index++) {
        excess += list->items[index].weight * activity_excess(list, index, list->items[index].sum);
    }
    return excess;
}

double activities_propose(activity_list *list, int32_t element)
{
    double relief = activities_relief(list, element, 1);
    for (const constraint_entry *entry = first_entry(list, element); entry != NULL;
         entry = entry_at(list, entry->next)) {
        constraint_activity *activity = &list->items[entry->constraint];
        activity->before = activity->sum;
        activity->sum += entry->coefficient;
    }
    return relief;
}

void activities_withdraw(activity_list *list, int32_t element)
{
    for (const constraint_entry *entry = first_entry(list, element); entry != NULL;
         entry = entry_at(list, entry->next)) {
        list->items[entry->constraint].sum = list->items[entry->constraint].before;
    }
}

bool activities_have_room(const activity_list *list, int32_t element)
{
    for (const constraint_entry *entry = first_entry(list, element); entry != NULL;
         entry = entry_at(list, entry->next)) {
        const linear_constraint *limits = &list->constraints->items[entry->constraint];
        double sum = list->items[entry->constraint].sum + entry->coefficient;
        if (entry->coefficient > 0 ? sum > limits->upper : sum < limits->lower) {
            return false;
        }
    }
    return true;
}

double activities_share(const activity_list *list, int32_t element)
{
    double share = 0;
    for (const constraint_entry *entry = first_entry(list, element); entry != NULL;
         entry = entry_at(list, entry->next)) {
        double upper = list->constraints->items[entry->constraint].upper;
        share += entry->coefficient > 0 && upper > 0 ? entry->coefficient / upper : 0;
    }
    return share;
}

int32_t activities_find_broken(const activity_list *list, int32_t rank)
{
    int32_t index = -1;
    while (rank >= 0) {
        rank -= is_broken(list, ++index);
    }
    return index;
}

void activities_stress(activity_list *list)
{
    for (int32_t index = 0; list->broken > 0 && index < list->constraints->count; index++) {
        list->items[index].weight += is_broken(list, index) / list->items[index].unit;
    }
}
