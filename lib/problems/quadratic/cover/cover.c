/* The conflict cover: an inner search that bounds by cliques of elements that are not worth taking
   together, as solvers for the maximum-weight clique do (Kumlander, 2004; Jiang, Li and Manya,
   2017). lanes.h says why such a clique cover is a bound.

   Cliques are built only until their weight reaches what a better set needs. Such a set then has
   one of the elements left over, so only those are branched on. */
#include "engine/subsearch.h"
#include "numeric/scaling.h"
#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/quadratic.h"

/* ---- A node as small whole numbers ----

   Gains are rounded up and penalties down, a positive pair is shared between its two gains, and
   what gains nothing is left out. So no set of the node scores more than `offset` plus `scale`
   times the best worth here; and for submodular data of modest whole numbers nothing is lost. */

enum {
    COVER_DEPTH = 96,
    TABLES = 4, /* the room for tables, in multiples of the first */
    FRAME_WORK = 1024,
    UNLIMITED = 1 << 30
};

/* The penalties among some elements, in the order of rising gains. */
typedef struct penalty_table {
    char *lines;
    int32_t count;
    int32_t words;
    int32_t step;
    const int32_t *elements;
} penalty_table;

typedef struct cover_frame {
    _Alignas(64) char gains[COVER_ELEMENTS * sizeof(uint16_t)];
    uint64_t branches[COVER_WORDS]; /* a better set has one of these */
    penalty_table table;            /* the parent's, unless it is packed */
    int32_t elements[COVER_ELEMENTS];
    int32_t worth; /* of the elements taken on the way here */
} cover_frame;

typedef struct cover_frames {
    arena memory;
    const cover_kernels *kernels;
    double offset;
    double scale;
    cover_frame *stack; /* COVER_DEPTH + 1 of them */
    char *tables;
    size_t table_capacity;
    double *upper_gains; /* by element */
    int32_t *lane_of;    /* by element; -1 between calls */
} cover_frames;

static inline size_t cover_line_size(const cover_frames *frames, const penalty_table *table)
{
    return (size_t)table->words * WORD_LANES * (size_t)frames->kernels->lane_size;
}

static inline char *cover_line(const cover_frames *frames, const penalty_table *table,
                               int32_t place)
{
    return table->lines + (size_t)place * cover_line_size(frames, table);
}

static inline int32_t cover_read(const cover_frames *frames, const void *line, int32_t place)
{
    return frames->kernels->lane_size == 1 ? ((const uint8_t *)line)[place]
                                           : ((const uint16_t *)line)[place];
}

static inline void cover_write(const cover_frames *frames, void *line, int32_t place, int32_t value)
{
    if (frames->kernels->lane_size == 1) {
        ((uint8_t *)line)[place] = (uint8_t)value;
    } else {
        ((uint16_t *)line)[place] = (uint16_t)value;
    }
}

static dc_status open_frames(void *workspace, search_node *node)
{
    cover_frames *frames = workspace;
    int32_t n = node->oracle->n;
    frames->stack =
        ARENA_NEW(&frames->memory, cover_frame, (n < COVER_DEPTH ? n : COVER_DEPTH) + 1);
    frames->upper_gains = ARENA_NEW(&frames->memory, double, n);
    frames->lane_of = ARENA_NEW(&frames->memory, int32_t, n);
    TRY(arena_check(&frames->memory));
    memset(frames->lane_of, -1, (size_t)n * sizeof *frames->lane_of);
    return DC_OK;
}

static const workspace_type cover_frames_type = {sizeof(cover_frames), open_frames, NULL};

static int32_t words_for(int32_t count)
{
    return (count + WORD_LANES - 1) / WORD_LANES;
}

/* Far cheaper than the table that follows, and the keys come partly in order. */
static void sort_by_insertion(int32_t *keys, int32_t count)
{
    for (int32_t next = 1; next < count; next++) {
        int32_t key = keys[next];
        int32_t place = next;
        for (; place > 0 && keys[place - 1] > key; place--) {
            keys[place] = keys[place - 1];
        }
        keys[place] = key;
    }
}

