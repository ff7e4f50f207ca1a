/* Lifted cover inequalities of knapsack rows, in the order of Gu, Nemhauser and Savelsbergh (1998).

   With the items at 1 held in, a cover is a set of fractional items that do not all fit. Each other
   item then gets the largest coefficient that keeps the inequality true. That needs the most that
   the left side can be within a capacity, which a table of least weights by left side gives. To
   overrate that most only weakens the cut, so the capacity's margin makes it safe. */
#include "generic/cut/cuts.h"

#include <stdlib.h>

enum {
    MOST_LEFT_SIDE = 1023
};

typedef struct cover_lifter {
    arena memory;
    knapsack_row row;
    int32_t *coefficients; /* by item; -1 until it is lifted */
    int32_t right_side;
    int32_t top;                                 /* no larger left side fits the row */
    double least_weight[2 * MOST_LEFT_SIDE + 2]; /* for a left side of at least so much */
} cover_lifter;

static dc_status open_lifter(void *workspace, search_node *node)
{
    cover_lifter *lifter = workspace;
    lifter->row.items = ARENA_NEW(&lifter->memory, knapsack_item, node->oracle->n);
    lifter->coefficients = ARENA_NEW(&lifter->memory, int32_t, node->oracle->n);
    return DC_OK;
}

bool knapsack_row_read(knapsack_row *knapsack, const cut_program *program, int32_t row, double sign)
{
    const linear_model *model = &program->model;
    const model_row *read = &model->rows.rows[row];
    double capacity = sign > 0 ? read->upper : -read->lower;
    double magnitude = fabs(capacity);
    knapsack->count = 0;
    for (int32_t entry = read->start; capacity < INFINITY && entry < read->end; entry++) {
        int32_t element = model->rows.columns[entry];
        double weight = sign * model->rows.values[entry];
        if (element >= model->n) {
            return false;
        }
        capacity -= weight * (weight > 0 ? model->lower[element] : model->upper[element]);
        magnitude += fabs(weight);
        if (model->lower[element] < model->upper[element]) {
            double value = weight > 0 ? program->point[element] : 1 - program->point[element];
            knapsack->items[knapsack->count++] =
                (knapsack_item){element, weight < 0, fabs(weight), value};
        }
    }
    knapsack->capacity = capacity + rounding_error(4.0 * (read->end - read->start + 1), magnitude);
    return capacity < INFINITY;
}

static int by_falling_value(const void *left, const void *right)
{
    const knapsack_item *first = left;
    const knapsack_item *second = right;
    if (first->value != second->value) {
        return first->value < second->value ? 1 : -1;
    }
    if (first->weight != second->weight) {
        return first->weight < second->weight ? 1 : -1;
    }
    return first->element - second->element;
}

static int32_t most_left_side(const cover_lifter *lifter, double room)
{
    int32_t side = lifter->top;
    while (side > 0 && lifter->least_weight[side] > room) {
        side--;
    }
    return side;
}

/* False if the table has no room. */
static bool enter_item(cover_lifter *lifter, int32_t item, int32_t coefficient)
{
    double *least = lifter->least_weight;
    lifter->coefficients[item] = coefficient = coefficient > 0 ? coefficient : 0;
    for (int32_t side = lifter->top + coefficient; coefficient > 0 && side > 0; side--) {
        double with =
            least[side > coefficient ? side - coefficient : 0] + lifter->row.items[item].weight;
        least[side] = side > lifter->top ? with : lesser(least[side], with);
    }
    lifter->top += coefficient;
    lifter->top = most_left_side(lifter, lifter->row.capacity);
    return lifter->top <= MOST_LEFT_SIDE;
}

/* Lifts the items from `first` on that fit the room, and have at least this value. */
static bool lift_up(cover_lifter *lifter, int32_t first, double room, double least_value)
{
    bool fits = true;
    for (int32_t item = first; fits && item < lifter->row.count; item++) {
        const knapsack_item *next = &lifter->row.items[item];
        if (lifter->coefficients[item] < 0 && next->weight <= room && next->value >= least_value) {
            fits = enter_item(lifter, item,
                              lifter->right_side - most_left_side(lifter, room - next->weight));
        }
    }
    return fits;
}

/* The first `held` items are held in at first, and the cover is of those that follow. */
static bool lift_cover(cover_lifter *lifter, int32_t held)
{
    const knapsack_row *row = &lifter->row;
    double room = row->capacity;
    for (int32_t item = 0; item < row->count; item++) {
        lifter->coefficients[item] = -1;
        room -= item < held ? row->items[item].weight : 0;
    }
    lifter->top = 0;
    lifter->least_weight[0] = 0;
    bool fits = room >= 0;
    double weight = 0;
    for (int32_t item = held; fits && item < row->count && weight <= room; item++) {
        weight += row->items[item].weight;
        fits = enter_item(lifter, item, 1);
    }
    lifter->right_side = most_left_side(lifter, room);
    fits = fits && weight > room && lift_up(lifter, held, room, INTEGRALITY);
    for (int32_t item = held - 1; fits && item >= 0; item--) {
        room += row->items[item].weight;
        int32_t rise = most_left_side(lifter, room) - lifter->right_side;
        lifter->right_side += rise;
        fits = enter_item(lifter, item, rise);
    }
    return fits && lift_up(lifter, held, room, -INFINITY);
}

static dc_status write_cover(const cover_lifter *lifter, cut_program *program)
{
    row_list *pool = &program->model.rows;
    TRY(rows_begin(pool, lifter->row.count));
    double upper = lifter->right_side;
    for (int32_t item = 0; item < lifter->row.count; item++) {
        const knapsack_item *next = &lifter->row.items[item];
        int32_t coefficient = lifter->coefficients[item];
        if (coefficient > 0) {
            rows_put(pool, next->element, next->complemented ? -coefficient : coefficient);
            upper -= next->complemented ? coefficient : 0;
        }
    }
    program_keep_cut(program, upper);
    return DC_OK;
}

static dc_status separate_side(cover_lifter *lifter, cut_program *program, int32_t index,
                               double sign)
{
    knapsack_row *row = &lifter->row;
    if (!knapsack_row_read(row, program, index, sign)) {
        return DC_OK;
    }
    int32_t at_one = 0;
    bool uneven = false;
    bool fractional = false;
    for (int32_t item = 0; item < row->count; item++) {
        at_one += row->items[item].value > 1 - INTEGRALITY;
        uneven |= row->items[item].weight != row->items[0].weight;
        fractional |= is_fractional(row->items[item].value);
    }
    if (!uneven || !fractional) {
        return DC_OK;
    }
    qsort(row->items, (size_t)row->count, sizeof *row->items, by_falling_value);
    TRY(lift_cover(lifter, at_one) ? write_cover(lifter, program) : DC_OK);
    return at_one > 0 && lift_cover(lifter, 0) ? write_cover(lifter, program) : DC_OK;
}

dc_status separate_covers(cut_program *program, search_node *node)
{
    static const workspace_type type = {sizeof(cover_lifter), open_lifter, NULL};
    cover_lifter *lifter = NULL;
    TRY(node_workspace(node, &type, &lifter));
    int32_t side = 0;
    TASK (node, side) {
        for (side = 0; side < 2 * program->given_rows; side++) {
            AWAIT(separate_side(lifter, program, side / 2, side % 2 == 0 ? 1 : -1));
            YIELD_AFTER(node, 64 * (int64_t)lifter->row.count);
        }
    }
    return DC_OK;
}
