/* Keeps each row's sum; a question about a site reads only that site's entries. */
#include "problems/location/heuristics/activities.h"

#include "numeric/reals.h"

static const constraint_entry *entry_at(const activity_list *activities, int32_t index)
{
    return index >= 0 ? &activities->rows->entries[index] : NULL;
}

static const constraint_entry *first_of(const activity_list *activities, int32_t site)
{
    return entry_at(activities, constraints_first_entry(activities->rows, site));
}

static double excess_at(const activity_list *activities, int32_t row, double sum)
{
    const linear_constraint *limits = &activities->rows->items[row];
    return greater(greater(limits->lower - sum, sum - limits->upper), 0) /
           activities->lines[row].grain;
}

static double relief_from(const activity_list *activities, int32_t row, double change)
{
    double sum = activities->lines[row].sum + activities->lines[row].pending;
    return excess_at(activities, row, sum) - excess_at(activities, row, sum + change);
}

dc_status activities_open(activity_list *activities, arena *memory, const constraint_list *rows)
{
    TRY(ARENA_RESERVE(memory, activities->lines, activities->capacity, rows->count));
    activities->rows = rows;
    for (int32_t row = 0; row < rows->count; row++) {
        double largest = 0;
        for (int32_t index = rows->items[row].start; index < rows->items[row].end; index++) {
            largest = greater(largest, fabs(rows->entries[index].coefficient));
        }
        activities->lines[row] = (constraint_activity){.grain = largest > 0 ? largest : 1};
    }
    return DC_OK;
}

void activities_add(activity_list *activities, int32_t site)
{
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        activities->lines[entry->constraint].sum += entry->coefficient;
    }
}

void activities_set(activity_list *activities, const int32_t *sites, int32_t count)
{
    for (int32_t row = 0; row < activities->rows->count; row++) {
        activities->lines[row].sum = 0;
    }
    for (int32_t i = 0; activities->rows->count > 0 && i < count; i++) {
        activities_add(activities, sites[i]);
    }
    activities->excess = 0;
    for (int32_t row = 0; row < activities->rows->count; row++) {
        activities->excess += excess_at(activities, row, activities->lines[row].sum);
    }
}

bool activities_have_room(const activity_list *activities, int32_t site)
{
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        const linear_constraint *limits = &activities->rows->items[entry->constraint];
        double sum = activities->lines[entry->constraint].sum + entry->coefficient;
        if (entry->coefficient > 0 ? sum > limits->upper : sum < limits->lower) {
            return false;
        }
    }
    return true;
}

double activities_share(const activity_list *activities, int32_t site)
{
    double share = 0;
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        double upper = activities->rows->items[entry->constraint].upper;
        share += entry->coefficient > 0 && upper > 0 ? entry->coefficient / upper : 0;
    }
    return share;
}

double activities_propose(activity_list *activities, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        relief += relief_from(activities, entry->constraint, entry->coefficient);
        activities->lines[entry->constraint].pending = entry->coefficient;
    }
    return relief;
}

void activities_withdraw(activity_list *activities, int32_t site)
{
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        activities->lines[entry->constraint].pending = 0;
    }
}

double activities_closing_relief(const activity_list *activities, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_of(activities, site); entry != NULL;
         entry = entry_at(activities, entry->next)) {
        relief += relief_from(activities, entry->constraint, -entry->coefficient);
    }
    return relief;
}
