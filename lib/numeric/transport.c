/* Places each client at its cheapest site by the prices, and then balances the sites. */
#include "numeric/transport.h"

#include "core/tuning.h"
#include "numeric/reals.h"

enum {
    UNSEEN = -1,
    SETTLED = -2
};

/* Priced costs that differ by no more than this share count as equal. */
static const double TIE = 4e-15;

/* Charges up to so many times the costs leave those a relative rounding error of about 1e-12. */
static const double LARGEST_CHARGE = 1e3;

void transport_allocate(transport *flow, arena *memory, const transport_data *data)
{
    size_t vertex_count = (size_t)data->site_count + 1;
    *flow = (transport){.memory = memory, .data = data, .first_spare = -1};
    flow->prices = ARENA_NEW(memory, double, vertex_count);
    flow->vertices = ARENA_NEW(memory, transport_vertex, vertex_count);
    flow->distances = ARENA_NEW(memory, double, vertex_count);
    flow->queue = ARENA_NEW(memory, int32_t, vertex_count);
    flow->settled = ARENA_NEW(memory, int32_t, vertex_count);
    flow->open_sites = ARENA_NEW(memory, int32_t, vertex_count);
    flow->first_of_client = ARENA_NEW(memory, int32_t, data->client_count);
    flow->scanned_in = ARENA_NEW(memory, int64_t, data->client_count);
    flow->shipment_capacity = (size_t)data->client_count + 3 * vertex_count;
    flow->shipments = ARENA_NEW(memory, shipment, flow->shipment_capacity);
    if (memory->status != DC_OK) {
        return;
    }
    for (int32_t vertex = 0; vertex <= data->site_count; vertex++) {
        flow->prices[vertex] = vertex < data->site_count ? INFINITY : 0;
        flow->distances[vertex] = INFINITY;
        flow->vertices[vertex] = (transport_vertex){.first_shipment = -1, .queue_place = UNSEEN};
    }
    for (int32_t client = 0; client < data->client_count; client++) {
        flow->first_of_client[client] = -1;
    }
}

void transport_set_price(transport *flow, int32_t site, double price)
{
    flow->prices[site] = price;
    flow->state = TRANSPORT_PLACING;
    flow->next_client = 0;
}

/* ---- Shipments ---- */

static double cost_of_part(const transport *flow, const shipment *part, int64_t amount)
{
    int64_t demand = flow->data->demands[part->client];
    return amount == demand ? part->cost : part->cost / (double)demand * (double)amount;
}

static int32_t find_shipment(const transport *flow, int32_t client, int32_t site)
{
    int32_t place = flow->first_of_client[client];
    while (place >= 0 && flow->shipments[place].site != site) {
        place = flow->shipments[place].next_of_client;
    }
    return place;
}

/* Enters a shipment in its site's index, or gives the index up if there is no room. */
static void index_shipment(transport *flow, const shipment *part)
{
    const transport_data *data = flow->data;
    transport_vertex *vertex = &flow->vertices[part->site];
    if (flow->move_count + (size_t)flow->open_count > flow->move_capacity) {
        vertex->first_heap = -1;
        return;
    }
    int32_t *heaps = flow->heaps + vertex->first_heap;
    double per_unit = 1 / (double)data->demands[part->client];
    int64_t first = data->first_pair[part->client];
    int32_t count = (int32_t)(data->first_pair[part->client + 1] - first);
    for (int32_t i = 0; i < count; i++) {
        int32_t other = data->pair_sites[first + i];
        if (other != part->site && transport_is_open(flow, other)) {
            int32_t *top = &heaps[flow->vertices[other].rank];
            double key = (data->pair_costs[first + i] - part->cost) * per_unit;
            flow->moves[flow->move_count] = (pairing_entry){key, part->client, i, -1, -1};
            *top = pairing_join(flow->moves, *top, (int32_t)flow->move_count++);
        }
    }
    flow->work += 8 * (int64_t)count;
}

static void ship(transport *flow, int32_t client, int32_t site, double cost, int64_t amount)
{
    shipment *all = flow->shipments;
    transport_vertex *vertex = &flow->vertices[site];
    int32_t place = find_shipment(flow, client, site);
    if (place < 0) {
        place = flow->first_spare >= 0 ? flow->first_spare : flow->shipment_count++;
        flow->first_spare = flow->first_spare >= 0 ? all[place].next_of_client : -1;
        all[place] = (shipment){
            0, cost, client, site, flow->first_of_client[client], vertex->first_shipment, -1};
        if (vertex->first_shipment >= 0) {
            all[vertex->first_shipment].previous_at_site = place;
        }
        vertex->first_shipment = flow->first_of_client[client] = place;
        if (flow->state == TRANSPORT_BALANCING && vertex->first_heap >= 0) {
            index_shipment(flow, &all[place]);
        }
    }
    all[place].amount += amount;
    vertex->load += amount;
    flow->running_cost += cost_of_part(flow, &all[place], amount);
}

