/* Draws the plan as an SVG map: each client joined to its site, in that site's colour. */
#include "output/map/map.h"

#include "answer/plan.h"
#include "common/errors.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "output/map/lettering.h"
#include "output/map/projection.h"
#include "presenters/capacities.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_WIDTH = 800,
    PAGE_MARGIN = 20,
    HEAD_HEIGHT = 72,
    FOOT_HEIGHT = 48,
    CIRCLE_SIDES = 48,
    SITE_RADIUS = 7,
    MOST_NAMES = 120,   /* with more clients or open sites than this, they go unnamed */
    MOST_SPACIOUS = 400 /* with more clients than this, their marks shrink */
};

/* Paul Tol's muted and vibrant schemes, which suit colour-blind readers. */
static const char *const colours[] = {"#0077bb", "#ee7733", "#009988", "#aa4499", "#999933",
                                      "#332288", "#cc6677", "#33bbee", "#117733", "#882255"};
static const char *const neutral = "#667085";
static const char *const dashes = " stroke-dasharray=\"4 3\"";

enum {
    COLOUR_COUNT = sizeof colours / sizeof *colours
};

typedef struct map {
    FILE *file;
    const answer *result;
    const plan *chosen; /* the answer's */
    projection view;
    const char **colour_of; /* for each site; null if it stays closed */
    double heaviest;
    bool sites_are_clients;
} map;

static spot site_spot(const map *page, int32_t site)
{
    return project(&page->view, page->chosen->site_points, site);
}

static spot client_spot(const map *page, int32_t client)
{
    return project(&page->view, page->chosen->client_points, client);
}

static double client_radius(const map *page, int32_t client)
{
    const plan *chosen = page->chosen;
    double radius = page->heaviest > 0 ? 9 * sqrt(chosen->weights[client] / page->heaviest) : 3.5;
    return fmax(2, radius) * fmax(0.25, fmin(1, sqrt(MOST_SPACIOUS / 4.0 / chosen->client_count)));
}

/* Each open site takes the colour whose nearest use so far is furthest away. */
static void choose_colours(map *page)
{
    const answer *result = page->result;
    int32_t *picks = allocate((size_t)result->count, sizeof *picks);
    for (int32_t i = 0; i < result->count; i++) {
        double nearness[COLOUR_COUNT] = {0};
        spot position = site_spot(page, result->solution[i]);
        for (int32_t earlier = 0; earlier < i; earlier++) {
            spot other = site_spot(page, result->solution[earlier]);
            nearness[picks[earlier]] =
                fmax(nearness[picks[earlier]],
                     1 / (1 + hypot(position.x - other.x, position.y - other.y)));
        }
        for (int32_t colour = 0; colour < COLOUR_COUNT; colour++) {
            picks[i] = nearness[colour] < nearness[picks[i]] ? colour : picks[i];
        }
        page->colour_of[result->solution[i]] = colours[picks[i]];
    }
    free(picks);
}

/* A null colour marks a client that is not covered. */
static void mark_client(FILE *file, spot position, double radius, const char *colour)
{
    (void)fprintf(file, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"%s/>\n", position.x,
                  position.y, radius, colour != NULL ? colour : "#fff",
                  colour != NULL ? " fill-opacity=\".8\""
                                 : " stroke=\"#cc3311\" stroke-width=\"1.3\"");
}

/* A null colour marks a site that stays closed. */
static void mark_site(FILE *file, spot position, double radius, const char *colour)
{
    (void)fprintf(file, "<path d=\"M%.1f %.1fh%.1fv%.1fh-%.1fz\" fill=\"%s\" stroke=\"%s\"/>\n",
                  position.x - radius, position.y - radius, 2 * radius, 2 * radius, 2 * radius,
                  colour != NULL ? colour : "#fff", colour != NULL ? "#111" : neutral);
}

static double site_radius(const map *page)
{
    return page->result->count > MOST_NAMES ? SITE_RADIUS / 3.0 : SITE_RADIUS;
}

