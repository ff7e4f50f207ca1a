/* The primal-dual method of Hamedani and Aybat (2021), with diagonal steps:

       y[j] = the projection of y[j] + (2 s[j] - its last value - f[j]) / (balance * coupling[j]),
       u[i] = the u that solves u = u[i] + balance * g[i] / a[i] * (1 - the openings below u).

   Here g[i] is the size of the level, a[i] counts the partly open sites below it, and coupling[j]
   adds up g over the site's clients. The step of u stops at the next such site's cost. Levels
   thus land on the kinks of their costs, and no step size need decay. Rounds restart from their
   average and adapt the balance, as PDLP does (Applegate and others, 2021). */
#include "problems/location/priced/saddle.h"

#include "core/tuning.h"
#include "engine/shared_loop.h"
#include "problems/location/heuristics/cells.h"

enum {
    PROJECTION_TRIES = 60
};

static const double PROJECTION_TOLERANCE = 1e-7;

/* Beyond these, one side would all but stand still, and then drive the balance further still. */
static const double LEAST_BALANCE = 1e-3;
static const double MOST_BALANCE = 10;

/* Keeps a level far from the overflow of floats. */
static const double HIGHEST_LEVEL = 1e20;

static dc_status open_saddle(void *workspace, search_node *node)
{
    saddle *program = workspace;
    arena *memory = &program->memory;
    level_arrays *clients = &program->by_client;
    float **arrays[] = {&clients->levels, &clients->caps,    &clients->scales,
                        &clients->crowds, &clients->anchors, &clients->drifts};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        *arrays[i] = ARENA_NEW(memory, float, ((const location *)node->oracle)->padded_count);
    }
    program->sites = ARENA_NEW(memory, int32_t, node->oracle->n);
    program->openings = ARENA_NEW(memory, float, node->oracle->n);
    TRY(node_workspace(node, &discs_type, &program->clients));
    return node_workspace(node, &tile_table_type, &program->table);
}

const workspace_type saddle_type = {sizeof(saddle), open_saddle, NULL};

/* ---- Passes over the tiles ---- */

static tile_block *enter_block(const saddle *program, int32_t index)
{
    tile_block *block = &program->table->blocks[index];
    for (int32_t slot = 0; slot < block->slot_count; slot++) {
        block->openings[slot] = (float)program->core[block->sites[slot]].opening;
        block->savings[slot] = 0;
    }
    return block;
}

static int64_t block_work(const tile_block *block)
{
    return 60 * (int64_t)block->tile_count + 6 * (int64_t)block->starts[block->tile_count] +
           16 * (int64_t)block->slot_count;
}

static int64_t step_block(void *context, int32_t index)
{
    const saddle *program = context;
    tile_block *block = enter_block(program, index);
    program->clients->kernels->step(block, &program->by_client, (float)program->balance);
    return block_work(block);
}

static int64_t measure_block(void *context, int32_t index)
{
    const saddle *program = context;
    tile_block *block = enter_block(program, index);
    memset(block->couplings, 0, (size_t)block->slot_count * sizeof *block->couplings);
    program->clients->kernels->measure(block, &program->by_client);
    return 3 * block_work(block);
}

/* The order of the blocks fixes the order of these additions. */
static void collect_savings(saddle *program)
{
    for (int32_t index = 0; index < program->table->block_count; index++) {
        const tile_block *block = &program->table->blocks[index];
        for (int32_t slot = 0; slot < block->slot_count; slot++) {
            program->core[block->sites[slot]].saving += block->savings[slot];
        }
    }
}

static void collect_measures(saddle *program)
{
    double primal = 0;
    for (int32_t i = 0; i < program->core_count; i++) {
        core_site *site = &program->core[i];
        site->saving = site->coupling = 0;
        primal += site->opening * site->fixed;
    }
    collect_savings(program);
    for (int32_t index = 0; index < program->table->block_count; index++) {
        const tile_block *block = &program->table->blocks[index];
        for (int32_t slot = 0; slot < block->slot_count; slot++) {
            program->core[block->sites[slot]].coupling += block->couplings[slot];
        }
        primal += block->primal;
    }
    program->primal = primal * program->unit;
}

