/* The plan as a table with a line for each client, or with split demand for each flow, for a
 * spreadsheet. */
#include "output/assignments.h"

#include "answer/plan.h"
#include "common/labels.h"
#include "common/numbers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe comes
   first. */
static void write_name(FILE *file, const char *name)
{
    (void)fputs(name[0] != '\0' && strchr("=+-@\t\r", name[0]) != NULL ? "\"'" : "\"", file);
    for (; *name != '\0'; name++) {
        (void)fprintf(file, "%s%c", *name == '"' ? "\"" : "", *name);
    }
    (void)fputs("\",", file);
}

static bool is_ascii(const char *name)
{
    while (name != NULL && *name != '\0' && (unsigned char)*name < 0x80) {
        name++;
    }
    return name == NULL || *name == '\0';
}

static bool has_only_ascii(const plan *chosen)
{
    for (const flow *part = chosen->flows; part < chosen->flows + chosen->flow_count; part++) {
        if (!is_ascii(dc_places_client_label(chosen->oracle, part->client)) ||
            !is_ascii(dc_oracle_label(chosen->oracle, part->site))) {
            return false;
        }
    }
    return true;
}

/* The client's share, and then the figures of its site. */
static void write_capacity(FILE *file, const plan *chosen, const flow *part)
{
    load site =
        part->site >= 0 ? chosen->loads[part->site] : (load){.weight = NAN, .capacity = NAN};
    const double numbers[] = {part->share, site.weight, site.capacity, load_used(site)};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        (void)fprintf(file, ",%s", isfinite(numbers[i]) ? exact(numbers[i]).text : "");
    }
}

void write_assignments(FILE *file, const answer *result)
{
    const plan *chosen = result->plan;
    bool has_radius = isfinite(chosen->radius);
    bool has_limits = has_capacities(chosen->oracle);
    /* Without a byte-order mark, Excel misreads UTF-8. */
    (void)fprintf(file, "%sclient,site,distance,weight%s%s\n",
                  has_only_ascii(chosen) ? "" : "\xEF\xBB\xBF", has_radius ? ",covered" : "",
                  has_limits ? ",share,site_load,site_capacity,site_used" : "");
    for (const flow *part = chosen->flows; part < chosen->flows + chosen->flow_count; part++) {
        figure room;
        write_name(file, client_label(chosen->oracle, part->client, &room));
        if (part->site >= 0) {
            write_name(file, label_of(chosen->oracle, part->site, &room));
        } else {
            (void)fputc(',', file);
        }
        bool covered =
            has_limits ? part->distance <= chosen->radius : plan_covers(chosen, part->client);
        (void)fprintf(file, "%s,%s%s", part->site >= 0 ? exact(part->distance).text : "",
                      exact(part->amount).text,
                      !has_radius ? ""
                      : covered   ? ",yes"
                                  : ",no");
        if (has_limits) {
            write_capacity(file, chosen, part);
        }
        (void)fputc('\n', file);
    }
}
