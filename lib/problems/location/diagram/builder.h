/* Builds one diagram on a frame, and uses it. Each function may pause. */
#ifndef DC_LOCATION_DIAGRAM_BUILDER_H
#define DC_LOCATION_DIAGRAM_BUILDER_H

#include "dual/diagram/order.h"
#include "dual/diagram/sizes.h"
#include "dual/diagram/windows.h"
#include "problems/location/diagram/slack.h"

/* A workspace. */
typedef struct diagram_builder {
    arena memory;
    service_slack *slack;
    site_frame *frame;

    /* The caller's. Widths and the core grow with the effort, from 1 on. */
    double effort;
    double reach_share; /* see shortlists_fill */

    double ceiling; /* the diagram is of the sets that cost less */
    sweep_order order;
    window_cut windows;
    diagram built;
    diagram_paths paths;
    sized_path path;
    uint8_t *incumbent; /* its sides, by variable */
    int32_t *items;
} diagram_builder;

extern const workspace_type diagram_builder_type;

/* A relaxed diagram of all undecided sites raises the frame's bounds. */
dc_status bound_by_diagram(diagram_builder *builder, search_node *node);

/* A restricted diagram of a core of sites offers its cheapest path. */
dc_status search_core(diagram_builder *builder, search_node *node);

/* The same in windows of a larger core, between which the incumbent stays as it is. */
dc_status search_windows(diagram_builder *builder, search_node *node);

#endif
