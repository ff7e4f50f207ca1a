/* Primal-dual steps on the linear program, in which each figure is
   multiplied, not added to: an opening grows by how far its site is overloaded, and a multiplier by
   how far its client is short of cover. One step size then suits every density of points. */
#include "problems/covering/discs/packing.h"

#include "core/tuning.h"
#include "dual/step.h"
#include "numeric/scaling.h"
#include "numeric/simd.h"

/* What has fallen so low is of no account, and can still come back. */
static const double LEAST_SHARE = 1e-5;
static const double LEAST_OPENING = 1e-7;
static const double OPENING_SCALE = 0x1p21;

/* Of its limit, a multiplier starts with this share, or its square if it joins later. */
static const double FIRST_SHARE = 1.0 / 64;

enum {
    BOUND_PERIOD = 32,
    IDLE_PERIOD = 8 /* a client of no account is looked at only so often */
};

void packing_open(packing *dual, client_sample *sample)
{
    arena *memory = sample->memory;
    int32_t sites = simd_padded(sample->distances->base.n);
    *dual = (packing){.sample = sample,
                      .multipliers = ARENA_NEW(memory, double, sample->distances->client_count),
                      .amounts = ARENA_NEW(memory, double, sample->distances->client_count),
                      .openings = ARENA_NEW(memory, double, sites),
                      .cheapness = ARENA_NEW(memory, double, sites),
                      .loads = ARENA_NEW(memory, uint32_t, sites),
                      .ahead = ARENA_NEW(memory, uint32_t, sites)};
}

void packing_reset(packing *dual)
{
    const client_sample *sample = dual->sample;
    memset(dual->multipliers, 0, (size_t)sample->distances->client_count * sizeof(double));
    for (int32_t site = 0; site < sample->distances->base.n; site++) {
        bool is_choice = (sample->choices[site / BLOCK_PLACES] >> (site % BLOCK_PLACES) & 1U) != 0;
        dual->cheapness[site] = is_choice ? 1 / sample->costs[site] : 0;
        dual->openings[site] = 0;
    }
    dual->steps = 0;
}

/* The cost of a client's first site limits its multiplier. */
static double limit_of(const client_sample *sample, int32_t row)
{
    disc_block block = disc_table_line(&sample->rows, row).blocks[0];
    return sample->costs[block.first + __builtin_ctz(block.mask)];
}

bool packing_needs(const packing *dual, int32_t client)
{
    int32_t row = dual->sample->row_of[client];
    return dual->multipliers[client] > 16 * LEAST_SHARE * limit_of(dual->sample, row);
}

/* A new client gets a small multiplier, and each of its sites some opening. */
static void start_row(packing *dual, int32_t row)
{
    client_sample *sample = dual->sample;
    double *multiplier = &dual->multipliers[sample->rows.owners[row]];
    if (*multiplier > 0) {
        return;
    }
    *multiplier = (dual->steps == 0 ? 1 : FIRST_SHARE) * FIRST_SHARE * limit_of(sample, row);
    disc sites = disc_table_line(&sample->rows, row);
    int32_t count = 0;
    for (int32_t i = 0; dual->steps == 0 && i < sites.count; i++) {
        count += __builtin_popcount(sites.blocks[i].mask);
    }
    if (count > 0) {
        FOR_EACH_PLACE(site, sites)
        {
            dual->openings[site] = greater(dual->openings[site], 1.0 / count);
        }
    }
    sample->index.work += count;
}

/* ---- A step ---- */

/* Rounds the rows' amounts down to whole numbers whose sum fits 31 bits, and adds those up by site.
 */
static dc_status load_sites(packing *dual, search_node *node)
{
    client_sample *sample = dual->sample;
    const disc_table *rows = &sample->rows;
    int32_t row = 0;
    TASK (node, row) {
        dual->total = 0;
        for (row = 0; row < rows->count; row++) {
            dual->total += dual->amounts[row];
        }
        dual->load_scale = scale_to_bits(dual->total, 31);
        memset(dual->loads, 0, (size_t)node->oracle->n * sizeof *dual->loads);
        for (row = 0; row < rows->count; row++) {
            dual->amounts[row] = (int32_t)(dual->amounts[row] * dual->load_scale);
            if (dual->amounts[row] > 0) {
                disc_add(&sample->index, disc_table_line(rows, row), (uint32_t)dual->amounts[row],
                         dual->loads);
            }
            YIELD_AFTER(node, 8 + disc_take_work(&sample->index));
        }
    }
    return DC_OK;
}