/* Sorts the keys, each a gain and a place, into the frame's gains. Leaves the places in `keys`. */
static void lay_out(const cover_frames *frames, cover_frame *frame, int32_t *keys, int32_t count,
                    const int32_t *elements, char *lines)
{
    sort_by_insertion(keys, count);
    int32_t largest = count > 0 ? keys[count - 1] / COVER_ELEMENTS : 0;
    frame->table = (penalty_table){.count = count,
                                   .words = words_for(count),
                                   .step = 1 + largest / tuning.cover_cliques_a_gain,
                                   .elements = frame->elements};
    frame->table.lines = lines;
    memset(frame->gains, 0, cover_line_size(frames, &frame->table));
    for (int32_t i = 0; i < count; i++) {
        cover_write(frames, frame->gains, i, keys[i] / COVER_ELEMENTS);
        keys[i] %= COVER_ELEMENTS;
        frame->elements[i] = elements[keys[i]];
    }
}

static double upper_gain(const search_node *node, const quadratic_view *view, int32_t element)
{
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    double shares = 0;
    for (int64_t entry = pairs->starts[element];
         node->oracle->not_submodular && entry < pairs->starts[element + 1]; entry++) {
        shares +=
            view->place_of[pairs->indices[entry]] >= 0 ? greater(pairs->values[entry], 0) / 2 : 0;
    }
    double gain = view->gains[element];
    bool exact = node->oracle->unit != 0 || shares == 0;
    return gain + shares +
           (exact ? 0
                  : rounding_error(matrix_line_length(pairs, element) + 2, fabs(gain) + shares));
}

/* The data's own unit if the lanes can hold it; else a power of two, which divides exactly. */
static void choose_scale(cover_frames *frames, const search_node *node, double largest)
{
    double unit = node->oracle->unit;
    bool narrow = largest <= UINT8_MAX * unit;
    frames->kernels =
        narrow ? CHOOSE_KERNELS(cover_narrow, node->unit) : CHOOSE_KERNELS(cover_wide, node->unit);
    frames->scale = unit != 0 && largest <= UINT16_MAX * unit
                        ? unit
                        : 1 / scale_to_bits(largest / (UINT16_MAX - 1), 0);
}

static void fill_penalties(const cover_frames *frames, const quadratic *problem,
                           const penalty_table *table)
{
    const compressed_matrix *pairs = &problem->pairs;
    double most = frames->kernels->lane_size == 1 ? UINT8_MAX : UINT16_MAX;
    for (int32_t i = 0; i < table->count; i++) {
        frames->lane_of[table->elements[i]] = i;
    }
    for (int32_t i = 0; i < table->count; i++) {
        int32_t element = table->elements[i];
        char *line = cover_line(frames, table, i);
        memset(line, 0, cover_line_size(frames, table));
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            int32_t other = frames->lane_of[pairs->indices[entry]];
            if (other >= 0) {
                double penalty = greater(-pairs->values[entry], 0) / frames->scale;
                cover_write(frames, line, other, (int32_t)lesser(penalty, most));
            }
        }
    }
    for (int32_t i = 0; i < table->count; i++) {
        frames->lane_of[table->elements[i]] = -1;
    }
}

/* Fills the first frame, unless more than COVER_ELEMENTS elements have something to gain. */
static dc_status cover_frames_load(cover_frames *frames, const search_node *node,
                                   const quadratic_view *view, bool *loaded)
{
    int32_t elements[COVER_ELEMENTS];
    int32_t keys[COVER_ELEMENTS];
    int32_t count = 0;
    double largest = 0;
    *loaded = false;
    for (int32_t place = 0; place < view->count; place++) {
        double gain = upper_gain(node, view, view->elements[place]);
        if (gain > 0 && count == COVER_ELEMENTS) {
            return DC_OK;
        }
        if (gain > 0) {
            frames->upper_gains[count] = gain;
            elements[count++] = view->elements[place];
            largest = greater(largest, gain);
        }
    }
    choose_scale(frames, node, largest);
    frames->offset = view->constant + view->error;
    size_t side = (size_t)words_for(count) * WORD_LANES;
    TRY(ARENA_RESERVE(&frames->memory, frames->tables, frames->table_capacity,
                      TABLES * side * side * (size_t)frames->kernels->lane_size + 1));
    for (int32_t i = 0; i < count; i++) {
        keys[i] =
            (int32_t)greater(ceil(frames->upper_gains[i] / frames->scale), 1) * COVER_ELEMENTS + i;
    }
    lay_out(frames, frames->stack, keys, count, elements, frames->tables);
    fill_penalties(frames, quadratic_of(node), &frames->stack->table);
    frames->stack->worth = 0;
    *loaded = true;
    return DC_OK;
}

