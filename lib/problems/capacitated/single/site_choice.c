/* A selection, and where that leaves demand without room, a knapsack. */
#include "problems/capacitated/single/site_choice.h"

#include "core/tuning.h"
#include "dual/selection.h"

enum {
    ROOM_BITS = 30
};

void site_choice_allocate(site_choice *choice, arena *memory, int32_t site_count)
{
    choice->sites = ARENA_NEW(memory, int32_t, site_count);
    choice->rooms = ARENA_NEW(memory, int64_t, site_count);
    choice->chosen = ARENA_NEW(memory, bool, site_count);
    choice->items = ARENA_NEW(memory, packing_item, site_count);
    choice->gains = ARENA_NEW(memory, double, site_count);
    choice->scratch = ARENA_NEW(memory, double, site_count);
    packer_allocate(&choice->knapsack, memory);
}

static int64_t least_of(int64_t first, int64_t second)
{
    return first < second ? first : second;
}

static int64_t usable_room(const residual *rest, int32_t site)
{
    return least_of(residual_room(rest, site), rest->reach[site]);
}

/* Raises `fewest` to the number of the largest sites that the demand needs. */
static bool count_needed_sites(site_choice *choice)
{
    double *rooms = choice->scratch;
    for (int32_t place = 0; place < choice->count; place++) {
        rooms[place] = (double)choice->rooms[place];
    }
    sort_descending(rooms, choice->count);
    int64_t largest = 0;
    int32_t needed = 0;
    for (; needed < choice->count && largest < choice->demand; needed++) {
        largest += (int64_t)rooms[needed];
    }
    choice->fewest = needed > choice->fewest ? needed : choice->fewest;
    if (largest < choice->demand || choice->fewest > choice->most) {
        return false;
    }
    int64_t smallest = 0;
    for (int32_t i = 1; i <= choice->fewest; i++) {
        smallest += (int64_t)rooms[choice->count - i];
    }
    choice->size_suffices = smallest >= choice->demand;
    return true;
}

bool site_choice_load(site_choice *choice, const residual *rest)
{
    const dc_interval *interval = rest->node->interval;
    int64_t demand = rest->required;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        demand -= least_of(usable_room(rest, interval->order[i]), demand);
    }
    int64_t scale = choice->scale = 1 + (demand >> ROOM_BITS);
    choice->demand = (demand + scale - 1) / scale;
    choice->count = interval_free_count(interval);
    for (int32_t place = 0; place < choice->count; place++) {
        int32_t site = choice->sites[place] = interval_free_items(interval)[place];
        choice->rooms[place] = (least_of(usable_room(rest, site), demand) + scale - 1) / scale;
    }
    choice->fewest = interval_fewest_to_add(interval);
    choice->most = interval_most_to_add(interval);
    return count_needed_sites(choice);
}

/* A choice among the first `count` places. */
typedef struct site_question {
    int32_t count;
    int32_t fewest;
    int32_t most;
    int64_t demand;
} site_question;

/* Writes the room of the sites chosen. */
static double choose_by_size(site_choice *choice, site_question asked, int64_t *room)
{
    const double *gains = choice->gains;
    selection best = select_best(gains, asked.count, asked.fewest, asked.most, choice->scratch);
    int32_t ties = best.count;
    for (int32_t place = 0; place < asked.count; place++) {
        ties -= gains[place] > best.weakest_taken;
    }
    *room = 0;
    for (int32_t place = 0; place < asked.count; place++) {
        choice->chosen[place] =
            gains[place] > best.weakest_taken || (gains[place] == best.weakest_taken && ties-- > 0);
        *room += choice->chosen[place] ? choice->rooms[place] : 0;
    }
    choice->work += 8 * (int64_t)asked.count;
    return -best.sum - rounding_error(asked.count, best.magnitude);
}

/* Changes `chosen` only if the bound is above the given one. */
static double choose_by_room(site_choice *choice, site_question asked, double bound)
{
    int64_t spare = -asked.demand;
    int32_t count = 0;
    double total = 0;
    double magnitude = 0;
    for (int32_t place = 0; place < asked.count; place++) {
        double cost = -choice->gains[place];
        spare += choice->rooms[place];
        total += cost;
        magnitude += fabs(cost);
        if (cost > 0) {
            choice->items[count++] =
                (packing_item){.gain = cost, .weight = choice->rooms[place], .index = place};
        }
    }
    if (spare < 0) {
        return INFINITY;
    }
    packing closed = pack_items(&choice->knapsack, choice->items, count, spare,
                                (packing_limits){tuning.single_choice_work, INT32_MAX});
    choice->work += closed.work;
    total -= closed.bound + rounding_error(4.0 * asked.count + 8, magnitude);
    if (total <= bound) {
        return bound;
    }
    memset(choice->chosen, true, (size_t)asked.count * sizeof *choice->chosen);
    for (int32_t i = 0; i < closed.count; i++) {
        choice->chosen[choice->items[i].index] = false;
    }
    return total;
}

static double choose(site_choice *choice, const double *costs, site_question asked)
{
    choice->work = 0;
    asked.fewest = asked.fewest > 0 ? asked.fewest : 0;
    asked.most = asked.most < asked.count ? asked.most : asked.count;
    if (asked.fewest > asked.most) {
        return INFINITY;
    }
    for (int32_t place = 0; place < asked.count; place++) {
        choice->gains[place] = -costs[choice->sites[place]];
    }
    int64_t room = 0;
    double bound = choose_by_size(choice, asked, &room);
    return room >= asked.demand ? bound : choose_by_room(choice, asked, bound);
}

double site_choice_solve(site_choice *choice, const double *costs)
{
    return choose(choice, costs,
                  (site_question){choice->count, choice->fewest, choice->most, choice->demand});
}

void site_choice_leave_room(site_choice *choice, const double *costs, double spare)
{
    double more =
        choice->demand > 0 ? lesser(spare / (double)choice->scale, (double)choice->demand) : 0;
    site_question asked = {choice->count, choice->fewest, choice->most,
                           choice->demand + (int64_t)more};
    if (choose(choice, costs, asked) == INFINITY) {
        memset(choice->chosen, true, (size_t)choice->count * sizeof *choice->chosen);
    }
}

static void swap_with_last(site_choice *choice, int32_t place)
{
    int32_t last = choice->count - 1;
    int32_t site = choice->sites[place];
    int64_t room = choice->rooms[place];
    choice->sites[place] = choice->sites[last];
    choice->rooms[place] = choice->rooms[last];
    choice->sites[last] = site;
    choice->rooms[last] = room;
}

double site_choice_probe(site_choice *choice, const double *costs, int32_t place, int32_t side)
{
    bool opens = side == DC_IN;
    site_question others = {choice->count - 1, choice->fewest - opens, choice->most - opens,
                            choice->demand - (opens ? choice->rooms[place] : 0)};
    swap_with_last(choice, place);
    double bound = choose(choice, costs, others);
    swap_with_last(choice, place);
    double own = opens ? costs[choice->sites[place]] : 0;
    return bound < INFINITY ? bound + own - rounding_error(2, fabs(bound) + fabs(own)) : INFINITY;
}
