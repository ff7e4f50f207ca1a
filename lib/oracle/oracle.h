/* What a family of functions supplies. Inside the library everything is maximised: a score is the
   user's value, negated if the user minimises. A set without a value scores -INFINITY.

   An oracle never changes once it is shared, so solvers can use it from several threads; all
   working state lives in cursors and in the workspaces of parts. */
#ifndef DC_ORACLE_ORACLE_H
#define DC_ORACLE_ORACLE_H

#include "core/memory.h"
#include "core/notes.h"
#include "core/references.h"

#include <dc/oracle.h>

struct cursor_ops;
struct dc_interval;
struct formulation;
struct linear_bound_ops;
struct part;
struct registry;
struct sum_folding;

/* The scoring of one set, a slice at a time. It starts out zeroed but for the set and the meter. */
typedef struct score_job {
    arena memory;
    const int32_t *items; /* may move between slices */
    int32_t count;
    void *partial; /* the family's partial result, in the arena */
    bool done;
    double score;
} score_job;

typedef struct oracle_family {
    const char *kind;

    /* Scores distinct items from scratch. This is the figure that the user is told. */
    dc_status (*score)(const dc_oracle *oracle, const int32_t *items, int32_t count, double *score);

    /* Does some milliseconds of the work of `score`, where that can be long. May be null. */
    dc_status (*score_slice)(const dc_oracle *oracle, score_job *job);

    /* Where solutions have details (engine/details.h): the score of one, or -INFINITY if the
       details do not fit the set; and the part that closes or splits a node which holds one set. */
    dc_status (*score_details)(const dc_oracle *oracle, const int32_t *items, int32_t count,
                               const int32_t *details, double *score);
    const struct part *divider;

    /* The incremental state; see oracle/cursor.h. */
    const struct cursor_ops *cursor;

    /* The family's own parts and methods; see engine/method.h. May be null. */
    const struct registry *registry;

    /* The function as a mixed-integer program; see oracle/formulation.h. May be null. */
    const struct formulation *formulation;

    /* Writes why no set of the interval can have a value, if that is plain to see. May be null. */
    bool (*explain_infeasible)(const dc_oracle *oracle, const struct dc_interval *interval,
                               char *reason, size_t size);

    /* Why nothing is feasible when only the search could tell, in the family's words. May be null.
     */
    const char *no_solution;

    /* Why a search may end short of its accuracy, if a part calls node_close. May be null. */
    const char *too_coarse;

    /* Sums the data with core/digest.h. If it is null, some values stand for the function. */
    dc_status (*digest)(const dc_oracle *oracle, uint64_t *digest);

    /* Leaves *digest at 0, unless `digest` would take far longer than reading the host's data: then
       it digests that data instead. Checkpoints of version 2 hold this. May be null. */
    dc_status (*quick_digest)(const dc_oracle *oracle, uint64_t *digest);

    /* From any warm start, writes a constant and a gain for each element, such that no set scores
       above the constant plus its gains. The constant may be INFINITY. May be null. */
    dc_status (*majorant)(const dc_oracle *oracle, const void *warm_start, double *constant,
                          double *gains);

    /* Makes one oracle of a sum whose terms all have this hook; see oracle/fold.h. May be null. */
    dc_status (*fold)(struct sum_folding *sum, dc_oracle **out);

    /* Whether `fold` also takes this term of another family. May be null. */
    bool (*also_folds)(const dc_oracle *term);

    /* Draws linear functions above the score; see dual/linear_bound.h. May be null. */
    const struct linear_bound_ops *linear_bound;

    /* Releases what the oracle's arena does not own. May be null. */
    void (*release)(dc_oracle *oracle);
} oracle_family;

typedef struct client_name {
    char text[128];
} client_name;

/* How the user calls things. It starts a struct in its own arena, which derived oracles share. */
typedef struct oracle_naming {
    arena memory;
    references holders;
    client_name (*name_client)(const struct oracle_naming *naming, int32_t client);
} oracle_naming;

/* What a higher layer keeps with this one oracle. It starts a struct in the oracle's arena. */
typedef struct oracle_attachment {
    void (*release)(struct oracle_attachment *attachment);

    /* As the family's, but in the user's terms, and only once the search has found no set. */
    bool (*explain_infeasible)(const dc_oracle *oracle, const struct dc_interval *interval,
                               char *reason, size_t size);
} oracle_attachment;

/* A family's own struct starts with this one. */
struct dc_oracle {
    arena memory;
    references holders;
    const oracle_family *family;
    int32_t n;
    int32_t sense;
    double unit;      /* every score is a multiple of this; 0 if nothing is known */
    double grain;     /* failing that, every score is a multiple of this but for rounding; or 0 */
    double cancelled; /* the size of what may cancel inside a score, and leave its rounding there */
    double ceiling;   /* the score of everything, rounded up, if that is known and the highest */
    bool monotone;    /* adding an element never lowers the score */
    bool declared_submodular; /* only a host's word says that it is submodular */
    bool not_submodular;      /* generic rules do not hold, so it needs its own "auto" */
    bool not_thread_safe;     /* it calls a host that may not be called from other threads */
    bool has_costly_nodes;    /* so the search keeps closer to the best bound, in a larger pool */
    int32_t at_least;         /* the range of sizes that a new solver starts with */
    int32_t at_most;
    uint64_t digest; /* of the constructor's input, by core/digest.h; 0 leaves it to the family */
    size_t warm_start_size; /* bytes that the family's parts hand from a node to its children */
    int32_t detail_count;   /* of a solution; see engine/details.h */
    int32_t most_decisions; /* on details, on the way to any node */

    note_list notes;

    /* A higher layer may set these before it hands the oracle over. */
    oracle_naming *naming; /* held; without one, clients count from 0 */
    oracle_attachment *attachment;
};

/* Allocates `size` zeroed bytes that start with a dc_oracle, and writes their address to `out`. */
dc_status oracle_create(const oracle_family *family, size_t size, int32_t n, int32_t sense,
                        void *out);

/* Ends a constructor: hands the oracle over on DC_OK, and frees it otherwise. */
dc_status oracle_finish(dc_oracle *oracle, dc_status status, dc_oracle **out);

/* The `score` of a family that has `score_slice`. */
dc_status oracle_score_by_slices(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 double *score);

/* For constructors: says what was guessed, ignored or tolerated, in a whole sentence. */
#define oracle_note(oracle, ...) notes_add(&(oracle)->notes, &(oracle)->memory, __VA_ARGS__)

/* For an oracle that is made from another. */
static inline dc_status oracle_inherit_notes(dc_oracle *oracle, const dc_oracle *origin)
{
    return notes_append(&oracle->notes, &oracle->memory, &origin->notes);
}

/* For a new oracle that has the elements and the clients of another. */
void oracle_inherit_naming(dc_oracle *oracle, const dc_oracle *origin);

/* Fails if a solver, part or other oracle holds this one. */
dc_status oracle_check_unshared(const dc_oracle *oracle);

/* A client or row as the user calls it, for a message: its name in quotes, "3" from a file, and
   else "2 (counting from 0)". */
client_name oracle_name_client(const dc_oracle *oracle, int32_t client);

static inline dc_oracle *oracle_retain(dc_oracle *oracle)
{
    references_add(&oracle->holders);
    return oracle;
}

/* Turns a score into the user's value, or back. Never gives -0. */
static inline double oracle_signed(const dc_oracle *oracle, double figure)
{
    return oracle->sense == DC_MINIMIZE ? 0 - figure : 0 + figure;
}

#endif
