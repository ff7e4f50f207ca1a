/* Fetches who is served from where, once for the report, the assignments and the map. */
#include "answer/plan.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int32_t places_count(const dc_oracle *oracle, const char *name)
{
    int32_t count = 0;
    return dc_places_numbers(oracle, name, NULL, 0, &count) == DC_OK ? count : 0;
}

static double places_number(const dc_oracle *oracle, const char *name, double otherwise)
{
    double number = otherwise;
    int32_t count = 0;
    (void)dc_places_numbers(oracle, name, &number, 1, &count);
    return number;
}

bool places_say(const dc_oracle *oracle, const char *name, const char *text)
{
    const char *said = dc_places_text(oracle, name);
    return said != NULL && strcmp(said, text) == 0;
}

int32_t client_count_of(const dc_oracle *oracle)
{
    int32_t count = dc_places_client_count(oracle);
    return count >= 0 ? count : places_count(oracle, "weights");
}

outcome fetch_assignment(const dc_oracle *oracle, const dc_solver *solver, const dc_study *study,
                         int32_t answer, int32_t **out)
{
    *out = NULL;
    if (!places_say(oracle, "sourcing", "single")) {
        return SUCCESS;
    }
    int32_t count = client_count_of(oracle);
    int32_t *clients = allocate((size_t)count, sizeof *clients);
    double *shares = allocate((size_t)count, sizeof *shares);
    *out = allocate((size_t)count, sizeof **out);
    dc_status status = solver != NULL
                           ? dc_solver_flows(solver, clients, *out, shares, count, &count)
                           : dc_study_flows(study, answer, clients, *out, shares, count, &count);
    free(clients);
    free(shares);
    return check(status);
}

static double *copy_numbers(const dc_oracle *oracle, const char *name)
{
    int32_t count = places_count(oracle, name);
    double *numbers = count > 0 ? allocate((size_t)count, sizeof *numbers) : NULL;
    (void)dc_places_numbers(oracle, name, numbers, count, &count);
    return numbers;
}

void load_add(load *sum, load part)
{
    sum->worst = sum->clients == 0   ? part.worst
                 : part.clients == 0 ? sum->worst
                                     : fmax(sum->worst, part.worst);
    sum->clients += part.clients;
    sum->weight += part.weight;
    sum->travel += part.travel;
    sum->fixed += part.fixed;
    sum->capacity += part.capacity;
}

/* The caller frees the numbers. */
static double *numbers_of(const dc_plan *made, const char *name)
{
    int32_t count = 0;
    (void)dc_plan_numbers(made, name, NULL, 0, &count);
    double *numbers = allocate((size_t)count, sizeof *numbers);
    (void)dc_plan_numbers(made, name, numbers, count, &count);
    return numbers;
}

static void copy_clients(const dc_plan *made, plan *chosen)
{
    int32_t count = 0;
    (void)dc_plan_numbers(made, "covered_share", &chosen->covered_share, 1, &count);
    (void)dc_plan_numbers(made, "assignment", NULL, 0, &chosen->client_count);
    double *site_of = numbers_of(made, "assignment");
    double *covered = numbers_of(made, "covered");
    chosen->distance_of = numbers_of(made, "distances");
    chosen->site_of = allocate((size_t)chosen->client_count, sizeof *chosen->site_of);
    chosen->is_covered = allocate((size_t)chosen->client_count, sizeof *chosen->is_covered);
    for (int32_t client = 0; client < chosen->client_count; client++) {
        chosen->site_of[client] = (int32_t)site_of[client];
        chosen->is_covered[client] = covered[client] != 0;
        chosen->covered_clients += chosen->is_covered[client];
    }
    free(site_of);
    free(covered);
}