static void withdraw(transport *flow, int32_t place, int64_t amount)
{
    shipment *all = flow->shipments;
    shipment *part = &all[place];
    transport_vertex *vertex = &flow->vertices[part->site];
    flow->running_cost -= cost_of_part(flow, part, amount);
    vertex->load -= amount;
    part->amount -= amount;
    if (part->amount > 0) {
        return;
    }
    *(part->previous_at_site >= 0 ? &all[part->previous_at_site].next_at_site
                                  : &vertex->first_shipment) = part->next_at_site;
    if (part->next_at_site >= 0) {
        all[part->next_at_site].previous_at_site = part->previous_at_site;
    }
    int32_t *link = &flow->first_of_client[part->client];
    while (*link != place) {
        link = &all[*link].next_of_client;
    }
    *link = part->next_of_client;
    part->next_of_client = flow->first_spare;
    flow->first_spare = place;
}

/* ---- Indexes ---- */

static void drop_indexes(transport *flow)
{
    flow->open_count = 0;
    for (int32_t site = 0; site < flow->data->site_count; site++) {
        transport_vertex *vertex = &flow->vertices[site];
        vertex->rank = flow->open_count;
        vertex->first_heap = -1;
        vertex->credit = 0;
        flow->open_sites[flow->open_count] = site;
        flow->open_count += transport_is_open(flow, site);
    }
    flow->heaps_used = flow->move_count = 0;
    flow->site_to_index = -1;
}

/* When the pool is full, all sites must earn their indexes anew. */
static dc_status index_site(transport *flow, int32_t site)
{
    transport_vertex *vertex = &flow->vertices[site];
    size_t heaps = flow->heaps_used + (size_t)flow->open_count;
    size_t moves = flow->move_count + (size_t)flow->open_count;
    for (int32_t place = vertex->first_shipment; place >= 0;
         place = flow->shipments[place].next_at_site) {
        moves += (size_t)flow->open_count;
    }
    if (moves + heaps > (size_t)tuning.transport_most_moves) {
        drop_indexes(flow);
        return DC_OK;
    }
    TRY(ARENA_RESERVE(flow->memory, flow->heaps, flow->heap_capacity, heaps));
    TRY(ARENA_RESERVE(flow->memory, flow->moves, flow->move_capacity, moves + moves / 4));
    vertex->first_heap = (int32_t)flow->heaps_used;
    vertex->credit = 0;
    while (flow->heaps_used < heaps) {
        flow->heaps[flow->heaps_used++] = -1;
    }
    for (int32_t place = vertex->first_shipment; place >= 0;
         place = flow->shipments[place].next_at_site) {
        if (flow->shipments[place].amount > 0) {
            index_shipment(flow, &flow->shipments[place]);
        }
    }
    flow->site_to_index = -1;
    return DC_OK;
}

/* ---- Placing ---- */

/* Returns the pair, or -1, and adds the pairs that it read to `work`. */
static int64_t cheapest_pair(const transport *flow, int32_t client, double *least, int64_t *work)
{
    const transport_data *data = flow->data;
    double demand = (double)data->demands[client];
    double lowest = flow->lowest_price * demand;
    int64_t pair = data->first_pair[client];
    int64_t best = -1;
    double level = INFINITY;
    for (; pair < data->first_pair[client + 1] && data->pair_costs[pair] + lowest < level; pair++) {
        /* A closed site gives INFINITY, or NaN without demand. */
        double priced = data->pair_costs[pair] + flow->prices[data->pair_sites[pair]] * demand;
        if (priced < level) {
            level = priced;
            best = pair;
        }
    }
    *work += 8 + pair - data->first_pair[client];
    *least = level;
    return best;
}

double transport_client_price(const transport *flow, int32_t client)
{
    double least = 0;
    int64_t work = 0;
    cheapest_pair(flow, client, &least, &work);
    return least;
}

