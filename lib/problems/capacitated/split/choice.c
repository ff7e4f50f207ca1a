/* Finds the price of weight by intersecting lines, and then searches around the linear program. */
#include "problems/capacitated/split/choice.h"

#include "core/tuning.h"

enum {
    MOST_FLIPS = 48,
    MOST_PRICE_TRIES = 60
};

void choice_allocate(site_choice *choice, arena *memory, int32_t most_items)
{
    choice->costs = ARENA_NEW(memory, double, most_items);
    choice->weights = ARENA_NEW(memory, double, most_items);
    choice->gains = ARENA_NEW(memory, double, most_items);
    choice->scratch = ARENA_NEW(memory, double, most_items);
    choice->taken = ARENA_NEW(memory, bool, most_items);
    choice->in_linear = ARENA_NEW(memory, bool, most_items);
    choice->waiting = ARENA_NEW(memory, heap_entry, most_items);
}

bool choice_prepare(site_choice *choice)
{
    memcpy(choice->scratch, choice->weights, (size_t)choice->count * sizeof(double));
    sort_descending(choice->scratch, choice->count);
    int32_t size = 0;
    double weight = 0;
    while (size < choice->count && weight < choice->need) {
        weight += choice->scratch[size++];
    }
    choice->fewest = size > choice->fewest ? size : choice->fewest;
    return weight >= choice->need && choice->fewest <= choice->most;
}

/* ---- The linear program ---- */

/* A set is a line above the bound as a function of the price: cost + price * (need - weight). */
typedef struct set_line {
    double cost;
    double weight;
} set_line;

/* Writes the best set of an allowed size at a price to `in_linear`. */
static set_line choose_at(site_choice *choice, double price)
{
    int32_t positive = 0;
    for (int32_t i = 0; i < choice->count; i++) {
        choice->gains[i] = price * choice->weights[i] - choice->costs[i];
        positive += choice->gains[i] > 0;
    }
    double threshold = 0;
    int32_t ties = 0;
    if (positive < choice->fewest || positive > choice->most) {
        selection best = select_best(choice->gains, choice->count, choice->fewest, choice->most,
                                     choice->scratch);
        threshold = best.weakest_taken;
        ties = best.count;
        for (int32_t i = 0; i < choice->count; i++) {
            ties -= choice->gains[i] > threshold;
        }
    }
    set_line line = {0, 0};
    for (int32_t i = 0; i < choice->count; i++) {
        bool is_taken = choice->gains[i] > threshold;
        if (ties > 0 && choice->gains[i] == threshold) {
            is_taken = true;
            ties--;
        }
        choice->in_linear[i] = is_taken;
        line.cost += is_taken * choice->costs[i];
        line.weight += is_taken * choice->weights[i];
    }
    choice->price = price;
    choice->work += 4 * (int64_t)choice->count;
    return line;
}

static void keep_linear(site_choice *choice)
{
    memcpy(choice->taken, choice->in_linear, (size_t)choice->count * sizeof(bool));
}

static double first_price(const site_choice *choice)
{
    double cost = 0;
    double weight = 0;
    for (int32_t i = 0; i < choice->count; i++) {
        cost += fabs(choice->costs[i]);
        weight += choice->weights[i];
    }
    return greater(cost / weight / 16, 1e-200);
}

/* Leaves the last set in `in_linear` and `last`, and a feasible one in `taken`. Returns the cost of
   that, or INFINITY. Any price gives a true bound. */
static double find_price(site_choice *choice, set_line *last)
{
    double price = choice->price;
    set_line light = *last = choose_at(choice, 0);
    set_line heavy = {INFINITY, 0};
    keep_linear(choice);
    if (light.weight >= choice->need) {
        return light.cost;
    }
    price = price > 0 ? price : first_price(choice);
    for (int32_t tries = 0; tries < MOST_PRICE_TRIES; tries++) {
        *last = choose_at(choice, price);
        set_line *replaced = last->weight >= choice->need ? &heavy : &light;
        bool is_known = last->weight == replaced->weight && heavy.cost < INFINITY;
        *replaced = *last;
        if (replaced == &heavy) {
            keep_linear(choice);
        }
        if (is_known) {
            break;
        }
        price = heavy.cost == INFINITY
                    ? price * (2 + tries)
                    : greater((heavy.cost - light.cost) / (heavy.weight - light.weight), 0);
    }
    return heavy.cost;
}

/* ---- The search ---- */

/* A change to the linear program's set, or the result of several. */
typedef struct flip {
    double loss; /* the sizes of the reduced costs */
    double weight;
    int32_t size;
    int32_t item;
} flip;

typedef struct flip_search {
    site_choice *choice;
    double size_price;
    int32_t size_limit; /* the one that has that price */
    double gap;         /* the best set's cost above the linear bound */
    int64_t steps_left;
    flip flips[MOST_FLIPS];
    double addable[MOST_FLIPS + 1]; /* the weight that the flips before this one can add */
    double removable[MOST_FLIPS + 1];
    int32_t best[MOST_FLIPS];
    int32_t best_count;
} flip_search;

