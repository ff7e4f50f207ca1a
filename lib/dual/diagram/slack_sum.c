/* Writes a slack sum. Rows are the prefixes of lists, and neighbouring lists have many in
   common, so equal ones are found by a hash and merged. */
#include "dual/diagram/slack_sum.h"

#include "numeric/reals.h"

enum {
    FIRST_TABLE_SIZE = 64
};

dc_status slack_sum_begin(slack_sum *sum, int32_t n)
{
    TRY(ARENA_RESERVE(sum->memory, sum->variables, sum->capacities[0], n + 1));
    memset(sum->variables, 0, (size_t)n * sizeof *sum->variables);
    sum->n = n;
    sum->constant = 0;
    sum->row_count = sum->list_count = 0;
    sum->entry_count = sum->term_count = sum->list_start = 0;
    sum->table_size = 0;
    return DC_OK;
}

/* The table holds a row's index plus 1, and is at most half full. */
static dc_status reserve_table(slack_sum *sum, size_t rows)
{
    if (2 * rows <= sum->table_size) {
        return DC_OK;
    }
    size_t size = FIRST_TABLE_SIZE;
    while (size < 2 * rows) {
        size *= 2;
    }
    TRY(ARENA_RESERVE(sum->memory, sum->table, sum->capacities[1], size));
    memset(sum->table, 0, size * sizeof *sum->table);
    sum->table_size = size;
    for (int32_t row = 0; row < sum->row_count; row++) {
        size_t place = sum->rows[row].hash & (size - 1);
        while (sum->table[place] != 0) {
            place = (place + 1) & (size - 1);
        }
        sum->table[place] = row + 1;
    }
    return DC_OK;
}

dc_status slack_sum_begin_list(slack_sum *sum, int32_t most)
{
    for (int32_t i = 0; i < sum->list_count; i++) {
        sum->variables[sum->members[sum->list_start + i]].listed = false;
    }
    sum->list_start += sum->list_count;
    sum->list_count = 0;
    sum->list_hash = 0;
    size_t rows = (size_t)sum->row_count + (size_t)most + 2;
    TRY(ARENA_RESERVE(sum->memory, sum->members, sum->capacities[2], sum->list_start + most + 1));
    TRY(ARENA_RESERVE(sum->memory, sum->rows, sum->capacities[3], rows));
    return reserve_table(sum, rows);
}

void slack_sum_extend_list(slack_sum *sum, int32_t variable)
{
    ASSERT(!sum->variables[variable].listed);
    random_source mixer = {(uint64_t)variable};
    sum->list_hash += random_bits(&mixer);
    sum->members[sum->list_start + sum->list_count++] = variable;
    sum->variables[variable].listed = true;
}

static bool is_same_row(const slack_sum *sum, const slack_row *row, const slack_row *added)
{
    bool same =
        row->hash == added->hash && row->packs == added->packs && row->count == added->count;
    for (int32_t i = 0; same && i < row->count; i++) {
        same = sum->variables[sum->members[row->start + i]].listed;
    }
    return same;
}

static void merge_row(slack_sum *sum, slack_row added)
{
    size_t place = added.hash & (sum->table_size - 1);
    for (; sum->table[place] != 0; place = (place + 1) & (sum->table_size - 1)) {
        slack_row *row = &sum->rows[sum->table[place] - 1];
        if (is_same_row(sum, row, &added)) {
            row->weight += added.weight;
            return;
        }
    }
    sum->rows[sum->row_count++] = added;
    sum->table[place] = sum->row_count;
    sum->entry_count += added.count;
    for (int32_t i = 0; i < added.count; i++) {
        sum->variables[sum->members[added.start + i]].count++;
    }
}

void slack_sum_add_row(slack_sum *sum, bool packs, double weight)
{
    if (!(weight > 0)) {
        return;
    }
    sum->term_count++;
    if (sum->list_count > 1) {
        merge_row(sum, (slack_row){sum->list_start, sum->list_count, packs, weight,
                                   sum->list_hash + packs});
    } else if (!packs && sum->list_count == 1) {
        sum->variables[sum->members[sum->list_start]].cost[DC_OUT] += weight;
    } else if (!packs) {
        sum->constant += weight;
    }
}

static void prepare_variables(slack_sum *sum)
{
    int64_t start = 0;
    for (int32_t index = 0; index < sum->n; index++) {
        slack_variable *variable = &sum->variables[index];
        double least = lesser(variable->cost[DC_OUT], variable->cost[DC_IN]);
        sum->constant += least;
        variable->cost[DC_OUT] -= least;
        variable->cost[DC_IN] -= least;
        variable->start = start;
        start += variable->count;
        variable->count = 0;
    }
    sum->term_count += 3 * (int64_t)sum->n;
}

static void file_row(slack_sum *sum, int32_t row)
{
    const int32_t *members = sum->members + sum->rows[row].start;
    for (int32_t i = 0; i < sum->rows[row].count; i++) {
        slack_variable *variable = &sum->variables[members[i]];
        sum->rows_of[variable->start + variable->count++] = row;
    }
}

dc_status slack_sum_index(slack_sum *sum, search_node *node)
{
    TRY(ARENA_RESERVE(sum->memory, sum->rows_of, sum->capacities[4], sum->entry_count + 1));
    int32_t row = 0;
    TASK (node, row) {
        prepare_variables(sum);
        for (row = 0; row < sum->row_count; row++) {
            file_row(sum, row);
            YIELD_AFTER(node, 8 * (int64_t)sum->rows[row].count);
        }
    }
    return DC_OK;
}