static bool place_client(transport *flow, int32_t client)
{
    const transport_data *data = flow->data;
    double least = 0;
    int64_t pair = cheapest_pair(flow, client, &least, &flow->work);
    if (pair < 0) {
        return false;
    }
    int64_t loose = data->demands[client];
    for (int32_t place = flow->first_of_client[client], next = 0; place >= 0; place = next) {
        const shipment *part = &flow->shipments[place];
        double charge = flow->prices[part->site] * (double)data->demands[client];
        next = part->next_of_client;
        if (transport_is_open(flow, part->site) &&
            part->cost + charge - least <= TIE * (fabs(part->cost) + fabs(charge))) {
            loose -= part->amount;
        } else {
            withdraw(flow, place, part->amount);
        }
    }
    if (loose > 0 || flow->first_of_client[client] < 0) {
        ship(flow, client, data->pair_sites[pair], data->pair_costs[pair], loose);
    }
    return true;
}

static void find_lowest_price(transport *flow)
{
    flow->lowest_price = 0;
    for (int32_t site = 0; site < flow->data->site_count; site++) {
        flow->lowest_price = lesser(flow->lowest_price, flow->prices[site]);
    }
    flow->work += flow->data->site_count;
}

/* Sets what each site passes to the sink. Returns false if the sum would overflow. */
static bool begin_balancing(transport *flow)
{
    const transport_data *data = flow->data;
    transport_vertex *sink = &flow->vertices[data->site_count];
    int64_t least_total = 0;
    sink->load = sink->passed = 0;
    flow->largest_start = 0;
    for (int32_t site = 0; site < data->site_count; site++) {
        sink->passed += flow->vertices[site].load;
    }
    for (int32_t site = 0; site < data->site_count; site++) {
        transport_vertex *vertex = &flow->vertices[site];
        double price = flow->prices[site];
        int64_t least = price < INFINITY ? data->least_loads[site] : 0;
        int64_t most = price < INFINITY ? data->capacities[site] : 0;
        vertex->passed = price < 0 || vertex->load < least ? least : vertex->load;
        vertex->passed = price > 0 || vertex->passed > most ? most : vertex->passed;
        least_total += least;
        flow->largest_start = greater(flow->largest_start, price < INFINITY ? fabs(price) : 0);
        if (least_total > sink->passed) {
            flow->state = TRANSPORT_UNDERLOADED;
            return true;
        }
        if (vertex->passed > INT64_MAX - sink->load) {
            return false;
        }
        sink->load += vertex->passed;
    }
    flow->state = TRANSPORT_BALANCING;
    flow->next_source = 0;
    drop_indexes(flow);
    flow->running_cost = transport_cost(flow);
    flow->work += 4 * ((int64_t)data->site_count + data->client_count);
    return true;
}

static void start_cold(transport *flow)
{
    for (int32_t site = 0; site < flow->data->site_count; site++) {
        transport_set_price(flow, site, transport_is_open(flow, site) ? 0 : INFINITY);
    }
}

static void place_next(transport *flow)
{
    if (flow->next_client == 0) {
        find_lowest_price(flow);
    }
    if (flow->next_client < flow->data->client_count) {
        if (!place_client(flow, flow->next_client++)) {
            flow->stranded = flow->next_client - 1;
            flow->state = TRANSPORT_STRANDED;
        }
    } else if (!begin_balancing(flow)) {
        start_cold(flow);
    }
}

/* ---- Shortest paths, by Dijkstra's method on the reduced costs ---- */

static int64_t excess_of(const transport *flow, int32_t vertex)
{
    return flow->vertices[vertex].load - flow->vertices[vertex].passed;
}

static void put_in_queue(transport *flow, int32_t vertex, int32_t place)
{
    flow->queue[place] = vertex;
    flow->vertices[vertex].queue_place = place;
}

/* Ties go to the path of fewer arcs (Edmonds and Karp, 1972). Otherwise a sliver could go to and
   fro along one arc as often as it fits into an excess. */
static bool is_nearer(const transport *flow, int32_t left, int32_t right)
{
    return flow->distances[left] < flow->distances[right] ||
           (flow->distances[left] == flow->distances[right] &&
            flow->vertices[left].arc_count < flow->vertices[right].arc_count);
}

