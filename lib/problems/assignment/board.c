/* Reads an interval as a partial assignment, and prices its cells. */
#include "problems/assignment/board.h"

#include <math.h>
#include <string.h>

static void rule_out(search_node *node, int32_t element)
{
    if (interval_is_free(node->interval, element)) {
        node_fix_by_bound(node, element, DC_OUT, -INFINITY);
    }
}

/* Returns false if two placements clash. */
static bool read_placed(board *view, search_node *node)
{
    int32_t n = view->n;
    bool taken[MOST_FACILITIES] = {false};
    for (int32_t i = 0; i < n; i++) {
        view->location_of[i] = -1;
    }
    for (int32_t place = 0; place < node->interval->now.in_count; place++) {
        int32_t facility = node->interval->order[place] / n;
        int32_t location = node->interval->order[place] % n;
        if (view->location_of[facility] >= 0 || taken[location]) {
            return false;
        }
        view->location_of[facility] = location;
        taken[location] = true;
        for (int32_t other = 0; other < n; other++) {
            rule_out(node, facility * n + other);
            rule_out(node, other * n + location);
        }
    }
    view->size = 0;
    for (int32_t i = 0, columns = 0; i < n; i++) {
        if (view->location_of[i] < 0) {
            view->open[FACILITIES][view->size++] = i;
        }
        if (!taken[i]) {
            view->open[LOCATIONS][columns++] = i;
        }
    }
    return true;
}

/* The fewest free cells that a line has, up to 2. If that is 1, `only` is such a cell's element. */
static int32_t fewest_choices(const board *view, const dc_interval *interval, int32_t *only)
{
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        for (int32_t line = 0; line < view->size; line++) {
            int32_t choices = 0;
            for (int32_t place = 0; place < view->size && choices < 2; place++) {
                if (interval_is_free(interval, board_line_element(view, side, line, place))) {
                    *only = board_line_element(view, side, line, place);
                    choices++;
                }
            }
            if (choices < 2) {
                return choices;
            }
        }
    }
    return 2;
}

bool board_read(board *view, search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    view->n = problem->n;
    int32_t only = 0;
    while (read_placed(view, node)) {
        if (view->size == 0) {
            return false; /* one set is left, and the search scores it */
        }
        int32_t choices = fewest_choices(view, node->interval, &only);
        if (choices == 2) {
            return true;
        }
        if (choices == 0) {
            break;
        }
        node_fix_by_bound(node, only, DC_IN, -INFINITY);
    }
    node_bound(node, -INFINITY);
    return false;
}

void board_place(board *view, int32_t row, int32_t column)
{
    view->location_of[view->open[FACILITIES][row]] = view->open[LOCATIONS][column];
    view->size--;
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        int32_t *taken = view->open[side] + (side == FACILITIES ? row : column);
        memmove(taken, taken + 1, (size_t)(view->open[side] + view->size - taken) * sizeof *taken);
    }
}

static double cost_with_placed(const board *view, const qap *problem, int32_t facility,
                               int32_t location, int32_t below)
{
    double cost = problem->linear[facility * view->n + location];
    for (int32_t k = 0; k < below; k++) {
        if (view->location_of[k] >= 0) {
            cost += qap_pair(problem, facility, location, k, view->location_of[k]);
        }
    }
    return cost;
}

double board_placed_cost(const board *view, const qap *problem)
{
    double cost = 0;
    for (int32_t i = 0; i < view->n; i++) {
        if (view->location_of[i] >= 0) {
            cost += cost_with_placed(view, problem, i, view->location_of[i], i);
        }
    }
    return cost;
}

double board_linear_cost(const board *view, const search_node *node, int32_t row, int32_t column)
{
    if (!interval_is_free(node->interval, board_element(view, row, column))) {
        return INFINITY;
    }
    return cost_with_placed(view, (const qap *)node->oracle, view->open[FACILITIES][row],
                            view->open[LOCATIONS][column], view->n);
}

dc_status board_offer(const board *view, search_node *node, const int32_t *column_of)
{
    int32_t location_of[MOST_FACILITIES];
    memcpy(location_of, view->location_of, (size_t)view->n * sizeof *location_of);
    for (int32_t row = 0; row < view->size; row++) {
        location_of[view->open[FACILITIES][row]] = view->open[LOCATIONS][column_of[row]];
    }
    return qap_offer(node, location_of, qap_cost((const qap *)node->oracle, location_of));
}
