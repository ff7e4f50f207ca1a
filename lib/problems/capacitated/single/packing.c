/* Dynamic programming on an expanding core, as in Pisinger's minimal algorithm (1997). The items
   are sorted by gain for weight, as far as needed, and the greedy packing ends at the break item.
   Each state is that packing with some items around the break flipped. Items join the core from
   both sides in turn, and a state is dropped once another dominates it, or its linear bound cannot
   beat the best. */
#include "problems/capacitated/single/packing.h"

#include "numeric/reals.h"

enum {
    CORE_ITEMS = 64,
    STATE_ROOM = 1024,
    SHORT_LIST = 24
};

typedef struct packing_state {
    int64_t weight;
    double gain;
    uint64_t flips; /* a bit for each item of the core */
} packing_state;

typedef struct core {
    packing_item *items;
    int32_t sorted_start; /* the items in this range have their final places */
    int32_t sorted_end;
    int64_t work;
    int32_t count;
    int64_t capacity;
    int32_t next_out; /* the next packed item to join the core, or -1 */
    int32_t next_in;  /* the next unpacked one, or count */
    int32_t size;
    int32_t members[CORE_ITEMS];
    packing_state *states; /* by rising weight and gain */
    packing_state *spare;
    int32_t state_count;
    packing_state best;
} core;

void packer_allocate(packer *solver, arena *memory)
{
    for (int i = 0; i < 2; i++) {
        solver->states[i] = ARENA_NEW(memory, packing_state, STATE_ROOM);
    }
}

static void swap_items(packing_item *items, int32_t first, int32_t second)
{
    packing_item kept = items[first];
    items[first] = items[second];
    items[second] = kept;
}

static void sort_by_ratio(packing_item *items, int32_t start, int32_t end)
{
    for (int32_t i = start + 1; i < end; i++) {
        packing_item moved = items[i];
        int32_t place = i;
        for (; place > start && items[place - 1].ratio < moved.ratio; place--) {
            items[place] = items[place - 1];
        }
        items[place] = moved;
    }
}

/* Returns a place inside the range, before which no ratio is lower than any from there on. The loop
   has no branch to mispredict. */
static int32_t partition(packing_item *items, int32_t start, int32_t end)
{
    double first = items[start].ratio;
    double middle = items[start + (end - start) / 2].ratio;
    double pivot =
        greater(lesser(first, middle), lesser(greater(first, middle), items[end - 1].ratio));
    int32_t border = start;
    for (int32_t i = start; i < end; i++) {
        bool higher = items[i].ratio > pivot;
        swap_items(items, i, border);
        border += higher;
    }
    if (border > start) {
        return border;
    }
    for (int32_t i = start; i < end; i++) { /* the pivot is the highest, and its ties go first */
        bool tied = items[i].ratio == pivot;
        swap_items(items, i, border);
        border += tied;
    }
    return border < end ? border : start + (end - start) / 2;
}

/* Sorts the range that holds the break item, and sets the greedy packing. */
static void find_break(core *part)
{
    packing_item *items = part->items;
    int32_t start = 0;
    int32_t end = part->count;
    while (end - start > SHORT_LIST) {
        int32_t border = partition(items, start, end);
        packing_state more = part->best;
        for (int32_t i = start; i < border; i++) {
            more.weight += items[i].weight;
            more.gain += items[i].gain;
        }
        if (more.weight <= part->capacity) {
            part->best = more;
            start = border;
        } else {
            end = border;
        }
    }
    sort_by_ratio(items, start, end);
    part->sorted_start = start;
    part->sorted_end = end;
    for (; start < end && part->best.weight + items[start].weight <= part->capacity; start++) {
        part->best.weight += items[start].weight;
        part->best.gain += items[start].gain;
    }
    part->next_out = start - 1;
    part->next_in = start;
}

/* Sorts some more items, if the next to join the core on either side is not in its place. */
static void extend_order(core *part)
{
    if (part->next_in == part->sorted_end && part->next_in < part->count) {
        int32_t end = part->count;
        while (end - part->sorted_end > SHORT_LIST) {
            part->work += 4 * (int64_t)(end - part->sorted_end);
            end = partition(part->items, part->sorted_end, end);
        }
        sort_by_ratio(part->items, part->sorted_end, end);
        part->sorted_end = end;
    }
    if (part->next_out < part->sorted_start && part->next_out >= 0) {
        int32_t start = 0;
        while (part->sorted_start - start > SHORT_LIST) {
            part->work += 4 * (int64_t)(part->sorted_start - start);
            start = partition(part->items, start, part->sorted_start);
        }
        sort_by_ratio(part->items, start, part->sorted_start);
        part->sorted_start = start;
    }
}