static void list_amounts(packing *dual)
{
    const disc_table *rows = &dual->sample->rows;
    for (int32_t row = 0; row < rows->count; row++) {
        int32_t client = rows->owners[row];
        dual->amounts[row] = packing_needs(dual, client) ? dual->multipliers[client] : 0;
    }
}

static void move_openings(packing *dual, int32_t site_count)
{
    const double grain = 1 / dual->load_scale;
    const double step = tuning.discs_opening_step;
    double *restrict openings = dual->openings;
    const double *restrict cheapness = dual->cheapness;
    const uint32_t *restrict loads = dual->loads;
    uint32_t *restrict ahead = dual->ahead;
    for (int32_t site = 0; site < site_count; site++) {
        double old = openings[site];
        double moved =
            old * step_growth(step * ((int32_t)loads[site] * grain * cheapness[site] - 1));
        openings[site] = moved = lesser(greater(moved, LEAST_OPENING), 2);
        ahead[site] = (uint32_t)(int32_t)((2 * moved - old) * OPENING_SCALE);
    }
}

static void move_multiplier(packing *dual, int32_t row)
{
    client_sample *sample = dual->sample;
    int32_t client = sample->rows.owners[row];
    bool is_idle = !packing_needs(dual, client);
    if (is_idle && (row + dual->steps) % IDLE_PERIOD != 0) {
        return;
    }
    double cover =
        (int32_t)disc_sum(&sample->index, disc_table_line(&sample->rows, row), dual->ahead) /
        OPENING_SCALE;
    double step = tuning.discs_multiplier_step * (is_idle ? IDLE_PERIOD : 1);
    double moved = dual->multipliers[client] * step_growth(step * (1 - cover));
    double most = limit_of(sample, row);
    dual->multipliers[client] = lesser(greater(moved, LEAST_SHARE * most), most);
}

/* ---- The bound ---- */

/* Dividing each amount by the highest ratio of load to cost among its sites overloads no site. */
static double fitted_amount(packing *dual, int32_t row)
{
    client_sample *sample = dual->sample;
    if (dual->amounts[row] == 0) {
        return 0;
    }
    disc sites = disc_table_line(&sample->rows, row);
    double highest = 0;
    FOR_EACH_PLACE(site, sites)
    {
        highest = greater(highest, dual->loads[site] * dual->cheapness[site]);
    }
    sample->index.work += 32 * (int64_t)sites.count;
    return dual->amounts[row] / highest;
}

/* A first fit leaves slack, which further ones take up. */
static dc_status raise_bound(packing *dual, search_node *node)
{
    client_sample *sample = dual->sample;
    int32_t fit = 0;
    int32_t row = 0;
    double total = 0;
    TASK (node, fit, row, total) {
        for (fit = 0; fit < tuning.discs_fits; fit++) {
            if (fit > 0) {
                AWAIT(load_sites(dual, node));
            }
            total = 0;
            for (row = 0; row < sample->rows.count; row++) {
                total += dual->amounts[row] = fitted_amount(dual, row);
                YIELD_AFTER(node, 8 + disc_take_work(&sample->index));
            }
        }
    }
    total -= rounding_error(sample->rows.count + 8.0, total + fabs(sample->paid));
    dual->bound = greater(dual->bound, sample->paid + total);
    return DC_OK;
}

dc_status packing_run(packing *dual, search_node *node, double target, int64_t work)
{
    client_sample *sample = dual->sample;
    int64_t end = node_work_done(node) + work;
    int32_t row = 0;
    TASK (node, end, row) {
        dual->bound = sample->paid;
        for (row = 0; row < sample->rows.count; row++) {
            start_row(dual, row);
            YIELD_AFTER(node, 8 + disc_take_work(&sample->index));
        }
        for (;;) {
            list_amounts(dual);
            AWAIT(load_sites(dual, node));
            if (++dual->steps % BOUND_PERIOD == 0 &&
                (sample->paid + dual->total >= target || node_work_done(node) >= end)) {
                AWAIT(raise_bound(dual, node));
                if (dual->bound >= target || node_work_done(node) >= end) {
                    break;
                }
                continue;
            }
            move_openings(dual, node->oracle->n);
            YIELD_AFTER(node, 2 * (int64_t)node->oracle->n);
            for (row = 0; row < sample->rows.count; row++) {
                move_multiplier(dual, row);
                YIELD_AFTER(node, 8 + disc_take_work(&sample->index));
            }
        }
    }
    return DC_OK;
}
