/* An oracle is a set function on the elements 0 to n - 1, and the sense in which to optimise it. */
#ifndef DC_ORACLE_H
#define DC_ORACLE_H

#include <dc/interval.h>
#include <dc/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_oracle dc_oracle;

enum {
    DC_MAXIMIZE = 0, /* a submodular function */
    DC_MINIMIZE = 1  /* a supermodular function */
};

/* Every callback returns 0, or anything else to fail the call that it runs in. An output that is
   left unset or is NaN fails it too. Pointers are valid only during the callback. */

/* Writes f(items). The items are distinct and in no particular order. A set that has no value,
   such as no plant at all, gets the worst infinity: -INFINITY when maximising. */
typedef int32_t (*dc_value_fn)(void *user, const int32_t *items, int32_t count, double *value);

/* Writes gains[i] = f(items + candidates[i]) - f(items). No candidate is among the items, and
   f(items) is finite. */
typedef int32_t (*dc_gains_fn)(void *user, const int32_t *items, int32_t count,
                               const int32_t *candidates, int32_t candidate_count, double *gains);

/* Wraps the host's function. `user` must outlive every handle made from the oracle. */
DC_API dc_status dc_oracle_create(int32_t n, int32_t sense, dc_value_fn value, void *user,
                                  dc_oracle **out);

/* Gives a host's oracle a way to compute many gains in one call; null takes it away. Like every
   change to an oracle, it must come before a solver or a part is made from it. */
DC_API dc_status dc_oracle_set_gains(dc_oracle *oracle, dc_gains_fn gains);

/* Adds an element to the host's own running state, or undoes the latest addition, of `element`. */
typedef int32_t (*dc_change_fn)(void *user, int32_t element);

/* Lets the gains callback work from a running state: whenever it is called, the additions not yet
   undone are exactly its items, in order. The state must start empty, and a failed change must
   leave it as it was. The value callback cannot rely on the state. Nulls take this away. */
DC_API dc_status dc_oracle_set_incremental(dc_oracle *oracle, dc_change_fn add, dc_change_fn undo);

/* Promises a property of a host's function, which the solver then relies on:
   "integer"      every value is a whole number, so bounds can be rounded;
   "monotone"     adding an element never makes the value worse;
   "thread_safe"  the callbacks may run on several threads at once; then they may interrupt their
                  solver, but not read it. A running state keeps them on one all the same. */
DC_API dc_status dc_oracle_declare(dc_oracle *oracle, const char *property);

/* The constant plus the weights of the chosen elements. Weights are finite, of either sign. */
DC_API dc_status dc_linear_create(int32_t n, int32_t sense, const double *weights, double constant,
                                  dc_oracle **out);

/* The sum of weights[i] times oracles[i], all of one size; null weights are 1. A negative weight
   turns an oracle's sense round, and then the senses must agree. Linear oracles fit either sense;
   if there are no others, the first decides. A weight of 0 leaves its oracle out. The sum has no
   value where a term has none, and starts with the sizes that all terms start with. It holds its
   terms, so the caller may free them. It may be declared "monotone". */
DC_API dc_status dc_sum_create(int32_t count, dc_oracle *const *oracles, const double *weights,
                               dc_oracle **out);

DC_API void dc_oracle_free(dc_oracle *oracle);

/* The number of elements, or -1 for null. */
DC_API int32_t dc_oracle_size(const dc_oracle *oracle);

/* DC_MAXIMIZE or DC_MINIMIZE, or -1 for null. */
DC_API int32_t dc_oracle_sense(const dc_oracle *oracle);

/* The family, such as "callback" or "location"; "" for null. */
DC_API const char *dc_oracle_kind(const dc_oracle *oracle);

/* The name that the oracle's file gives an element, in UTF-8 and valid as long as the oracle. Null
   if the elements have only numbers, or there is no such element. */
DC_API const char *dc_oracle_label(const dc_oracle *oracle, int32_t element);

/* Writes the first element with this name, or -1. Names match exactly, but for Unicode's two ways
   to write an accent. The time grows with the number of elements. */
DC_API dc_status dc_oracle_find_label(const dc_oracle *oracle, const char *label, int32_t *element);

/* What was guessed, ignored or tolerated in making the oracle: by its reader, by its constructor,
   and for the oracles that it is made from. Each note is a sentence in UTF-8, valid as long as the
   oracle. They count from 0, and past the last comes null. */
DC_API const char *dc_oracle_note(const dc_oracle *oracle, int32_t index);

/* Adds a note of the host's own, in UTF-8, unless the oracle has it already. Like every change to
   an oracle, it must come before anything is made from it. */
DC_API dc_status dc_oracle_add_note(dc_oracle *oracle, const char *sentence);

/* Computes f(items). */
DC_API dc_status dc_oracle_value(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 double *value);

/* Computes gains[i] = f(items + candidates[i]) - f(items), which is 0 for a candidate among the
   items. The set `items` must have a finite value. */
DC_API dc_status dc_oracle_gains(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 const int32_t *candidates, int32_t candidate_count, double *gains);

/* Writes a set in greedy order: each item adds the most to those before it, the lowest element on
   a tie. For the solution of the method "greedy" under a limit on size, this is the order of its
   picks. gains[i] is what order[i] adds: the best infinity while the items before it have no value.
   `gains` may be null, and `order` may be `items`. The set must have a value. */
DC_API dc_status dc_oracle_rank(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                int32_t *order, double *gains);

/* Tries random pairs of nested sets, at four values a sample. DC_OK proves nothing. If an element
   adds more to the larger set (less, when minimising), this fails with DC_ERROR_NOT_SUBMODULAR and
   writes the element and the new interval `sets`, whose ends are the two sets. It does the same,
   with equal ends, if a function declared monotone gets worse. Otherwise they are -1 and null.
   Differences up to `noise` times the values' size, say 1e-9, count as rounding. Either output may
   be null. */
DC_API dc_status dc_oracle_check(const dc_oracle *oracle, int64_t samples, uint64_t seed,
                                 double noise, dc_interval **sets, int32_t *element);

#ifdef __cplusplus
}
#endif

#endif
