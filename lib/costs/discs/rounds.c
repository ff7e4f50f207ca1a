/* The search reads all pairs some hundred times at each node, so the more there are, the longer it
   can wait. */
#include "costs/discs/rounds.h"

#include "core/tuning.h"

enum {
    SAMPLED_DISCS = 256
};

void disc_rounds_begin(disc_rounds *rounds, const geometry *space)
{
    *rounds = (disc_rounds){.space = space, .gap = INFINITY};
}

static double mean_size(const disc_table *table)
{
    double points = 0;
    int32_t count = 0;
    for (int32_t line = 0; line < table->count; line += 1 + table->count / SAMPLED_DISCS) {
        disc sampled = disc_table_line(table, line);
        for (int32_t i = 0; i < sampled.count; i++) {
            points += __builtin_popcount(sampled.blocks[i].mask);
        }
        count++;
    }
    return points / greater(count, 1);
}

bool disc_rounds_go_on(disc_rounds *rounds, const search_node *node, const disc_table *table)
{
    int64_t points = (int64_t)rounds->space->client_tree.count + rounds->space->site_tree.count;
    int64_t point_work = tuning.discs_first_work << rounds->count;
    double gap = node->dual_bound - node->best.score;
    bool shrinks = rounds->count == 0 || gap < tuning.discs_stall_share * rounds->gap;
    rounds->stalls = shrinks ? 0 : rounds->stalls + 1;
    rounds->gap = gap;
    rounds->search_work = points * point_work;
    rounds->bound_work = (int64_t)(tuning.discs_bound_share * (double)rounds->search_work);
    if (node->closed || rounds->count == tuning.discs_rounds) {
        return false;
    }
    return rounds->count++ == 0 ||
           (rounds->stalls < 2 && (double)point_work <= tuning.discs_pair_work * mean_size(table));
}
