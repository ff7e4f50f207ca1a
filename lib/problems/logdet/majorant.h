/* Linear functions that lie above the score on an interval.

   Let C be the covariance of the free elements given the forced ones. A set S picks column i of C
   if it holds i, and column i of the identity if not; these columns have the determinant det C[S].
   So for any triangular W, Hadamard's inequality gives

       ln det C[S] <= -ln det W + sum over S of ln |W c_i| + sum over the rest of ln |W e_i|.

   This is the dual of the linx bound (Anstreicher, 2020) with a scale for each of the 2n columns.
   The best W whitens a mixture of the columns, but any W gives a true bound. */
#ifndef DC_PROBLEMS_LOGDET_MAJORANT_H
#define DC_PROBLEMS_LOGDET_MAJORANT_H

#include "interval/interval.h"
#include "problems/logdet/logdet.h"

/* Arrays go by place in `elements`, and then by side: DC_IN for c_i, DC_OUT for e_i. */
typedef struct majorant {
    const logdet *data;
    const dense_kernels *kernels;
    int32_t count;
    int32_t *elements;
    dense covariance;
    double forced_score;
    double forced_magnitude; /* of its terms */
    double largest_entry;

    /* No set scores above the constant plus its gains. */
    double constant;
    double *gains;
    double *squares[2]; /* of the lengths of the columns under W */

    dense mixture;
    dense whitener;
    dense panel;

    /* For designs: the features of the interval's top, a column each, and figures by column. */
    dense features;
    double *leverages;
} majorant;

/* The caller checks the arena. */
void majorant_open(majorant *above, arena *memory, const logdet *data, vector_unit unit,
                   int32_t capacity);

/* The same for majorant_use_information alone, on any interval, in memory linear in n. The caller
   sets `count`. */
void majorant_open_natural(majorant *above, arena *memory, const logdet *data, vector_unit unit);

/* Conditions on the interval's forced elements. Returns false if they are singular. */
bool majorant_condition(majorant *above, const dc_interval *interval);

/* The bound by the variances alone, which is exact for independent elements. A gain is -INFINITY
   where an element is singular with the forced ones. */
void majorant_use_variances(majorant *above);

/* The bound from the W that whitens the columns with these masses. Returns false if the mixture is
   too near to singular. */
bool majorant_use_mixture(majorant *above, double *const masses[2]);

/* For a design with no more features than the capacity: the tangent to ln det at the information
   matrix of a fractional set. Returns false if that matrix is too near to singular. */
bool majorant_use_information(majorant *above, const dc_interval *interval, const double *shares);

/* About the score of the forced elements with those at these places. */
double majorant_estimate(majorant *above, const int32_t *places, int32_t count);

#endif
