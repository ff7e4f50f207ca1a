/* Robust tabu search (Taillard, 1991) over swaps that the root's fixed elements allow. One walk
   goes on throughout the search: a long stretch at the root, and short ones later. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/assignment/partial.h"

enum {
    ROOT_MOVES = 4,      /* times n^2 */
    ROOT_WORK = 1 << 27, /* the most that the root's moves times n^2 may come to */
    EARLY_NODES = 512,   /* each of these gets n moves, and then only one node in a period does */
    PERIOD = 64,
    STALE_MOVES = 4,     /* times n^2: a placement not tried for so long is taken at any cost */
    REFRESH_MOVES = 4096 /* between two recomputations, which clear the rounding errors */
};

typedef struct qap_walk {
    arena memory;
    bool started;
    bool stuck; /* the root has no permutation, or no swap */
    int64_t moves;
    int64_t last_move; /* of this stretch */
    double cost;
    double best;
    assignment matching; /* its column_of is the permutation */
    int32_t in_field;    /* the facilities that the field holds, while it is made afresh */
    double *field;       /* by element: its cost with the other facilities where they are */
    int64_t *tabu_until;
} qap_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    qap_walk *walk = workspace;
    assignment_allocate(&walk->matching, &walk->memory, ((const qap *)node->oracle)->n);
    walk->field = ARENA_NEW(&walk->memory, double, node->oracle->n);
    walk->tabu_until = ARENA_NEW(&walk->memory, int64_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type walk_type = {.size = sizeof(qap_walk), .open = open_walk};

/* Adds a placement's pairs to the field, or with sign -1 takes them off. */
static void shift_field(qap_walk *walk, const qap *problem, int32_t k, int32_t l, double sign)
{
    int32_t n = problem->n;
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = 0; j < n && i != k; j++) {
            walk->field[i * n + j] += sign * qap_pair(problem, i, j, k, l);
        }
    }
}

static void begin_refresh(qap_walk *walk, const qap *problem)
{
    memcpy(walk->field, problem->linear, (size_t)problem->base.n * sizeof(double));
    walk->in_field = 0;
    walk->cost = qap_cost(problem, walk->matching.column_of);
}

static dc_status finish_refresh(qap_walk *walk, search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    for (; walk->in_field < problem->n; walk->in_field++) {
        TRY(poll_every(node, walk->in_field, ROWS_A_POLL));
        shift_field(walk, problem, walk->in_field, walk->matching.column_of[walk->in_field], 1);
    }
    return DC_OK;
}

/* Starts from a random permutation, which has all forced placements if any does. */
static dc_status start(qap_walk *walk, search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    for (int32_t element = 0; element < problem->base.n; element++) {
        int32_t side = interval_membership(node->root, element);
        double chance = random_fraction(&node->random);
        walk->field[element] = side == DC_FREE ? chance
                               : side == DC_IN ? -2.0 * problem->n
                                               : INFINITY;
        walk->tabu_until[element] = 0;
    }
    walk->started = true;
    walk->moves = 0;
    walk->stuck = !assignment_solve(&walk->matching, walk->field, problem->n);
    if (walk->stuck) {
        return DC_OK;
    }
    begin_refresh(walk, problem);
    walk->best = walk->cost;
    return qap_offer(node, walk->matching.column_of, walk->cost);
}

typedef struct facility_swap {
    int32_t first;
    int32_t second;
    int32_t rank; /* 0 if it is tabu, 2 if it is due or beats the best, and else 1 */
    double change;
} facility_swap;

static facility_swap weigh_swap(const qap_walk *walk, const qap *problem, int32_t r, int32_t s)
{
    int32_t n = problem->n;
    int32_t site_r = walk->matching.column_of[r];
    int32_t site_s = walk->matching.column_of[s];
    const double *field = walk->field;
    double change = field[r * n + site_s] + field[s * n + site_r] - field[r * n + site_r] -
                    field[s * n + site_s] + qap_pair(problem, r, site_s, s, site_r) +
                    qap_pair(problem, r, site_r, s, site_s) -
                    qap_pair(problem, r, site_s, s, site_s) -
                    qap_pair(problem, r, site_r, s, site_r);
    int64_t until = walk->tabu_until[r * n + site_s];
    int64_t other = walk->tabu_until[s * n + site_r];
    int64_t idle = walk->moves - (until < other ? until : other);
    bool urgent = idle > (int64_t)STALE_MOVES * n * n || walk->cost + change < walk->best;
    return (facility_swap){r, s, urgent ? 2 : idle >= 0, change};
}

static facility_swap choose_swap(const qap_walk *walk, const search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    const int32_t *location_of = walk->matching.column_of;
    int32_t n = problem->n;
    facility_swap best = {.rank = -1};
    for (int32_t r = 0; r < n; r++) {
        for (int32_t s = 0; s < r; s++) {
            facility_swap move = weigh_swap(walk, problem, r, s);
            if ((move.rank > best.rank || (move.rank == best.rank && move.change < best.change)) &&
                interval_is_free(node->root, r * n + location_of[r]) &&
                interval_is_free(node->root, s * n + location_of[s]) &&
                interval_is_free(node->root, r * n + location_of[s]) &&
                interval_is_free(node->root, s * n + location_of[r])) {
                best = move;
            }
        }
    }
    return best;
}

static void relocate(qap_walk *walk, search_node *node, int32_t facility, int32_t location)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t n = problem->n;
    int32_t left = walk->matching.column_of[facility];
    walk->tabu_until[facility * n + left] = walk->moves + 2 + random_below(&node->random, 2 * n);
    shift_field(walk, problem, facility, left, -1);
    shift_field(walk, problem, facility, location, 1);
    walk->matching.column_of[facility] = location;
}

static dc_status take_step(qap_walk *walk, search_node *node)
{
    facility_swap move = choose_swap(walk, node);
    walk->stuck = move.rank < 0;
    if (walk->stuck) {
        return DC_OK;
    }
    int32_t vacated = walk->matching.column_of[move.first];
    relocate(walk, node, move.first, walk->matching.column_of[move.second]);
    relocate(walk, node, move.second, vacated);
    walk->cost += move.change;
    if (++walk->moves % REFRESH_MOVES == 0) {
        begin_refresh(walk, (const qap *)node->oracle);
    }
    walk->best = lesser(walk->best, walk->cost);
    return qap_offer(node, walk->matching.column_of, walk->cost);
}

dc_status qap_tabu(search_node *node)
{
    bool afresh = node->is_root || node->alone;
    if (!afresh && node->number > EARLY_NODES && node->number % PERIOD != 0) {
        return DC_OK;
    }
    qap_walk *walk = NULL;
    TRY(node_workspace(node, &walk_type, &walk));
    if (!node->resumed || !walk->started) {
        int64_t cells = node->oracle->n;
        int64_t root_moves = (int64_t)lesser(ROOT_MOVES * (double)cells, ROOT_WORK / (double)cells);
        TRY(afresh || !walk->started ? start(walk, node) : DC_OK);
        walk->last_move = walk->moves + (afresh ? root_moves : walk->matching.size);
    }
    while (!walk->stuck && walk->moves < walk->last_move) {
        TRY(node_poll(node));
        TRY(finish_refresh(walk, node));
        TRY(take_step(walk, node));
    }
    return DC_OK;
}
