/* An interval [S, T] is the family of sets that contain S and lie within T, optionally narrowed
   by a range of sizes and by linear constraints. Each element is in (S), out (not in T) or free. */
#ifndef DC_INTERVAL_H
#define DC_INTERVAL_H

#include <dc/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_interval dc_interval;

enum {
    DC_OUT = 0,
    DC_IN = 1,
    DC_FREE = 2
};

/* Makes the interval of all subsets of n elements. */
DC_API dc_status dc_interval_create(int32_t n, dc_interval **out);

DC_API dc_status dc_interval_copy(const dc_interval *interval, dc_interval **out);

DC_API void dc_interval_free(dc_interval *interval);

/* Makes an element DC_IN, DC_OUT or DC_FREE, whatever it was before. */
DC_API dc_status dc_interval_set(dc_interval *interval, int32_t element, int32_t membership);

/* DC_IN, DC_OUT or DC_FREE; -1 if there is no such element. */
DC_API int32_t dc_interval_get(const dc_interval *interval, int32_t element);

/* How many elements have this membership; -1 if there is no such membership. */
DC_API int32_t dc_interval_count(const dc_interval *interval, int32_t membership);

/* Lists them in ascending order. With null items and capacity 0, only counts them. */
DC_API dc_status dc_interval_items(const dc_interval *interval, int32_t membership, int32_t *items,
                                   int32_t capacity, int32_t *count);

/* Keeps only the sets with at_least to at_most elements. Replaces an earlier range. */
DC_API dc_status dc_interval_set_size(dc_interval *interval, int32_t at_least, int32_t at_most);

DC_API dc_status dc_interval_get_size(const dc_interval *interval, int32_t *at_least,
                                      int32_t *at_most);

/* Keeps only the sets for which lower <= the sum of their members' coefficients <= upper. Either
   limit may be infinite. Elements that are not listed count 0. Null items are 0 to count - 1, and
   null coefficients are all 1. The sum is exact. Where a coefficient or the limit is a
   fraction, the sum may pass the limit by its rounding; docs/modelling.md has the rule. */
DC_API dc_status dc_interval_add_constraint(dc_interval *interval, const int32_t *items,
                                            const double *coefficients, int32_t count, double lower,
                                            double upper);

#ifdef __cplusplus
}
#endif

#endif
