/* The walk keeps a set that is cheaper than the best solution, and tries to make it a cover. A move
   opens the best site of a random client that lacks one, and closes the sites that are missed
   least. If every client must count, those that still lack a site grow heavier, as in weighting.c.
   Otherwise they keep their own weights, as some may be left out. */
#include "problems/covering/partial/walk.h"

typedef struct cover_walk {
    arena memory;
    const partial_cover *problem;
    bool begun;
    bool covers;
    int32_t *open;
    int32_t open_count;
    int64_t moves;
    int64_t work;

    /* By site. */
    bool *is_open;
    int64_t *flipped; /* the move in which it last was */

    /* By client. */
    int32_t *counts;
    double *weights;
    double *gains; /* from one site more */
    double *losses;
    int32_t *lacking; /* the list of those with too few sites */
    int32_t lacking_count;
} cover_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    cover_walk *walk = workspace;
    arena *memory = &walk->memory;
    walk->problem = (const partial_cover *)node->oracle;
    int32_t clients = walk->problem->pairs->client_count;
    walk->open = ARENA_NEW(memory, int32_t, node->oracle->n);
    walk->is_open = ARENA_NEW(memory, bool, node->oracle->n);
    walk->flipped = ARENA_NEW(memory, int64_t, node->oracle->n);
    walk->counts = ARENA_NEW(memory, int32_t, clients);
    walk->weights = ARENA_NEW(memory, double, clients);
    walk->gains = ARENA_NEW(memory, double, clients);
    walk->losses = ARENA_NEW(memory, double, clients);
    walk->lacking = ARENA_NEW(memory, int32_t, clients);
    return DC_OK;
}

/* Where clients may be left out, a site that does not complete a cover is worth less. */
static void set_stakes(cover_walk *walk, int32_t client)
{
    int32_t lacking = walk->problem->times - walk->counts[client];
    double weight = walk->weights[client];
    double partly = walk->problem->needs_all ? weight : weight / 4;
    walk->gains[client] = lacking > 1 ? partly : lacking == 1 ? weight : 0;
    walk->losses[client] = lacking > 0 ? partly : lacking == 0 ? weight : 0;
}

static void flip(cover_walk *walk, int32_t site)
{
    walk->is_open[site] = !walk->is_open[site];
    walk->flipped[site] = walk->moves;
    site_column column = location_column(walk->problem->pairs, site, NULL);
    for (int32_t entry = 0; entry < column.count; entry++) {
        walk->counts[column.clients[entry]] += walk->is_open[site] ? 1 : -1;
        set_stakes(walk, column.clients[entry]);
    }
    walk->work += 4 * (int64_t)column.count;
}

static void begin_walk(cover_walk *walk, const search_node *node)
{
    const partial_cover *problem = walk->problem;
    memset(walk->is_open, 0, (size_t)node->oracle->n * sizeof *walk->is_open);
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        walk->counts[client] = 0;
        walk->weights[client] = problem->weights[client];
        set_stakes(walk, client);
    }
    for (walk->open_count = 0; walk->open_count < node->best.count; walk->open_count++) {
        walk->open[walk->open_count] = node->best.items[walk->open_count];
        flip(walk, walk->open[walk->open_count]);
    }
    walk->begun = walk->covers = true;
}

/* The place in the list of the site to flip, or -1. Of equals, the one that has waited longest. */
static int32_t choose_site(cover_walk *walk, search_node *node, const int32_t *sites, int32_t count,
                           bool opens)
{
    const double *stakes = opens ? walk->gains : walk->losses;
    int64_t newest = walk->moves - (opens ? 2 + random_below(&node->random, 4) : 1);
    int32_t best = -1;
    double best_merit = 0;
    for (int32_t place = 0; place < count; place++) {
        int32_t site = sites[place];
        double cost = walk->problem->pairs->fixed[site];
        if (walk->is_open[site] == opens || !interval_is_free(node->root, site) ||
            walk->flipped[site] > newest || (!opens && cost <= 0)) {
            continue;
        }
        site_column column = location_column(walk->problem->pairs, site, NULL);
        double stake = 0;
        for (int32_t entry = 0; entry < column.count; entry++) {
            stake += stakes[column.clients[entry]];
        }
        walk->work += column.count + 8;
        double merit = cost > 0 ? (opens ? stake : -stake) / cost : INFINITY;
        if (best < 0 || merit > best_merit ||
            (merit == best_merit && walk->flipped[site] < walk->flipped[sites[best]])) {
            best = place;
            best_merit = merit;
        }
    }
    return best;
}

static double cost_of(const cover_walk *walk)
{
    double cost = 0;
    for (int32_t place = 0; place < walk->open_count; place++) {
        cost += walk->problem->pairs->fixed[walk->open[place]];
    }
    return cost;
}

/* Lists the lacking clients, and returns the weight of the others. */
static double review_clients(cover_walk *walk)
{
    const partial_cover *problem = walk->problem;
    double covered = 0;
    walk->lacking_count = 0;
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        if (walk->counts[client] >= problem->times) {
            covered += problem->weights[client];
        } else {
            walk->lacking[walk->lacking_count++] = client;
            walk->weights[client] += problem->needs_all;
            set_stakes(walk, client);
        }
    }
    walk->work += 2 * (int64_t)problem->pairs->client_count + 64;
    return covered;
}

static void open_for_a_client(cover_walk *walk, search_node *node)
{
    const partial_cover *problem = walk->problem;
    int32_t client = walk->lacking[random_below(&node->random, walk->lacking_count)];
    const int32_t *sites = problem->sites + problem->starts[client];
    int32_t count = (int32_t)(problem->starts[client + 1] - problem->starts[client]);
    int32_t place = choose_site(walk, node, sites, count, true);
    if (place >= 0) {
        walk->open[walk->open_count++] = sites[place];
        flip(walk, sites[place]);
    }
}

/* A cover always loses a site, as a constraint may have kept it from becoming the best. */
static void make_move(cover_walk *walk, search_node *node)
{
    walk->moves++;
    if (!walk->covers && walk->lacking_count > 0) {
        open_for_a_client(walk, node);
    }
    for (; walk->covers || -cost_of(walk) <= node->best.score; walk->covers = false) {
        int32_t place = choose_site(walk, node, walk->open, walk->open_count, false);
        if (place < 0) {
            break;
        }
        flip(walk, walk->open[place]);
        walk->open[place] = walk->open[--walk->open_count];
    }
    walk->covers = review_clients(walk) >= walk->problem->needed;
}

dc_status partial_walk(search_node *node, int64_t work)
{
    static const workspace_type type = {.size = sizeof(cover_walk), .open = open_walk};
    cover_walk *walk = NULL;
    TRY(node_workspace(node, &type, &walk));
    int64_t before = 0;
    TASK (node, before) {
        if (node->best.score == -INFINITY) {
            return DC_OK;
        }
        if (node->is_root || !walk->begun) {
            begin_walk(walk, node);
        }
        for (walk->work = 0; walk->work < work && node->dual_bound > node->cutoff;) {
            before = walk->work;
            make_move(walk, node);
            if (walk->covers) {
                AWAIT(node_offer(node, walk->open, walk->open_count, -cost_of(walk)));
            }
            YIELD_AFTER(node, walk->work - before);
        }
    }
    return DC_OK;
}
