/* One-flip tabu search (Glover, Kochenberger and Alidaee, 1998). The price of the rows rises while
   any is broken. */
#include "problems/quadratic/tabu/walk.h"

enum {
    MOVES_A_POLL = 16,
    SWAP_TRIALS = 16,
    TENURE_SPREAD = 18 /* longer bans leave deep peaks sooner, and climb worse */
};

typedef struct move {
    int32_t element;
    double merit;
} move;

/* A banned flip is allowed if it gains more than `aspiration`. */
static void scan(const set_walk *own, search_node *node, int32_t from, int32_t to, double sign,
                 move *best)
{
    int32_t length = to - from;
    bool fits =
        own->root->constraints.count == 0 && set_walk_size_fits(own, own->size + (int32_t)sign);
    double aspiration = fits ? own->peak - own->score + 1e-9 * own->problem->typical : INFINITY;
    int32_t place = from + (length > 0 ? random_below(&node->random, length) : 0);
    for (int32_t left = length < WALK_WINDOW ? length : WALK_WINDOW; left > 0; left--) {
        int32_t element = own->order[place];
        double gain = set_walk_merit(own, element, sign);
        if (gain > best->merit && (own->banned_until[element] <= own->clock || gain > aspiration)) {
            *best = (move){element, gain};
        }
        place = place + 1 < to ? place + 1 : from;
    }
}

static void plan_shake(set_walk *own, search_node *node)
{
    int32_t chosen = own->size - own->first;
    int32_t smaller = chosen < own->end - own->size ? chosen : own->end - own->size;
    own->shakes_left = smaller > 0 ? 1 + random_below(&node->random, smaller) : 0;
    own->peak = -INFINITY;
    own->peak_time = own->clock;
}

/* Flips some elements of each side, so that the size stays the same. */
static dc_status shake(set_walk *own, search_node *node)
{
    for (; own->shakes_left > 0; own->shakes_left--) {
        TRY(poll_every(node, own->shakes_left, LINES_A_POLL));
        set_walk_flip(own,
                      own->order[own->first + random_below(&node->random, own->size - own->first)]);
        set_walk_flip(own,
                      own->order[own->size + random_below(&node->random, own->end - own->size)]);
    }
    return DC_OK;
}

/* How many moves an element stays on the side that it has just joined. */
static int32_t tenure(const set_walk *own, search_node *node, double sign)
{
    int32_t side = sign > 0 ? own->size - own->first : own->end - own->size;
    side = side < WALK_WINDOW ? side : WALK_WINDOW;
    int32_t spread = 2 * side / 3 < TENURE_SPREAD ? 2 * side / 3 : TENURE_SPREAD;
    return 2 + side / 50 + random_below(&node->random, 2 + spread);
}

/* Where the best flip would leave the sizes, the best two single flips are seldom the best swap.
   Tries a few members, and returns the one whose best replacement gains most; or else `fallback`.
 */
static int32_t member_to_swap(set_walk *own, search_node *node, int32_t fallback)
{
    int32_t trials[SWAP_TRIALS] = {0};
    int32_t count = 0;
    int32_t chosen = own->size - own->first;
    int32_t start = random_below(&node->random, chosen);
    for (int32_t i = 0; i < chosen && i < SWAP_TRIALS; i++) {
        trials[count] = own->order[own->first + (start + i) % chosen];
        count += own->banned_until[trials[count]] <= own->clock;
    }
    move best = {fallback, -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        double dropping = set_walk_merit(own, trials[i], -1);
        move adding = {-1, -INFINITY};
        set_walk_flip(own, trials[i]);
        scan(own, node, own->size + 1, own->end, 1, &adding);
        set_walk_flip(own, trials[i]);
        best = dropping + adding.merit > best.merit ? (move){trials[i], dropping + adding.merit}
                                                    : best;
    }
    own->moves_left -= own->charges_swaps ? count / 2 : 0;
    return best.element;
}

static dc_status make_move(set_walk *own, search_node *node)
{
    move best = {-1, -INFINITY};
    if (own->size >= own->root->now.at_least) {
        scan(own, node, own->first, own->size, -1, &best);
    }
    if (own->size <= own->root->now.at_most) {
        scan(own, node, own->size, own->end, 1, &best);
    }
    own->clock++;
    if (best.element < 0) {
        return set_walk_offer(own, node);
    }
    double sign = set_walk_direction(own, best.element);
    if (sign * own->gains[best.element] <= 0 || own->root->constraints.count > 0 ||
        !set_walk_size_fits(own, own->size + (int32_t)sign)) {
        TRY(set_walk_offer(own, node));
    }
    if (set_walk_size_fits(own, own->size) && !set_walk_size_fits(own, own->size + (int32_t)sign) &&
        own->size - own->first <= 2 * SWAP_TRIALS) {
        best.element = member_to_swap(own, node, best.element);
        sign = set_walk_direction(own, best.element);
    }
    set_walk_flip(own, best.element);
    own->banned_until[best.element] = own->clock + tenure(own, node, sign);
    own->penalty *= own->broken_rows > 0 ? 1.2 : 0.9;
    own->penalty = lesser(greater(own->penalty, 1e-3 * own->problem->typical),
                          1e3 * own->problem->magnitude + 1);
    if (set_walk_is_feasible(own) && own->score > own->peak + 1e-9 * own->problem->typical) {
        own->peak = own->score;
        own->peak_time = own->clock;
    } else if (own->clock - own->peak_time > own->end - own->first) {
        plan_shake(own, node);
    }
    return DC_OK;
}

dc_status set_walk_search(set_walk *own, search_node *node)
{
    /* On a large problem, one move that offers its set takes long enough. */
    bool large = own->root->n > WALK_WINDOW;
    TRY(shake(own, node));
    while (own->moves_left > 0) {
        TRY(large || own->clock % MOVES_A_POLL == 0 ? node_poll(node) : DC_OK);
        TRY(make_move(own, node));
        own->moves_left--;
        TRY(shake(own, node));
    }
    return DC_OK;
}
