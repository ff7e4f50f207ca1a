/* Reads the free sites' rows twice: for the scale, and then for the figures. */
#include "problems/location/few_picks/gain_table.h"

#include "core/tuning.h"
#include "numeric/scaling.h"
#include "numeric/simd.h"

/* More columns would leave a key too few bits for its gain. */
enum {
    MOST_COLUMNS = 1 << 10,
    MOST_CELLS = 1 << 20
};

/* The largest gain is scaled to below 2^30. Rounding up adds a column_mask for each client at most,
   which MOST_CELLS keeps far below that. */
enum {
    GAIN_BITS = 30
};

bool gain_table_suits(const location *problem, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    return problem->base.monotone && !problem->has_gaps && count <= MOST_COLUMNS &&
           ((double)simd_padded(count) + interval->now.in_count) * problem->client_count <=
               lesser(tuning.few_picks_cells, MOST_CELLS);
}

/* A client that must be served starts from a finite cost, above that of any site. */
static void charge_clients(gain_table *table, const location *problem, const dc_interval *interval)
{
    memcpy(table->paid, problem->unserved, (size_t)problem->client_count * sizeof(double));
    accurate_sum total = {0};
    double magnitude = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        site_column row = location_column(problem, interval->order[i], table->row_scratch);
        for (int32_t place = 0; place < row.count; place++) {
            int32_t client = column_client(row, place);
            table->paid[client] = lesser(table->paid[client], row.costs[place]);
        }
        accurate_add(&total, problem->fixed[interval->order[i]]);
    }
    for (int32_t i = 0; i < interval->now.top_count; i++) {
        magnitude += fabs(problem->fixed[interval->order[i]]);
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        accurate_add(&total, table->paid[client]);
        magnitude += fabs(table->paid[client]) + fabs(problem->least[client]);
    }
    table->base = rounding_error(8, magnitude) - accurate_total(total);
}

/* Returns how many savings are positive. */
static int32_t choose_scale(gain_table *table, const location *problem)
{
    double largest = 0;
    int32_t positive = 0;
    for (int32_t column = 0; column < table->count; column++) {
        site_column row = location_column(problem, table->sites[column], table->row_scratch);
        double gain = -problem->fixed[table->sites[column]];
        for (int32_t place = 0; place < row.count; place++) {
            double paid = table->paid[column_client(row, place)];
            gain += paid - lesser(paid, row.costs[place]);
            positive += row.costs[place] < paid;
        }
        largest = greater(largest, gain);
    }
    table->scale = scale_to_bits(largest, GAIN_BITS);
    return positive;
}

static int32_t round_up(const gain_table *table, double saving)
{
    return key_gain(table, (int32_t)scaled_up(saving, table->scale) + table->column_mask);
}

static void fill_column(gain_table *table, const location *problem, int32_t column)
{
    site_column row = location_column(problem, table->sites[column], table->row_scratch);
    int32_t key = column + round_up(table, -problem->fixed[table->sites[column]]);
    int32_t end = table->starts[column];
    for (int32_t place = 0; place < row.count; place++) {
        int32_t client = column_client(row, place);
        if (row.costs[place] < table->paid[client]) {
            int32_t saving = round_up(table, table->paid[client] - row.costs[place]);
            table->savings[(ptrdiff_t)client * table->width + column] = saving;
            table->entries[end++] = (client_saving){client, saving};
            key += saving;
        }
    }
    table->starts[column + 1] = end;
    table->keys[column] = key;
}

dc_status gain_table_load(gain_table *table, arena *memory, const location *problem,
                          const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    int32_t width = simd_padded(count);
    *table = (gain_table){
        .count = count,
        .width = width,
        .sites = ARENA_NEW(memory, int32_t, count),
        .keys = ARENA_NEW(memory, int32_t, width),
        .savings = ARENA_NEW(memory, int32_t, (size_t)width * (size_t)problem->client_count),
        .starts = ARENA_NEW(memory, int32_t, count + 1),
        .paid = ARENA_NEW(memory, double, problem->client_count),
        .row_scratch = ARENA_NEW(memory, double, problem->padded_count),
    };
    TRY(arena_check(memory));
    while (table->column_mask < count - 1) {
        table->column_mask = 2 * table->column_mask + 1;
    }
    memcpy(table->sites, interval_free_items(interval), (size_t)count * sizeof(int32_t));
    charge_clients(table, problem, interval);
    table->entries = ARENA_NEW(memory, client_saving, choose_scale(table, problem));
    TRY(arena_check(memory));
    for (int32_t column = 0; column < count; column++) {
        fill_column(table, problem, column);
    }
    for (int32_t column = count; column < width; column++) {
        table->keys[column] = -1;
    }
    return DC_OK;
}
