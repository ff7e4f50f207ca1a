/* Finds incumbents: in rounds of annealing and tabu search, and by polishing what bounders offer.
 */
#include "problems/quadratic/tabu/walk.h"

enum {
    ROOT_MOVES = 10, /* for each element; later rounds get half */
    POLISH_MOVES = 50,
    FIRST_SWEEPS = 8,  /* of annealing; each further round at the root is four times as long */
    ROOT_SWEEPS = 512, /* the longest at the root, if it is within ROOT_WORK */
    NODES_A_MOVE = 4
};

static const double ROOT_WORK = 1e8; /* entries visited */
static const double NEARLY = 0.02;   /* of the best score: an offer this close is polished */

typedef struct tabu {
    arena memory;
    set_walk *walk;

    /* The rounds. */
    bool running;
    int64_t done_at; /* node numbers */
    int64_t due_at;

    /* An offer. */
    int64_t offering_at;
    int32_t marks_read;
    bool polishing;
} tabu;

static dc_status open_tabu(void *workspace, search_node *node)
{
    return node_workspace(node, &set_walk_type, &((tabu *)workspace)->walk);
}

static const workspace_type tabu_type = {sizeof(tabu), open_tabu, NULL};

static dc_status begin_round(set_walk *walk, search_node *node, int64_t sweeps, int64_t moves)
{
    TRY(set_walk_clear(walk, node));
    walk->sweeps = sweeps;
    walk->sweep = 0;
    walk->visited = 0;
    walk->moves_left = moves;
    walk->charges_swaps = true;
    return DC_OK;
}

static dc_status finish_round(set_walk *walk, search_node *node)
{
    TRY(set_walk_start_from(walk, node, node->best.items, node->best.count));
    TRY(set_walk_anneal(walk, node));
    TRY(set_walk_search(walk, node));
    return set_walk_offer(walk, node);
}

/* Rounds come when the number of nodes has doubled, so they take a small share of a long run. */
static dc_status search_now_and_then(search_node *node)
{
    tabu *own = NULL;
    TRY(node_workspace(node, &tabu_type, &own));
    bool first = node->is_root || node->alone;
    int64_t free_count = interval_free_count(node->root);
    bool wide = free_count > WALK_WINDOW;
    own->running &= node->resumed;
    bool due = first ? node->number != own->done_at : node->number >= own->due_at;
    if (!own->running && !due) {
        return DC_OK;
    }
    if (!own->running) {
        int64_t moves = first ? ROOT_MOVES * free_count
                              : ROOT_MOVES * free_count / 2 + node->number / NODES_A_MOVE;
        int64_t sweeps = first ? FIRST_SWEEPS : FIRST_SWEEPS + 2 * node->number;
        TRY(begin_round(own->walk, node, wide ? sweeps : 0, wide ? WALK_WINDOW : moves));
        own->running = true;
    }
    TRY(finish_round(own->walk, node));
    double sweep_work = (double)(free_count + quadratic_of(node)->pair_count);
    while (first && wide && own->walk->sweeps < ROOT_SWEEPS &&
           4 * (double)own->walk->sweeps * sweep_work <= ROOT_WORK) {
        TRY(begin_round(own->walk, node, 4 * own->walk->sweeps, WALK_WINDOW));
        TRY(finish_round(own->walk, node));
    }
    own->running = false;
    own->done_at = node->number;
    own->due_at = 2 * node->number + (wide ? 4 * FIRST_SWEEPS : 4);
    return DC_OK;
}

const part tabu_part = {.name = "tabu", .role = PART_REDUCER, .run = search_now_and_then};

static dc_status follow_marks(tabu *own, search_node *node, const quadratic_view *view,
                              const bool *taken)
{
    TRY(set_walk_start_from(own->walk, node, node->interval->order, node->interval->now.in_count));
    for (; own->marks_read < view->count; own->marks_read++) {
        TRY(poll_every(node, own->marks_read, LINES_A_POLL));
        int32_t element = view->elements[own->marks_read];
        if (taken[own->marks_read] != (set_walk_direction(own->walk, element) < 0)) {
            set_walk_flip(own->walk, element);
        }
    }
    return set_walk_offer(own->walk, node);
}

dc_status quadratic_offer(search_node *node, const quadratic_view *view, const bool *taken)
{
    tabu *own = NULL;
    TRY(node_workspace(node, &tabu_type, &own));
    set_walk *walk = own->walk;
    if (!job_resumes(node, own->offering_at)) {
        TRY(set_walk_clear(walk, node));
        own->offering_at = node->number;
        own->marks_read = 0;
        own->polishing = false;
    }
    if (!own->polishing) {
        TRY(follow_marks(own, node, view, taken));
        bool near = walk->score >= node->best.score - NEARLY * fabs(node->best.score);
        walk->moves_left = near ? POLISH_MOVES : 0;
        walk->charges_swaps = false;
        own->polishing = true;
    }
    TRY(set_walk_search(walk, node));
    TRY(set_walk_offer(walk, node));
    own->offering_at = 0;
    return DC_OK;
}
