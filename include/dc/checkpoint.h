/* A search can be saved and resumed, and cut into jobs for other processes or machines. Both use
   one format, which docs/long-runs.md describes. Call these between steps.

   Whoever loads or merges must have the same function and constraints; the method, the threads and
   the limits may differ. A callback is recognised only by its values on some sets, so name its
   data with the option "tag". */
#ifndef DC_CHECKPOINT_H
#define DC_CHECKPOINT_H

#include <dc/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the open intervals, the best solution and the accuracy spent. With null bytes and
   capacity 0, only gives the size. */
DC_API dc_status dc_solver_save(dc_solver *solver, char *bytes, int64_t capacity, int64_t *size);

/* Replaces the search by a saved one, and keeps the better of the two solutions. A
   damaged checkpoint or one of another problem is refused, and changes nothing. */
DC_API dc_status dc_solver_load(dc_solver *solver, const char *bytes, int64_t size);

/* The file is replaced whole or not at all, as by dc_write_file in <dc/file.h>. */
DC_API dc_status dc_solver_save_file(dc_solver *solver, const char *path);
DC_API dc_status dc_solver_load_file(dc_solver *solver, const char *path);

/* Hands out up to max_intervals of the open intervals as a job, with the best solution and the
   accuracy. Another solver loads the job, works on it for as long as it likes, and saves its
   result. With null bytes and capacity 0, only gives the size. The size is 0 if nothing is left to
   hand out.

   Until the result is merged, the job's intervals still count toward the bound and are saved in
   checkpoints. A step that has nothing else to do takes them back. */
DC_API dc_status dc_solver_split(dc_solver *solver, int32_t max_intervals, char *bytes,
                                 int64_t capacity, int64_t *size);

/* Replaces the search by a job, whose accuracy takes the place of the options. The solver then has
   no bound of its own, and stops with DC_LIMIT when the job is done. Intervals that its last
   two jobs left open keep their warm starts, so send a worker's own back to it if you can. */
DC_API dc_status dc_solver_load_job(dc_solver *solver, const char *bytes, int64_t size);

/* Takes in a job's result: its solution, its bound and what it left open. A result that comes
   twice, or too late, adds only its solution. Merging a job itself gives it back untouched, as when
   its worker has died. The state becomes final when the last interval is accounted for. */
DC_API dc_status dc_solver_merge(dc_solver *solver, const char *bytes, int64_t size);

#ifdef __cplusplus
}
#endif

#endif
