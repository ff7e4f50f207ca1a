/* A plan as GeoJSON (RFC 7946): a point for each site and client, and a line from each client to
   each of its sites. The property "role" tells them apart. */
#include "planning/plan.h"

#include <dc/places.h>

#include <string.h>

typedef struct position {
    double x; /* or longitude */
    double y;
} position;

typedef enum site_use {
    SITE_CLOSED,
    SITE_NEW,
    SITE_EXISTING
} site_use;

static position position_of(const territory *area, const double *points, int32_t place)
{
    const double *point = &points[2 * (size_t)place];
    if (!area->on_globe) {
        return (position){point[0], point[1]};
    }
    return (position){remainder(point[1], 360), point[0]};
}

static void write_position(json_writer *out, position at)
{
    json_write_numbers(out, (double[]){at.x, at.y}, 2);
}

static void write_segment(json_writer *out, position from, position to)
{
    json_write_open(out, '[');
    write_position(out, from);
    write_position(out, to);
    json_write_close(out, ']');
}

/* A feature is written by open_feature, its properties, open_geometry, its coordinates, and
   close_feature. */
static void open_feature(json_writer *out, const char *role)
{
    json_write_open(out, '{');
    json_write_string(json_write_key(out, "type"), "Feature");
    json_write_open(json_write_key(out, "properties"), '{');
    json_write_string(json_write_key(out, "role"), role);
}

static json_writer *open_geometry(json_writer *out, const char *type)
{
    json_write_close(out, '}');
    json_write_open(json_write_key(out, "geometry"), '{');
    json_write_string(json_write_key(out, "type"), type);
    return json_write_key(out, "coordinates");
}

static void close_feature(json_writer *out)
{
    json_write_close(out, '}');
    json_write_close(out, '}');
    json_write_verbatim(out, "\n", 1);
}

static void write_site(const dc_plan *plan, int32_t site, site_use use, json_writer *out)
{
    const territory *area = &plan->area;
    open_feature(out, use != SITE_CLOSED ? "site" : "candidate");
    json_site_name(json_write_key(out, "name"), area, site);
    if (use != SITE_CLOSED) {
        json_write_boolean(json_write_key(out, "existing"), use == SITE_EXISTING);
        json_load(out, area, plan->made.loads[site]);
    }
    write_position(open_geometry(out, "Point"), position_of(area, area->site_points, site));
    close_feature(out);
}

/* `part` is a flow, or stands for the whole client. */
static void open_client(const dc_plan *plan, plan_flow part, const char *role, json_writer *out)
{
    const territory *area = &plan->area;
    open_feature(out, role);
    json_client_name(json_write_key(out, "name"), area, part.client);
    if (part.site >= 0) {
        json_site_name(json_write_key(out, "site"), area, part.site);
    } else {
        json_write_null(json_write_key(out, "site"));
    }
    json_write_number(json_write_key(out, "distance"), part.distance);
    json_write_number(json_write_key(out, "weight"), flow_amount(area, &part));
    if (isfinite(area->radius)) {
        json_write_boolean(json_write_key(out, "covered"), plan->made.is_covered[part.client]);
    }
}

static void write_clients(const dc_plan *plan, json_writer *out)
{
    const territory *area = &plan->area;
    const allocation *made = &plan->made;
    const plan_flow *flow = made->flows;
    for (int32_t client = 0; client < area->client_count; client++) {
        double unserved = 0;
        for (; flow < made->flows + made->flow_count && flow->client == client; flow++) {
            unserved += flow->site < 0 ? flow_amount(area, flow) : 0;
        }
        open_client(plan, (plan_flow){client, made->site_of[client], 1, made->distance_of[client]},
                    "client", out);
        if (area->limits != NULL) {
            json_write_number(json_write_key(out, "unserved"), unserved);
        }
        write_position(open_geometry(out, "Point"), position_of(area, area->client_points, client));
        close_feature(out);
    }
}

/* A line across the antimeridian is cut there (section 3.1.9), or it would go round the globe. */
static void write_line(json_writer *out, bool on_globe, position from, position to)
{
    if (!on_globe || fabs(from.x - to.x) <= 180) {
        write_segment(open_geometry(out, "LineString"), from, to);
        return;
    }
    double edge = copysign(180, from.x);
    double width = to.x + 2 * edge - from.x;
    double latitude = from.y + (width != 0 ? (to.y - from.y) * (edge - from.x) / width : 0);
    json_write_open(open_geometry(out, "MultiLineString"), '[');
    write_segment(out, from, (position){edge, latitude});
    write_segment(out, (position){-edge, latitude}, to);
    json_write_close(out, ']');
}

static void write_link(const dc_plan *plan, plan_flow flow, json_writer *out)
{
    const territory *area = &plan->area;
    position from = position_of(area, area->client_points, flow.client);
    position to = position_of(area, area->site_points, flow.site);
    if (from.x != to.x || from.y != to.y) { /* a line of no length is invalid in a GIS */
        open_client(plan, flow, "link", out);
        if (area->limits != NULL) {
            json_write_number(json_write_key(out, "share"), flow.share);
        }
        write_line(out, area->on_globe, from, to);
        close_feature(out);
    }
}

static void find_uses(const dc_plan *plan, site_use *uses)
{
    for (int32_t i = 0; i < plan->chosen.count; i++) {
        uses[plan->chosen.sites[i]] = SITE_NEW;
    }
    for (size_t index = 0; index < plan->other_count; index++) {
        const plan_answer *other = &plan->others[index];
        for (int32_t i = 0; strcmp(other->question, "before") == 0 && i < other->count; i++) {
            site_use *use = &uses[other->sites[i]];
            *use = *use != SITE_CLOSED ? SITE_EXISTING : SITE_CLOSED;
        }
    }
}

static void write_features(const dc_plan *plan, const site_use *uses, json_writer *out)
{
    const territory *area = &plan->area;
    for (int32_t site = 0; site < area->site_count; site++) {
        if (uses[site] != SITE_CLOSED || !area->sites_are_clients) {
            write_site(plan, site, uses[site], out);
        }
    }
    write_clients(plan, out);
    for (int32_t i = 0; i < plan->made.flow_count; i++) {
        if (plan->made.flows[i].site >= 0) {
            write_link(plan, plan->made.flows[i], out);
        }
    }
}

dc_status write_geojson(const dc_plan *plan, json_writer *out)
{
    if (plan->area.site_points == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "GeoJSON needs coordinates for the sites and the clients");
    }
    arena scratch = {0};
    site_use *uses = ARENA_NEW(&scratch, site_use, plan->area.site_count);
    TRY(arena_check(&scratch));
    json_write_open(out, '{');
    json_write_string(json_write_key(out, "type"), "FeatureCollection");
    json_write_string(json_write_key(out, "problem"), plan->area.problem);
    json_write_string(json_write_key(out, "unit"), plan->area.unit);
    if (plan->area.limits != NULL) {
        json_write_string(json_write_key(out, "sourcing"),
                          dc_places_text(plan->area.oracle, "sourcing"));
    }
    json_proof(out, &plan->chosen);
    json_notes(out, &plan->notes);
    json_write_open(json_write_key(out, "features"), '[');
    json_write_verbatim(out, "\n", 1);
    find_uses(plan, uses);
    write_features(plan, uses, out);
    json_write_close(out, ']');
    json_write_close(out, '}');
    json_write_verbatim(out, "\n", 1);
    arena_free(&scratch);
    return DC_OK;
}