static int32_t pop_nearest(transport *flow)
{
    int32_t nearest = flow->queue[0];
    int32_t last = flow->queue[--flow->queue_count];
    int32_t place = 0;
    for (int32_t child = 1; child < flow->queue_count; child = 2 * place + 1) {
        child += child + 1 < flow->queue_count &&
                 is_nearer(flow, flow->queue[child + 1], flow->queue[child]);
        if (!is_nearer(flow, flow->queue[child], last)) {
            break;
        }
        put_in_queue(flow, flow->queue[child], place);
        place = child;
    }
    put_in_queue(flow, last, place);
    flow->vertices[nearest].queue_place = SETTLED;
    return nearest;
}

/* Records a shorter path. */
static void reach(transport *flow, int32_t to, double distance, int32_t from, int32_t by_shipment,
                  double arrival_cost)
{
    transport_vertex *vertex = &flow->vertices[to];
    int32_t place = vertex->queue_place == UNSEEN ? flow->queue_count++ : vertex->queue_place;
    flow->distances[to] = distance;
    vertex->arc_count = from < 0 ? 0 : flow->vertices[from].arc_count + 1;
    for (; place > 0 && is_nearer(flow, to, flow->queue[(place - 1) / 2]);
         place = (place - 1) / 2) {
        put_in_queue(flow, flow->queue[(place - 1) / 2], place);
    }
    put_in_queue(flow, to, place);
    vertex->from = from;
    vertex->by_shipment = by_shipment;
    vertex->arrival_cost = arrival_cost;
    if (excess_of(flow, to) < 0 && distance < flow->target_distance) {
        flow->target = to;
        flow->target_distance = distance;
    }
}

/* A site with room leads on to the sink at once, which shortens the scans before it is settled. */
static void reach_sink(transport *flow, int32_t site)
{
    int32_t sink = flow->data->site_count;
    if (flow->vertices[site].passed < flow->data->capacities[site]) {
        double distance = flow->distances[site] + greater(-flow->prices[site], 0);
        if (distance < flow->distances[sink]) {
            reach(flow, sink, distance, site, -1, 0);
        }
    }
}

static void scan_sink(transport *flow)
{
    const transport_data *data = flow->data;
    for (int32_t site = 0; site < data->site_count; site++) {
        double distance = flow->distances[data->site_count] + greater(flow->prices[site], 0);
        if (flow->vertices[site].passed > data->least_loads[site] &&
            distance < flow->distances[site]) {
            reach(flow, site, distance, data->site_count, -1, 0);
        }
    }
    flow->work += data->site_count;
}

/* A reduced cost up to this, on an arc from the shipment, is 0 but for rounding. */
static double tie_at(const transport *flow, const shipment *part)
{
    double unit_cost = part->cost / (double)flow->data->demands[part->client];
    return TIE * (fabs(unit_cost) + fabs(flow->prices[part->site]));
}

/* No distance is below the site's own, whatever the rounding, so a settled site stays so. A client
   costs the same at all its sites, so only the first of them scans it. */
static void scan_site(transport *flow, int32_t site)
{
    const transport_data *data = flow->data;
    double here = flow->distances[site];
    double start = here - flow->prices[site];
    int64_t work_before = flow->work;
    int64_t pair_count = 0;
    for (int32_t place = flow->vertices[site].first_shipment; place >= 0;
         place = flow->shipments[place].next_at_site) {
        const shipment *part = &flow->shipments[place];
        if (part->amount == 0 || flow->scanned_in[part->client] == flow->search_count) {
            continue;
        }
        flow->scanned_in[part->client] = flow->search_count;
        double per_unit = 1 / (double)data->demands[part->client];
        double tied = here + tie_at(flow, part);
        int64_t pair = data->first_pair[part->client];
        for (int64_t end = data->first_pair[part->client + 1]; pair < end; pair++) {
            double unpriced = start + (data->pair_costs[pair] - part->cost) * per_unit;
            if (unpriced + flow->lowest_price >= flow->target_distance) {
                break;
            }
            int32_t other = data->pair_sites[pair];
            double distance = unpriced + flow->prices[other];
            distance = distance <= tied ? here : distance;
            if (distance < lesser(flow->distances[other], flow->target_distance)) {
                reach(flow, other, distance, site, place, data->pair_costs[pair]);
                reach_sink(flow, other);
            }
        }
        flow->work += 8 + 2 * (pair - data->first_pair[part->client]);
        pair_count += data->first_pair[part->client + 1] - data->first_pair[part->client];
    }
    transport_vertex *vertex = &flow->vertices[site];
    vertex->credit += flow->work - work_before - tuning.transport_index_reading * flow->open_count;
    if (vertex->credit > tuning.transport_index_making * pair_count && pair_count > 0) {
        flow->site_to_index = site;
    }
}