/* Starts anew from the present levels and openings. */
static dc_status restart(saddle *program, search_node *node)
{
    const level_arrays *clients = &program->by_client;
    size_t bytes = (size_t)program->clients->problem->padded_count * sizeof(float);
    TASK (node) {
        AWAIT(node_share_loop(node, measure_block, program, program->table->block_count));
        collect_measures(program);
        for (int32_t i = 0; i < program->core_count; i++) {
            core_site *site = &program->core[i];
            site->coupling = greater(site->coupling, 1);
            site->saving_before = site->saving;
            site->anchor = site->opening;
            site->sum = 0;
            program->openings[program->sites[i]] = (float)site->opening;
        }
        memcpy(clients->anchors, clients->levels, bytes);
        memset(clients->drifts, 0, bytes);
    }
    return DC_OK;
}

static void set_scales(saddle *program, double headroom)
{
    const level_arrays *clients = &program->by_client;
    const discs *all = program->clients;
    for (int32_t client = 0; client < all->problem->client_count; client++) {
        double least = all->arrays.weights[client] * program->least_radius / program->unit;
        double scale = lesser(greater(clients->levels[client], least), HIGHEST_LEVEL);
        double spare = clients->caps[client] - clients->levels[client];
        bool presses = spare < tuning.location_pressing * clients->scales[client];
        double share = presses ? greater(headroom, tuning.location_pressed_headroom) : headroom;
        clients->scales[client] = (float)scale;
        clients->caps[client] =
            (float)lesser(clients->levels[client] + share * scale, HIGHEST_LEVEL);
    }
}

dc_status saddle_load(saddle *program, search_node *node, double headroom)
{
    const location *problem = program->clients->problem;
    TASK (node) {
        AWAIT(ARENA_RESERVE(&program->memory, program->core, program->core_room,
                            program->core_count));
        for (int32_t i = 0; i < program->core_count; i++) {
            int32_t site = program->sites[i];
            program->core[i] = (core_site){
                .opening = program->openings[site],
                .least_opening = site_membership(problem->space, node->interval, site) == DC_IN,
                .fixed = site_fixed_cost(problem, site) / program->unit};
        }
        set_scales(program, headroom);
        discs_set_levels(program->clients, program->by_client.caps, program->unit);
        AWAIT(tiles_fill(program->table, node, program->sites, program->core_count, program->unit));
        AWAIT(restart(program, node));
    }
    return DC_OK;
}

/* ---- The openings ---- */

/* Returns the sum of the openings at a price, and writes how fast it falls. */
static double size_at(const saddle *program, double price, double *slope)
{
    double size = 0;
    double steps = 0;
    for (int32_t i = 0; i < program->core_count; i++) {
        const core_site *site = &program->core[i];
        double target = site->target - site->step * price;
        double opening = lesser(greater(target, site->least_opening), 1);
        size += opening;
        steps += site->step * (opening == target);
    }
    *slope = steps;
    return size;
}

/* Finds the price at which the openings have an allowed size, by Newton's method in a bracket. It
   is positive only at the largest size, and negative only at the smallest. */
static int32_t find_price(saddle *program, double fewest, double most)
{
    double low = -INFINITY;
    double high = INFINITY;
    double jump = 0.01 * fabs(program->price) + program->balance;
    int32_t tries = 1;
    for (; tries < PROJECTION_TRIES; tries++) {
        double slope = 0;
        double price = program->price;
        double size = size_at(program, price, &slope);
        double excess = size - (price > 0   ? most
                                : price < 0 ? fewest
                                            : lesser(greater(size, fewest), most));
        if (fabs(excess) <= PROJECTION_TOLERANCE * size) {
            break;
        }
        *(excess > 0 ? &low : &high) = price;
        double next = price + (slope > 0 ? excess / slope : copysign(jump, excess));
        jump *= slope > 0 ? 1 : 4;
        next = next > low && next < high ? next : (low + high) / 2;
        if (!isfinite(next)) {
            break;
        }
        program->price = next * price < 0 && fewest < most ? 0 : next;
    }
    return tries;
}

