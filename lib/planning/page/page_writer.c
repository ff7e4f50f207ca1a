/* A plan as one HTML page: the files of this folder, which the build joins, around the plan's data
   as JSON. All figures are worked out here; the scripts only round and draw them. */
#include "planning/plan.h"

#include "problems/capacitated/capacitated.h"

#include <dc/places.h>
#include <dc/solver.h>

#include <string.h>

/* page.html with its style and scripts, from cmake/embed_page.cmake. */
extern const unsigned char page_template[];

static const char data_slot[] = "{{data}}";

/* Each is null unless the table was read with that option. */
static void write_terms(const territory *area, json_writer *out)
{
    static const char *const names[] = {"rate", "share", "times", "max_distance"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        double term = NAN;
        if (area->has_places) {
            (void)dc_places_numbers(area->oracle, names[i], &term, 1, &(int32_t){0});
        }
        json_write_number(json_write_key(out, names[i]), term);
    }
    const capacitated *limits = area->limits;
    json_write_boolean(json_write_key(out, "has_least_loads"),
                       limits != NULL && limits->has_least_loads);
    json_write_boolean(json_write_key(out, "may_leave_unserved"),
                       limits != NULL && limits->has_unserved);
}

static void write_territory(const territory *area, json_writer *out)
{
    json_write_string(json_write_key(out, "problem"), area->problem);
    json_write_string(json_write_key(out, "reading"), dc_places_text(area->oracle, "reading"));
    json_write_string(json_write_key(out, "sourcing"), dc_places_text(area->oracle, "sourcing"));
    json_write_string(json_write_key(out, "unit"), area->unit);
    json_write_number(json_write_key(out, "radius"), area->radius);
    json_write_boolean(json_write_key(out, "maximize"),
                       dc_oracle_sense(area->oracle) == DC_MAXIMIZE);
    json_write_boolean(json_write_key(out, "has_places"), area->has_places);
    json_write_boolean(json_write_key(out, "on_globe"), area->on_globe);
    json_write_boolean(json_write_key(out, "as_the_crow_flies"), area->as_the_crow_flies);
    json_write_boolean(json_write_key(out, "has_fixed_costs"), area->fixed_costs != NULL);
    json_write_boolean(json_write_key(out, "sites_are_clients"), area->sites_are_clients);
    json_write_open(json_write_key(out, "site_names"), '[');
    for (int32_t site = 0; site < area->site_count; site++) {
        json_site_name(out, area, site);
    }
    json_write_close(out, ']');
    json_write_open(json_write_key(out, "client_names"), '[');
    for (int32_t client = 0; client < area->client_count; client++) {
        json_client_name(out, area, client);
    }
    json_write_close(out, ']');
    json_write_numbers(json_write_key(out, "weights"), area->weights, area->client_count);
    json_write_numbers(json_write_key(out, "client_points"), area->client_points,
                       2 * (int64_t)area->client_count);
    json_write_numbers(json_write_key(out, "site_points"),
                       area->sites_are_clients ? NULL : area->site_points,
                       2 * (int64_t)area->site_count);
}

/* Six digits, or the whole part, keep the page small. */
static double shortened(double distance)
{
    double scale = pow(10, fmax(0, 5 - floor(log10(fabs(distance)))));
    return isnormal(scale) ? round(distance * scale) / scale : distance;
}

/* Lists client, site, share and distance for each flow that is only a part of its client. */
static void write_parts(const allocation *made, json_writer *out)
{
    json_write_open(json_write_key(out, "parts"), '[');
    for (const plan_flow *flow = made->flows; flow < made->flows + made->flow_count; flow++) {
        if (flow->share < 1) {
            double numbers[] = {flow->client, flow->site, flow->share, shortened(flow->distance)};
            json_write_numbers(out, numbers, sizeof numbers / sizeof *numbers);
        }
    }
    json_write_close(out, ']');
}

/* Lists client, site, distance and coverage for each client that differs from `base`, or for all
   without one. Neighbours on a frontier share most of their assignments. */
static void write_changes(const territory *area, const allocation *made, const allocation *base,
                          json_writer *out)
{
    json_write_open(json_write_key(out, "changes"), '[');
    for (int32_t client = 0; client < area->client_count; client++) {
        if (base == NULL || base->site_of[client] != made->site_of[client] ||
            base->distance_of[client] != made->distance_of[client] ||
            base->is_covered[client] != made->is_covered[client]) {
            json_write_number(out, client);
            json_write_number(out, made->site_of[client]);
            json_write_number(out, shortened(made->distance_of[client]));
            json_write_number(out, made->is_covered[client]);
        }
    }
    json_write_close(out, ']');
    write_parts(made, out);
}

