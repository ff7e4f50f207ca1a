/* The linear program of branch and cut. It is built once, on an interval that is called its frame,
   and all its rows hold for every feasible set of the frame. So one program and its last basis
   serve every node within the frame, and only the columns' bounds change.

   The model's rows are the cut pool: the family's rows, the constraints, and then the general cuts.
   The program holds those that were violated or tight of late. */
#ifndef DC_GENERIC_CUT_PROGRAM_H
#define DC_GENERIC_CUT_PROGRAM_H

#include "engine/part.h"
#include "numeric/lp.h"
#include "numeric/reals.h"
#include "oracle/formulation.h"

/* A value this near to a whole number counts as one. That costs time at worst, never a bound. */
#define INTEGRALITY 1e-6

/* A workspace. */
typedef struct cut_program {
    arena memory;
    const formulation *family;
    model_size size;
    int32_t column_count;
    dc_interval *frame;
    bool has_frame;
    int64_t frame_count; /* tells other workspaces that the frame is new */

    linear_model model;
    bool built;
    int32_t given_rows; /* the pool's rows before the general cuts */
    lp *relaxed;
    double *point;  /* of the last solve */
    row_list fresh; /* scratch for the family's cuts */
    int32_t *items; /* scratch, by element */

    int64_t work;       /* in simple operations */
    int64_t work_limit; /* there a solve gives up */
    int64_t solve_count;
} cut_program;

extern const workspace_type cut_program_type;

/* Drops the program, and takes a new frame. */
void program_set_frame(cut_program *program, const dc_interval *frame);

bool program_covers(const cut_program *program, const dc_interval *interval);

/* Goes on building until the program is built. It may pause. */
dc_status program_build(cut_program *program, search_node *node);

/* Sets the columns' bounds to an interval within the frame. */
void program_restrict(cut_program *program, const dc_interval *interval);

/* Solves, and adds violated rows of the pool and of the family: for so many rounds, and beyond them
   while the point is integer. Then the program's results hold, whatever the outcome. It may pause.
 */
dc_status program_solve(cut_program *program, search_node *node, int32_t rounds);

/* One call of the simplex code, whose work is counted. */
dc_status program_pivot(cut_program *program, double cutoff, int32_t iterations);

/* Unloads the inequalities that so many solves in a row did not need. */
void program_unload_idle(cut_program *program, int32_t solves);

/* Loads the deepest of the pool's rows from `first` on, and retires the others. */
dc_status program_load_deepest(cut_program *program, int32_t first, int32_t most);

/* Gives up the pool's rows from `first` on for good, or only those that are not tight. */
void program_retire_cuts(cut_program *program, int32_t first, bool keep_tight);

/* Offers the set nearest to the point. It may pause. */
dc_status program_offer_rounded(cut_program *program, search_node *node);

/* Ends the pool's unfinished row as a x <= upper, if the point violates that by enough. */
bool program_keep_cut(cut_program *program, double upper);

static inline bool is_fractional(double value)
{
    return fabs(value - floor(value + 0.5)) > INTEGRALITY;
}

bool program_is_integer(const cut_program *program);

static inline bool program_is_solved(const cut_program *program)
{
    return program->relaxed->outcome == LP_OPTIMAL;
}

#endif
