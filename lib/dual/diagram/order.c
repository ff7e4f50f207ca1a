/* Sloan's (1986) ordering for a narrow front. A connected part is swept from one end to the other,
   and the next variable is the candidate with the greatest

       (the share of its rows' strength that has begun) + pull * (its distance from the far end). */
#include "dual/diagram/order.h"

#include "core/tuning.h"

enum {
    BEGUN = -1, /* a row's visit */
    SEARCHES_FOR_THE_ENDS = 2
};

static dc_status reserve_order(sweep_order *order, const slack_sum *sum)
{
    TRY(ARENA_RESERVE(sum->memory, order->sequence, order->capacities[0], sum->n + 1));
    TRY(ARENA_RESERVE(sum->memory, order->variables, order->capacities[1], sum->n + 1));
    return ARENA_RESERVE(sum->memory, order->row_visit, order->capacities[2], sum->row_count + 1);
}

/* A long row is nearly always covered, so it ties its members less. */
static double strength(const slack_row *row)
{
    return row->weight / row->count;
}

/* Lists the variables of a row's that the search has not met. Returns the work. */
static int64_t visit_row(sweep_order *order, const slack_sum *sum, int32_t row, int32_t depth)
{
    if (order->row_visit[row] == order->visit) {
        return 2;
    }
    order->row_visit[row] = order->visit;
    const slack_row *visited = &sum->rows[row];
    for (int32_t i = 0; i < visited->count; i++) {
        int32_t member = sum->members[visited->start + i];
        if (order->variables[member].visit != order->visit) {
            order->variables[member].visit = order->visit;
            order->variables[member].depth = depth;
            order->sequence[order->reached++] = member;
        }
    }
    return 2 * (int64_t)visited->count;
}

static int64_t visit_neighbours(sweep_order *order, const slack_sum *sum, int32_t index)
{
    const slack_variable *variable = &sum->variables[index];
    int64_t work = 8;
    double total = DBL_MIN;
    for (int32_t i = 0; i < variable->count; i++) {
        int32_t row = sum->rows_of[variable->start + i];
        work += visit_row(order, sum, row, order->variables[index].depth + 1);
        total += strength(&sum->rows[row]);
    }
    order->variables[index].total = total;
    return work;
}

/* Searches breadth first from the only candidate, and makes a farthest variable the only one. */
static dc_status cross_part(sweep_order *order, const slack_sum *sum, search_node *node)
{
    int32_t place = 0;
    TASK (node, place) {
        order->variables[order->sequence[order->decided]].visit = ++order->visit;
        order->variables[order->sequence[order->decided]].depth = 0;
        for (place = order->decided; place < order->reached; place++) {
            YIELD_AFTER(node, visit_neighbours(order, sum, order->sequence[place]));
        }
        order->sequence[order->decided] = order->sequence[order->reached - 1];
        order->reached = order->decided + 1;
    }
    return DC_OK;
}

static int64_t begin_row(sweep_order *order, const slack_sum *sum, int32_t row)
{
    if (order->row_visit[row] == BEGUN) {
        return 2;
    }
    order->row_visit[row] = BEGUN;
    const slack_row *begun = &sum->rows[row];
    for (int32_t i = 0; i < begun->count; i++) {
        int32_t member = sum->members[begun->start + i];
        order->variables[member].tied += strength(begun);
        if (!order->variables[member].reached) {
            order->variables[member].reached = true;
            order->sequence[order->reached++] = member;
        }
    }
    return 2 * (int64_t)begun->count;
}

static int64_t decide_next(sweep_order *order, const slack_sum *sum)
{
    int32_t best = order->decided;
    double best_priority = -1;
    for (int32_t place = order->decided; place < order->reached; place++) {
        const ordered_variable *candidate = &order->variables[order->sequence[place]];
        double priority =
            candidate->tied / candidate->total + tuning.diagram_order_pull * candidate->depth;
        if (priority > best_priority) {
            best_priority = priority;
            best = place;
        }
    }
    int32_t chosen = order->sequence[best];
    order->sequence[best] = order->sequence[order->decided];
    order->sequence[order->decided++] = chosen;
    order->variables[chosen].reached = true;
    int64_t work = 8 + 4 * (int64_t)(order->reached - order->decided);
    const slack_variable *variable = &sum->variables[chosen];
    for (int32_t i = 0; i < variable->count; i++) {
        work += begin_row(order, sum, sum->rows_of[variable->start + i]);
    }
    return work;
}

dc_status order_variables(sweep_order *order, const slack_sum *sum, search_node *node)
{
    TRY(reserve_order(order, sum));
    int32_t first = 0;
    int32_t searches = 0;
    TASK (node, first, searches) {
        memset(order->variables, 0, (size_t)sum->n * sizeof *order->variables);
        memset(order->row_visit, 0, (size_t)sum->row_count * sizeof *order->row_visit);
        order->decided = order->reached = order->visit = 0;
        first = random_below(&node->random, sum->n);
        while (order->decided < sum->n) {
            while (order->variables[first].reached) {
                first = (first + 1) % sum->n;
            }
            order->sequence[order->reached++] = first;
            searches = SEARCHES_FOR_THE_ENDS + random_below(&node->random, 2);
            for (; searches > 0; searches--) {
                AWAIT(cross_part(order, sum, node));
            }
            while (order->decided < order->reached) {
                YIELD_AFTER(node, decide_next(order, sum));
            }
        }
    }
    return DC_OK;
}
