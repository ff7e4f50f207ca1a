/* A window grows breadth first. What still waits in its queue when it is full is its border. */
#include "dual/diagram/windows.h"

/* Returns the work. */
static int64_t take_inside(window_cut *cut, const slack_sum *sum, int32_t index)
{
    const slack_variable *variable = &sum->variables[index];
    int64_t work = 8;
    cut->roles[index] = WINDOW_INSIDE;
    for (int32_t i = 0; i < variable->count; i++) {
        const slack_row *row = &sum->rows[sum->rows_of[variable->start + i]];
        for (int32_t place = 0; place < row->count; place++) {
            int32_t member = sum->members[row->start + place];
            if (cut->roles[member] == WINDOW_UNSEEN) {
                cut->roles[member] = WINDOW_FROZEN;
                cut->queue[cut->queue_count++] = member;
            }
        }
        work += 2 * (int64_t)row->count;
    }
    return work;
}

dc_status cut_windows(window_cut *cut, const slack_sum *sum, const double *shares, double size,
                      search_node *node)
{
    TRY(ARENA_RESERVE(sum->memory, cut->roles, cut->capacities[0], sum->n + 1));
    TRY(ARENA_RESERVE(sum->memory, cut->queue, cut->capacities[1], sum->n + 1));
    int32_t place = 0;
    double room = 0;
    TASK (node, place, room) {
        memset(cut->roles, WINDOW_UNSEEN, (size_t)sum->n);
        cut->queue_count = 0;
        while (cut->queue_count < sum->n) {
            place = cut->queue_count++;
            cut->queue[place] = random_below(&node->random, sum->n);
            while (cut->roles[cut->queue[place]] != WINDOW_UNSEEN) {
                cut->queue[place] = (cut->queue[place] + 1) % sum->n;
            }
            for (room = size; place < cut->queue_count && room > 0; place++) {
                room -= shares[cut->queue[place]];
                YIELD_AFTER(node, take_inside(cut, sum, cut->queue[place]));
            }
        }
    }
    return DC_OK;
}
