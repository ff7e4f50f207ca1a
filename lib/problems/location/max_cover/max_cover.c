/* Rounds of growing length. Each solves the linear program further on its core and prices all
   sites, a few times over, and then anneals a rounding of it. */
#include "problems/location/max_cover/max_cover.h"

#include "costs/discs/rounds.h"
#include "problems/location/max_cover/annealing.h"

typedef struct max_cover {
    arena memory;
    site_core core;
    annealing search;
    disc_rounds rounds;
    int32_t *items;
} max_cover;

static dc_status open_max_cover(void *workspace, search_node *node)
{
    max_cover *root = workspace;
    core_open(&root->core, &root->memory, (const location *)node->oracle, node->unit);
    annealing_open(&root->search, &root->core);
    root->items = ARENA_NEW(&root->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static dc_status offer_chosen(max_cover *root, search_node *node)
{
    const annealing *search = &root->search;
    int32_t forced = node->interval->now.in_count;
    TASK (node) {
        memcpy(root->items, node->interval->order, (size_t)forced * sizeof *root->items);
        for (int32_t i = 0; i < search->chosen_count; i++) {
            root->items[forced + i] =
                root->core.index.space->site_tree.points[search->chosen[i]].index;
        }
        AWAIT(node_offer(node, root->items, forced + search->chosen_count, INFINITY));
        node_bound(node, INFINITY); /* the solution may have met the dual bound */
    }
    return DC_OK;
}

static dc_status bound_max_cover(search_node *node)
{
    static const workspace_type type = {sizeof(max_cover), open_max_cover, NULL};
    max_cover *root = NULL;
    TRY(node_workspace(node, &type, &root));
    site_core *core = &root->core;
    disc_rounds *rounds = &root->rounds;
    int32_t pricing = 0;
    TASK (node, pricing) {
        disc_rounds_begin(rounds, core->index.space);
        AWAIT(core_begin(core, node));
        AWAIT(annealing_start(&root->search, node));
        AWAIT(offer_chosen(root, node));
        while (disc_rounds_go_on(rounds, node, &core->columns)) {
            for (pricing = 0; pricing < rounds->count && !node->closed; pricing++) {
                AWAIT(core_solve(core, node, rounds->bound_work / rounds->count));
                AWAIT(core_price(core, node));
                node_bound(node, core->bound);
            }
            if (node->closed) {
                break;
            }
            AWAIT(annealing_start(&root->search, node));
            AWAIT(annealing_run(&root->search, node, rounds->search_work));
            AWAIT(offer_chosen(root, node));
        }
    }
    return DC_OK;
}

const part max_cover_part = {.name = "discs", .role = PART_BOUNDER, .run = bound_max_cover};

bool is_root_of_wide_max_cover(const search_node *node)
{
    const dc_interval *interval = node->interval;
    bool size_is_idle = interval->constraints.count > 0 &&
                        interval_most_to_add(interval) == interval_free_count(interval);
    return node->is_root && !node->has_warm_start && !size_is_idle &&
           ((const location *)node->oracle)->store == &radius_store;
}
