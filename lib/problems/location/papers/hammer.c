/* Builds the Hammer polynomial by sorting each client's options, and adds up its coefficients. */
#include "problems/location/papers/hammer.h"

#include "core/heap.h"
#include "numeric/reals.h"

typedef struct hammer_builder {
    arena memory;
    hammer whole;
    bool built;
    double *scratch;
    int64_t *filled; /* by client: its count of links, and then the next link to store */
    heap_entry *options;
} hammer_builder;

static dc_status open_builder(void *workspace, search_node *node)
{
    hammer_builder *builder = workspace;
    const location *problem = (const location *)node->oracle;
    arena *memory = &builder->memory;
    builder->whole.problem = problem;
    builder->whole.start = ARENA_NEW(memory, int64_t, problem->client_count + 1);
    builder->filled = ARENA_NEW(memory, int64_t, problem->client_count);
    builder->scratch = ARENA_NEW(memory, double, problem->padded_count);
    builder->options = ARENA_NEW(memory, heap_entry, problem->base.n);
    return DC_OK;
}

static const workspace_type builder_type = {sizeof(hammer_builder), open_builder, NULL};

/* Counts a site's links, or stores them with their costs in place of steps. */
static void read_site(hammer_builder *builder, int32_t site, bool store)
{
    hammer *whole = &builder->whole;
    site_column column = location_column(whole->problem, site, builder->scratch);
    for (int32_t entry = 0; entry < column.count; entry++) {
        int32_t client = column_client(column, entry);
        if (column.costs[entry] >= whole->problem->fallback[client]) {
            continue;
        }
        int64_t link = builder->filled[client]++;
        if (store) {
            whole->site[link] = site;
            whole->step[link] = column.costs[entry];
        }
    }
}

static dc_status allocate_links(hammer *terms, int64_t count, arena *memory)
{
    if (terms->site == NULL) {
        terms->site = ARENA_NEW(memory, int32_t, count);
    }
    if (terms->step == NULL) {
        terms->step = ARENA_NEW(memory, double, count);
    }
    return arena_check(memory);
}

static dc_status lay_out_chains(hammer_builder *builder)
{
    hammer *whole = &builder->whole;
    const location *problem = whole->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        whole->start[client + 1] = whole->start[client] + builder->filled[client];
    }
    TRY(allocate_links(whole, whole->start[problem->client_count], &builder->memory));
    memcpy(builder->filled, whole->start, (size_t)problem->client_count * sizeof *whole->start);
    whole->constant = whole->magnitude = 0;
    for (int32_t site = 0; site < problem->base.n; site++) {
        whole->magnitude += fabs(problem->fixed[site]);
    }
    return DC_OK;
}

static void sort_chain(hammer_builder *builder, int32_t client)
{
    hammer *whole = &builder->whole;
    heap queue = {builder->options, 0};
    for (int64_t link = whole->start[client]; link < whole->start[client + 1]; link++) {
        queue.entries[queue.count++] = (heap_entry){-whole->step[link], whole->site[link], 0};
    }
    heap_build(&queue);
    double fallback = whole->problem->fallback[client];
    double least = queue.count > 0 ? -queue.entries[0].key : fallback;
    whole->constant += least;
    whole->magnitude += fabs(least);
    for (int64_t link = whole->start[client]; queue.count > 0; link++) {
        heap_entry option = heap_pop(&queue);
        whole->site[link] = option.element;
        whole->step[link] = (queue.count > 0 ? -queue.entries[0].key : fallback) + option.key;
    }
}

dc_status hammer_of(search_node *node, const hammer **out)
{
    const location *problem = (const location *)node->oracle;
    hammer_builder *builder = NULL;
    TRY(node_workspace(node, &builder_type, &builder));
    *out = &builder->whole;
    if (builder->built) {
        return DC_OK;
    }
    int32_t site = 0;
    int32_t client = 0;
    TASK (node, site, client) {
        memset(builder->filled, 0, (size_t)problem->client_count * sizeof *builder->filled);
        for (site = 0; site < problem->base.n; site++) {
            read_site(builder, site, false);
            YIELD(node);
        }
        AWAIT(lay_out_chains(builder));
        for (site = 0; site < problem->base.n; site++) {
            read_site(builder, site, true);
            YIELD(node);
        }
        for (client = 0; client < problem->client_count; client++) {
            sort_chain(builder, client);
            YIELD(node);
        }
        builder->built = true;
    }
    return DC_OK;
}

