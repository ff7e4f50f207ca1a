/* Lists are short and nearly in order, so all of this is done by plain passes. */
#include "generic/lazy/packing.h"

fractional_packing packing_relax(const packing *problem)
{
    fractional_packing found = {problem->score, 0, 0};
    double room = problem->room;
    for (const packing_item *item = problem->items; item < problem->items + problem->count;
         item++) {
        if (item->cost <= room) {
            found.bound += item->gain;
            found.whole_count++;
            room -= item->cost;
        } else if (item->cost <= problem->room) {
            found.bound += item->ratio * room;
            found.price = item->ratio;
            break;
        }
    }
    return found;
}

void packing_sort(packing *problem, int32_t unsorted)
{
    packing_item *items = problem->items;
    for (; unsorted > 0; unsorted--) {
        int32_t place = unsorted - 1;
        packing_item moved = items[place];
        for (; place + 1 < problem->count && items[place + 1].ratio > moved.ratio; place++) {
            items[place] = items[place + 1];
        }
        items[place] = moved;
    }
}

/* The room that an item leaves is worth nothing if no other fits. Otherwise it is worth at most
   the best ratio, and at most the relaxation less the price of the item's cost. */
void packing_sift(packing *problem, packing_goal *goal, packing_item *kept)
{
    const packing given = *problem;
    const fractional_packing relaxed = packing_relax(problem);
    const double best_ratio = given.count > 0 ? given.items->ratio : 0;
    const double limit = goal->limit;
    double highest = goal->highest;
    double cheapest = INFINITY;
    int32_t count = 0;
    for (int32_t place = 0; place < given.count; place++) {
        packing_item item = given.items[place];
        double left = given.room - item.cost;
        double others = lesser(given.score + (left >= given.cheapest ? left : 0) * best_ratio,
                               relaxed.bound - relaxed.price * item.cost);
        double bound = left >= 0 ? item.gain + others : -INFINITY;
        bool stays = bound > limit;
        kept[count] = item;
        count += stays;
        highest = greater(highest, stays ? -INFINITY : bound);
        cheapest = lesser(cheapest, stays ? item.cost : INFINITY);
    }
    goal->highest = highest;
    *problem = (packing){kept, count, given.score, given.room, cheapest};
}