static void draw_head(const map *page)
{
    const plan *chosen = page->chosen;
    const box *frame = &page->view.frame;
    const char *unit = distance_unit(chosen->oracle);
    int32_t count = page->result->count;
    (void)fprintf(
        page->file,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" viewBox=\"0 0 %d "
        "%.0f\" "
        "font-family=\"Helvetica, Arial, 'DejaVu Sans', sans-serif\" font-size=\"12\" "
        "fill=\"#344054\">\n"
        "<style>.site{font-size:13px;font-weight:bold;fill:#111}.client{font-size:11px}"
        ".halo{stroke:#f8f9fb;stroke-width:3px;stroke-linejoin:round}</style>\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<clipPath id=\"frame\"><path d=\"M%.0f %.0fH%.0fV%.0fH%.0fz\"/></clipPath>\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#f8f9fb\" clip-path=\"url(#frame)\"/>\n",
        PAGE_WIDTH, frame->bottom + FOOT_HEIGHT, PAGE_WIDTH, frame->bottom + FOOT_HEIGHT,
        frame->left, frame->top, frame->right, frame->bottom, frame->left);
    (void)fprintf(
        page->file,
        "<text x=\"%d\" y=\"34\" font-size=\"18\" font-weight=\"bold\" fill=\"#111\">%d site%s "
        "for %d client%s</text>\n<text x=\"%d\" y=\"56\">%s, %s",
        PAGE_MARGIN, count, plural(count), chosen->client_count, plural(chosen->client_count),
        PAGE_MARGIN, dc_places_text(chosen->oracle, "problem"),
        page->result->state == DC_OPTIMAL ? "proved optimal" : "not proved optimal");
    if (isfinite(chosen->radius)) {
        (void)fprintf(page->file, "; %s covered within %s%s%s", covered_share(chosen).text,
                      readable(chosen->radius).text, unit, covering_sites(chosen).text);
    }
    if (isfinite(load_used(chosen->served))) {
        (void)fprintf(page->file, "; %s of capacity used", used_share(chosen->served).text);
    }
    (void)fprintf(page->file, "; mean distance %s%s, worst %s%s</text>\n",
                  rounded(load_mean(chosen->served)).text, unit,
                  rounded(load_worst(chosen->served)).text, unit);
}

/* Only distances between the points themselves make a radius a circle on the map. */
static void draw_reach(const map *page, int32_t site)
{
    const plan *chosen = page->chosen;
    if (!places_say(chosen->oracle, "shape", "points") ||
        chosen->radius * page->view.scale > PAGE_WIDTH) {
        return;
    }
    (void)fputs("<path clip-path=\"url(#frame)\" d=\"", page->file);
    for (int side = 0; side < CIRCLE_SIDES; side++) {
        spot position = project_away(&page->view, &chosen->site_points[2 * (size_t)site],
                                     chosen->radius, (double)side / CIRCLE_SIDES);
        (void)fprintf(page->file, "%c%.1f %.1f", side == 0 ? 'M' : 'L', position.x, position.y);
    }
    (void)fprintf(page->file, "z\" fill=\"%s\" fill-opacity=\".08\"/>\n", page->colour_of[site]);
}

static void draw_clients(const map *page)
{
    const plan *chosen = page->chosen;
    for (const flow *part = chosen->flows; part < chosen->flows + chosen->flow_count; part++) {
        if (part->site >= 0) {
            spot from = client_spot(page, part->client);
            spot to = site_spot(page, part->site);
            (void)fprintf(
                page->file,
                "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-opacity=\"%s\"%s/>\n",
                from.x, from.y, to.x, to.y, page->colour_of[part->site],
                part->share < 1                        ? ".9"
                : chosen->client_count > MOST_SPACIOUS ? ".15"
                                                       : ".45",
                part->share < 1 ? dashes : "");
        }
    }
    for (int32_t client = 0; client < chosen->client_count; client++) {
        mark_client(page->file, client_spot(page, client), client_radius(page, client),
                    plan_covers(chosen, client) ? page->colour_of[chosen->site_of[client]] : NULL);
    }
}

static void draw_places(const map *page)
{
    const answer *result = page->result;
    for (int32_t i = 0; i < result->count; i++) {
        draw_reach(page, result->solution[i]);
    }
    draw_clients(page);
    for (int32_t site = 0; !page->sites_are_clients && site < dc_oracle_size(page->chosen->oracle);
         site++) {
        if (page->colour_of[site] == NULL) {
            mark_site(page->file, site_spot(page, site), site_radius(page) / 2, NULL);
        }
    }
    for (int32_t i = 0; i < result->count; i++) {
        int32_t site = result->solution[i];
        mark_site(page->file, site_spot(page, site), site_radius(page), page->colour_of[site]);
    }
}

/* Whether the name of the client's site stands for it too. */
static bool is_named_by_site(const map *page, int32_t client, const char *name)
{
    const char *site = dc_oracle_label(page->chosen->oracle, page->chosen->site_of[client]);
    return site != NULL && strcmp(site, name) == 0;
}

/* With a capacity, the name is followed by the share that is used. */
static void name_site(const map *page, label_layout *layout, int32_t site)
{
    figure room;
    const char *name = label_of(page->chosen->oracle, site, &room);
    load sum = page->chosen->loads[site];
    size_t size = strlen(name) + sizeof(figure) + sizeof " ()";
    char *text = allocate(size, 1);
    (void)snprintf(text, size, "%s (%s)", name, used_share(sum).text);
    write_label(page->file, layout, site_spot(page, site), SITE_RADIUS,
                isfinite(load_used(sum)) ? text : name, true);
    free(text);
}

