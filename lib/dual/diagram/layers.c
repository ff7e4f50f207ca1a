/* Builds a diagram layer by layer. A state has a bit for each row of the front, which is set if the
   row may yet cost something: a packing row that has a member, or a covering row that has none. */
#include "dual/diagram/layers.h"

#include "core/tuning.h"
#include "numeric/reals.h"

enum {
    WORD_BITS = 64,
    NO_BIT = -1
};

typedef struct front_row {
    int32_t bit;
    int32_t undecided;
} front_row;

/* One word of the state. The arrays are by side, for the variable of the layer. */
typedef struct front_word {
    uint64_t used;
    uint64_t pays[2];
    uint64_t sets[2];
    uint64_t keeps[2];
    double weights[WORD_BITS];
} front_word;

typedef struct front {
    front_row *rows;
    front_word *words;
    int32_t word_count;
    int32_t first_open_word; /* those before it are full */

    uint64_t *states[2]; /* of this layer and the next */
    int32_t state_words;
    int32_t guide_place; /* in this layer, or NO_CHILD */
    double *distances;   /* scratch, by arc */
    int32_t *table;      /* finds equal states: a place plus 1 */
    size_t capacities[6];
} front;

static dc_status begin_diagram(diagram *built, const slack_sum *sum, double budget)
{
    if (built->front == NULL) {
        built->front = ARENA_NEW(sum->memory, front, 1);
        TRY(arena_check(sum->memory));
    }
    front *ahead = built->front;
    TRY(ARENA_RESERVE(sum->memory, built->starts, built->capacities[0], sum->n + 2));
    TRY(ARENA_RESERVE(sum->memory, built->nodes, built->capacities[1], 1));
    TRY(ARENA_RESERVE(sum->memory, ahead->rows, ahead->capacities[2], sum->row_count + 1));
    for (int32_t row = 0; row < sum->row_count; row++) {
        ahead->rows[row] = (front_row){NO_BIT, sum->rows[row].count};
    }
    ahead->word_count = ahead->first_open_word = ahead->state_words = ahead->guide_place = 0;
    built->depth = sum->n;
    built->exact = true;
    built->nodes[0] = (diagram_node){.distance = sum->constant};
    built->starts[0] = 0;
    built->starts[1] = sum->constant <= budget;
    return DC_OK;
}

static size_t table_size(int32_t width)
{
    size_t size = 4;
    while (size < 4 * (size_t)width) {
        size *= 2;
    }
    return size;
}

static dc_status reserve_layer(diagram *built, const slack_sum *sum, int32_t layer)
{
    front *ahead = built->front;
    int32_t width = diagram_width(built, layer);
    size_t arcs = 2 * (size_t)width + 1;
    size_t words =
        (size_t)ahead->word_count + (size_t)sum->variables[built->sequence[layer]].count / 64 + 1;
    TRY(ARENA_RESERVE(sum->memory, built->nodes, built->capacities[1],
                      (size_t)built->starts[layer + 1] + arcs));
    TRY(ARENA_RESERVE(sum->memory, ahead->states[0], ahead->capacities[0], arcs * words));
    TRY(ARENA_RESERVE(sum->memory, ahead->states[1], ahead->capacities[1], arcs * words));
    TRY(ARENA_RESERVE(sum->memory, ahead->words, ahead->capacities[3], words));
    TRY(ARENA_RESERVE(sum->memory, ahead->distances, ahead->capacities[4], arcs));
    return ARENA_RESERVE(sum->memory, ahead->table, ahead->capacities[5], table_size(width));
}

/* ---- The front ---- */

static void clear_masks(front_word *word)
{
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        word->pays[side] = word->sets[side] = 0;
        word->keeps[side] = UINT64_MAX;
    }
}

static int32_t take_bit(front *ahead)
{
    while (ahead->first_open_word < ahead->word_count &&
           ahead->words[ahead->first_open_word].used == UINT64_MAX) {
        ahead->first_open_word++;
    }
    front_word *word = &ahead->words[ahead->first_open_word];
    if (ahead->first_open_word == ahead->word_count) {
        ahead->word_count++;
        word->used = 0;
        clear_masks(word);
    }
    int32_t bit = __builtin_ctzll(~word->used);
    word->used |= UINT64_C(1) << bit;
    return ahead->first_open_word * WORD_BITS + bit;
}