static void write_loads(const territory *area, const plan_answer *answer, const allocation *made,
                        json_writer *out)
{
    json_load(out, area, made->served);
    json_write_number(json_write_key(out, "unserved"), made->unserved.weight);
    json_write_number(json_write_key(out, "unserved_clients"), made->unserved.clients);
    json_write_number(json_write_key(out, "unserved_cost"), made->unserved_cost);
    json_write_number(json_write_key(out, "covered_clients"), made->covered.clients);
    json_write_number(json_write_key(out, "covered_share"), covered_share(area, made));
    json_write_open(json_write_key(out, "sites"), '[');
    for (int32_t i = 0; i < answer->count; i++) {
        json_write_open(out, '{');
        json_write_number(json_write_key(out, "site"), answer->sites[i]);
        json_load(out, area, made->loads[answer->sites[i]]);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}

static void open_answer(const plan_answer *answer, json_writer *out)
{
    json_write_open(out, '{');
    json_write_string(json_write_key(out, "question"), answer->question);
    json_write_number(json_write_key(out, "subject"), answer->subject);
    json_proof(out, answer);
}

/* Maximal covering and the center leave fixed costs out of their values. */
static bool fixed_costs_count(const territory *area)
{
    bool any = false;
    for (int32_t site = 0; area->fixed_costs != NULL && site < area->site_count; site++) {
        any |= area->fixed_costs[site] != 0;
    }
    return any && (strcmp(area->problem, "cover") == 0 || area->limits != NULL ||
                   strcmp(dc_oracle_kind(area->oracle), "location") == 0);
}

/* A change in one fixed cost moves all the sets with that site alike. So an optimal plan stays
   optimal until the bound of the reversal has caught up, as with the margin of a study. */
static void write_margin(const dc_plan *plan, const plan_answer *reversal, json_writer *out)
{
    json_write_number(json_write_key(out, "site_cost"),
                      plan->area.fixed_costs[(int32_t)reversal->subject]);
    if (plan->chosen.state == DC_OPTIMAL && reversal->bound > -INFINITY) {
        /* An infinite margin is written as null. */
        json_write_number(json_write_key(out, "margin"),
                          fmax(reversal->bound - plan->chosen.value, 0));
    }
}

/* The arenas hold, in turn, an allocation and the one before it. */
static dc_status write_answers(const dc_plan *plan, arena scratch[2], json_writer *out)
{
    const territory *area = &plan->area;
    json_write_open(json_write_key(out, "answers"), '[');
    open_answer(&plan->chosen, out);
    write_loads(area, &plan->chosen, &plan->made, out);
    write_changes(area, &plan->made, NULL, out);
    json_write_close(out, '}');
    allocation base = plan->made;
    size_t drawn = 0;
    bool has_margins = fixed_costs_count(area);
    for (size_t i = 0; i < plan->other_count; i++) {
        const plan_answer *answer = &plan->others[i];
        open_answer(answer, out);
        bool reverses = strcmp(answer->question, "what_if") == 0;
        if (reverses && has_margins) {
            write_margin(plan, answer, out);
        } else if (!reverses && (isfinite(answer->value) || answer->count > 0)) {
            arena *memory = &scratch[drawn++ % 2];
            allocation made;
            arena_free(memory);
            *memory = (arena){0};
            TRY(allocate_answer(area, answer, memory, &made));
            write_loads(area, answer, &made, out);
            write_changes(area, &made, &base, out);
            base = made;
        }
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
    return DC_OK;
}

dc_status write_page(const dc_plan *plan, const char *title, json_writer *out)
{
    const char *page = (const char *)page_template;
    const char *slot = strstr(page, data_slot);
    ASSERT(slot != NULL);
    json_write_verbatim(out, page, (size_t)(slot - page));
    json_write_open(out, '{');
    json_write_string(json_write_key(out, "title"), title);
    json_write_string(json_write_key(out, "version"), dc_version());
    json_notes(out, &plan->notes);
    write_terms(&plan->area, out);
    write_territory(&plan->area, out);
    arena scratch[2] = {{0}, {0}};
    dc_status status = write_answers(plan, scratch, out);
    arena_free(&scratch[0]);
    arena_free(&scratch[1]);
    json_write_close(out, '}');
    const char *rest = slot + strlen(data_slot);
    json_write_verbatim(out, rest, strlen(rest));
    return status;
}