static void draw_names(const map *page)
{
    const plan *chosen = page->chosen;
    const answer *result = page->result;
    int32_t named = chosen->client_count <= MOST_NAMES ? chosen->client_count : 0;
    label_layout layout = {.frame = page->view.frame,
                           .taken =
                               allocate(2 * ((size_t)named + (size_t)result->count), sizeof(box))};
    for (int32_t client = 0; client < named; client++) {
        reserve_mark(&layout, client_spot(page, client), client_radius(page, client));
    }
    for (int32_t i = 0; i < result->count; i++) {
        reserve_mark(&layout, site_spot(page, result->solution[i]), SITE_RADIUS);
    }
    for (int32_t i = 0; i < result->count; i++) {
        name_site(page, &layout, result->solution[i]);
    }
    for (int32_t client = 0; client < named; client++) {
        const char *name = dc_places_client_label(chosen->oracle, client);
        if (name != NULL && !is_named_by_site(page, client, name)) {
            write_label(page->file, &layout, client_spot(page, client), client_radius(page, client),
                        name, false);
        }
    }
    free(layout.taken);
}

static void explain_mark(FILE *file, spot *position, const char *meaning)
{
    (void)fprintf(file, "<text x=\"%.1f\" y=\"%.1f\">%s</text>\n", position->x + 12,
                  position->y + 4, meaning);
    position->x += text_width(meaning, 12) + 32;
}

static void draw_legend(const map *page)
{
    const plan *chosen = page->chosen;
    spot position = {PAGE_MARGIN + SITE_RADIUS, page->view.frame.bottom + FOOT_HEIGHT / 2.0};
    mark_site(page->file, position, SITE_RADIUS - 1, neutral);
    explain_mark(page->file, &position, "Open site");
    if (!page->sites_are_clients && page->result->count < dc_oracle_size(chosen->oracle)) {
        mark_site(page->file, position, SITE_RADIUS / 2.0, NULL);
        explain_mark(page->file, &position, "Unused site");
    }
    mark_client(page->file, position, 4, neutral);
    explain_mark(page->file, &position, page->heaviest > 0 ? "Client, sized by weight" : "Client");
    if (chosen->covered_clients < chosen->client_count) {
        mark_client(page->file, position, 4, NULL);
        explain_mark(page->file, &position,
                     isfinite(chosen->radius) || !has_capacities(chosen->oracle)
                         ? "Not covered"
                         : "Not fully served");
    }
    if (chosen->flow_count > chosen->client_count) {
        (void)fprintf(page->file, "<path d=\"M%.1f %.1fh18\" stroke=\"%s\"%s/>\n", position.x - 10,
                      position.y, neutral, dashes);
        explain_mark(page->file, &position, "Part of a client");
    }
}

/* A bar of 1, 2 or 5 times a power of ten. */
static void draw_scale(const map *page)
{
    double most = 120 / page->view.scale;
    double length = pow(10, floor(log10(most)));
    length *= 5 * length <= most ? 5 : 1 + (2 * length <= most);
    double pixels = length * page->view.scale;
    spot position = {page->view.frame.right - pixels, page->view.frame.bottom + FOOT_HEIGHT / 2.0};
    (void)fprintf(page->file,
                  "<path d=\"M%.1f %.1fv5h%.1fv-5\" fill=\"none\" stroke=\"#344054\"/>\n"
                  "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">%s%s</text>\n",
                  position.x, position.y - 2, pixels, position.x - 8, position.y + 4,
                  readable(length).text, page->view.unit);
}

void write_map(FILE *file, const answer *result)
{
    const plan *chosen = result->plan;
    int32_t site_count = dc_oracle_size(chosen->oracle);
    map page = {.file = file,
                .result = result,
                .chosen = chosen,
                .view =
                    projection_fit(chosen, PAGE_MARGIN, HEAD_HEIGHT, PAGE_WIDTH - 2 * PAGE_MARGIN),
                .colour_of = (const char **)allocate((size_t)site_count, sizeof(const char *)),
                .sites_are_clients = site_count == chosen->client_count};
    for (int32_t i = 0; page.sites_are_clients && i < 2 * site_count; i++) {
        page.sites_are_clients = chosen->site_points[i] == chosen->client_points[i];
    }
    for (int32_t client = 0; chosen->weights != NULL && client < chosen->client_count; client++) {
        page.heaviest = fmax(page.heaviest, chosen->weights[client]);
    }
    choose_colours(&page);
    draw_head(&page);
    draw_places(&page);
    if (result->count <= MOST_NAMES) {
        draw_names(&page);
    }
    draw_legend(&page);
    draw_scale(&page);
    (void)fputs("</svg>\n", file);
    free((void *)page.colour_of);
}
