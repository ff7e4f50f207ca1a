/* A node is all that a part sees: an interval, the best solution, and the error budget. Each worker
   has one, which it takes from interval to interval. */
#ifndef DC_ENGINE_NODE_H
#define DC_ENGINE_NODE_H

#include "core/random.h"
#include "engine/method.h"
#include "interval/interval.h"
#include "numeric/cpu.h"
#include "oracle/witness.h"

#include <dc/solver.h>

#include <math.h>

enum {
    SPLIT_ON_SIZE = -1,
    SPLIT_ON_DETAIL = -2
};

/* What a node counts: each kind of event, and then these. */
enum {
    COUNT_EVALUATIONS = DC_EVENT_SOLUTION + 1, /* values and gains asked of the oracle */
    COUNT_INNER_NODES,
    COUNTS
};

typedef struct solution {
    double score; /* -INFINITY while there is none */
    int32_t count;
    int32_t *items;
    int32_t detail_count; /* see engine/details.h */
    int32_t *details;
} solution;

/* Keeps the solutions in which a detail has this value (DC_IN), or has another (DC_OUT). */
typedef struct decision {
    int32_t detail;
    int32_t value;
    int32_t side;
} decision;

/* A search may work on a folded oracle (oracle/fold.h). The host's oracle then scores
   scale * score + shift. Accuracies are in the host's terms, and all other figures are not. */
typedef struct host_scale {
    const dc_oracle *oracle;
    double scale;
    double shift;
} host_scale;

/* How to divide a node. A split on size gives DC_OUT the sets of at most `size` elements. */
typedef struct split {
    int32_t element; /* or SPLIT_ON_SIZE, or SPLIT_ON_DETAIL */
    int32_t size;
    int32_t detail;
    int32_t value;
    int32_t first;    /* the side to search first */
    double bound[2];  /* by side: a bound on that half, or INFINITY */
    const part *rule; /* the part that gave those bounds */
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

enum {
    MOST_TASKS = 24, /* that await one another; nothing recurses */
    TASK_VARIABLE_BYTES = 116
};

/* Where a paused task stands; see engine/task.h. */
typedef struct task_frame {
    const char *function;
    int32_t line;
    char variables[TASK_VARIABLE_BYTES];
} task_frame;

/* State that parts keep from node to node. Its struct starts with an arena. */
typedef struct workspace_type {
    size_t size;
    dc_status (*open)(void *workspace, struct search_node *node); /* the caller checks the arena */
    void (*close)(void *workspace); /* releases what the arena does not own; may be null */
} workspace_type;

/* A worker has just one, so its fields stand by topic.
 * NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
typedef struct search_node {
    arena memory;
    dc_oracle *oracle;
    host_scale host;
    const dc_interval *root; /* the whole problem: what any solution must satisfy */
    dc_interval *interval;
    decision *decisions; /* there are none while an element is free */
    int32_t decision_count;

    /* The error budget; see engine/accuracy.h. */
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
    int64_t parent_number; /* 0 at level 0 */
    bool is_root;
    double relief_wait; /* a method may keep its relief away until this worker has done such work */
    bool in_heuristic;  /* the stage is only to find a set, so no violation stops it */
    bool has_successor; /* the method has one */
    bool handed_over;   /* it is in charge here */
    bool relieved;      /* the pipeline's relief has taken over this worker's nodes from both */
    int32_t loan_level; /* if not 0, it has lent them a subtree, which starts at this level */
    bool alone;         /* a host is applying one part, outside any solver */
    int32_t level;    /* the ancestors are the latest nodes seen at each lower level; 0 has none */
    void *warm_start; /* oracle->warm_start_size bytes, copied from the parent if has_warm_start */
    bool has_warm_start;
    split split;
    bool suggested; /* by a bounder, at this node */

    /* Surroundings. */
    vector_unit unit;
    dc_status failure; /* from an event callback or the watch; the next poll returns it */
    random_source random;
    double pause_time;
    int64_t work_to_poll;
    int64_t work_when_polled;    /* what node_work_done will be when that reaches 0 */
    const atomic_int *interrupt; /* may be null */
    dc_event_fn on_event;
    void *event_user;
    struct watch *watch;     /* may be null */
    struct profile *profile; /* may be null */

    /* What tells an inner search to share its work. */
    int32_t other_workers;
    bool needs_spare_intervals;
    const atomic_int *idle_workers; /* null outside a step on several threads */
    int64_t latest_subtree_work;

    /* See engine/shared_loop.h. Outside a step there are none. */
    int32_t spare_threads;
    struct loop_team *loop_team;

    double noise; /* the option of that name */
    violation violation;
    solution best_neighbour; /* the best feasible set that a host's gains have shown */

    int64_t counts[COUNTS];

    struct {
        const workspace_type *type;
        void *state;
    } * workspaces;
    size_t workspace_count;
    size_t workspace_capacity;

    score_job scoring; /* the one that node_score has under way */
    int32_t task_count;
    task_frame tasks[MOST_TASKS]; /* the innermost first */
} search_node;

/* Room for any solution of the oracle, with none in it. The caller checks the arena. */
solution solution_allocate(arena *memory, const dc_oracle *oracle);

/* The node borrows the oracle. */
dc_status node_create(dc_oracle *oracle, memory_meter *meter, search_node **out);
void node_destroy(search_node *node);

/* Starts work on whatever node->interval now is, and forgets any paused tasks. The caller then
   updates the cutoff. */
void node_begin(search_node *node, double dual_bound, double corrections);

/* Finds this node's workspace of a type, making it on first use. */
dc_status node_workspace(search_node *node, const workspace_type *type, void *out);

/* The same, but null if there is none yet. */
void *node_find_workspace(const search_node *node, const workspace_type *type);

/* Returns STATUS_PAUSED if the step is to end, or the node's failure. Parts use YIELD. */
dc_status node_poll(search_node *node);

void node_emit(search_node *node, int32_t kind, int32_t element, int32_t side, double amount);

static inline double node_host_score(const search_node *node, double score)
{
    return node->host.scale * score + node->host.shift;
}

/* A score as the value that the host is told. */
static inline double node_host_value(const search_node *node, double score)
{
    return oracle_signed(node->host.oracle, node_host_score(node, score));
}

/* Turns a bound on the host's scores into one on the node's, rounding up. */
double node_bound_from_host(const search_node *node, double bound);

static inline void node_count_evaluations(search_node *node, int64_t count)
{
    node->counts[COUNT_EVALUATIONS] += count;
}

/* All that parts have told to YIELD_AFTER. */
static inline int64_t node_work_done(const search_node *node)
{
    return node->work_when_polled - node->work_to_poll;
}

static inline bool node_proves_nothing(const search_node *node)
{
    return node->violation.grade > VIOLATION_ROUNDING;
}

/* Bounds all that has been given up. */
static inline double node_closed_bound(const search_node *node)
{
    return node_proves_nothing(node) ? INFINITY : node->closed_bound;
}

/* Leaves this node and all below it to the method's successor, which it must have. */
static inline void node_hand_over(search_node *node)
{
    node->handed_over = true;
    node->has_warm_start = false;
}

/* For a method's `when`. */
bool node_is_root(const search_node *node);

#endif
