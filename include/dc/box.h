/* Procedure DC-G of Ghosh, Goldengorin and Sierksma: the optimum of a real function on a box, to an
   accuracy. The solver's value and bound are those of the whole box, not of a grid.

   The elements are the binary digits of the coordinates, so that a split halves a cell. They take
   no constraints. Callbacks run on the calling thread. */
#ifndef DC_BOX_H
#define DC_BOX_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the function's finite value at a point of the box. */
typedef int32_t (*dc_point_fn)(void *user, const double *point, double *value);

/* Approximates the function on the cell from `lower` to `upper` by one that is easy to optimise.
   Writes that one's best point in the cell and its value there, and the most by which the two
   functions differ anywhere in the cell, which may be infinite. */
typedef int32_t (*dc_regular_fn)(void *user, const double *lower, const double *upper,
                                 double *point, double *value, double *error);

/* Give `regular`, or a `lipschitz` constant for the Euclidean distance, or both; null and INFINITY
   stand for none. Each side is halved at most `halvings` times, from 0 to 50. If cells that small
   cannot prove the accuracy, the search ends as DC_LIMIT, with a true bound. A value that beats its
   own cell's bound fails the step. `user` must outlive every handle made from the oracle. */
DC_API dc_status dc_box_create(int32_t dimensions, const double *lower, const double *upper,
                               int32_t sense, dc_point_fn value, dc_regular_fn regular, void *user,
                               double lipschitz, int32_t halvings, dc_oracle **out);

/* Writes the coordinates of the point that a set, such as the solver's solution, stands for. With a
   null point and capacity 0, only gives the number of dimensions. */
DC_API dc_status dc_box_point(const dc_oracle *oracle, const int32_t *items, int32_t count,
                              double *point, int32_t capacity, int32_t *dimensions);

#ifdef __cplusplus
}
#endif

#endif
