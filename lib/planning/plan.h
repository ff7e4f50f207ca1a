/* The plan handle of <dc/plan.h>, as its writers see it. */
#ifndef DC_PLANNING_PLAN_H
#define DC_PLANNING_PLAN_H

#include "core/notes.h"
#include "planning/json_writer.h"
#include "planning/loads.h"

#include <dc/plan.h>

/* A set of sites, and what is proved about it. */
typedef struct plan_answer {
    const char *question; /* "plan", or as dc_plan_add_answer names them */
    double subject;
    int32_t *sites;
    int32_t count;
    int32_t *assignment; /* under single sourcing, once the host has given it */
    int32_t state;
    double value;
    double bound;
} plan_answer;

struct dc_plan {
    arena memory;
    territory area; /* holds its oracle */
    plan_answer chosen;
    allocation made;
    note_list notes;
    plan_answer *others;
    size_t other_count;
    size_t other_capacity;
};

/* Fails under single sourcing if the answer has a value, but no assignment. */
dc_status allocate_answer(const territory *area, const plan_answer *answer, arena *memory,
                          allocation *out);

dc_status write_page(const dc_plan *plan, const char *title, json_writer *out);
dc_status write_geojson(const dc_plan *plan, json_writer *out);

/* ---- What both writers say alike ---- */

/* The name, or else the number from 1. */
void json_site_name(json_writer *out, const territory *area, int32_t site);
void json_client_name(json_writer *out, const territory *area, int32_t client);

/* The members "status", "value" and "bound". */
void json_proof(json_writer *out, const plan_answer *answer);

/* The members "clients", "load", "mean_distance", "worst_distance" and "fixed_cost", and with
   capacities "capacity" and "used". */
void json_load(json_writer *out, const territory *area, load sum);

void json_notes(json_writer *out, const note_list *notes);

#endif