/* The same by the index. The entry of a client that has left goes once it would matter. */
static void scan_index(transport *flow, int32_t site)
{
    const transport_data *data = flow->data;
    int32_t *heaps = flow->heaps + flow->vertices[site].first_heap;
    double here = flow->distances[site];
    double start = here - flow->prices[site];
    for (int32_t rank = 0; rank < flow->open_count; rank++) {
        int32_t other = flow->open_sites[rank];
        double known = lesser(flow->distances[other], flow->target_distance);
        while (heaps[rank] >= 0 && here < known) {
            const pairing_entry *move = &flow->moves[heaps[rank]];
            double distance = start + move->key + flow->prices[other];
            if (distance >= known) {
                break;
            }
            int32_t place = find_shipment(flow, move->owner, site);
            if (place >= 0) {
                double tied = here + tie_at(flow, &flow->shipments[place]);
                reach(flow, other, distance <= tied ? here : distance, site, place,
                      data->pair_costs[data->first_pair[move->owner] + move->detail]);
                reach_sink(flow, other);
                break;
            }
            heaps[rank] = pairing_pop(flow->moves, heaps[rank]);
            flow->work += 64;
        }
    }
    flow->work += 8 * (int64_t)flow->open_count;
}

static void forget_paths(transport *flow, const int32_t *vertices, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        flow->distances[vertices[i]] = INFINITY;
        flow->vertices[vertices[i]].queue_place = UNSEEN;
    }
}

static void find_path(transport *flow, int32_t source)
{
    int32_t sink = flow->data->site_count;
    forget_paths(flow, flow->queue, flow->queue_count);
    forget_paths(flow, flow->settled, flow->settled_count);
    flow->queue_count = flow->settled_count = 0;
    flow->search_count++;
    flow->target = -1;
    flow->target_distance = INFINITY;
    reach(flow, source, 0, -1, -1, 0);
    if (source != sink) {
        reach_sink(flow, source);
    }
    while (flow->queue_count > 0 && flow->distances[flow->queue[0]] < flow->target_distance) {
        int32_t vertex = pop_nearest(flow);
        flow->settled[flow->settled_count++] = vertex;
        if (vertex == sink) {
            scan_sink(flow);
        } else if (flow->vertices[vertex].first_heap >= 0) {
            scan_index(flow, vertex);
        } else {
            scan_site(flow, vertex);
        }
    }
}

/* Makes the path's reduced costs 0, and keeps the sink's price at 0. */
static void raise_prices(transport *flow)
{
    int32_t sink = flow->data->site_count;
    double shift = flow->vertices[sink].queue_place == SETTLED
                       ? flow->target_distance - flow->distances[sink]
                       : 0;
    for (int32_t site = 0; shift > 0 && site < sink; site++) {
        flow->prices[site] -= flow->vertices[site].queue_place == SETTLED ? 0 : shift;
    }
    for (int32_t i = 0; i < flow->settled_count; i++) {
        int32_t vertex = flow->settled[i];
        flow->prices[vertex] += flow->target_distance - flow->distances[vertex] - shift;
    }
    flow->prices[sink] = 0;
    if (shift > 0) {
        find_lowest_price(flow);
    }
}

static int64_t room_of_arc(const transport *flow, int32_t to)
{
    const transport_vertex *vertex = &flow->vertices[to];
    if (vertex->by_shipment >= 0) {
        return flow->shipments[vertex->by_shipment].amount;
    }
    return to == flow->data->site_count
               ? flow->data->capacities[vertex->from] - flow->vertices[vertex->from].passed
               : vertex->passed - flow->data->least_loads[to];
}

/* Rounding in an index can give a path that moves one client twice. A sliver of that client on the
   way would limit each such path, and be put back by it; so the client moves directly. */
static void skip_detours(transport *flow, int32_t source)
{
    transport_vertex *vertices = flow->vertices;
    for (int32_t to = flow->target; to != source; to = vertices[to].from) {
        transport_vertex *end = &vertices[to];
        for (int32_t via = end->from; end->by_shipment >= 0 && via != source;
             via = vertices[via].from) {
            int32_t place = vertices[via].by_shipment;
            if (place >= 0 &&
                flow->shipments[place].client == flow->shipments[end->by_shipment].client) {
                end->from = vertices[via].from;
                end->by_shipment = place;
            }
        }
    }
}

