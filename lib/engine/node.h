/* A node is all that a part sees: an interval, the best solution, and the accuracy account.

   The account is Theorem 4 of Goldengorin, Sierksma, Tijssen and Tso (1999) without recursion. An
   interval stands for its own sets and for those that rules gave up on the way to it. The best of
   them beats the interval's best by at most `corrections`, so a bound on the interval plus that sum
   is a `dual bound` on them all. Parts change the account only through the functions here. */
#ifndef DC_ENGINE_NODE_H
#define DC_ENGINE_NODE_H

#include "core/random.h"
#include "engine/part.h"
#include "interval/interval.h"
#include "numeric/cpu.h"
#include "oracle/witness.h"

#include <dc/solver.h>

#include <math.h>

enum {
    EVENT_KINDS = DC_EVENT_SOLUTION + 1,
    SPLIT_ON_SIZE = -1
};

typedef struct solution {
    double score; /* -INFINITY while there is none */
    int32_t count;
    int32_t *items;
} solution;

/* How to divide a node. A split on size gives DC_OUT the sets of at most `size` elements. */
typedef struct split {
    int32_t element; /* or SPLIT_ON_SIZE */
    int32_t size;
    int32_t first;       /* the side to search first */
    double bound[2];     /* by side: a bound on that half, or INFINITY */
    const part *bounder; /* the part that gave those bounds */
} split;

/* See engine/violation.h. */
typedef enum violation_grade {
    VIOLATION_NONE,
    VIOLATION_ROUNDING,
    VIOLATION_TOLERATED,
    VIOLATION_FATAL
} violation_grade;

typedef struct violation {
    violation_grade grade;
    dc_interval *sets; /* the witness, if there is one */
    int32_t element;
    char text[WITNESS_TEXT_SIZE];
} violation;

/* State that parts keep from node to node. Its struct starts with an arena. */
typedef struct workspace_type {
    size_t size;
    dc_status (*open)(void *workspace, struct search_node *node); /* the caller checks the arena */
    void (*close)(void *workspace); /* releases what the arena does not own; may be null */
} workspace_type;

typedef struct search_node {
    arena memory;
    dc_oracle *oracle;
    const dc_interval *root; /* the whole problem: what any solution must satisfy */
    dc_interval *interval;

    /* The account. */
    solution best;
    double accuracy;
    double relative_accuracy;
    double corrections;
    double dual_bound;
    double cutoff;       /* a bound on the interval, or on a piece of it, closes it up to here */
    double closed_bound; /* the highest dual bound among all that has been closed */
    bool closed;

    /* Where the search stands. */
    int64_t number;        /* differs for each node */
    const part *part;      /* the one that is running */
    bool resumed;          /* its last call, on this same node, did not finish */
    int64_t parent_number; /* 0 at level 0 */
    bool is_root;
    bool in_heuristic_method;
    bool has_successor; /* the method has one */
    bool handed_over;   /* it is in charge here */
    bool alone;         /* a host is applying one part, outside any solver */
    int32_t level;    /* the ancestors are the latest nodes seen at each lower level; 0 has none */
    void *warm_start; /* oracle->warm_start_size bytes, copied from the parent if has_warm_start */
    bool has_warm_start;
    split split;
    split suggestion;     /* a bounder's, for the brancher "suggested" */
    int64_t suggested_at; /* the number of the node that it is for */

    /* Surroundings. */
    vector_unit unit;
    dc_status failure; /* from an event callback or the watch; the next poll returns it */
    random_source random;
    double pause_time;
    const atomic_int *interrupt; /* may be null */
    dc_event_fn on_event;
    void *event_user;
    struct watch *watch; /* may be null */

    double noise; /* the option of that name */
    violation violation;

    int64_t events[EVENT_KINDS];
    int64_t evaluations; /* values and gains asked of the oracle */

    struct {
        const workspace_type *type;
        void *state;
    } * workspaces;
    size_t workspace_count;
    size_t workspace_capacity;
} search_node;

/* ---- For the search and the part handles ---- */

/* The node borrows the oracle. */
dc_status node_create(dc_oracle *oracle, memory_meter *meter, search_node **out);
void node_destroy(search_node *node);

/* Starts work on whatever node->interval now is. */
void node_begin(search_node *node, double dual_bound, double corrections);

/* Propagates the rows. Then closes the node if it holds no more than one set, or if its dual bound
 * is low enough. */
dc_status node_settle(search_node *node);

/* Call it after changing an accuracy. */
void node_update_cutoff(search_node *node);

/* The dual bound that a bound on the interval, or on a piece of it, gives. */
double node_dual_bound_from(const search_node *node, double bound);

