/* Dijkstra's algorithm from every vertex. A search that meets an earlier origin takes that origin's
   whole row, which covers every path onward from it, so most searches end after a few vertices. */
#include "io/formats/shortest_paths.h"

#include "core/heap.h"
#include "core/memory.h"

#include <math.h>

/* A row costs a pass over all the vertices. Past so many, a search is better off following arcs. */
enum {
    MOST_ROWS_TAKEN = 64
};

typedef struct graph {
    arena memory;
    int32_t n;
    size_t *first_arc; /* a vertex's arcs are first_arc[vertex] to first_arc[vertex + 1] - 1 */
    int32_t *head;
    double *length;
    heap reached; /* by arcs, each at minus its distance then; a vertex may be there many times */
} graph;

static dc_status collect_arcs(graph *network, const double *lengths)
{
    size_t n = (size_t)network->n;
    size_t arc_count = 0;
    for (size_t pair = 0; pair < n * n; pair++) {
        arc_count += lengths[pair] < INFINITY;
    }
    network->first_arc = ARENA_NEW(&network->memory, size_t, n + 1);
    network->head = ARENA_NEW(&network->memory, int32_t, arc_count);
    network->length = ARENA_NEW(&network->memory, double, arc_count);
    network->reached.entries = ARENA_NEW(&network->memory, heap_entry, arc_count + 1);
    TRY(arena_check(&network->memory));
    size_t arc = 0;
    for (size_t tail = 0; tail < n; tail++) {
        for (size_t head = 0; head < n; head++) {
            if (lengths[tail * n + head] < INFINITY) {
                network->head[arc] = (int32_t)head;
                network->length[arc++] = lengths[tail * n + head];
            }
        }
        network->first_arc[tail + 1] = arc;
    }
    return DC_OK;
}

static void reach(graph *network, int32_t vertex, double length, double *distance)
{
    if (length < distance[vertex]) {
        distance[vertex] = length;
        heap_push(&network->reached, (heap_entry){.key = -length, .element = vertex});
    }
}

static void take_row(size_t n, double so_far, const double *restrict row, double *restrict distance)
{
    for (size_t vertex = 0; vertex < n; vertex++) {
        double onward = so_far + row[vertex];
        distance[vertex] = onward < distance[vertex] ? onward : distance[vertex];
    }
}

/* Fills the origin's row, given the rows before it. */
static void search_from(graph *network, int32_t origin, double *rows)
{
    size_t n = (size_t)network->n;
    double *distance = rows + (size_t)origin * n;
    for (size_t vertex = 0; vertex < n; vertex++) {
        distance[vertex] = INFINITY;
    }
    reach(network, origin, 0, distance);
    for (int32_t rows_taken = 0; network->reached.count > 0;) {
        heap_entry nearest = heap_pop(&network->reached);
        int32_t tail = nearest.element;
        double so_far = -nearest.key;
        if (distance[tail] < so_far) {
            continue; /* an arc or a row gave a shorter way here, and so to everything beyond */
        }
        if (tail < origin && rows_taken < MOST_ROWS_TAKEN) {
            take_row(n, so_far, rows + (size_t)tail * n, distance);
            rows_taken++;
            continue;
        }
        for (size_t arc = network->first_arc[tail]; arc < network->first_arc[tail + 1]; arc++) {
            reach(network, network->head[arc], so_far + network->length[arc], distance);
        }
    }
}

dc_status shortest_paths(int32_t n, double *lengths)
{
    graph network = {.n = n};
    dc_status status = collect_arcs(&network, lengths);
    for (int32_t origin = 0; status == DC_OK && origin < n; origin++) {
        search_from(&network, origin, lengths);
    }
    arena_free(&network.memory);
    return status;
}
