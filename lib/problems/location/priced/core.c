/* Neighbouring sites have nearly the same savings, so a peak of the savings has many sites above
   the price of a place, and one of them is enough to flatten it. The sites' tree is cut into
   patches that are small beside the discs, and only the best of a patch enters. */
#include "problems/location/priced/core.h"

#include "core/tuning.h"
#include "problems/location/heuristics/cells.h"

typedef struct core_choice {
    saddle *program;
    const pricing *prices;
    double threshold;
    int32_t count;
    int32_t added;
} core_choice;

/* Until the new core is listed, a site of the old one has a mark in place of an opening of 0. */
static const float WAS_IN_CORE = -1;

static void take_patch(core_choice *choice, int32_t begin, int32_t end)
{
    saddle *program = choice->program;
    const pricing *prices = choice->prices;
    const geometry *space = program->clients->arrays.space;
    int32_t best = -1;
    double highest = choice->threshold;
    for (int32_t site = begin; site < end; site++) {
        if (program->openings[site] == 0 && prices->estimates[site] > highest &&
            site_membership(space, prices->interval, site) == DC_FREE) {
            best = site;
            highest = prices->estimates[site];
        }
    }
    for (int32_t site = begin; site < end; site++) {
        float opening = program->openings[site];
        if (site == best || opening > 0 ||
            (opening == WAS_IN_CORE && prices->estimates[site] > choice->threshold)) {
            program->sites[choice->count++] = site;
        }
        program->openings[site] = opening > 0 ? opening : 0;
    }
    choice->added += best >= 0;
}

int32_t choose_core(saddle *program, const pricing *prices, double margin)
{
    const point_tree *sites = &program->clients->arrays.space->site_tree;
    core_choice choice = {program, prices, program->price * program->unit - margin, 0, 0};
    for (int32_t i = 0; i < program->core_count; i++) {
        float *opening = &program->openings[program->sites[i]];
        *opening = *opening > 0 ? *opening : WAS_IN_CORE;
    }
    tree_walk walk;
    tree_walk_begin(&walk);
    while (walk.count > 0) {
        int32_t node = walk.waiting[--walk.count];
        const tree_node *box = &sites->nodes[node];
        if (box->begin == box->end) {
            continue;
        }
        double centre[3];
        tree_node_centre(box, centre);
        double side = tuning.location_patch_side * discs_radius_near(program->clients, centre);
        double patches = square_between(box->low, box->high) / (side * side + DBL_MIN);
        if (patches > 1 && !tree_is_leaf(sites, node)) {
            walk.waiting[walk.count++] = 2 * node + 1;
            walk.waiting[walk.count++] = 2 * node;
            continue;
        }
        int32_t length = (int32_t)ceil((box->end - box->begin) / lesser(greater(patches, 1), 1e9));
        for (int32_t begin = box->begin; begin < box->end; begin += length) {
            take_patch(&choice, begin, begin + length < box->end ? begin + length : box->end);
        }
    }
    program->core_count = choice.count;
    return choice.added;
}