/* Gives a frame a table of just its candidates, sorted afresh, if there is room. Its branches must
   then be found again. */
static bool cover_frames_pack(const cover_frames *frames, cover_frame *frame)
{
    const penalty_table old = frame->table;
    int32_t keys[COVER_ELEMENTS];
    int32_t count = 0;
    for (int32_t place = 0; place < old.count; place++) {
        int32_t gain = cover_read(frames, frame->gains, place);
        keys[count] = gain * COVER_ELEMENTS + place;
        count += gain > 0;
    }
    const penalty_table *first = &frames->stack->table;
    char *lines = cover_line(frames, &old, old.count);
    if (lines + (size_t)count * cover_line_size(frames, &old) >
        cover_line(frames, first, TABLES * first->count)) {
        return false;
    }
    lay_out(frames, frame, keys, count, old.elements, lines);
    for (int32_t i = 0; i < count; i++) {
        frames->kernels->gather(cover_line(frames, &old, keys[i]), keys, count,
                                cover_line(frames, &frame->table, i));
    }
    return true;
}

/* ---- The search ---- */

typedef struct cover_search {
    arena memory;
    cover_frames *frames;
    int32_t most_depth;
    int32_t target; /* a set is of no interest unless it is worth more */
    int32_t *items; /* S, and then the elements taken on the way to the top frame */
    int32_t in_count;
    int64_t node_number; /* of the node that the first frame describes, or 0 */
} cover_search;

static dc_status open_search(void *workspace, search_node *node)
{
    cover_search *search = workspace;
    search->items = ARENA_NEW(&search->memory, int32_t, node->oracle->n);
    return node_workspace(node, &cover_frames_type, &search->frames);
}

static const workspace_type search_type = {sizeof(cover_search), open_search, NULL};

static double bound_for(const cover_search *search, const search_node *node, int32_t worth)
{
    double offset = search->frames->offset;
    double added = worth * search->frames->scale;
    return offset + added + (node->oracle->unit != 0 ? 0 : rounding_error(2, fabs(offset) + added));
}

/* Raises the target to the greatest worth whose bound is within the cutoff. It never falls, not
   even with the accuracy, as it bounds all that has been passed over. */
static void raise_target(cover_search *search, const search_node *node)
{
    double room = (node->cutoff - search->frames->offset) / search->frames->scale;
    int32_t target = (int32_t)floor(greater(-1, lesser(room, UNLIMITED)));
    target -= target >= 0 && bound_for(search, node, target) > node->cutoff;
    /* If that is still too high, the scale is lost in the rounding of the offset. */
    if (target > search->target && bound_for(search, node, target) <= node->cutoff) {
        search->target = target;
    }
}

/* Covers a frame's gains with cliques of at most this weight in all, and returns their weight. */
static int32_t cover_gains(const cover_search *search, cover_frame *frame, int32_t weight)
{
    const penalty_table *table = &frame->table;
    cover_task task = {table->lines, frame->gains, table->words, table->step, weight};
    return search->frames->kernels->cover(&task, frame->branches);
}

/* Returns how many there are. */
static int32_t find_branches(const cover_search *search, cover_frame *frame)
{
    cover_gains(search, frame, search->target - frame->worth);
    int32_t count = 0;
    for (int32_t word = 0; word < frame->table.words; word++) {
        count += frame->branches[word] != 0 ? __builtin_popcountll(frame->branches[word]) : 0;
    }
    return count;
}

/* The place of the branch with the largest gain, or -1. */
static int32_t last_branch(const cover_frame *frame)
{
    for (int32_t word = frame->table.words - 1; word >= 0; word--) {
        if (frame->branches[word] != 0) {
            return word * WORD_LANES + WORD_LANES - 1 - __builtin_clzll(frame->branches[word]);
        }
    }
    return -1;
}