dc_status hammer_reserve(hammer *copy, const hammer *whole, arena *memory)
{
    int32_t clients = whole->problem->client_count;
    copy->problem = whole->problem;
    if (copy->start == NULL) {
        copy->magnitude = whole->magnitude; /* for a problem without clients */
        copy->start = ARENA_NEW(memory, int64_t, clients + 1);
    }
    return allocate_links(copy, whole->start[clients], memory);
}

void hammer_restrict(const hammer *whole, const int8_t *side, int32_t client, hammer *copy)
{
    int64_t count = copy->start[client];
    double certain = 0;
    double *last_step = &certain;
    int64_t end = whole->start[client + 1];
    for (int64_t link = whole->start[client]; link < end && side[whole->site[link]] != DC_IN;
         link++) {
        if (side[whole->site[link]] == DC_FREE) {
            copy->site[count] = whole->site[link];
            last_step = &copy->step[count++];
            *last_step = 0;
        }
        *last_step += whole->step[link];
    }
    copy->start[client + 1] = count;
    copy->constant = (client == 0 ? whole : copy)->constant + certain;
    copy->magnitude = (client == 0 ? whole : copy)->magnitude + certain;
}

bool hammer_is_whole(const hammer *terms)
{
    return terms->problem->base.unit != 0 && is_whole(terms->problem->base.unit);
}

double hammer_error(const hammer *terms, double operations, double magnitude)
{
    if (hammer_is_whole(terms) && magnitude < EXACT_LIMIT / 2) {
        return 0;
    }
    double size = (double)terms->problem->base.n + terms->problem->client_count;
    return rounding_error(operations + 2 * size + 8, magnitude);
}

void hammer_sums_open(hammer_sums *sums, int32_t site_count, arena *memory)
{
    sums->side = ARENA_NEW(memory, int8_t, site_count);
    sums->linear = ARENA_NEW(memory, double, site_count);
    sums->nonlinear = ARENA_NEW(memory, double, site_count);
    sums->needed = ARENA_NEW(memory, bool, site_count);
}

/* Adds up the steps from `*link` to the next site that is not closed, and moves there. */
static double pass_closed(const hammer_sums *sums, const hammer *terms, int64_t *link, int64_t end)
{
    double passed = 0;
    for (; *link < end && sums->side[terms->site[*link]] == DC_OUT; ++*link) {
        passed += terms->step[*link];
    }
    return passed;
}

/* A site is in the term at its own link and in all later ones, up to the first open site. */
static void add_chain(hammer_sums *sums, const hammer *terms, int64_t link, int64_t end)
{
    double certain = pass_closed(sums, terms, &link, end);
    sums->constant += certain;
    sums->magnitude += certain;
    if (link == end || sums->side[terms->site[link]] == DC_IN) {
        return;
    }
    int64_t first = link++;
    sums->linear[terms->site[first]] += terms->step[first] + pass_closed(sums, terms, &link, end);
    int64_t second = link;
    while (link < end && sums->side[terms->site[link]] != DC_IN) {
        link++;
    }
    double later = 0;
    bool infinite = false;
    while (link-- > first) {
        if (link >= second) {
            infinite |= terms->step[link] == INFINITY;
            later += terms->step[link] == INFINITY ? 0 : terms->step[link];
        }
        sums->nonlinear[terms->site[link]] += later;
        sums->needed[terms->site[link]] |= infinite;
    }
    sums->nonlinear_total += infinite ? INFINITY : later;
}

static void clear_sums(hammer_sums *sums, const hammer *terms)
{
    const location *problem = terms->problem;
    sums->constant = terms->constant;
    sums->magnitude = terms->magnitude;
    sums->nonlinear_total = 0;
    for (int32_t site = 0; site < problem->base.n; site++) {
        sums->linear[site] = sums->nonlinear[site] = 0;
        sums->needed[site] = false;
        sums->constant += sums->side[site] == DC_OUT ? 0 : problem->fixed[site];
    }
}

dc_status hammer_sum(hammer_sums *sums, const hammer *terms, search_node *node)
{
    int32_t client = 0;
    TASK (node, client) {
        clear_sums(sums, terms);
        for (client = 0; client < terms->problem->client_count; client++) {
            add_chain(sums, terms, terms->start[client], terms->start[client + 1]);
            YIELD_AFTER(node, 1 + terms->start[client + 1] - terms->start[client]);
        }
    }
    return DC_OK;
}

void read_sides(const dc_interval *interval, int8_t *side)
{
    for (int32_t site = 0; site < interval->n; site++) {
        side[site] = (int8_t)interval_membership(interval, site);
    }
}
