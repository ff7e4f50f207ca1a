/* Rounds a node into lanes, and packs tables as the candidates thin out. */
#include "problems/quadratic/cover/frames.h"

#include "core/tuning.h"
#include "numeric/scaling.h"

enum {
    TABLES = 4 /* the room for tables, in multiples of the first */
};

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

const workspace_type cover_frames_type = {sizeof(cover_frames), open_frames, NULL};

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

dc_status cover_frames_load(cover_frames *frames, const search_node *node,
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

bool cover_frames_pack(const cover_frames *frames, cover_frame *frame)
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
