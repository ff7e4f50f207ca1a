/* Dijkstra's algorithm from every vertex, on a graph that thins as it goes: an arc that is longer
   than a known walk between its ends is on no shortest path. */
#include "io/shortest_paths.h"

#include "core/memory.h"

#include <math.h>

/* After each of the first searches every arc is tested, which costs about as much as a search and
   soon finds little. After later ones only the origin's arcs are. */
enum {
    FULL_THINNINGS = 16
};

typedef struct graph {
    arena memory;
    int32_t n;
    size_t *first_arc; /* a vertex's arcs are first_arc[vertex] to arc_end[vertex] - 1 */
    size_t *arc_end;
    int32_t *head;
    double *length;
    int32_t *heap; /* the vertices that are reached but not settled, nearest first */
    int32_t *place;
    int32_t heap_size;
} graph;

static dc_status collect_arcs(graph *network, const double *lengths)
{
    size_t n = (size_t)network->n;
    size_t arc_count = 0;
    for (size_t pair = 0; pair < n * n; pair++) {
        arc_count += lengths[pair] < INFINITY;
    }
    network->first_arc = ARENA_NEW(&network->memory, size_t, n);
    network->arc_end = ARENA_NEW(&network->memory, size_t, n);
    network->head = ARENA_NEW(&network->memory, int32_t, arc_count);
    network->length = ARENA_NEW(&network->memory, double, arc_count);
    network->heap = ARENA_NEW(&network->memory, int32_t, n);
    network->place = ARENA_NEW(&network->memory, int32_t, n);
    TRY(arena_check(&network->memory));
    size_t arc = 0;
    for (size_t tail = 0; tail < n; tail++) {
        network->first_arc[tail] = arc;
        for (size_t head = 0; head < n; head++) {
            if (lengths[tail * n + head] < INFINITY) {
                network->head[arc] = (int32_t)head;
                network->length[arc++] = lengths[tail * n + head];
            }
        }
        network->arc_end[tail] = arc;
    }
    return DC_OK;
}

static void heap_put(graph *network, int32_t place, int32_t vertex)
{
    network->heap[place] = vertex;
    network->place[vertex] = place;
}

static void heap_raise(graph *network, const double *distance, int32_t place, int32_t vertex)
{
    while (place > 0 && distance[network->heap[(place - 1) / 2]] > distance[vertex]) {
        heap_put(network, place, network->heap[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    heap_put(network, place, vertex);
}

/* Sinks the hole all the way and then raises the last vertex into it, which branches less. */
static int32_t heap_pop(graph *network, const double *distance)
{
    const int32_t *heap = network->heap;
    int32_t nearest = heap[0];
    int32_t size = --network->heap_size;
    int32_t hole = 0;
    for (int32_t child = 1; child < size; child = 2 * hole + 1) {
        child += distance[heap[child + 1]] < distance[heap[child]] && child + 1 < size;
        heap_put(network, hole, heap[child]);
        hole = child;
    }
    heap_raise(network, distance, hole, heap[size]);
    return nearest;
}

static void search_from(graph *network, int32_t origin, double *distance)
{
    for (int32_t vertex = 0; vertex < network->n; vertex++) {
        distance[vertex] = INFINITY;
    }
    distance[origin] = 0;
    heap_put(network, network->heap_size++, origin);
    while (network->heap_size > 0) {
        int32_t tail = heap_pop(network, distance);
        double so_far = distance[tail];
        for (size_t arc = network->first_arc[tail]; arc < network->arc_end[tail]; arc++) {
            int32_t head = network->head[arc];
            double through_tail = so_far + network->length[arc];
            if (through_tail < distance[head]) {
                int32_t place = isinf(distance[head]) ? network->heap_size++ : network->place[head];
                distance[head] = through_tail;
                heap_raise(network, distance, place, head);
            }
        }
    }
}

/* Drops the arcs of `tail` that are longer than the walk by way of the latest origin. */
static void drop_long_arcs(graph *network, int32_t tail, const double *distance)
{
    size_t kept = network->first_arc[tail];
    for (size_t arc = kept; arc < network->arc_end[tail]; arc++) {
        if (network->length[arc] <= distance[tail] + distance[network->head[arc]]) {
            network->head[kept] = network->head[arc];
            network->length[kept++] = network->length[arc];
        }
    }
    network->arc_end[tail] = kept;
}

dc_status shortest_paths(int32_t n, double *lengths)
{
    graph network = {.n = n};
    dc_status status = collect_arcs(&network, lengths);
    for (int32_t origin = 0; status == DC_OK && origin < n; origin++) {
        double *distance = lengths + (size_t)origin * (size_t)n;
        search_from(&network, origin, distance);
        drop_long_arcs(&network, origin, distance);
        for (int32_t tail = 0; origin < FULL_THINNINGS && tail < n; tail++) {
            drop_long_arcs(&network, tail, distance);
        }
    }
    arena_free(&network.memory);
    return status;
}
