/* The steps multiply, as in covering/discs/packing.c: an opening grows by how far its load is above
   the mean, and a multiplier by how far its client is short of cover. */
#include "problems/location/max_cover/core.h"

#include "core/tuning.h"
#include "dual/selection.h"
#include "dual/step.h"
#include "numeric/scaling.h"

static const double LEAST_SHARE = 1e-4;
static const double LEAST_OPENING = 1e-6;
static const double OPENING_SCALE = 0x1p20;

/* A site leaves the core below this opening, and this share of the mean load. */
static const double FADED_OPENING = 1e-3;
static const double FADED_LOAD = 0.98;

void core_open(site_core *core, arena *memory, const location *problem, vector_unit unit)
{
    int32_t clients = problem->padded_count;
    int32_t sites = problem->base.n;
    *core = (site_core){.memory = memory,
                        .problem = problem,
                        .weights = ARENA_NEW(memory, double, clients),
                        .shares = ARENA_NEW(memory, double, clients),
                        .multipliers = ARENA_NEW(memory, uint32_t, clients),
                        .covers = ARENA_NEW(memory, uint32_t, clients),
                        .openings = ARENA_NEW(memory, double, sites),
                        .loads = ARENA_NEW(memory, uint32_t, sites),
                        .scratch = ARENA_NEW(memory, double, 2 * (size_t)sites),
                        .cell_starts = ARENA_NEW(memory, int32_t, sites + 1)};
    disc_index_open(&core->index, memory, problem->radius->distances->space, unit);
    disc_table_open(&core->columns, memory, sites);
}

static dc_status list_columns(site_core *core, search_node *node)
{
    int32_t site = 0;
    TASK (node, site) {
        core->columns.count = 0;
        for (site = 0; site < node->oracle->n; site++) {
            if (core->openings[site] > 0) {
                AWAIT(disc_table_append(&core->columns, core->memory, site,
                                        disc_of_site(&core->index, site), NULL));
            }
            YIELD_AFTER(node, 1 + disc_take_work(&core->index));
        }
    }
    return DC_OK;
}

/* ---- The start ---- */

/* `covers` counts the sites that are in. */
static void weigh_clients(site_core *core)
{
    const location *problem = core->problem;
    core->covered = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double weight = -problem->least[core->index.space->client_tree.points[client].index];
        core->covered += core->covers[client] > 0 ? weight : 0;
        core->weights[client] = core->covers[client] > 0 ? 0 : weight;
        core->shares[client] = 1;
    }
    core->covered += rounding_error(problem->client_count, core->covered);
}

static void open_cells(site_core *core, const dc_interval *interval)
{
    const point_tree *sites = &core->index.space->site_tree;
    const int32_t *starts = core->cell_starts;
    core->cell_count =
        disc_cut_cells(&core->index, sites, tuning.discs_site_cell, core->cell_starts);
    memset(core->openings, 0, (size_t)sites->count * sizeof *core->openings);
    for (int32_t cell = 0; cell < core->cell_count; cell++) {
        int32_t site = disc_middle_place(sites, starts[cell], starts[cell + 1]);
        for (int32_t other = starts[cell];
             other < starts[cell + 1] && !core_site_is_free(core, interval, site); other++) {
            site = other;
        }
        if (core_site_is_free(core, interval, site)) {
            core->openings[site] = lesser((double)core->picks / core->cell_count, 1);
        }
    }
}

dc_status core_begin(site_core *core, search_node *node)
{
    const dc_interval *interval = node->interval;
    disc_index *index = &core->index;
    int32_t site = 0;
    TASK (node, site) {
        AWAIT(disc_set_level(index, node, core->problem->radius->level));
        memset(core->covers, 0, (size_t)core->problem->padded_count * sizeof *core->covers);
        for (site = 0; site < interval->n; site++) {
            if (interval_membership(interval, index->space->site_tree.points[site].index) ==
                DC_IN) {
                disc_add(index, disc_of_site(index, site), 1, core->covers);
            }
            YIELD_AFTER(node, 4 + disc_take_work(index));
        }
        core->picks = interval_most_to_add(interval);
        weigh_clients(core);
        open_cells(core, interval);
        AWAIT(list_columns(core, node));
    }
    return DC_OK;
}

/* ---- Steps ---- */

/* Their sum fits 31 bits, so no load wraps around. */
static void scale_multipliers(site_core *core)
{
    int32_t count = core->problem->client_count;
    double totals[4] = {0};
    for (int32_t first = 0; first < count; first += 4) {
        for (int i = 0; i < 4; i++) {
            totals[i] += core->weights[first + i] * core->shares[first + i];
        }
    }
    double scale = core->scale = scale_to_bits(totals[0] + totals[1] + totals[2] + totals[3], 31);
    for (int32_t client = 0; client < count; client++) {
        core->multipliers[client] =
            (uint32_t)(int32_t)(core->weights[client] * core->shares[client] * scale);
    }
}

