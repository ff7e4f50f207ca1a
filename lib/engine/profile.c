/* Parts count on the node, and the differences go to whichever was running. */
#include "engine/profile.h"

#include "core/clock.h"

#include <string.h>

const part_figures *profile_find(const profile *figures, const char *name)
{
    for (const part_figures *row = figures->parts; row < figures->parts + figures->count; row++) {
        if (row->name == name || strcmp(row->name, name) == 0) {
            return row;
        }
    }
    return NULL;
}

static void add(profile *total, const part_figures *added)
{
    const part_figures *found = profile_find(total, added->name);
    ASSERT(found != NULL || total->count < MOST_PROFILED_PARTS);
    part_figures *row = &total->parts[found != NULL ? found - total->parts : total->count++];
    row->name = added->name;
    row->seconds += added->seconds;
    for (int kind = 0; kind < COUNTS; kind++) {
        row->counts[kind] += added->counts[kind];
    }
}

void profile_skip(search_node *node)
{
    node->profile->mark.seconds = clock_seconds();
    memcpy(node->profile->mark.counts, node->counts, sizeof node->counts);
}

void profile_charge(search_node *node)
{
    const part_figures *mark = &node->profile->mark;
    part_figures spent = *mark;
    profile_skip(node);
    spent.name = part_name(node->part);
    spent.seconds = mark->seconds - spent.seconds;
    for (int kind = 0; kind < COUNTS; kind++) {
        spent.counts[kind] = mark->counts[kind] - spent.counts[kind];
    }
    add(node->profile, &spent);
}

void profile_merge(profile *total, profile *moved)
{
    for (int32_t i = 0; i < moved->count; i++) {
        add(total, &moved->parts[i]);
    }
    *moved = (profile){0};
}
