/* The plan as a table with a line for each client, for a spreadsheet. */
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
    for (int32_t client = 0; client < chosen->client_count; client++) {
        if (!is_ascii(dc_places_client_label(chosen->oracle, client)) ||
            !is_ascii(dc_oracle_label(chosen->oracle, chosen->site_of[client]))) {
            return false;
        }
    }
    return true;
}

void write_assignments(FILE *file, const answer *result)
{
    const plan *chosen = result->plan;
    bool has_radius = isfinite(chosen->radius);
    /* Without a byte-order mark, Excel misreads UTF-8. */
    (void)fprintf(file, "%sclient,site,distance,weight%s\n",
                  has_only_ascii(chosen) ? "" : "\xEF\xBB\xBF", has_radius ? ",covered" : "");
    for (int32_t client = 0; client < chosen->client_count; client++) {
        figure room;
        int32_t site = chosen->site_of[client];
        write_name(file, client_label(chosen->oracle, client, &room));
        if (site >= 0) {
            write_name(file, label_of(chosen->oracle, site, &room));
        } else {
            (void)fputc(',', file);
        }
        const char *covered = plan_covers(chosen, client) ? ",yes" : ",no";
        (void)fprintf(file, "%s,%s%s\n", site >= 0 ? exact(chosen->distance_of[client]).text : "",
                      exact(plan_weight(chosen, client)).text, has_radius ? covered : "");
    }
}