/* The dual bound of one half of node->split. */
double node_child_dual_bound(search_node *node, int32_t side);

static inline bool node_proves_nothing(const search_node *node)
{
    return node->violation.grade > VIOLATION_ROUNDING;
}

/* Whether the running part is only to find a set, so that no violation should stop it. */
static inline bool node_only_guesses(const search_node *node)
{
    return node->part != NULL && (node->part->heuristic || node->in_heuristic_method);
}

/* Bounds all that has been given up. */
static inline double node_closed_bound(const search_node *node)
{
    return node_proves_nothing(node) ? INFINITY : node->closed_bound;
}

/* Whether a dual bound is low enough to close what it covers. */
bool node_within_accuracy(const search_node *node, double dual_bound);

/* Whether the present accuracy allows the corrections of an interval with this dual bound. */
bool node_allows_corrections(const search_node *node, double dual_bound, double corrections);

/* Whether a dual bound is above the best score by no more than the tolerance. */
bool node_proves_optimal(const search_node *node, double dual_bound);

void node_emit(search_node *node, int32_t kind, int32_t element, int32_t side, double amount);

/* Keeps a solution whose score is known, if it is the best so far. */
void node_keep(search_node *node, const int32_t *items, int32_t count, double score);

/* Takes over a solution that was found elsewhere, if it is better, with no event. */
void node_adopt(search_node *node, const solution *found);

void solution_copy(solution *target, const solution *source);

/* ---- For parts. Figures are scores, and a bound includes its own rounding error. ---- */

/* Call it at least every few milliseconds, and return what it returns unless that is DC_OK. */
dc_status node_poll(search_node *node);

/* Finds this node's workspace of a type, making it on first use. */
dc_status node_workspace(search_node *node, const workspace_type *type, void *out);

/* No set of the interval scores above `bound`. May close the node; then the part should return. */
void node_bound(search_node *node, double bound);

/* Closes the node at its dual bound, however high, as it cannot be split. The family must set
   `too_coarse`. */
void node_abandon(search_node *node);

/* Fixes a free element to `side`, as no set on its other side scores above `bound`, which is at
   most the cutoff. */
void node_fix_by_bound(search_node *node, int32_t element, int32_t side, double bound);

/* Fixes a free element to `side`, as flipping it that way keeps any set of the interval feasible
   and loses at most `loss`. A loss that is not negligible is a correction, and must be affordable.
 */
void node_fix_by_dominance(search_node *node, int32_t element, int32_t side, double loss);

/* The same, but a set may instead be no better than one that was offered, or than itself with other
   free elements put on that side. No set that was offered for this scores above `offered`. */
void node_fix_by_enumeration(search_node *node, int32_t element, int32_t side, double loss,
                             double offered);

/* Fixes free elements, each to its side, as putting them all there at once loses at most `loss` in
   any set of the interval. Does nothing if a constraint may object, or the loss is too much. */
void node_fix_together(search_node *node, const int32_t *elements, const int32_t *sides,
                       int32_t count, double loss);

/* Fixes a free element out, as any set of the interval does as well with `substitute` in its place.
   A set that has the substitute already, or if that is -1, does as well without the element; or
   with any other free one in its place, if it would be too small. */
void node_fix_by_exchange(search_node *node, int32_t element, int32_t substitute);

/* Fixes an element to `side`, as the complement of any set of the interval is in it too, and scores
   the same. */
void node_fix_by_symmetry(search_node *node, int32_t element, int32_t side);

/* The largest correction that the accuracy still allows. */
double node_affordable_loss(const search_node *node);

/* The largest loss that is mere rounding: any accuracy, even 0, affords it. */
double node_negligible_loss(const search_node *node);

/* How small an error is too small to matter. */
double node_tolerance(const search_node *node);

/* Offers distinct items whose score is about `estimate`. If that is promising and they satisfy the
   whole problem, scores them properly. */
dc_status node_offer(search_node *node, const int32_t *items, int32_t count, double estimate);

/* Leaves this node and all below it to the method's successor, which it must have. */
static inline void node_hand_over(search_node *node)
{
    node->handed_over = true;
    node->has_warm_start = false;
}

/* Suggests where to branch. The caller may add what it knows of each half's bound. */
static inline split *node_suggest(search_node *node, int32_t element, int32_t first)
{
    node->suggestion = (split){
        .element = element, .first = first, .bound = {INFINITY, INFINITY}, .bounder = node->part};
    node->suggested_at = node->number;
    return &node->suggestion;
}

static inline void node_split_on(search_node *node, int32_t element, int32_t first)
{
    node->split = (split){
        .element = element, .first = first, .bound = {INFINITY, INFINITY}, .bounder = node->part};
}

#endif