static void augment(transport *flow, int32_t source)
{
    transport_vertex *vertices = flow->vertices;
    int32_t sink = flow->data->site_count;
    int64_t amount = excess_of(flow, source);
    amount = amount < -excess_of(flow, flow->target) ? amount : -excess_of(flow, flow->target);
    for (int32_t to = flow->target; to != source; to = vertices[to].from) {
        int64_t room = room_of_arc(flow, to);
        amount = room < amount ? room : amount;
    }
    for (int32_t to = flow->target; to != source; to = vertices[to].from) {
        int32_t place = vertices[to].by_shipment;
        if (place >= 0) {
            int32_t client = flow->shipments[place].client;
            withdraw(flow, place, amount);
            ship(flow, client, to, vertices[to].arrival_cost, amount);
        } else {
            int64_t change = to == sink ? amount : -amount;
            vertices[to == sink ? vertices[to].from : to].passed += change;
            vertices[sink].load += change;
        }
        flow->work += 32;
    }
}

/* Rounding may leave a price a hair on the wrong side of 0, which a later start would act on. */
static void tidy_prices(transport *flow)
{
    const transport_data *data = flow->data;
    for (int32_t site = 0; site < data->site_count; site++) {
        double price = flow->prices[site];
        int64_t load = flow->vertices[site].load;
        bool is_idle = load == 0 && data->least_loads[site] == 0;
        if (price < INFINITY && (price > 0 ? load < data->capacities[site]
                                           : is_idle || load > data->least_loads[site])) {
            flow->prices[site] = 0;
        }
    }
    find_lowest_price(flow);
}

/* Prices from a flow that needed huge costs round the small ones away. */
static bool began_too_high(const transport *flow)
{
    double size = 0;
    for (int32_t site = 0; flow->largest_start > 0 && site < flow->data->site_count; site++) {
        for (int32_t place = flow->vertices[site].first_shipment; place >= 0;
             place = flow->shipments[place].next_at_site) {
            size +=
                fabs(cost_of_part(flow, &flow->shipments[place], flow->shipments[place].amount));
        }
    }
    double demand = (double)flow->vertices[flow->data->site_count].passed;
    return flow->largest_start * demand > LARGEST_CHARGE * size;
}

/* No path makes an excess, so one pass over the vertices removes them all. */
static void balance_next(transport *flow)
{
    int32_t sink = flow->data->site_count;
    while (flow->next_source <= sink && excess_of(flow, flow->next_source) <= 0) {
        flow->next_source++;
    }
    if (flow->next_source > sink) {
        tidy_prices(flow);
        flow->state = TRANSPORT_OPTIMAL;
        if (began_too_high(flow)) {
            start_cold(flow);
        }
        return;
    }
    find_path(flow, flow->next_source);
    if (flow->target < 0) {
        bool has_room = flow->vertices[sink].queue_place == SETTLED;
        flow->state = has_room ? TRANSPORT_UNDERLOADED : TRANSPORT_OVERLOADED;
        return;
    }
    raise_prices(flow);
    skip_detours(flow, flow->next_source);
    augment(flow, flow->next_source);
}

dc_status transport_advance(transport *flow, int64_t work)
{
    for (int64_t start = flow->work; !transport_is_done(flow) && flow->work - start < work;) {
        /* Each arc of a path may add a shipment. */
        TRY(ARENA_RESERVE(flow->memory, flow->shipments, flow->shipment_capacity,
                          (size_t)flow->shipment_count + (size_t)flow->data->site_count + 1));
        if (flow->state == TRANSPORT_PLACING) {
            place_next(flow);
        } else if (flow->site_to_index >= 0) {
            TRY(index_site(flow, flow->site_to_index));
        } else {
            balance_next(flow);
        }
    }
    return DC_OK;
}

double transport_cost(const transport *flow)
{
    accurate_sum total = {0};
    for (int32_t client = 0; client < flow->data->client_count; client++) {
        for (int32_t place = flow->first_of_client[client]; place >= 0;
             place = flow->shipments[place].next_of_client) {
            const shipment *part = &flow->shipments[place];
            accurate_add(&total, cost_of_part(flow, part, part->amount));
        }
    }
    return accurate_total(total);
}

double transport_estimate(const transport *flow)
{
    double total = flow->running_cost;
    for (int32_t site = 0; site < flow->data->site_count; site++) {
        if (transport_is_open(flow, site)) {
            total += flow->prices[site] * (double)excess_of(flow, site);
        }
    }
    return total;
}
