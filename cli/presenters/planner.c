/* Shows the answer for a planner's own tables, or with capacities: the sites by name, and whom each
 * of them serves. */
#include "answer/answer.h"
#include "answer/plan.h"
#include "common/errors.h"
#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "presenters/capacities.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    REPORT_WIDTH = 100,
    MOST_NAMED_CLIENTS = 100 /* with more, the report only counts them */
};

/* Without them, the costs of a unit of demand serve as distances. */
static bool has_places(const dc_oracle *oracle)
{
    return dc_places_client_count(oracle) >= 0;
}

static void describe(const dc_oracle *oracle)
{
    int32_t sites = dc_oracle_size(oracle);
    int32_t clients = client_count_of(oracle);
    printf("%s, with %d possible site%s and %d client%s%s\n",
           has_places(oracle) ? dc_places_text(oracle, "problem") : "location", sites,
           plural(sites), clients, plural(clients),
           !has_capacities(oracle)                   ? ""
           : places_say(oracle, "sourcing", "split") ? "; capacities, split demand"
                                                     : "; capacities, one site a client");
    if (has_places(oracle)) {
        report_heading("Read as");
        print_label(dc_places_text(oracle, "reading"), 0);
        putchar('\n');
    }
}

static void print_cost_parts(const plan *chosen, const char *value, double rate)
{
    const dc_oracle *oracle = chosen->oracle;
    printf("%s = ", value);
    if (chosen->fixed_costs != NULL) {
        printf("%s fixed + ", value_figure(oracle, chosen->served.fixed).text);
    }
    printf("%s service", value_figure(oracle, rate * chosen->served.travel).text);
    if (chosen->unserved_cost > 0) {
        printf(" + %s unserved", value_figure(oracle, chosen->unserved_cost).text);
    }
    putchar('\n');
}

static outcome print_value(const answer *result)
{
    const plan *chosen = result->plan;
    figure value = figures_of(chosen->oracle, result->value, result->bound).value;
    double rate = 1;
    if (has_places(chosen->oracle)) {
        TRY(check(dc_places_numbers(chosen->oracle, "rate", &rate, 1, &(int32_t){0})));
    }
    report_heading(has_places(chosen->oracle) ? "Value" : "Total cost");
    if (!has_places(chosen->oracle) || places_say(chosen->oracle, "problem", "location") ||
        chosen->unserved_cost > 0) {
        print_cost_parts(chosen, value.text, rate);
    } else if (rate != 1) {
        printf("%s (total cost of service)\n", value.text);
    } else if (places_say(chosen->oracle, "problem", "median")) {
        printf("%s (total %sdistance)\n", value.text, chosen->weights != NULL ? "weighted " : "");
    } else if (places_say(chosen->oracle, "problem", "cover")) {
        printf("%s (%s)\n", value.text,
               chosen->served.fixed == 0 && result->value > 0 ? "sites" : "fixed costs");
    } else if (places_say(chosen->oracle, "problem", "max-cover")) {
        printf("%s (%s covered)\n", value.text, chosen->weights != NULL ? "weight" : "clients");
    } else {
        printf("%s (worst distance)\n", value.text);
    }
    return SUCCESS;
}

static void print_service(const plan *chosen)
{
    const char *unit = distance_unit(chosen->oracle);
    if (isfinite(chosen->radius)) {
        report_heading("Covered");
        printf("%s%s within %s%s%s: %d of %d clients\n", covered_share(chosen).text,
               chosen->weights != NULL ? " of the weight" : "", readable(chosen->radius).text, unit,
               covering_sites(chosen).text, chosen->covered_clients, chosen->client_count);
    }
    if (has_capacities(chosen->oracle)) {
        report_capacity(chosen);
    }
    if (chosen->served.clients > 0 && has_places(chosen->oracle)) {
        report_heading("Distance");
        printf("%smean %s%s, worst %s%s%s\n", chosen->weights != NULL ? "weighted " : "",
               rounded(load_mean(chosen->served)).text, unit, rounded(chosen->served.worst).text,
               unit,
               chosen->unserved.clients == 0    ? ""
               : has_capacities(chosen->oracle) ? ", among the served"
                                                : ", among the covered");
    }
}

static bool shows_loads(const plan *chosen)
{
    return chosen->weights != NULL || has_capacities(chosen->oracle);
}

static void print_row(const plan *chosen, const char *name, int width, load row)
{
    printf("  ");
    print_label(name, width);
    printf(" %8d", row.clients);
    if (shows_loads(chosen)) {
        printf(" %14s", amount(row.weight).text);
    }
    if (has_capacities(chosen->oracle)) {
        printf(" %12s %7s", isfinite(row.capacity) ? amount(row.capacity).text : "no limit",
               used_share(row).text);
    }
    if (chosen->fixed_costs != NULL) {
        printf(" %14s", amount(row.fixed).text);
    }
    if (has_places(chosen->oracle)) {
        printf(" %14s %10s\n", rounded(load_mean(row)).text, rounded(load_worst(row)).text);
    } else {
        printf(" %14s\n", amount(row.travel).text);
    }
}

