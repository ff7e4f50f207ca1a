/* Centres the multipliers, and writes the slack sum at them. */
#include "problems/location/diagram/slack.h"

#include "core/tuning.h"

static dc_status open_slack(void *workspace, search_node *node)
{
    service_slack *slack = workspace;
    slack->sum.memory = &slack->memory;
    slack->gains = ARENA_NEW(&slack->memory, double, node->oracle->n);
    return node_workspace(node, &shortlists_type, &slack->lists);
}

const workspace_type service_slack_type = {sizeof(service_slack), open_slack, NULL};

/* ---- The multipliers ---- */

/* Sets the gains, rounded up. */
static dc_status price_variables(service_slack *slack, search_node *node, double price)
{
    const shortlists *lists = slack->lists;
    int32_t client_count = lists->client_count;
    int32_t client = 0;
    TASK (node, client) {
        memset(slack->gains, 0, (size_t)lists->count * sizeof *slack->gains);
        for (client = 0; client < client_count; client++) {
            add_savings(lists, client, lists->multipliers[client], 1, slack->gains);
            YIELD_AFTER(node, 8 + 4 * list_length(lists, client));
        }
    }
    for (int32_t variable = 0; variable < lists->count; variable++) {
        double fixed = lists->fixed[variable];
        double saving = slack->gains[variable];
        slack->gains[variable] = saving - fixed - price + rounding_error(client_count, saving) +
                                 rounding_error(4, saving + fabs(fixed) + fabs(price));
    }
    return DC_OK;
}

/* Given the other multipliers, the bound is highest for any u[i] between the two least of
   c[i][j] + max(r[j] without client i, 0). The middle leaves both the client and its sites a
   slack after any change (Werner, Prusa and Dlask, 2020), so that the diagram sees it early. */
static void centre_multiplier(const service_slack *slack, int32_t client)
{
    const shortlists *lists = slack->lists;
    add_savings(lists, client, lists->multipliers[client], -1, slack->gains);
    double first = lists->reach[client];
    double second = first;
    const listed_pair *end = lists->pairs + lists->starts[client + 1];
    const listed_pair *pair = lists->pairs + lists->starts[client];
    for (; pair < end && pair->cost < second; pair++) {
        double cost = pair->cost + greater(-slack->gains[pair->variable], 0);
        second = lesser(second, greater(first, cost));
        first = lesser(first, cost);
    }
    lists->multipliers[client] = (first + second) / 2;
    add_savings(lists, client, lists->multipliers[client], 1, slack->gains);
}

static dc_status centre_multipliers(service_slack *slack, search_node *node)
{
    const shortlists *lists = slack->lists;
    size_rule *size = &slack->size;
    int32_t pass = 0;
    int32_t client = 0;
    TASK (node, pass, client) {
        AWAIT(price_variables(slack, node, 0));
        size->price = price_of_a_place(slack->gains, lists->count, size->fewest, size->most,
                                       lists->frame->scratch);
        AWAIT(price_variables(slack, node, size->price));
        for (pass = 0; pass < tuning.diagram_centring_passes; pass++) {
            for (client = 0; client < lists->client_count; client++) {
                centre_multiplier(slack, client);
                YIELD_AFTER(node, 32 + 8 * list_length(lists, client));
            }
        }
        AWAIT(price_variables(slack, node, size->price));
    }
    return DC_OK;
}

/* ---- The sum ---- */

static void write_base(service_slack *slack)
{
    const shortlists *lists = slack->lists;
    const site_frame *frame = lists->frame;
    size_rule *size = &slack->size;
    double places = -size->price * size_limit(*size);
    accurate_sum base = {frame->constant, 0};
    accurate_add(&base, places);
    double magnitude = fabs(frame->constant) + fabs(places);
    for (int32_t i = 0; i < frame->count; i++) {
        double fixed = frame->sites[i].side == DC_IN ? frame->sites[i].fixed : 0;
        accurate_add(&base, fixed);
        magnitude += fabs(fixed);
    }
    for (int32_t variable = 0; variable < lists->count; variable++) {
        double gain = slack->gains[variable];
        slack->sum.variables[variable].cost[gain > 0 ? DC_OUT : DC_IN] = fabs(gain);
        accurate_add(&base, -greater(gain, 0));
        magnitude += greater(gain, 0);
    }
    for (int32_t client = 0; client < lists->client_count; client++) {
        accurate_add(&base, lists->multipliers[client]);
        magnitude += lists->multipliers[client];
    }
    slack->base = accurate_total(base) - rounding_error(8, magnitude);
}

static dc_status write_rows(service_slack *slack, int32_t client)
{
    const shortlists *lists = slack->lists;
    slack_sum *sum = &slack->sum;
    const listed_pair *pairs = lists->pairs + lists->starts[client];
    int32_t count = (int32_t)list_length(lists, client);
    TRY(slack_sum_begin_list(sum, count));
    double multiplier = lists->multipliers[client];
    double from = 0;
    for (int32_t i = 0; i <= count; i++) {
        double to = i < count ? pairs[i].cost : lists->reach[client];
        slack_sum_add_row(sum, true, lesser(to, multiplier) - from);
        slack_sum_add_row(sum, false, to - greater(from, multiplier));
        if (i < count) {
            slack_sum_extend_list(sum, pairs[i].variable);
        }
        from = to;
    }
    return DC_OK;
}

dc_status slack_write(service_slack *slack, search_node *node, int64_t most_entries)
{
    const shortlists *lists = slack->lists;
    int32_t client = 0;
    TASK (node, client) {
        slack->written = false;
        slack->size.fewest = lists->fewest;
        slack->size.most = lists->most;
        AWAIT(centre_multipliers(slack, node));
        AWAIT(slack_sum_begin(&slack->sum, lists->count));
        write_base(slack);
        for (client = 0; client < lists->client_count; client++) {
            AWAIT(write_rows(slack, client));
            if (slack->sum.entry_count > most_entries) {
                return DC_OK;
            }
            YIELD_AFTER(node, 16 + (64 + list_length(lists, client)) * list_length(lists, client));
        }
        AWAIT(slack_sum_index(&slack->sum, node));
        slack->written = true;
    }
    return DC_OK;
}
