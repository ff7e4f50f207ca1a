/* Fills frames, from the data or from an ancestor. */
#include "problems/assignment/frame.h"

#include "numeric/reals.h"

enum {
    /* The gap takes up at most so many grains, which leaves the cap well above it. */
    GAP_GRAINS = COST_CAP / 4
};

dc_status frame_create(arena *memory, int32_t size, frame **out)
{
    int32_t stride = frame_stride(size);
    frame *costs = ARENA_NEW(memory, frame, 1);
    int32_t *pairs = ARENA_NEW(memory, int32_t, (size * (size - 1) / 2 * size + stride) * stride);
    dc_status status = arena_check(memory);
    if (status != DC_OK) {
        arena_release(memory, costs);
        arena_release(memory, pairs);
        return status;
    }
    costs->pairs = pairs;
    *out = costs;
    return DC_OK;
}

bool frame_covers(const frame *costs, const board *view, const dc_interval *interval)
{
    if (costs == NULL || !costs->filled) {
        return false;
    }
    const board *own = &costs->view;
    for (int32_t i = 0; i < own->n; i++) {
        if (own->location_of[i] >= 0 && own->location_of[i] != view->location_of[i]) {
            return false;
        }
    }
    for (int32_t row = 0; row < own->size; row++) {
        for (int32_t column = 0; column < own->size; column++) {
            if (costs->linear[row * own->size + column] == INFINITY &&
                interval_membership(interval, board_element(own, row, column)) != DC_OUT) {
                return false;
            }
        }
    }
    return true;
}

double frame_reduce_linear(frame *costs, assignment *matching)
{
    int32_t size = costs->view.size;
    if (!assignment_solve(matching, costs->linear, size)) {
        return INFINITY;
    }
    double total = assignment_cost(matching, costs->linear);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            costs->linear[row * size + column] =
                assignment_reduced_cost(matching, costs->linear, row, column);
        }
    }
    return total;
}

/* Takes the least entry off each line of a table, and adds it to `moved` unless that is null. */
static void reduce_lines(double *table, int32_t size, int32_t across, int32_t along, double *moved)
{
    for (int32_t line = 0; line < size; line++) {
        double least = INFINITY;
        for (int32_t place = 0; place < size; place++) {
            least = lesser(least, table[line * across + place * along]);
        }
        for (int32_t place = 0; place < size; place++) {
            table[line * across + place * along] -= least;
        }
        if (moved != NULL) {
            moved[line] += least;
        }
    }
}

/* Two rows' costs, less what depends on one of them alone. That goes to `linear`, if not null. */
static void reduced_table(const board *view, const qap *problem, int32_t earlier, int32_t later,
                          double *table, double *linear)
{
    int32_t size = view->size;
    const int32_t *facility = view->open[FACILITIES];
    const int32_t *location = view->open[LOCATIONS];
    for (int32_t j = 0; j < size; j++) {
        for (int32_t l = 0; l < size; l++) {
            table[j * size + l] = j == l ? INFINITY
                                         : qap_pair(problem, facility[earlier], location[j],
                                                    facility[later], location[l]);
        }
    }
    reduce_lines(table, size, size, 1, linear != NULL ? linear + (ptrdiff_t)earlier * size : NULL);
    reduce_lines(table, size, 1, size, linear != NULL ? linear + (ptrdiff_t)later * size : NULL);
}

static int32_t in_grains(const frame *costs, double cost)
{
    return (int32_t)lesser(greater(cost, 0) / costs->grain, COST_CAP);
}

static void round_costs(frame *costs, const qap *problem, double *table)
{
    int32_t size = costs->view.size;
    for (int32_t cell = 0; cell < size * size; cell++) {
        if (costs->linear[cell] < INFINITY) {
            costs->linear[cell] = in_grains(costs, costs->linear[cell]);
        }
    }
    for (int32_t later = 1; later < size; later++) {
        for (int32_t earlier = 0; earlier < later; earlier++) {
            reduced_table(&costs->view, problem, earlier, later, table, NULL);
            int32_t *line = frame_pair(costs, earlier, later);
            for (int32_t j = 0; j < size; j++, line += frame_stride(size)) {
                for (int32_t l = 0; l < size; l++) {
                    line[l] = in_grains(costs, table[j * size + l]);
                }
            }
        }
    }
}

