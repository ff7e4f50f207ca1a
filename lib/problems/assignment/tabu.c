/* Robust tabu search (Taillard, 1991) over swaps that the root's fixed elements allow. One walk
   goes on throughout the search: a long stretch at the root, and short ones later. It may break
   constraints, at a penalty. */
#include "interval/activities.h"
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/assignment/qap.h"

typedef struct qap_walk {
    arena memory;
    bool started;
    bool stuck; /* the root has no permutation, or no swap */
    int64_t moves;
    double cost;
    double best;
    assignment matching; /* its column_of is the permutation */
    bool has_field;      /* false if it is to be computed afresh */
    double *field;       /* by element: its cost with the other facilities where they are */
    int64_t *tabu_until;
    activity_list activities;
    double penalty;
} qap_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    qap_walk *walk = workspace;
    assignment_allocate(&walk->matching, &walk->memory, qap_of(node)->n);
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

static dc_status compute_field(qap_walk *walk, search_node *node)
{
    const qap *problem = qap_of(node);
    int32_t facility = 0;
    TASK (node, facility) {
        memcpy(walk->field, problem->linear, (size_t)problem->base.n * sizeof(double));
        for (facility = 0; facility < problem->n; facility++) {
            shift_field(walk, problem, facility, walk->matching.column_of[facility], 1);
            YIELD_AFTER(node, problem->base.n);
        }
        walk->has_field = true;
    }
    return DC_OK;
}

/* Starts from a random permutation, which has all forced placements if any does. */
static void start(qap_walk *walk, search_node *node)
{
    const qap *problem = qap_of(node);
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
    walk->penalty = 0;
    walk->stuck = !assignment_solve(&walk->matching, walk->field, problem->n);
    walk->has_field = false;
    walk->best = walk->cost = walk->stuck ? INFINITY : qap_cost(problem, walk->matching.column_of);
}

static void load_activities(qap_walk *walk, int32_t n)
{
    activities_set(&walk->activities, NULL, 0);
    for (int32_t facility = 0; walk->activities.constraints->count > 0 && facility < n;
         facility++) {
        activities_flip(&walk->activities, facility * n + walk->matching.column_of[facility], 1);
    }
}

static double relief_of_swap(qap_walk *walk, int32_t n, int32_t r, int32_t s)
{
    const int32_t *location_of = walk->matching.column_of;
    const int32_t elements[] = {r * n + location_of[r], s * n + location_of[s],
                                r * n + location_of[s], s * n + location_of[r]};
    const double signs[] = {-1, -1, 1, 1};
    double relief = 0;
    for (int32_t i = 0; i < 4; i++) {
        relief += activities_relief(&walk->activities, elements[i], signs[i]);
        activities_flip(&walk->activities, elements[i], signs[i]);
    }
    for (int32_t i = 0; i < 4; i++) {
        activities_flip(&walk->activities, elements[i], -signs[i]);
    }
    return relief;
}

typedef struct facility_swap {
    int32_t first;
    int32_t second;
    int32_t rank; /* 0 if it is tabu, 2 if it is due or beats the best, and else 1 */
    double change;
    double weighed; /* with the change in the penalty */
} facility_swap;

static facility_swap weigh_swap(const qap_walk *walk, const qap *problem, int32_t r, int32_t s)
{
    int32_t n = problem->n;
    int32_t location_r = walk->matching.column_of[r];
    int32_t location_s = walk->matching.column_of[s];
    const double *field = walk->field;
    double change = field[r * n + location_s] + field[s * n + location_r] -
                    field[r * n + location_r] - field[s * n + location_s] +
                    qap_pair(problem, r, location_s, s, location_r) +
                    qap_pair(problem, r, location_r, s, location_s) -
                    qap_pair(problem, r, location_s, s, location_s) -
                    qap_pair(problem, r, location_r, s, location_r);
    int64_t until = walk->tabu_until[r * n + location_s];
    int64_t other = walk->tabu_until[s * n + location_r];
    int64_t idle = walk->moves - (until < other ? until : other);
    bool aspired = idle > tuning.qap_tabu_stale_moves * n * n || walk->cost + change < walk->best;
    return (facility_swap){r, s, aspired ? 2 : idle >= 0, change, change};
}

