/* Dijkstra's algorithm from every vertex. A search that meets an earlier origin takes that origin's
   whole row, which covers every path onward from it, so most searches end after a few vertices. */
#include "io/shortest_paths.h"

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
    int32_t *heap;  /* the vertices that are reached but not settled, nearest first */
    int32_t *place; /* in the heap, or -1 */
    double *key;    /* the distance at which an arc reached the vertex */
    int32_t heap_size;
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
    network->heap = ARENA_NEW(&network->memory, int32_t, n);
    network->place = ARENA_NEW(&network->memory, int32_t, n);
    network->key = ARENA_NEW(&network->memory, double, n);
    TRY(arena_check(&network->memory));
    size_t arc = 0;
    for (size_t tail = 0; tail < n; tail++) {
        network->place[tail] = -1;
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

static void heap_put(graph *network, int32_t place, int32_t vertex)
{
    network->heap[place] = vertex;
    network->place[vertex] = place;
}

static void heap_raise(graph *network, int32_t place, int32_t vertex)
{
    const double *key = network->key;
    while (place > 0 && key[network->heap[(place - 1) / 2]] > key[vertex]) {
        heap_put(network, place, network->heap[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    heap_put(network, place, vertex);
}

/* Sinks the hole all the way and then raises the last vertex into it, which branches less. */
static int32_t heap_pop(graph *network)
{
    const int32_t *heap = network->heap;
    int32_t nearest = heap[0];
    int32_t size = --network->heap_size;
    int32_t hole = 0;
    for (int32_t child = 1; child < size; child = 2 * hole + 1) {
        child += network->key[heap[child + 1]] < network->key[heap[child]] && child + 1 < size;
        heap_put(network, hole, heap[child]);
        hole = child;
    }
    heap_raise(network, hole, heap[size]);
    network->place[nearest] = -1;
    return nearest;
}

static void reach(graph *network, int32_t vertex, double length, double *distance)
{
    if (length < distance[vertex]) {
        int32_t place = network->place[vertex];
        distance[vertex] = length;
        network->key[vertex] = length;
        heap_raise(network, place < 0 ? network->heap_size++ : place, vertex);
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
    for (int32_t rows_taken = 0; network->heap_size > 0;) {
        int32_t tail = heap_pop(network);
        double so_far = network->key[tail];
        if (distance[tail] < so_far) {
            continue; /* a row gave a shorter way here, and so to everything beyond */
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