/* What a unit of spare capacity can still earn, and what a unit of excess must cost. */
static double ratio_in(const core *part)
{
    return part->next_in < part->count ? part->items[part->next_in].ratio : 0;
}

static double ratio_out(const core *part)
{
    return part->next_out >= 0 ? part->items[part->next_out].ratio : INFINITY;
}

static inline double state_bound(packing_state state, int64_t capacity, double earns, double costs)
{
    return state.gain +
           (double)(capacity - state.weight) * (state.weight <= capacity ? earns : costs);
}

/* Merges the states with their copies in which one more item is flipped. */
static void expand(core *part, int32_t item, int64_t sign)
{
    packing_state change = {sign * part->items[item].weight, (double)sign * part->items[item].gain,
                            (uint64_t)1 << (unsigned)part->size};
    part->members[part->size++] = item;
    const packing_state *old = part->states;
    packing_state *made = part->spare;
    packing_state best = part->best;
    double earns = ratio_in(part);
    double costs = ratio_out(part);
    double highest = -INFINITY;
    int32_t count = part->state_count;
    int32_t made_count = 0;
    for (int32_t plain = 0, flipped = 0; plain < count || flipped < count;) {
        packing_state next;
        if (flipped == count ||
            (plain < count && old[plain].weight <= old[flipped].weight + change.weight)) {
            next = old[plain++];
        } else {
            next = old[flipped++];
            next = (packing_state){next.weight + change.weight, next.gain + change.gain,
                                   next.flips | change.flips};
        }
        if (next.gain <= highest) {
            continue;
        }
        highest = next.gain;
        if (next.weight <= part->capacity && next.gain > best.gain) {
            best = next;
        }
        if (state_bound(next, part->capacity, earns, costs) > best.gain) {
            made_count -= made_count > 0 && made[made_count - 1].weight == next.weight;
            made[made_count++] = next;
        }
    }
    part->best = best;
    part->spare = part->states;
    part->states = made;
    part->state_count = made_count;
}

static void search_core(core *part, int64_t most_work)
{
    double price = ratio_in(part);
    double linear = state_bound(part->best, part->capacity, price, price);
    for (bool adding = true; part->state_count > 0; adding = !adding) {
        if (part->size == CORE_ITEMS || 2 * part->state_count > STATE_ROOM ||
            part->work > most_work || (part->next_out < 0 && part->next_in == part->count)) {
            break;
        }
        if (adding ? part->next_in == part->count : part->next_out < 0) {
            continue;
        }
        int32_t item = adding ? part->next_in++ : part->next_out--;
        extend_order(part);
        const packing_item *joining = &part->items[item];
        /* The test of Dembo and Hammer (1980): flipping the item costs its reduced gain. */
        if (linear - fabs(joining->gain - price * (double)joining->weight) > part->best.gain) {
            part->work += 8 * (int64_t)part->state_count;
            expand(part, item, adding ? 1 : -1);
        }
    }
}

/* Moves the best packing's items to the front, and counts them. */
static int32_t gather_packed(const core *part, packing_item *items, int32_t greedy_count)
{
    for (int32_t i = part->next_out + 1; i < part->next_in; i++) {
        items[i].ratio = i < greedy_count;
    }
    for (int32_t i = 0; i < part->size; i++) {
        if (part->best.flips >> (unsigned)i & 1U) {
            items[part->members[i]].ratio = part->members[i] >= greedy_count;
        }
    }
    int32_t count = part->next_out + 1;
    for (int32_t i = count; i < part->next_in; i++) {
        if (items[i].ratio != 0) {
            swap_items(items, i, count++);
        }
    }
    return count;
}

packing pack_items(const packer *solver, packing_item *items, int32_t count, int64_t capacity,
                   packing_limits limits)
{
    for (int32_t i = 0; i < count; i++) {
        items[i].ratio = items[i].weight > 0 ? items[i].gain / (double)items[i].weight : INFINITY;
    }
    core part = {.items = items,
                 .count = count,
                 .capacity = capacity,
                 .states = solver->states[0],
                 .spare = solver->states[1],
                 .state_count = 1};
    find_break(&part);
    int32_t packed = part.next_in;
    packing result = {part.best.gain, 0, packed, 16 * (int64_t)count};
    if (packed == count) {
        return result;
    }
    part.states[0] = part.best;
    result.price = items[packed].ratio;
    if (packed > limits.most_packed) {
        result.bound += result.price * (double)(capacity - part.best.weight);
        return result;
    }
    extend_order(&part);
    search_core(&part, limits.most_work);
    result.work += part.work;
    result.bound = part.best.gain;
    for (int32_t i = 0; i < part.state_count; i++) {
        result.bound = greater(
            result.bound, state_bound(part.states[i], capacity, ratio_in(&part), ratio_out(&part)));
    }
    result.count = gather_packed(&part, items, packed);
    return result;
}
