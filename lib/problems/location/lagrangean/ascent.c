/* The product of the two step sizes is held at what the coupling allows. The multipliers' step
   shrinks when the bound stops rising, as they must settle on the kinks of the costs. */
#include "problems/location/lagrangean/ascent.h"

#include "numeric/reals.h"

/* Half of what is stable, which leaves room for an underestimated coupling. */
static const double FIRST_DARING = 0.5;

/* Nearer 1 goes further before it settles. */
static const double STEP_SHRINKAGE = 0.8;

/* A best solution further off than this share of the multipliers' sum says nothing of the step. */
static const double FARTHEST_TARGET = 0.25;

/* How closely the openings must add up to an allowed size. They only steer. */
static const double SIZE_TOLERANCE = 0.003;

enum {
    MOST_SIZE_TRIES = 40,
    COUPLING_LIFE = 32 /* steps between two estimates */
};

void ascent_start(ascent *climb, double pace, int32_t patience)
{
    climb->bound = -INFINITY;
    climb->pace = pace;
    climb->patience = patience;
    climb->step = 0;
    climb->daring = FIRST_DARING;
    climb->iterations = 0;
    climb->failures = 0;
}

void ascent_resume(ascent *climb)
{
    const relaxation *relaxed = climb->relaxed;
    climb->total = relaxed->table->kernels->advance(&relaxed->by_client, 0);
}

/* Between the size of the multipliers and the distance to the best solution. */
static double first_step(const ascent *climb, const search_node *node)
{
    const location *problem = climb->relaxed->problem;
    double gap = greater(lesser(-node->best.score, problem->most_total) - climb->bound, 0);
    double total = climb->total > 0 ? climb->total : gap;
    double stake = total * sqrt(sqrt(total > 0 ? lesser(gap / total, FARTHEST_TARGET) : 0));
    return greater(climb->pace * stake / (problem->client_count + 1), 1e-280);
}

/* The largest singular value of the matrix of active sites and the clients that they undercut,
   squared, estimated along the vector of ones. */
static void measure_coupling(ascent *climb, const search_node *node)
{
    relaxation *relaxed = climb->relaxed;
    const multiplier_arrays *arrays = &relaxed->by_client;
    int32_t count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->active[count] = relaxed->sites[i];
        relaxed->weights[count] = 1;
        count += relaxed->opening[i] > 0 || relaxed->reduced[i] <= relaxed->opening_credit;
    }
    savings_serve(relaxed->table, arrays->multipliers, relaxed->active, relaxed->weights, count,
                  arrays->served);
    double sum = 0;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        sum += arrays->step_scale[client] * arrays->served[client] * arrays->served[client];
    }
    climb->measured_on = climb->active_count = count;
    climb->coupling = greater(sum / (count + 1), 1);
    constraint_prices_scale(&relaxed->rows, climb->coupling * node->oracle->n / (count + 1));
}

/* Finds the price of a place at which the stepped openings add up to an allowed size. */
static void price_size(ascent *climb, opening_step *move, double fewest, double most)
{
    const location_kernels *kernels = climb->relaxed->table->kernels;
    double low = -INFINITY;
    double high = INFINITY;
    double reach = 0.5 / move->step;
    for (int tries = 0; tries < MOST_SIZE_TRIES; tries++) {
        opening_sum found = kernels->try_openings(move);
        double price = move->size_price;
        double wanted = price > 0   ? fewest
                        : price < 0 ? most
                                    : lesser(greater(found.sum, fewest), most);
        double lack = wanted - found.sum;
        if (fabs(lack) < SIZE_TOLERANCE) {
            break;
        }
        *(lack > 0 ? &low : &high) = price;
        double next = price + (found.fractional > 0 ? lack / (move->step * found.fractional)
                                                    : copysign(reach, lack));
        reach *= found.fractional > 0 ? 1 : 4;
        next = next > low && next < high ? next : (low + high) / 2;
        move->size_price = next * price < 0 && fewest < most ? 0 : next;
        if (move->size_price == price) {
            break; /* the step is too long for a price to tell the sites apart */
        }
    }
    climb->size_price = isfinite(move->size_price) ? move->size_price : 0;
    move->size_price = climb->size_price;
}

static void step_both(ascent *climb, const search_node *node)
{
    relaxation *relaxed = climb->relaxed;
    const location_kernels *kernels = relaxed->table->kernels;
    const multiplier_arrays *arrays = &relaxed->by_client;
    const dc_interval *interval = node->interval;
    opening_step move = {relaxed->site_count, relaxed->opening, relaxed->reduced,
                         climb->daring / (climb->step * climb->coupling), climb->size_price};
    price_size(climb, &move, interval_fewest_to_add(interval), interval_most_to_add(interval));
    int32_t count =
        kernels->move_openings(&move, relaxed->sites, relaxed->active, relaxed->weights);
    climb->active_count = count;
    savings_serve(relaxed->table, arrays->multipliers, relaxed->active, relaxed->weights, count,
                  arrays->served);
    constraint_prices_move(&relaxed->rows, &interval->constraints, relaxed->active,
                           relaxed->weights, count, climb->step);
    climb->total = kernels->advance(arrays, climb->step);
}

static bool has_choice(const search_node *node)
{
    return !node->closed && interval_most_to_add(node->interval) > 0 &&
           interval_fewest_to_add(node->interval) < interval_free_count(node->interval);
}

bool ascent_iterate(ascent *climb, search_node *node)
{
    relaxation *relaxed = climb->relaxed;
    relaxation_solve(relaxed, node->interval);
    if (relaxed->bound > climb->bound) {
        climb->bound = relaxed->bound;
        climb->failures = 0;
        if (climb->fixing) {
            relaxation_report(relaxed, node);
        }
    } else if (++climb->failures >= climb->patience) {
        climb->step *= STEP_SHRINKAGE;
        climb->failures = 0;
    }
    if (climb->fixing && !node->closed) {
        relaxation_fix(relaxed, node);
    }
    if (!has_choice(node)) {
        return false;
    }
    if (climb->step == 0) {
        climb->step = first_step(climb, node);
    }
    /* The coupling grows with the active sites, and steps diverge if it is underestimated. */
    if (climb->iterations++ % COUPLING_LIFE == 0 ||
        climb->active_count > 3 * climb->measured_on / 2 + 2) {
        measure_coupling(climb, node);
    }
    step_both(climb, node);
    return true;
}

double ascent_estimate(const ascent *climb, const dc_interval *interval)
{
    const relaxation *relaxed = climb->relaxed;
    double estimate = relaxed->without_sites;
    double size = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        estimate += relaxed->opening[i] * relaxed->reduced[i];
        size += relaxed->opening[i];
    }
    double allowed =
        lesser(greater(size, interval_fewest_to_add(interval)), interval_most_to_add(interval));
    return greater(estimate + climb->size_price * (allowed - size), climb->bound);
}
