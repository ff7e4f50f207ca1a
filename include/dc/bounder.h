/* A bounder gives a value that no set of an interval beats. */
#ifndef DC_BOUNDER_H
#define DC_BOUNDER_H

#include <dc/interval.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_bounder dc_bounder;

/* Writes a bound in the oracle's sense: an upper bound when maximising. The best infinity says
   nothing, and the worst says that the interval holds no solution. The interval is lent for the
   call, and cannot be changed or freed. */
typedef int32_t (*dc_bound_fn)(void *user, const dc_interval *interval, double *bound);

/* Makes a built-in bounder for an oracle; docs/methods.md lists them all.
   "khachaturov-minoux"  Lemma 2 of Goldengorin, Sierksma, Tijssen and Tso (1999)
   "khachaturov"         the sharper form, which also uses the range of sizes
   "lagrangean"          for location: Cornuejols, Fisher and Nemhauser (1977) */
DC_API dc_status dc_bounder_create(dc_oracle *oracle, const char *name, dc_bounder **out);

DC_API dc_status dc_bounder_create_callback(dc_oracle *oracle, dc_bound_fn bound, void *user,
                                            dc_bounder **out);

DC_API dc_status dc_bounder_apply(dc_bounder *bounder, const dc_interval *interval, double *bound);

/* Lists, in ascending order, the best set that the last dc_bounder_apply came across, and writes
   its value unless `value` is null. Heuristics such as "greedy" are bounders that look for a good
   one. With null items and capacity 0, only counts it. Fails with DC_ERROR_STATE if there is none.
 */
DC_API dc_status dc_bounder_solution(const dc_bounder *bounder, int32_t *items, int32_t capacity,
                                     int32_t *count, double *value);

DC_API void dc_bounder_free(dc_bounder *bounder);

#ifdef __cplusplus
}
#endif

#endif