static void note_row(front *ahead, const slack_row *row, front_row *place)
{
    bool begins = place->bit == NO_BIT;
    place->bit = begins ? take_bit(ahead) : place->bit;
    front_word *word = &ahead->words[place->bit / WORD_BITS];
    uint64_t mask = UINT64_C(1) << (place->bit % WORD_BITS);
    uint64_t ends = --place->undecided == 0 ? mask : 0;
    word->weights[place->bit % WORD_BITS] = row->weight;
    if (row->packs) {
        word->pays[DC_IN] |= mask;
        word->sets[DC_IN] |= mask;
        word->keeps[DC_IN] &= ~ends;
    } else {
        word->pays[DC_OUT] |= ends;
        word->sets[DC_OUT] |= begins ? mask : 0;
        word->keeps[DC_IN] &= ~mask;
    }
    word->keeps[DC_OUT] &= ~ends;
}

/* Writes what each side of a variable does to a state, and frees the bits of the rows that end. */
static void move_front(front *ahead, const slack_sum *sum, const slack_variable *variable)
{
    for (int32_t word = 0; word < ahead->word_count; word++) {
        clear_masks(&ahead->words[word]);
    }
    for (int32_t i = 0; i < variable->count; i++) {
        int32_t row = sum->rows_of[variable->start + i];
        note_row(ahead, &sum->rows[row], &ahead->rows[row]);
    }
    for (int32_t word = 0; word < ahead->word_count; word++) {
        ahead->words[word].used &= ahead->words[word].keeps[DC_OUT];
    }
    while (ahead->word_count > 0 && ahead->words[ahead->word_count - 1].used == 0) {
        ahead->word_count--;
    }
    ahead->first_open_word = 0;
}

/* ---- The arcs ---- */

/* Neighbouring states mostly agree on a word, so its sum is kept from one to the next. */
static int64_t charge_word(const front *ahead, int32_t index, int32_t side, diagram_node *nodes,
                           int32_t width)
{
    const front_word *word = &ahead->words[index];
    const uint64_t *state = ahead->states[0] + index;
    uint64_t latest = 0;
    double charge = 0;
    int64_t work = 2 * (int64_t)width;
    for (int32_t place = 0; place < width; place++, state += ahead->state_words) {
        if ((*state & word->pays[side]) != latest) {
            latest = *state & word->pays[side];
            charge = 0;
            for (uint64_t left = latest; left != 0; left &= left - 1, work += 2) {
                charge += word->weights[__builtin_ctzll(left)];
            }
        }
        nodes[place].cost[side] += charge;
    }
    return work;
}

static int64_t price_arcs(const front *ahead, const slack_variable *variable, diagram_node *nodes,
                          int32_t width)
{
    int64_t work = 0;
    for (int32_t place = 0; place < width; place++) {
        memcpy(nodes[place].cost, variable->cost, sizeof variable->cost);
    }
    for (int32_t word = 0; word < ahead->state_words; word++) {
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            work += ahead->words[word].pays[side] != 0
                        ? charge_word(ahead, word, side, nodes, width)
                        : 1;
        }
    }
    return work;
}

/* Which arcs keep their state: those that end below a distance, and so many that end at it. */
typedef struct arc_quota {
    double distance;
    int32_t ties;
} arc_quota;

static arc_quota choose_arcs(const front *ahead, const diagram_node *nodes, int32_t width,
                             int32_t most, double budget)
{
    int32_t count = 0;
    for (int32_t place = 0; 2 * width > most && place < width; place++) {
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            ahead->distances[count] = nodes[place].distance + nodes[place].cost[side];
            count += ahead->distances[count] <= budget;
        }
    }
    if (count <= most) {
        return (arc_quota){INFINITY, 0};
    }
    arc_quota quota = {select_least(ahead->distances, count, most, nodes[width - 1].distance),
                       most};
    for (int32_t i = 0; i < most; i++) {
        quota.ties -= ahead->distances[i] < quota.distance;
    }
    return quota;
}

/* ---- The next layer ---- */

typedef struct next_layer {
    front *ahead;
    diagram_node *nodes;
    int32_t width;
    size_t table_mask;
    int32_t relaxed_place; /* of the state that owes nothing, or NO_CHILD */
} next_layer;

static uint64_t *next_state(const next_layer *next, int32_t place)
{
    return next->ahead->states[1] + (size_t)place * (size_t)next->ahead->word_count;
}

/* Finds the state that stands past the layer's end, or else makes it a node. */
static int32_t join_state(next_layer *next)
{
    const uint64_t *state = next_state(next, next->width);
    size_t words = (size_t)next->ahead->word_count;
    uint64_t sums[2] = {0, 0};
    for (size_t word = 0; word < words; word++) {
        sums[0] += state[word] ^ (state[word] >> 29U);
        sums[1] += sums[0];
    }
    random_source mixer = {sums[0] * 0xd6e8feb86659fd93U + sums[1]};
    int32_t *table = next->ahead->table;
    size_t slot = random_bits(&mixer) & next->table_mask;
    for (; table[slot] != 0; slot = (slot + 1) & next->table_mask) {
        const uint64_t *other = next_state(next, table[slot] - 1);
        if (memcmp(state, other, words * sizeof *state) == 0) {
            return table[slot] - 1;
        }
    }
    next->nodes[next->width].distance = INFINITY;
    table[slot] = ++next->width;
    return next->width - 1;
}

