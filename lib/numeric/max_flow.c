/* Each phase measures distances from the source, and then fills all shortest paths to the sink. */
#include "numeric/max_flow.h"

#include <string.h>

enum {
    ARCS_A_CALL = 1 << 14
};

void flow_allocate(flow_network *network, arena *memory, int32_t most_vertices, int32_t most_arcs)
{
    network->arcs = ARENA_NEW(memory, flow_arc, 2 * (size_t)most_arcs);
    network->first_arc = ARENA_NEW(memory, int32_t, most_vertices + 2);
    network->distance = ARENA_NEW(memory, int32_t, most_vertices + 2);
    network->current_arc = ARENA_NEW(memory, int32_t, most_vertices + 2);
    network->queue = ARENA_NEW(memory, int32_t, most_vertices + 2);
}

static void begin_phase(flow_network *network)
{
    int32_t source = network->vertex_count - 2;
    memset(network->distance, -1, (size_t)network->vertex_count * sizeof(int32_t));
    network->distance[source] = 0;
    network->queue[0] = source;
    network->queued = 1;
    network->scanned = 0;
    network->path_length = 0;
    network->measuring = true;
    network->arcs_scanned += network->vertex_count / 16;
}

void flow_clear(flow_network *network, int32_t inner_count)
{
    network->vertex_count = inner_count + 2;
    network->arc_count = 0;
    network->value = 0;
    memset(network->first_arc, -1, (size_t)network->vertex_count * sizeof(int32_t));
    begin_phase(network);
}

void flow_add_arc(flow_network *network, int32_t from, int32_t to, int64_t capacity)
{
    network->arcs[network->arc_count] = (flow_arc){to, network->first_arc[from], capacity};
    network->first_arc[from] = network->arc_count++;
    network->arcs[network->arc_count] = (flow_arc){from, network->first_arc[to], 0};
    network->first_arc[to] = network->arc_count++;
}

static void scan_vertex(flow_network *network, int32_t vertex)
{
    network->current_arc[vertex] = network->first_arc[vertex];
    for (int32_t arc = network->first_arc[vertex]; arc >= 0; arc = network->arcs[arc].next) {
        int32_t to = network->arcs[arc].to;
        network->arcs_scanned++;
        if (network->arcs[arc].room > 0 && network->distance[to] < 0) {
            network->distance[to] = network->distance[vertex] + 1;
            network->queue[network->queued++] = to;
        }
    }
}

/* Sends all that the path has room for, and cuts it back to before its first full arc. */
static void fill_path(flow_network *network)
{
    const int32_t *path = network->queue;
    int32_t tightest = 0;
    for (int32_t i = 1; i < network->path_length; i++) {
        tightest = network->arcs[path[i]].room < network->arcs[path[tightest]].room ? i : tightest;
    }
    int64_t amount = network->arcs[path[tightest]].room;
    for (int32_t i = 0; i < network->path_length; i++) {
        network->arcs[path[i]].room -= amount;
        network->arcs[path[i] ^ 1].room += amount;
    }
    network->value += amount;
    network->arcs_scanned += network->path_length;
    network->path_length = tightest;
}

static void extend_path(flow_network *network)
{
    int32_t vertex = network->path_length == 0
                         ? network->vertex_count - 2
                         : network->arcs[network->queue[network->path_length - 1]].to;
    if (vertex == network->vertex_count - 1) {
        fill_path(network);
        return;
    }
    int32_t arc = network->current_arc[vertex];
    while (arc >= 0 && (network->arcs[arc].room == 0 || network->distance[network->arcs[arc].to] !=
                                                            network->distance[vertex] + 1)) {
        arc = network->arcs[arc].next;
        network->arcs_scanned++;
    }
    network->current_arc[vertex] = arc;
    if (arc >= 0) {
        network->queue[network->path_length++] = arc;
    } else if (network->path_length > 0) {
        network->distance[vertex] = -1; /* a dead end */
        network->path_length--;
    } else {
        begin_phase(network);
    }
}

bool flow_advance(flow_network *network)
{
    for (network->arcs_scanned = 0; network->arcs_scanned < ARCS_A_CALL; network->arcs_scanned++) {
        if (!network->measuring) {
            extend_path(network);
        } else if (network->scanned < network->queued) {
            scan_vertex(network, network->queue[network->scanned++]);
        } else if (network->distance[network->vertex_count - 1] < 0) {
            return true;
        } else {
            network->measuring = false;
        }
    }
    return false;
}