/* A site earns `reward` times the price of its place and fixed cost, times (2 y - 1). Returns the
   work, and writes the sum of y (1 - y). */
static int64_t move_openings(saddle *program, const dc_interval *interval, double reward,
                             double *fractions)
{
    for (int32_t i = 0; i < program->core_count; i++) {
        core_site *site = &program->core[i];
        double gain = 2 * site->saving - site->saving_before - site->fixed +
                      reward * fabs(program->price + site->fixed) * (2 * site->opening - 1);
        site->step = tuning.location_step_product / (program->balance * site->coupling);
        site->target = site->opening + site->step * gain;
        site->saving_before = site->saving;
        site->saving = 0;
    }
    int32_t in_count = interval->now.in_count;
    int32_t tries = find_price(program, in_count + interval_fewest_to_add(interval),
                               in_count + interval_most_to_add(interval));
    *fractions = 0;
    for (int32_t i = 0; i < program->core_count; i++) {
        core_site *site = &program->core[i];
        double target = site->target - site->step * program->price;
        site->opening = lesser(greater(target, site->least_opening), 1);
        site->sum += site->opening;
        *fractions += site->opening * (1 - site->opening);
    }
    return (16 + 4 * (int64_t)tries) * program->core_count;
}

static dc_status take_step(saddle *program, search_node *node, double reward, double *fractions)
{
    TASK (node) {
        YIELD_AFTER(node, 0);
        node->work_to_poll -= move_openings(program, node->interval, reward, fractions);
        AWAIT(node_share_loop(node, step_block, program, program->table->block_count));
        collect_savings(program);
    }
    return DC_OK;
}

/* Also moves the balance toward the ratio of how far the levels and the openings have come. */
static void move_to_average(saddle *program, int32_t steps)
{
    const level_arrays *clients = &program->by_client;
    double by_levels = 0;
    double by_openings = 0;
    for (int32_t client = 0; client < program->clients->problem->client_count; client++) {
        double drift = (double)clients->drifts[client] / steps;
        clients->levels[client] =
            (float)lesser(greater(clients->anchors[client] + drift, 0), clients->caps[client]);
        by_levels += drift * drift * clients->crowds[client] / (clients->scales[client] + FLT_MIN);
    }
    for (int32_t i = 0; i < program->core_count; i++) {
        core_site *site = &program->core[i];
        site->opening = site->sum / steps;
        by_openings +=
            (site->opening - site->anchor) * (site->opening - site->anchor) * site->coupling;
    }
    if (by_levels > 0 && by_openings > 0) {
        double ratio = sqrt(by_levels / by_openings);
        program->balance =
            sqrt(program->balance * lesser(greater(ratio, LEAST_BALANCE), MOST_BALANCE));
    }
}

dc_status saddle_run_round(saddle *program, search_node *node, int32_t steps)
{
    int32_t taken = 0;
    double fractions = 0;
    TASK (node, taken) {
        for (taken = 0; taken < steps; taken++) {
            AWAIT(take_step(program, node, 0, &fractions));
        }
        move_to_average(program, steps);
        AWAIT(restart(program, node));
    }
    return DC_OK;
}

dc_status saddle_make_whole(saddle *program, search_node *node, int32_t steps)
{
    const double first = tuning.location_first_reward;
    const double growth = pow(tuning.location_last_reward / first, 1.0 / steps);
    int32_t taken = 0;
    double reward = first;
    double fractions = 1;
    TASK (node, taken, reward, fractions) {
        for (taken = 0; taken < steps && fractions > 0.01; taken++) {
            AWAIT(take_step(program, node, reward, &fractions));
            reward *= growth;
        }
        AWAIT(restart(program, node));
    }
    return DC_OK;
}