static void copy_flows(const dc_plan *made, plan *chosen)
{
    double *clients = numbers_of(made, "flow_clients");
    double *sites = numbers_of(made, "flow_sites");
    double *shares = numbers_of(made, "flow_shares");
    double *amounts = numbers_of(made, "flow_amounts");
    double *distances = numbers_of(made, "flow_distances");
    (void)dc_plan_numbers(made, "flow_clients", NULL, 0, &chosen->flow_count);
    (void)dc_plan_numbers(made, "unserved", &chosen->unserved.weight, 1, &(int32_t){0});
    (void)dc_plan_numbers(made, "unserved_cost", &chosen->unserved_cost, 1, &(int32_t){0});
    chosen->flows = allocate((size_t)chosen->flow_count, sizeof *chosen->flows);
    for (int32_t i = 0; i < chosen->flow_count; i++) {
        chosen->flows[i] =
            (flow){(int32_t)clients[i], (int32_t)sites[i], shares[i], amounts[i], distances[i]};
        chosen->unserved.clients += sites[i] < 0;
    }
    free(clients);
    free(sites);
    free(shares);
    free(amounts);
    free(distances);
}

static void copy_loads(const dc_plan *made, const int32_t *sites, int32_t count, plan *chosen)
{
    double *clients = numbers_of(made, "clients");
    double *weights = numbers_of(made, "loads");
    double *travel = numbers_of(made, "travel");
    double *worst = numbers_of(made, "worst_distances");
    double *fixed = numbers_of(made, "fixed_costs");
    double *capacities = numbers_of(made, "capacities");
    for (int32_t i = 0; i < count; i++) {
        chosen->loads[sites[i]] =
            (load){(int32_t)clients[i], weights[i], travel[i], worst[i], fixed[i], capacities[i]};
        load_add(&chosen->served, chosen->loads[sites[i]]);
    }
    free(clients);
    free(weights);
    free(travel);
    free(worst);
    free(fixed);
    free(capacities);
}

outcome plan_create(dc_oracle *oracle, const int32_t *sites, int32_t count,
                    const int32_t *assignment, plan **out)
{
    dc_plan *made = NULL;
    TRY(check(dc_plan_create(oracle, sites, count, DC_RUNNING, NAN, &made)));
    if (assignment != NULL &&
        check(dc_plan_assign(made, assignment, client_count_of(oracle))) != SUCCESS) {
        dc_plan_free(made);
        return BAD_INPUT;
    }
    plan *chosen = *out = allocate(1, sizeof *chosen);
    *chosen = (plan){.oracle = oracle,
                     .weights = copy_numbers(oracle, "weights"),
                     .fixed_costs = copy_numbers(oracle, "fixed_costs"),
                     .client_points = copy_numbers(oracle, "client_points"),
                     .site_points = copy_numbers(oracle, "site_points"),
                     .radius = places_number(oracle, "radius", INFINITY),
                     .times = (int32_t)places_number(oracle, "times", 1),
                     .loads = allocate((size_t)dc_oracle_size(oracle), sizeof(load))};
    copy_clients(made, chosen);
    copy_flows(made, chosen);
    copy_loads(made, sites, count, chosen);
    dc_plan_free(made);
    return SUCCESS;
}

void plan_free(plan *chosen)
{
    if (chosen != NULL) {
        free(chosen->flows);
        free(chosen->site_of);
        free(chosen->distance_of);
        free(chosen->is_covered);
        free(chosen->weights);
        free(chosen->fixed_costs);
        free(chosen->client_points);
        free(chosen->site_points);
        free(chosen->loads);
        free(chosen);
    }
}

const char *client_label(const dc_oracle *oracle, int32_t client, figure *room)
{
    const char *name = dc_places_client_label(oracle, client);
    (void)snprintf(room->text, sizeof room->text, "%d", client + 1);
    return name != NULL ? name : room->text;
}

const char *distance_unit(const dc_oracle *oracle)
{
    static const char *const units[] = {" km", " mi", " m"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (places_say(oracle, "unit", units[i] + 1)) {
            return units[i];
        }
    }
    return "";
}

figure covering_sites(const plan *chosen)
{
    figure result = {""};
    if (chosen->times > 1) {
        (void)snprintf(result.text, sizeof result.text, " of %d sites", chosen->times);
    }
    return result;
}

figure covered_share(const plan *chosen)
{
    figure result = {"-"};
    double percent = 100 * chosen->covered_share;
    if (chosen->covered_clients == chosen->client_count) {
        return (figure){"100%"};
    }
    if (isfinite(percent)) { /* rounded down, so that nearly all is never all */
        (void)snprintf(result.text, sizeof result.text, "%.1f%%",
                       fmin(999, floor(10 * percent + 1e-9)) / 10);
    }
    return result;
}