static void print_table(const answer *result, int32_t rows)
{
    const plan *chosen = result->plan;
    figure room;
    int width = label_width(rows < result->count ? "100000 more" : "Site");
    for (int32_t row = 0; row < rows; row++) {
        int needed = label_width(label_of(chosen->oracle, result->solution[row], &room));
        width = needed > width ? needed : width;
    }
    printf("  %-*s  Clients%s%s%s%s\n", width, "Site", shows_loads(chosen) ? "           Load" : "",
           has_capacities(chosen->oracle) ? "     Capacity    Used" : "",
           chosen->fixed_costs != NULL ? "     Fixed cost" : "",
           has_places(chosen->oracle) ? "  Mean distance      Worst" : "   Service cost");
    load rest = {0};
    for (int32_t row = 0; row < result->count; row++) {
        int32_t site = result->solution[row];
        if (row < rows) {
            print_row(chosen, label_of(chosen->oracle, site, &room), width, chosen->loads[site]);
        } else {
            load_add(&rest, chosen->loads[site]);
        }
    }
    if (rows < result->count) {
        (void)snprintf(room.text, sizeof room.text, "%d more", result->count - rows);
        print_row(chosen, room.text, width, rest);
    }
}

/* Lists the clients of a site, or with -1 those that have none. */
static void print_clients(const plan *chosen, int32_t site)
{
    figure room;
    int column = 0;
    const char *none =
        has_capacities(chosen->oracle) && !places_say(chosen->oracle, "problem", "max-cover")
            ? "Not served"
            : "Not covered";
    for (const flow *part = chosen->flows; part < chosen->flows + chosen->flow_count; part++) {
        if (part->site != site) {
            continue;
        }
        if (column == 0) {
            const char *heading = site >= 0 ? label_of(chosen->oracle, site, &room) : none;
            print_label(heading, 0);
            column = label_width(heading) + printf(site >= 0 ? " serves" : ":");
        } else {
            column += printf(",");
        }
        const char *name = client_label(chosen->oracle, part->client, &room);
        char portion[3 * sizeof(figure)] = "";
        if (part->share < 1) {
            (void)snprintf(portion, sizeof portion, " (%s of %s)", amount(part->amount).text,
                           amount(plan_weight(chosen, part->client)).text);
        }
        if (column + label_width(name) + label_width(portion) + 2 > REPORT_WIDTH) {
            column = printf("\n   ") - 1;
        }
        column += printf(" ") + label_width(name);
        print_label(name, 0);
        column += printf("%s", portion);
    }
    printf("%s", column > 0 ? "\n" : "");
}

static outcome print_solution(const answer *result)
{
    const plan *chosen = result->plan;
    printf("\nOpen %d site%s%s\n", result->count, plural(result->count),
           result->count > 0 ? ":" : ".");
    if (result->count > 0) {
        print_table(result, result->count > LONGEST_TABLE ? SHORT_TABLE : result->count);
    }
    putchar('\n');
    print_service(chosen);
    putchar('\n');
    if (result->count > LONGEST_TABLE || chosen->client_count > MOST_NAMED_CLIENTS) {
        puts("--assignments FILE.csv lists the site of each client.");
        return SUCCESS;
    }
    for (int32_t i = 0; i < result->count; i++) {
        print_clients(chosen, result->solution[i]);
    }
    print_clients(chosen, -1);
    return SUCCESS;
}

static void add_loads(const answer *result)
{
    double *loads = result->plan != NULL ? allocate((size_t)result->count, sizeof *loads) : NULL;
    for (int32_t i = 0; loads != NULL && i < result->count; i++) {
        loads[i] = result->plan->loads[result->solution[i]].weight;
    }
    json_print_numbers("loads", loads, result->count);
    free(loads);
}

static void add_clients(const dc_oracle *oracle)
{
    if (json_print_open_list("clients", dc_places_client_label(oracle, 0))) {
        for (int32_t client = 0; client < dc_places_client_count(oracle); client++) {
            (void)fputs(client > 0 ? ", " : "", stdout);
            json_print_string(dc_places_client_label(oracle, client));
        }
        putchar(']');
    }
}

static outcome add_plan(const answer *result)
{
    static const plan unknown = {.covered_share = NAN};
    const dc_oracle *oracle = result->posed->oracle;
    const plan *chosen = result->plan != NULL ? result->plan : &unknown;
    if (has_places(oracle)) {
        json_print_text("problem", dc_places_text(oracle, "problem"));
        json_print_text("reading", dc_places_text(oracle, "reading"));
    }
    add_loads(result);
    if (has_places(oracle)) {
        json_print_number("covered_share", chosen->covered_share);
        json_print_number("mean_distance", load_mean(chosen->served));
        json_print_number("worst_distance", load_worst(chosen->served));
        add_clients(oracle);
    }
    if (!places_say(oracle, "sourcing", "split")) {
        json_print_integers("assignment", chosen->site_of, chosen->client_count);
        json_print_numbers("distances", chosen->distance_of, chosen->client_count);
    }
    if (has_capacities(oracle)) {
        json_capacities(result);
    }
    return SUCCESS;
}

const presenter planner_presenter = {.arrange = answer_add_plan,
                                     .describe = describe,
                                     .value = print_value,
                                     .solution = print_solution,
                                     .json = add_plan};