static facility_swap choose_swap(qap_walk *walk, const search_node *node)
{
    const qap *problem = qap_of(node);
    const int32_t *location_of = walk->matching.column_of;
    int32_t n = problem->n;
    bool constrained = node->root->constraints.count > 0;
    facility_swap best = {.rank = -1};
    for (int32_t r = 0; r < n; r++) {
        for (int32_t s = 0; s < r; s++) {
            facility_swap move = weigh_swap(walk, problem, r, s);
            if (constrained && move.rank >= best.rank) {
                move.weighed -= walk->penalty * relief_of_swap(walk, n, r, s);
            }
            if ((move.rank > best.rank ||
                 (move.rank == best.rank && move.weighed < best.weighed)) &&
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
    const qap *problem = qap_of(node);
    int32_t n = problem->n;
    int32_t left = walk->matching.column_of[facility];
    walk->tabu_until[facility * n + left] = walk->moves + 2 + random_below(&node->random, 2 * n);
    shift_field(walk, problem, facility, left, -1);
    shift_field(walk, problem, facility, location, 1);
    walk->matching.column_of[facility] = location;
}

static void make_move(qap_walk *walk, search_node *node)
{
    facility_swap move = choose_swap(walk, node);
    walk->stuck = move.rank < 0;
    if (walk->stuck) {
        return;
    }
    int32_t vacated = walk->matching.column_of[move.first];
    relocate(walk, node, move.first, walk->matching.column_of[move.second]);
    relocate(walk, node, move.second, vacated);
    walk->cost += move.change;
    if (++walk->moves % tuning.qap_tabu_refresh_moves == 0) {
        walk->cost = qap_cost(qap_of(node), walk->matching.column_of);
        walk->has_field = false;
    }
    double typical = qap_typical_cost(qap_of(node), walk->cost);
    load_activities(walk, qap_of(node)->n);
    walk->penalty =
        activities_next_penalty(&walk->activities, walk->penalty, 1e-3 * typical, 1e4 * typical);
    /* Under constraints a cheaper permutation may be of no use, so it lifts no tabu. */
    walk->best = node->root->constraints.count > 0 ? -INFINITY : lesser(walk->best, walk->cost);
}

static int64_t stretch_length(const search_node *node)
{
    double cells = node->oracle->n;
    return node->is_root ? (int64_t)lesser(tuning.qap_tabu_root_moves * cells,
                                           tuning.qap_tabu_root_effort / cells)
                         : qap_of(node)->n;
}

static dc_status search_by_tabu(search_node *node)
{
    if (!node->is_root && node->number > tuning.qap_tabu_early_nodes &&
        node->number % tuning.qap_tabu_period != 0) {
        return DC_OK;
    }
    qap_walk *walk = NULL;
    TRY(node_workspace(node, &walk_type, &walk));
    int64_t moves_left = stretch_length(node);
    TASK (node, moves_left) {
        if (node->is_root || !walk->started) {
            start(walk, node);
            if (!walk->stuck) {
                AWAIT(qap_offer(node, walk->matching.column_of, walk->cost));
            }
        }
        AWAIT(activities_open(&walk->activities, &walk->memory, &node->root->constraints));
        if (!walk->stuck) {
            load_activities(walk, qap_of(node)->n);
        }
        for (; !walk->stuck && moves_left > 0; moves_left--) {
            YIELD(node);
            if (!walk->has_field) {
                AWAIT(compute_field(walk, node));
            }
            make_move(walk, node);
            if (!walk->stuck) {
                AWAIT(qap_offer(node, walk->matching.column_of, walk->cost));
            }
        }
    }
    return DC_OK;
}

const part qap_tabu_part = {.name = "tabu", .role = PART_HEURISTIC, .run = search_by_tabu};
