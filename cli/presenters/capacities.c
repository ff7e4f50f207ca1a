/* Shows the use of capacities, split clients and unserved demand. */
#include "presenters/capacities.h"

#include "common/json.h"
#include "presenters/lines.h"

#include <stdio.h>
#include <stdlib.h>

figure used_share(load sum)
{
    figure result = {"-"};
    double used = load_used(sum);
    if (used >= 1 - 1e-9) {
        return (figure){"100%"};
    }
    if (isfinite(used)) {
        (void)snprintf(result.text, sizeof result.text, "%.1f%%", fmin(99.9, 100 * used));
    }
    return result;
}

static int32_t count_split_clients(const plan *chosen)
{
    int32_t count = 0;
    int32_t counted = -1;
    for (const flow *part = chosen->flows; part < chosen->flows + chosen->flow_count; part++) {
        if (part->site >= 0 && part->site != chosen->site_of[part->client] &&
            part->client != counted) {
            counted = part->client;
            count++;
        }
    }
    return count;
}

void report_capacity(const plan *chosen)
{
    if (isfinite(load_used(chosen->served))) {
        report_heading("Capacity");
        printf("%s of %s used (%s)\n", amount(chosen->served.weight).text,
               amount(chosen->served.capacity).text, used_share(chosen->served).text);
    }
    int32_t split = count_split_clients(chosen);
    if (split > 0) {
        report_heading("Split");
        printf("%d client%s served from more than one site\n", split, plural(split));
    }
    if (chosen->unserved.clients > 0 && !places_say(chosen->oracle, "problem", "max-cover")) {
        report_heading("Unserved");
        printf("%s of a demand of %s, at %d client%s\n", amount(chosen->unserved.weight).text,
               amount(chosen->unserved.weight + chosen->served.weight).text,
               chosen->unserved.clients, plural(chosen->unserved.clients));
    }
}

static void json_flows(const plan *chosen)
{
    if (!json_print_open_list("flows", chosen)) {
        return;
    }
    for (int32_t i = 0; i < chosen->flow_count; i++) {
        const flow *part = &chosen->flows[i];
        printf("%s{\"client\": %d", i > 0 ? ", " : "", part->client);
        json_print_number("site", part->site);
        json_print_number("share", part->share);
        json_print_number("amount", part->amount);
        json_print_number("distance", part->distance);
        putchar('}');
    }
    putchar(']');
}

void json_capacities(const answer *result)
{
    const plan *chosen = result->plan;
    const dc_oracle *oracle = result->posed->oracle;
    size_t count = (size_t)result->count;
    double *capacities = chosen != NULL ? allocate(count, sizeof *capacities) : NULL;
    double *used = chosen != NULL ? allocate(count, sizeof *used) : NULL;
    for (size_t i = 0; chosen != NULL && i < count; i++) {
        capacities[i] = chosen->loads[result->solution[i]].capacity;
        used[i] = load_used(chosen->loads[result->solution[i]]);
    }
    json_print_text("sourcing", dc_places_text(oracle, "sourcing"));
    json_print_numbers("capacities", capacities, result->count);
    json_print_numbers("used", used, result->count);
    json_print_number("unserved", chosen != NULL ? chosen->unserved.weight : NAN);
    free(capacities);
    free(used);
    if (places_say(oracle, "sourcing", "split")) {
        json_flows(chosen);
    }
}