/* The costs are reduced before they are rounded, so that a large offset takes no precision. */
bool frame_build(frame *costs, const board *view, const search_node *node, assignment *matching)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t size = view->size;
    double table[ASCENT_MOST * ASCENT_MOST];
    costs->view = *view;
    costs->gained = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        costs->cell_bounds[cell] = -INFINITY;
        costs->linear[cell] = board_linear_cost(view, node, cell / size, cell % size);
    }
    for (int32_t later = 1; later < size; later++) {
        for (int32_t earlier = 0; earlier < later; earlier++) {
            reduced_table(view, problem, earlier, later, table, costs->linear);
        }
    }
    costs->base =
        board_placed_cost(view, problem) + frame_reduce_linear(costs, matching) - problem->margin;
    costs->filled = costs->base < INFINITY;
    if (costs->filled) {
        double gap = lesser(-node->best.score, problem->magnitude) - costs->base;
        int exponent = 0;
        (void)frexp(greater(gap / GAP_GRAINS, DBL_MIN), &exponent);
        costs->grain = ldexp(1, exponent);
        round_costs(costs, problem, table);
    }
    return costs->filled;
}

/* Where a board lies in a parent's square. */
typedef struct embedding {
    int32_t row[ASCENT_MOST];    /* the parent's row for each open row */
    int32_t column[ASCENT_MOST]; /* likewise */
    int32_t placed_count;        /* the parent's cells that have been taken since */
    int32_t placed_row[ASCENT_MOST];
    int32_t placed_column[ASCENT_MOST];
} embedding;

static embedding embed(const board *view, const board *outer)
{
    embedding map = {0};
    int32_t column_at[MOST_FACILITIES];
    for (int32_t column = 0; column < outer->size; column++) {
        column_at[outer->open[LOCATIONS][column]] = column;
    }
    for (int32_t column = 0; column < view->size; column++) {
        map.column[column] = column_at[view->open[LOCATIONS][column]];
    }
    for (int32_t row = 0; row < outer->size; row++) {
        int32_t location = view->location_of[outer->open[FACILITIES][row]];
        if (location < 0) {
            map.row[row - map.placed_count] = row;
        } else {
            map.placed_row[map.placed_count] = row;
            map.placed_column[map.placed_count++] = column_at[location];
        }
    }
    return map;
}

/* A cell's cost in the parent, with its pairs with the first `count` placed cells. */
static double inherited_cost(const frame *parent, const embedding *map, int32_t row, int32_t column,
                             int32_t count)
{
    int32_t stride = frame_stride(parent->view.size);
    double cost = parent->linear[row * parent->view.size + column];
    for (int32_t i = 0; i < count; i++) {
        int32_t other = map->placed_row[i];
        cost += other < row
                    ? frame_pair(parent, other, row)[map->placed_column[i] * stride + column]
                    : frame_pair(parent, row, other)[column * stride + map->placed_column[i]];
    }
    return cost;
}

void frame_inherit(frame *costs, const board *view, const frame *parent)
{
    int32_t size = view->size;
    embedding map = embed(view, &parent->view);
    costs->filled = true;
    costs->view = *view;
    costs->base = parent->base;
    costs->grain = parent->grain;
    costs->gained = parent->gained;
    for (int32_t i = 0; i < map.placed_count; i++) {
        costs->gained +=
            (int64_t)inherited_cost(parent, &map, map.placed_row[i], map.placed_column[i], i);
    }
    ptrdiff_t stride = frame_stride(size);
    ptrdiff_t outer_stride = frame_stride(parent->view.size);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            costs->cell_bounds[row * size + column] = -INFINITY;
            costs->linear[row * size + column] =
                inherited_cost(parent, &map, map.row[row], map.column[column], map.placed_count);
        }
        for (int32_t earlier = 0; earlier < row; earlier++) {
            const int32_t *source = frame_pair(parent, map.row[earlier], map.row[row]);
            int32_t *target = frame_pair(costs, earlier, row);
            for (int32_t j = 0; j < size; j++) {
                const int32_t *line = source + map.column[j] * outer_stride;
                for (int32_t l = 0; l < size; l++) {
                    target[j * stride + l] = line[map.column[l]];
                }
            }
        }
    }
}
