/* A move lifts one site, and puts it down at the best of a few places: near ones, and one
   that the linear program likes. It may lose a random amount, up to the temperature. */
#include "problems/location/max_cover/annealing.h"

#include "core/tuning.h"
#include "numeric/scaling.h"

enum {
    SHIFT_SCALES = 5, /* each is half the last */
    MOST_DRAWS = 32
};

void annealing_open(annealing *search, site_core *core)
{
    arena *memory = core->memory;
    int32_t sites = core->problem->base.n;
    int32_t clients = core->problem->padded_count;
    *search = (annealing){.core = core,
                          .chosen = ARENA_NEW(memory, int32_t, sites),
                          .is_chosen = ARENA_NEW(memory, bool, sites),
                          .queue.entries = ARENA_NEW(memory, heap_entry, sites),
                          .weights = ARENA_NEW(memory, uint32_t, clients),
                          .times_covered = ARENA_NEW(memory, uint32_t, clients),
                          .bare = ARENA_NEW(memory, uint32_t, clients)};
}

/* `change` is 1 or -1. */
static void count_site(annealing *search, int32_t site, int32_t change)
{
    disc_index *index = &search->core->index;
    disc clients = disc_of_site(index, site);
    search->is_chosen[site] = change > 0;
    search->covered += disc_sum(index, clients, search->bare);
    disc_add(index, clients, (uint32_t)change, search->times_covered);
    for (int32_t i = 0; i < clients.count; i++) {
        size_t first = (size_t)clients.blocks[i].first;
        uint32_t bare[BLOCK_PLACES];
        for (size_t place = 0; place < BLOCK_PLACES; place++) {
            bare[place] =
                search->weights[first + place] & (0U - (search->times_covered[first + place] == 0));
        }
        memcpy(search->bare + first, bare, sizeof bare);
    }
    index->work += 6 * (int64_t)clients.count;
    search->covered -= disc_sum(index, clients, search->bare);
}

/* ---- Greedy ---- */

static void clear(annealing *search)
{
    const site_core *core = search->core;
    double total = 0;
    for (int32_t client = 0; client < core->problem->client_count; client++) {
        total += core->weights[client];
    }
    double scale = scale_to_bits(total, 31);
    search->covered = search->total = search->chosen_count = 0;
    for (int32_t client = 0; client < core->problem->client_count; client++) {
        search->weights[client] = (uint32_t)scaled_up(core->weights[client], scale);
        search->bare[client] = search->weights[client];
        search->times_covered[client] = 0;
        search->total += search->weights[client];
    }
    memset(search->is_chosen, 0, (size_t)core->problem->base.n * sizeof *search->is_chosen);
    search->queue.count = core->columns.count;
    for (int32_t line = 0; line < core->columns.count; line++) {
        search->queue.entries[line] = (heap_entry){INFINITY, line, 0};
    }
}

/* A site's gain counts for more as the linear program opens it. */
static void try_leader(annealing *search)
{
    site_core *core = search->core;
    heap_entry leader = heap_pop(&search->queue);
    int32_t site = core->columns.owners[leader.element];
    double key =
        disc_sum(&core->index, disc_table_line(&core->columns, leader.element), search->bare) *
        (1 + lesser(core->openings[site], 1));
    if (key >= leader.key) {
        search->chosen[search->chosen_count++] = site;
        count_site(search, site, 1);
    } else {
        heap_push(&search->queue, (heap_entry){key, leader.element, 0});
    }
}

dc_status annealing_start(annealing *search, search_node *node)
{
    site_core *core = search->core;
    int32_t site = 0;
    TASK (node, site) {
        clear(search);
        while (search->queue.count > 0 && search->chosen_count < core->picks &&
               search->covered < search->total) {
            try_leader(search);
            YIELD_AFTER(node, 64 + disc_take_work(&core->index));
        }
        /* The core may be too small, or the least size may ask for more. */
        for (site = 0; site < node->oracle->n && search->chosen_count < core->picks; site++) {
            if (!search->is_chosen[site] && core_site_is_free(core, node->interval, site) &&
                (search->covered < search->total ||
                 search->chosen_count < interval_fewest_to_add(node->interval))) {
                search->chosen[search->chosen_count++] = site;
                count_site(search, site, 1);
            }
            YIELD_AFTER(node, 4 + disc_take_work(&core->index));
        }
    }
    return DC_OK;
}

/* ---- Moves ---- */

/* The site nearest a random point, from a radius away to a small share of one. */
static int32_t draw_near(const annealing *search, int32_t site, random_source *random)
{
    const disc_index *index = &search->core->index;
    const point_tree *sites = &index->space->site_tree;
    double radius =
        sqrt(lesser(index->shortest[1], square_between(sites->nodes[1].low, sites->nodes[1].high)));
    double length = ldexp(radius, -random_below(random, SHIFT_SCALES));
    double at[3];
    for (int axis = 0; axis < 3; axis++) {
        double shift = index->space->sites[axis] != NULL ? random_fraction(random) - 0.5 : 0;
        at[axis] = sites->points[site].at[axis] + 2 * length * shift;
    }
    return tree_nearest_place(sites, at, site);
}

/* The most open of a few sites of the core. */
static int32_t draw_far(const site_core *core, random_source *random)
{
    int32_t best = core->columns.owners[random_below(random, core->columns.count)];
    for (int32_t tries = random_below(random, MOST_DRAWS); tries > 0; tries--) {
        int32_t site = core->columns.owners[random_below(random, core->columns.count)];
        best = core->openings[site] > core->openings[best] ? site : best;
    }
    return best;
}

static void move_site(annealing *search, search_node *node, double temperature)
{
    site_core *core = search->core;
    random_source *random = &node->random;
    int32_t *moved = &search->chosen[random_below(random, search->chosen_count)];
    int64_t before = search->covered;
    count_site(search, *moved, -1);
    double best = (double)(before - search->covered) - temperature * random_fraction(random);
    for (int32_t tries = 0; tries < tuning.discs_move_tries; tries++) {
        bool is_far = tries == 0 && core->columns.count > 0;
        int32_t site = is_far ? draw_far(core, random) : draw_near(search, *moved, random);
        core->index.work += 200;
        if (site != *moved && !search->is_chosen[site] &&
            core_site_is_free(core, node->interval, site)) {
            double gain = disc_sum(&core->index, disc_of_site(&core->index, site), search->bare);
            if (gain >= best) {
                best = gain;
                *moved = site;
            }
        }
    }
    count_site(search, *moved, 1);
}

dc_status annealing_run(annealing *search, search_node *node, int64_t work)
{
    int64_t end = node_work_done(node) + work;
    double left = 1;
    TASK (node, end) {
        while (node_work_done(node) < end && search->chosen_count > 0 &&
               search->covered < search->total) {
            left = (double)(end - node_work_done(node)) / (double)work;
            move_site(search, node,
                      tuning.discs_temperature * left * left * (double)search->covered /
                          search->chosen_count);
            YIELD_AFTER(node, 64 + disc_take_work(&search->core->index));
        }
    }
    return DC_OK;
}
