/* Shows a location answer in a planner's terms: open sites, their clients and their costs. */
#include "answer/answer.h"
#include "common/errors.h"
#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>
#include <stdlib.h>

/* One open site, or the sum of several. */
typedef struct tally {
    int32_t clients;
    double fixed;
    double service;
} tally;

/* Writes a tally for each site, open or not. The caller frees them, whatever the outcome. */
static outcome tally_sites(const answer *result, tally **out)
{
    const dc_oracle *oracle = result->posed->oracle;
    size_t site_count = (size_t)dc_oracle_size(oracle);
    size_t client_count = (size_t)dc_location_client_count(oracle);
    tally *sites = allocate(site_count, sizeof *sites);
    double *fixed = allocate(site_count, sizeof *fixed);
    int32_t *site_of = allocate(client_count, sizeof *site_of);
    double *cost_of = allocate(client_count, sizeof *cost_of);
    dc_status status = dc_location_fixed_costs(oracle, fixed);
    if (status == DC_OK) {
        status = dc_location_assign(oracle, result->solution, result->count, site_of, cost_of);
    }
    for (size_t site = 0; site < site_count; site++) {
        sites[site].fixed = fixed[site];
    }
    for (size_t client = 0; status == DC_OK && client < client_count; client++) {
        sites[site_of[client]].clients++;
        sites[site_of[client]].service += cost_of[client];
    }
    free(fixed);
    free(site_of);
    free(cost_of);
    *out = sites;
    return check(status);
}

/* Adds up the open sites from the given place in the solution on. */
static tally sum_from(const answer *result, const tally *sites, int32_t first)
{
    tally sum = {0};
    for (int32_t i = first; i < result->count; i++) {
        const tally *site = &sites[result->solution[i]];
        sum.clients += site->clients;
        sum.fixed += site->fixed;
        sum.service += site->service;
    }
    return sum;
}

static void describe(const dc_oracle *oracle)
{
    int32_t sites = dc_oracle_size(oracle);
    int32_t clients = dc_location_client_count(oracle);
    printf("location, with %d possible site%s and %d client%s\n", sites, plural(sites), clients,
           plural(clients));
}

static outcome print_value(const answer *result)
{
    tally *sites = NULL;
    outcome status = tally_sites(result, &sites);
    if (status == SUCCESS) {
        tally total = sum_from(result, sites, 0);
        report_heading("Total cost");
        printf("%s = %s fixed + %s service\n", readable(result->value).text,
               readable(total.fixed).text, readable(total.service).text);
    }
    free(sites);
    return status;
}

static void print_row(const char *name, tally row)
{
    printf("%12s %9d %16s %16s\n", name, row.clients, readable(row.fixed).text,
           readable(row.service).text);
}

static void print_table(const answer *result, const tally *sites)
{
    figure name;
    int32_t rows = result->count > LONGEST_TABLE ? SHORT_TABLE : result->count;
    printf("%12s %9s %16s %16s\n", "Site", "Clients", "Fixed cost", "Service cost");
    for (int32_t row = 0; row < rows; row++) {
        int32_t site = result->solution[row];
        print_row(label_of(result->posed->oracle, site, &name), sites[site]);
    }
    if (rows < result->count) {
        (void)snprintf(name.text, sizeof name.text, "%d more", result->count - rows);
        print_row(name.text, sum_from(result, sites, rows));
        puts("\n--json lists every open site, and the site of each client.");
    }
}

static outcome print_solution(const answer *result)
{
    printf("\nOpen %d site%s%s\n", result->count, plural(result->count),
           result->count > 0 ? ":" : ".");
    tally *sites = NULL;
    outcome status = tally_sites(result, &sites);
    if (status == SUCCESS && result->count > 0) {
        print_table(result, sites);
    }
    free(sites);
    return status;
}

static outcome add_assignment(const answer *result)
{
    const dc_oracle *oracle = result->posed->oracle;
    int32_t client_count = dc_location_client_count(oracle);
    int32_t *site_of = NULL;
    dc_status status = DC_OK;
    if (result->solution != NULL) {
        site_of = allocate((size_t)client_count, sizeof *site_of);
        status = dc_location_assign(oracle, result->solution, result->count, site_of, NULL);
    }
    json_print_integers("assignment", status == DC_OK ? site_of : NULL, client_count);
    free(site_of);
    return check(status);
}

const presenter location_presenter = {.kind = "location",
                                      .arrange = answer_add_plan,
                                      .describe = describe,
                                      .value = print_value,
                                      .solution = print_solution,
                                      .json = add_assignment};
