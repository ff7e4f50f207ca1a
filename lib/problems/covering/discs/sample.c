/* Lists each sampled client's sites. */
#include "problems/covering/discs/sample.h"

#include "core/tuning.h"

static int32_t block_count(int32_t places)
{
    return places / BLOCK_PLACES + 1;
}

void sample_open(client_sample *sample, arena *memory, const location *distances, vector_unit unit)
{
    int32_t clients = distances->client_count;
    sample->memory = memory;
    sample->distances = distances;
    disc_index_open(&sample->index, memory, distances->space, unit);
    disc_table_open(&sample->rows, memory, clients);
    sample->costs = ARENA_NEW(memory, double, distances->base.n);
    sample->choices = ARENA_NEW(memory, uint32_t, block_count(distances->base.n));
    sample->given = ARENA_NEW(memory, int32_t, distances->base.n);
    sample->row_of = ARENA_NEW(memory, int32_t, clients);
    sample->sampled = ARENA_NEW(memory, uint32_t, block_count(clients));
    sample->times_given = ARENA_NEW(memory, uint32_t, distances->padded_count);
    sample->matters = ARENA_NEW(memory, bool, clients);
    sample->cell_starts = ARENA_NEW(memory, int32_t, clients + 1);
}

void sample_set_sites(client_sample *sample, const dc_interval *interval, const double *costs)
{
    const point_tree *sites = &sample->index.space->site_tree;
    double magnitude = 0;
    memset(sample->choices, 0, (size_t)block_count(sites->count) * sizeof *sample->choices);
    memset(sample->matters, 0, (size_t)sample->distances->client_count * sizeof(bool));
    sample->given_count = sample->rows.count = 0;
    sample->paid = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        int32_t membership = interval_membership(interval, sites->points[site].index);
        double cost = sample->costs[site] = costs != NULL ? costs[sites->points[site].index] : 1;
        if (membership == DC_FREE && cost > 0) {
            sample->choices[site / BLOCK_PLACES] |= 1U << (site % BLOCK_PLACES);
        } else if (membership != DC_OUT) {
            sample->given[sample->given_count++] = site;
            sample->paid += cost;
            magnitude += fabs(cost);
        }
    }
    sample->paid -= rounding_error(sample->given_count + 2, magnitude);
}

dc_status sample_add(client_sample *sample, int32_t client)
{
    disc_table *rows = &sample->rows;
    if (sample->row_of[client] >= 0 || sample->times_given[client] > 0) {
        return DC_OK;
    }
    TRY(disc_table_append(rows, sample->memory, client, disc_of_client(&sample->index, client),
                          sample->choices));
    sample->row_of[client] = rows->count - 1;
    sample->sampled[client / BLOCK_PLACES] |= 1U << (client % BLOCK_PLACES);
    sample->is_stranded |= disc_table_line(rows, rows->count - 1).count == 0;
    return DC_OK;
}

bool sample_is_full(const client_sample *sample)
{
    return sample->rows.starts[sample->rows.count] > (size_t)tuning.discs_most_blocks;
}

static void clear(client_sample *sample)
{
    size_t clients = (size_t)sample->distances->client_count;
    sample->rows.count = 0;
    sample->is_stranded = false;
    memset(sample->row_of, -1, clients * sizeof *sample->row_of);
    memset(sample->sampled, 0, (size_t)block_count((int32_t)clients) * sizeof *sample->sampled);
    memset(sample->times_given, 0, clients * sizeof *sample->times_given);
}

static void mark_cells(client_sample *sample)
{
    const point_tree *clients = &sample->index.space->client_tree;
    const int32_t *starts = sample->cell_starts;
    sample->cell_count =
        disc_cut_cells(&sample->index, clients, tuning.discs_client_cell, sample->cell_starts);
    for (int32_t cell = 0; cell < sample->cell_count; cell++) {
        sample->matters[disc_middle_place(clients, starts[cell], starts[cell + 1])] = true;
    }
}

dc_status sample_set_level(client_sample *sample, search_node *node, double level)
{
    disc_index *index = &sample->index;
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(disc_set_level(index, node, level));
        clear(sample);
        for (i = 0; i < sample->given_count; i++) {
            disc_add(index, disc_of_site(index, sample->given[i]), 1, sample->times_given);
            YIELD_AFTER(node, disc_take_work(index));
        }
        mark_cells(sample);
        for (i = 0; i < sample->distances->client_count; i++) {
            if (sample->matters[i]) {
                AWAIT(sample_add(sample, i));
                sample->matters[i] = false;
            }
            YIELD_AFTER(node, 8 + disc_take_work(index));
        }
    }
    return DC_OK;
}
