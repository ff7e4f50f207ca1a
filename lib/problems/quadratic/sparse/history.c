/* The first snapshot is the root's, which starts every later dive. Then comes one a level. */
#include "problems/quadratic/sparse/history.h"

#include <string.h>

enum {
    MOST_POINT_SIZE = 1 << 16 /* larger problems hardly ever come back up, and save the memory */
};

dc_status history_save(history *past, arena *memory, const search_node *node, const cut_list *list)
{
    past->latest = node->number;
    if (past->point_size > MOST_POINT_SIZE || node->level + 1 >= HISTORY_LEVELS) {
        return DC_OK;
    }
    snapshot *saved = &past->levels[node->is_root ? 0 : node->level + 1];
    TRY(ARENA_RESERVE(memory, saved->list.cuts, saved->cut_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.prices, saved->price_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.terms, saved->term_room, list->term_count));
    TRY(ARENA_RESERVE(memory, saved->point, saved->point_room, past->point_size));
    cuts_copy(&saved->list, list);
    memcpy(saved->point, past->point, past->point_size * sizeof *past->point);
    saved->number = node->number;
    return DC_OK;
}

void history_restore(history *past, const search_node *node, cut_list *list)
{
    if (past->latest == node->number || past->latest == node->parent_number ||
        node->level >= HISTORY_LEVELS) {
        return;
    }
    const snapshot *saved = &past->levels[node->level];
    saved = saved->number == node->parent_number ? saved : &past->levels[0];
    if (saved->number != 0) {
        cuts_copy(list, &saved->list);
        memcpy(past->point, saved->point, past->point_size * sizeof *past->point);
    }
}