static int32_t follow_arc(next_layer *next, int32_t place, int32_t side)
{
    const front *ahead = next->ahead;
    const uint64_t *from = ahead->states[0] + (size_t)place * (size_t)ahead->state_words;
    uint64_t *state = next_state(next, next->width);
    for (int32_t word = 0; word < ahead->word_count; word++) {
        uint64_t bits = word < ahead->state_words ? from[word] : 0;
        state[word] = (bits | ahead->words[word].sets[side]) & ahead->words[word].keeps[side];
    }
    return join_state(next);
}

static int32_t relax_arc(next_layer *next)
{
    if (next->relaxed_place == NO_CHILD) {
        memset(next_state(next, next->width), 0,
               (size_t)next->ahead->word_count * sizeof(uint64_t));
        next->relaxed_place = join_state(next);
    }
    return next->relaxed_place;
}

/* The later layers keep a share of the nodes that are left. */
static int32_t allowed_width(const diagram *built, diagram_limits limits, int32_t layer)
{
    double left = (double)(limits.most_nodes - built->starts[layer + 1]);
    double share = lesser(tuning.diagram_width_spread * left / (built->depth - layer), left);
    double for_a_step = (double)tuning.diagram_layer_words / (built->front->word_count + 1);
    return (int32_t)greater(lesser(lesser(share, for_a_step), limits.width), 1);
}

static void swap_states(front *ahead)
{
    uint64_t *states = ahead->states[0];
    size_t capacity = ahead->capacities[0];
    ahead->states[0] = ahead->states[1];
    ahead->capacities[0] = ahead->capacities[1];
    ahead->states[1] = states;
    ahead->capacities[1] = capacity;
    ahead->state_words = ahead->word_count;
}

/* Returns the work. */
static int64_t add_layer(diagram *built, const slack_sum *sum, diagram_limits limits, int32_t layer)
{
    front *ahead = built->front;
    const slack_variable *variable = &sum->variables[built->sequence[layer]];
    diagram_node *nodes = diagram_layer(built, layer);
    int32_t width = diagram_width(built, layer);
    move_front(ahead, sum, variable);
    int64_t work = price_arcs(ahead, variable, nodes, width);
    arc_quota quota =
        choose_arcs(ahead, nodes, width, allowed_width(built, limits, layer), limits.budget);
    built->exact &= quota.distance == INFINITY;

    int32_t guide_side = limits.guide != NULL ? limits.guide[built->sequence[layer]] : DC_FREE;
    next_layer next = {ahead, nodes + width, 0, table_size(width) - 1, NO_CHILD};
    memset(ahead->table, 0, table_size(width) * sizeof *ahead->table);
    for (int32_t place = 0; place < width; place++) {
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            double distance = nodes[place].distance + nodes[place].cost[side];
            bool kept = (place == ahead->guide_place && side == guide_side) ||
                        distance < quota.distance ||
                        (distance == quota.distance && quota.ties-- > 0);
            int32_t child = distance > limits.budget ? NO_CHILD
                            : kept                   ? follow_arc(&next, place, side)
                            : limits.relaxed         ? relax_arc(&next)
                                                     : NO_CHILD;
            nodes[place].child[side] = child;
            if (child != NO_CHILD) {
                next.nodes[child].distance = lesser(next.nodes[child].distance, distance);
            }
        }
    }
    built->starts[layer + 2] = built->starts[layer + 1] + next.width;
    if (limits.guide != NULL && ahead->guide_place != NO_CHILD) {
        ahead->guide_place = width > 0 ? nodes[ahead->guide_place].child[guide_side] : NO_CHILD;
    }
    swap_states(ahead);
    return work + 64 + 8 * (int64_t)variable->count + (int64_t)width * (64 + 4 * ahead->word_count);
}

dc_status diagram_build(diagram *built, const slack_sum *sum, const int32_t *sequence,
                        diagram_limits limits, search_node *node)
{
    int32_t layer = 0;
    built->sequence = sequence;
    TASK (node, layer) {
        AWAIT(begin_diagram(built, sum, limits.budget));
        for (layer = 0; layer < built->depth; layer++) {
            AWAIT(reserve_layer(built, sum, layer));
            YIELD_AFTER(node, add_layer(built, sum, limits, layer));
        }
    }
    return DC_OK;
}