/* Moves the last branch out of the frame at this depth, and into a new one on top of it. */
static void descend(cover_search *search, int32_t depth, int32_t place)
{
    const cover_frames *frames = search->frames;
    cover_frame *parent = &frames->stack[depth];
    cover_frame *child = parent + 1;
    search->items[search->in_count + depth] = parent->table.elements[place];
    child->table = parent->table;
    child->worth = parent->worth + cover_read(frames, parent->gains, place);
    parent->branches[place / WORD_LANES] ^= (uint64_t)1 << (unsigned)(place % WORD_LANES);
    cover_write(frames, parent->gains, place, 0);
    frames->kernels->subtract(parent->gains, cover_line(frames, &parent->table, place),
                              parent->table.words, child->gains);
}

static void expand(const cover_search *search, int32_t depth)
{
    cover_frame *frame = &search->frames->stack[depth];
    if (depth == search->most_depth) {
        memset(frame->branches, 0, sizeof frame->branches);
    } else if (find_branches(search, frame) >= tuning.cover_packed_branches &&
               cover_frames_pack(search->frames, frame)) {
        find_branches(search, frame);
    }
}

static dc_status offer(const cover_search *search, search_node *node, int32_t depth)
{
    return node_offer(node, search->items, search->in_count + depth,
                      bound_for(search, node, search->frames->stack[depth].worth));
}

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    const cover_search *search = state;
    const cover_frame *first = search->frames->stack;
    int32_t place = last_branch(first);
    if (place < 0) {
        node_bound(node, bound_for(search, node, search->target));
    } else {
        child->element = first->table.elements[place];
        child->side = DC_IN;
    }
    return DC_OK;
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    cover_search *search = state;
    const cover_frame *stack = search->frames->stack;
    int32_t depth = 0;
    int32_t place = 0;
    TASK (node, depth) {
        do {
            place = last_branch(&stack[depth]);
            if (place < 0) {
                depth--;
                continue;
            }
            descend(search, depth++, place);
            if (stack[depth].worth > search->target) {
                AWAIT(offer(search, node, depth));
                raise_target(search, node);
            }
            /* A set that still beats the target is spoilt by the rounding or the constraints. */
            if (!subtree_visit(node, child, depth, FRAME_WORK) ||
                stack[depth].worth > search->target || depth == COVER_DEPTH) {
                return DC_OK;
            }
            expand(search, depth);
            YIELD_AFTER(node, FRAME_WORK);
        } while (depth > 0);
    }
    child->searched = true;
    child->bound = bound_for(search, node, search->target);
    return DC_OK;
}

/* Fills the first frame. The rest of a node that has just handed a child back keeps the parent's,
   less the elements that are no longer free: on dense data a new table costs as much as a child. */
static dc_status load_node(cover_search *search, const search_node *node,
                           const quadratic_view *view, bool *loaded)
{
    const dc_interval *interval = node->interval;
    cover_frame *first = search->frames->stack;
    *loaded = node->level > 0 && search->node_number == node->parent_number &&
              search->in_count == interval->now.in_count;
    search->node_number = 0;
    for (int32_t place = 0; *loaded && place < first->table.count; place++) {
        if (!interval_is_free(interval, first->table.elements[place])) {
            cover_write(search->frames, first->gains, place, 0);
        }
    }
    return *loaded ? DC_OK : cover_frames_load(search->frames, node, view, loaded);
}

static dc_status search_by_cliques(search_node *node)
{
    static const subsearch_ops ops = {choose_child, search_child};
    cover_search *search = NULL;
    TRY(node_workspace(node, &search_type, &search));
    cover_frame *first = search->frames->stack;
    const quadratic_view *view = NULL;
    bool loaded = false;
    TASK (node, view) {
        AWAIT(quadratic_view_of(node, &view));
        AWAIT(load_node(search, node, view, &loaded));
        if (!loaded) {
            return DC_OK;
        }
        search->in_count = node->interval->now.in_count;
        memcpy(search->items, node->interval->order, (size_t)search->in_count * sizeof(int32_t));
        search->most_depth = interval_most_to_add(node->interval);
        search->target = -1;
        AWAIT(offer(search, node, 0));
        raise_target(search, node);
        node_bound(node, bound_for(search, node, cover_gains(search, first, UNLIMITED)));
        if (!node->closed && search->target >= 0) {
            find_branches(search, first);
            AWAIT(subsearch_run(node, &ops, search));
            search->node_number = node->suggested && node->split.first == DC_OUT ? node->number : 0;
        }
    }
    return DC_OK;
}

const part conflict_cover_part = {
    .name = "conflict-cover", .role = PART_SUBSEARCH, .run = search_by_cliques};