/* Writes each column's opening, carried on by its change, to `scratch`. */
static void move_openings(site_core *core)
{
    const disc_table *columns = &core->columns;
    double total = 0;
    double load = 0;
    for (int32_t line = 0; line < columns->count; line++) {
        int32_t site = columns->owners[line];
        total += core->openings[site];
        load += core->openings[site] * core->loads[site];
    }
    core->price = load > 0 ? load / total : 1;
    total = 0;
    for (int32_t line = 0; line < columns->count; line++) {
        int32_t site = columns->owners[line];
        double change = tuning.discs_core_step * (core->loads[site] / core->price - 1);
        total += core->scratch[line] = core->openings[site] * step_growth(change);
    }
    for (int32_t line = 0; line < columns->count; line++) {
        double *opening = &core->openings[columns->owners[line]];
        double moved = greater(core->scratch[line] * core->picks / total, LEAST_OPENING);
        core->scratch[line] = lesser(2 * moved - *opening, 16);
        *opening = moved;
    }
}

static void move_shares(site_core *core)
{
    const double step = tuning.discs_share_step;
    for (int32_t client = 0; client < core->problem->client_count; client++) {
        double lack = 1 - (int32_t)core->covers[client] * (1 / OPENING_SCALE);
        core->shares[client] =
            lesser(greater(core->shares[client] * step_growth(step * lack), LEAST_SHARE), 1);
    }
}

dc_status core_solve(site_core *core, search_node *node, int64_t work)
{
    const disc_table *columns = &core->columns;
    disc_index *index = &core->index;
    int64_t end = node_work_done(node) + work;
    int32_t line = 0;
    TASK (node, end, line) {
        do {
            scale_multipliers(core);
            for (line = 0; line < columns->count; line++) {
                core->loads[columns->owners[line]] =
                    disc_sum(index, disc_table_line(columns, line), core->multipliers);
                YIELD_AFTER(node, 16 + disc_take_work(index));
            }
            move_openings(core);
            memset(core->covers, 0, (size_t)core->problem->padded_count * sizeof *core->covers);
            for (line = 0; line < columns->count; line++) {
                if (fabs(core->scratch[line]) > 2 * LEAST_OPENING) {
                    disc_add(index, disc_table_line(columns, line),
                             (uint32_t)(int32_t)(core->scratch[line] * OPENING_SCALE),
                             core->covers);
                }
                YIELD_AFTER(node, 4 + disc_take_work(index));
            }
            move_shares(core);
            YIELD_AFTER(node, 1 + 4 * (int64_t)core->problem->client_count);
        } while (node_work_done(node) < end);
    }
    return DC_OK;
}

/* ---- Pricing ---- */

static void compute_bound(site_core *core)
{
    const location *problem = core->problem;
    double total = core->covered;
    double magnitude = core->covered;
    for (int32_t client = 0; client < problem->client_count; client++) {
        total += greater(core->weights[client] - core->multipliers[client] / core->scale, 0);
        magnitude += core->weights[client];
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        core->scratch[site] = core->loads[site] / core->scale;
    }
    selection best = select_best(core->scratch, problem->base.n, core->picks, core->picks,
                                 core->scratch + problem->base.n);
    core->bound =
        total + best.sum +
        rounding_error(problem->client_count + core->picks + 4.0, magnitude + best.magnitude);
}

/* A cell's most loaded site enters if it is above the mean. */
static void renew_cell(site_core *core, int32_t begin, int32_t end)
{
    int32_t best = begin;
    for (int32_t site = begin; site < end; site++) {
        best = core->loads[site] > core->loads[best] ? site : best;
        if (core->openings[site] < FADED_OPENING && core->loads[site] < FADED_LOAD * core->price) {
            core->openings[site] = 0;
        }
    }
    if (core->loads[best] > core->price) {
        core->openings[best] = greater(core->openings[best], tuning.discs_first_opening);
    }
}

dc_status core_price(site_core *core, search_node *node)
{
    disc_index *index = &core->index;
    int32_t site = 0;
    TASK (node, site) {
        scale_multipliers(core);
        for (site = 0; site < node->oracle->n; site++) {
            core->loads[site] = core_site_is_free(core, node->interval, site)
                                    ? disc_sum(index, disc_of_site(index, site), core->multipliers)
                                    : 0;
            YIELD_AFTER(node, 4 + disc_take_work(index));
        }
        compute_bound(core);
        for (int32_t cell = 0; cell < core->cell_count; cell++) {
            renew_cell(core, core->cell_starts[cell], core->cell_starts[cell + 1]);
        }
        AWAIT(list_columns(core, node));
    }
    return DC_OK;
}