static flip after_flip(flip set, const flip *change, int32_t index)
{
    return (flip){set.loss + change->loss, set.weight + change->weight, set.size + change->size,
                  index};
}

/* Keeps the last of a chain of sets if it is the best. Returns whether further flips, all before
   its own in the list, may give a better one. */
static bool visit(flip_search *search, const flip *chain, int32_t length)
{
    const site_choice *choice = search->choice;
    const flip *set = &chain[length - 1];
    double surplus = set->weight - choice->need;
    if (surplus >= 0 && set->size >= choice->fewest && set->size <= choice->most) {
        double gap = set->loss + choice->price * surplus +
                     search->size_price * (search->size_limit - set->size);
        if (gap < search->gap) {
            search->gap = gap;
            search->best_count = length;
            for (int32_t i = 0; i < length; i++) {
                search->best[i] = search->flips[chain[i].item].item;
            }
        }
    }
    return surplus + search->addable[set->item] >= 0 &&
           set->loss + choice->price * (surplus - search->removable[set->item]) < search->gap;
}

/* Visits the sets whose last flip in the list is this one. Returns false if it ran out of steps. */
static bool search_sets_ending_in(flip_search *search, flip start, int32_t last)
{
    flip chain[MOST_FLIPS];
    chain[0] = after_flip(start, &search->flips[last], last);
    int32_t length = visit(search, chain, 1);
    for (int32_t next = 0; length > 0;) {
        const flip *set = &chain[length - 1];
        if (next >= set->item || set->loss + search->flips[next].loss >= search->gap) {
            next = chain[--length].item + 1;
            continue;
        }
        if (--search->steps_left < 0) {
            return false;
        }
        chain[length] = after_flip(*set, &search->flips[next], next);
        bool goes_on = visit(search, chain, length + 1);
        length += goes_on;
        next = goes_on ? 0 : next + 1;
    }
    return true;
}

/* Returns how much any feasible set costs above the linear bound. */
static double search_flips(flip_search *search, double weight)
{
    site_choice *choice = search->choice;
    heap waiting = {choice->waiting, 0};
    for (int32_t i = 0; i < choice->count; i++) {
        double loss = fabs(choice->gains[i] - search->size_price);
        waiting.entries[waiting.count] = (heap_entry){-loss, i, 0};
        waiting.count += loss < search->gap;
    }
    heap_build(&waiting);
    flip start = {0, weight, choice->linear.count, 0};
    search->addable[0] = search->removable[0] = 0;
    for (int32_t last = 0; waiting.count > 0 && -waiting.entries[0].key < search->gap; last++) {
        heap_entry next = heap_pop(&waiting);
        if (last == MOST_FLIPS) {
            return -next.key;
        }
        int32_t size = choice->in_linear[next.element] ? -1 : 1;
        double change = size * choice->weights[next.element];
        search->flips[last] = (flip){-next.key, change, size, next.element};
        search->addable[last + 1] = search->addable[last] + greater(change, 0);
        search->removable[last + 1] = search->removable[last] + greater(-change, 0);
        if (!search_sets_ending_in(search, start, last)) {
            return lesser(-next.key, search->gap);
        }
    }
    return search->gap;
}

void choice_solve(site_choice *choice)
{
    set_line last;
    double feasible_cost = find_price(choice, &last);
    selection best =
        select_best(choice->gains, choice->count, choice->fewest, choice->most, choice->scratch);
    double linear = choice->price * choice->need - best.sum;
    double size_price = lesser(greater(0, best.exit_credit), best.entry_price);
    double weight = fabs(choice->need);
    for (int32_t i = 0; i < choice->count; i++) {
        weight += choice->weights[i];
    }
    double error = rounding_error(choice->count + 8, best.magnitude + 2 * choice->price * weight +
                                                         fabs(size_price) * choice->count);
    choice->linear = best;
    choice->bound = choice->linear_bound = linear - error;
    if (choice->price == 0 || feasible_cost == INFINITY) {
        return;
    }
    flip_search search;
    search.choice = choice;
    search.size_price = size_price;
    search.size_limit = size_price > 0 ? choice->most : choice->fewest;
    search.gap = greater(feasible_cost - linear, 0);
    search.steps_left = tuning.split_knapsack_steps;
    search.best_count = 0;
    choice->bound += PENALTY_SHARE * search_flips(&search, last.weight) - error;
    choice->work += 8 * (tuning.split_knapsack_steps - search.steps_left + choice->count);
    if (search.best_count > 0) {
        keep_linear(choice);
    }
    for (int32_t i = 0; i < search.best_count; i++) {
        choice->taken[search.best[i]] ^= true;
    }
}
