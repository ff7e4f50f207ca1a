/* Stores linear constraints, sizes their tolerances, and tests sets against them. */
#include "interval/constraints.h"

#include "core/digest.h"
#include "core/sets.h"
#include "core/text.h"
#include "numeric/exact_sum.h"
#include "numeric/reals.h"

#include <dc/interval.h>

/* ---- The tolerance ---- */

/* A limit is often a rounded sum itself. Among whole coefficients, little else can have gone wrong.
 */
static const double LIMIT_ERROR = 1e-12;
static const double WHOLE_LIMIT_ERROR = 1e-14;

/* Fractions that cancel are often differences of far larger numbers. But a huge pair must not
   swallow the ordinary coefficients, so none counts for more than so many times the smallest, or 1.
 */
static const double CANCELLATION_ERROR = 1e-10;
static const double MOST_ORDINARY_SIZES = 100;

/* A plain sum is of no use if its error can be this share of the smallest coefficient. */
static const double USELESS_ERROR = 1e-3;

/* An excess up to this is not worth a note. */
static const double NEGLIGIBLE_EXCESS = 1e-6;

/* Sums of the sizes of some coefficients. */
typedef struct size_sums {
    double positive;
    double negative;
    double fractional;
} size_sums;

static void add_size(size_sums *sums, double coefficient, double size_cap)
{
    sums->positive += greater(coefficient, 0);
    sums->negative += greater(-coefficient, 0);
    sums->fractional += coefficient != floor(coefficient) ? lesser(fabs(coefficient), size_cap) : 0;
}

/* It only grows with the set, so that of all elements covers every set's. */
static double cancellation_tolerance(size_sums sums)
{
    return CANCELLATION_ERROR * lesser(lesser(sums.positive, sums.negative), sums.fractional);
}

/* For an upper limit, or a lower one that is negated. Returns the limit's own tolerance. */
static double widen(double limit, size_sums all, bool whole_sums, double *inner, double *outer)
{
    bool is_exact = limit == floor(limit) && fabs(limit) < 2 * EXACT_LIMIT;
    double error = all.fractional > 0 ? LIMIT_ERROR : is_exact ? 0 : WHOLE_LIMIT_ERROR;
    double tolerance = isfinite(limit) ? error * fabs(limit) : 0;
    double most = tolerance + cancellation_tolerance(all);
    if (whole_sums) {
        *inner = *outer = floor(limit + tolerance);
    } else {
        *inner = greater(limit, nextafter(limit + tolerance, -INFINITY));
        *outer = most > 0 ? nextafter(limit + most, INFINITY) : limit;
    }
    return tolerance;
}

/* Every sum of whole coefficients is a multiple of their greatest common divisor, so the limits
   move inward to such multiples. They may cross, and then no set meets the constraint. */
static void round_to_divisor(linear_constraint *constraint, const constraint_entry *entries)
{
    unit_finder finder = {0};
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        unit_finder_add(&finder, &entries[index].coefficient, 1);
    }
    double divisor = (double)finder.divisor;
    if (divisor > 1 && is_whole(constraint->upper)) {
        double rest = fmod(constraint->upper, divisor);
        constraint->inner_upper = constraint->upper -= rest < 0 ? rest + divisor : rest;
    }
    if (divisor > 1 && is_whole(constraint->lower)) {
        double rest = fmod(constraint->lower, divisor);
        constraint->inner_lower = constraint->lower -= rest > 0 ? rest - divisor : rest;
    }
}

/* Writes all that follows from a constraint's given limits and its entries. */
static void constraint_measure(linear_constraint *constraint, const constraint_entry *entries)
{
    double smallest = INFINITY;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        smallest = lesser(smallest, fabs(entries[index].coefficient));
    }
    constraint->size_cap = MOST_ORDINARY_SIZES * greater(smallest, 1);
    size_sums all = {0};
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        add_size(&all, entries[index].coefficient, constraint->size_cap);
    }
    double magnitude = all.positive + all.negative;
    bool whole_sums = all.fractional == 0 && magnitude < EXACT_LIMIT;
    constraint->rounding =
        whole_sums ? 0 : rounding_error(constraint->end - constraint->start + 1, magnitude);
    constraint->ill_conditioned = constraint->rounding > USELESS_ERROR * smallest;
    constraint->upper_tolerance = widen(constraint->given_upper, all, whole_sums,
                                        &constraint->inner_upper, &constraint->upper);
    constraint->lower_tolerance = widen(-constraint->given_lower, all, whole_sums,
                                        &constraint->inner_lower, &constraint->lower);
    constraint->inner_lower = 0 - constraint->inner_lower;
    constraint->lower = 0 - constraint->lower;
    if (whole_sums) {
        round_to_divisor(constraint, entries);
    }
}

/* ---- The list ---- */

static dc_status reserve(constraint_list *list, int32_t constraints, int32_t entries)
{
    if (entries > INT32_MAX - list->entry_count || constraints > INT32_MAX - list->count) {
        return FAIL(DC_ERROR_ARGUMENT, "the constraints would have over %d entries", INT32_MAX);
    }
    if (list->first_entry == NULL) {
        list->is_member = ARENA_NEW(list->memory, bool, list->n);
        TRY(arena_check(list->memory));
        list->first_entry = ARENA_NEW(list->memory, int32_t, list->n);
        TRY(arena_check(list->memory));
        for (int32_t element = 0; element < list->n; element++) {
            list->first_entry[element] = -1;
        }
    }
    TRY(ARENA_RESERVE(list->memory, list->items, list->capacity, list->count + constraints));
    return ARENA_RESERVE(list->memory, list->entries, list->entry_capacity,
                         list->entry_count + entries);
}

static void begin_constraint(constraint_list *list, linear_constraint limits)
{
    limits.start = limits.end = list->entry_count;
    limits.least = -INFINITY;
    limits.most = INFINITY;
    list->items[list->count++] = limits;
}

static void add_entry(constraint_list *list, int32_t element, double coefficient)
{
    list->entries[list->entry_count] =
        (constraint_entry){element, list->count - 1, list->first_entry[element], coefficient};
    list->first_entry[element] = list->entry_count++;
    list->items[list->count - 1].end = list->entry_count;
}

dc_status constraints_add(constraint_list *list, const int32_t *items, const double *coefficients,
                          int32_t count, double lower, double upper)
{
    if (items != NULL || count < 0 || count > list->n) {
        TRY(check_set("the constraint", items, count, list->n));
    }
    if (!(lower <= upper) || lower == INFINITY || upper == -INFINITY) {
        return FAIL(DC_ERROR_ARGUMENT, "no sum lies between %s and %s", number_text(lower),
                    number_text(upper));
    }
    for (int32_t i = 0; coefficients != NULL && i < count; i++) {
        if (!(fabs(coefficients[i]) < 1e100)) {
            return FAIL(DC_ERROR_ARGUMENT, "the constraint's coefficient of element %d is %s",
                        items != NULL ? items[i] : i, number_text(coefficients[i]));
        }
    }
    TRY(reserve(list, 1, count));
    begin_constraint(list, (linear_constraint){.given_lower = lower, .given_upper = upper});
    for (int32_t i = 0; i < count; i++) {
        if (coefficients == NULL || coefficients[i] != 0) {
            add_entry(list, items != NULL ? items[i] : i,
                      coefficients != NULL ? coefficients[i] : 1);
        }
    }
    constraint_measure(&list->items[list->count - 1], list->entries);
    return DC_OK;
}

dc_status constraints_append(constraint_list *list, const constraint_list *given)
{
    if (given->count > 0) {
        TRY(reserve(list, given->count, given->entry_count));
    }
    for (int32_t index = 0; index < given->count; index++) {
        const linear_constraint *copied = &given->items[index];
        begin_constraint(list, *copied);
        for (int32_t entry = copied->start; entry < copied->end; entry++) {
            add_entry(list, given->entries[entry].element, given->entries[entry].coefficient);
        }
    }
    return DC_OK;
}

uint64_t constraints_digest(const constraint_list *list)
{
    uint64_t digest = (uint64_t)list->count;
    for (int32_t index = 0; index < list->count; index++) {
        const linear_constraint *limits = &list->items[index];
        digest +=
            digest_entry(0, index, 0, limits->lower) + digest_entry(0, index, 1, limits->upper);
        for (int32_t i = limits->start; i < limits->end; i++) {
            digest +=
                digest_entry(1, index, list->entries[i].element, list->entries[i].coefficient);
        }
    }
    return digest;
}

void constraints_truncate(constraint_list *list, int32_t count)
{
    while (list->entry_count > 0 && list->entries[list->entry_count - 1].constraint >= count) {
        const constraint_entry *last = &list->entries[--list->entry_count];
        list->first_entry[last->element] = last->next;
    }
    list->count = count;
}

bool constraints_allow_flip(const constraint_list *list, int32_t element, int32_t side)
{
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *touched = &list->items[list->entries[index].constraint];
        bool raises = (list->entries[index].coefficient > 0) == (side == DC_IN);
        if (raises ? touched->most > touched->inner_upper : touched->least < touched->inner_lower) {
            return false;
        }
    }
    return true;
}

/* ---- Testing a set: by a plain sum where that settles the matter, and otherwise exactly ---- */

static void mark_members(const constraint_list *list, const int32_t *items, int32_t count,
                         bool mark)
{
    for (int32_t i = 0; i < count; i++) {
        list->is_member[items[i]] = mark;
    }
}

/* The marked set's exact sum, and its tolerance for cancellation. */
typedef struct activity {
    exact_sum sum;
    double tolerance;
} activity;

static activity activity_of(const constraint_list *list, const linear_constraint *constraint)
{
    activity found = {0};
    size_sums sizes = {0};
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        if (list->is_member[list->entries[index].element]) {
            exact_add(&found.sum, list->entries[index].coefficient);
            add_size(&sizes, list->entries[index].coefficient, constraint->size_cap);
        }
    }
    found.tolerance = cancellation_tolerance(sizes);
    return found;
}

/* By how much a sum lies beyond a limit and a tolerance. `side` is 1 for an upper limit, else -1.
 */
static double excess_over(exact_sum sum, double side, double limit, double tolerance)
{
    if (!isfinite(limit)) {
        return -INFINITY;
    }
    exact_add(&sum, -limit);
    exact_add(&sum, -side * tolerance);
    return side * exact_total(&sum);
}

static void sum_plainly(const constraint_list *list, const int32_t *items, int32_t count)
{
    for (int32_t index = 0; index < list->count; index++) {
        list->items[index].trial_sum = 0;
    }
    for (int32_t i = 0; i < count; i++) {
        for (int32_t entry = constraints_first_entry(list, items[i]); entry >= 0;
             entry = list->entries[entry].next) {
            list->items[list->entries[entry].constraint].trial_sum +=
                list->entries[entry].coefficient;
        }
    }
}

int32_t constraints_find_broken(const constraint_list *list, const int32_t *items, int32_t count)
{
    sum_plainly(list, items, count);
    int32_t first_broken = -1;
    bool marked = false;
    for (int32_t index = 0; index < list->count; index++) {
        linear_constraint *constraint = &list->items[index];
        double least = constraint->trial_sum - constraint->rounding;
        double most = constraint->trial_sum + constraint->rounding;
        if (least >= constraint->inner_lower && most <= constraint->inner_upper) {
            continue;
        }
        bool broken = most < constraint->lower || least > constraint->upper;
        if (!broken) {
            mark_members(list, items, marked ? 0 : count, true);
            marked = true;
            activity found = activity_of(list, constraint);
            constraint->trial_sum = exact_total(&found.sum);
            broken = excess_over(found.sum, 1, constraint->given_upper,
                                 constraint->upper_tolerance + found.tolerance) > 0 ||
                     excess_over(found.sum, -1, constraint->given_lower,
                                 constraint->lower_tolerance + found.tolerance) > 0;
        }
        first_broken = first_broken < 0 && broken ? index : first_broken;
    }
    mark_members(list, items, marked ? count : 0, false);
    return first_broken;
}

static double strain_of(const constraint_list *list, const linear_constraint *constraint)
{
    if (!(constraint->upper - constraint->given_upper > NEGLIGIBLE_EXCESS ||
          constraint->given_lower - constraint->lower > NEGLIGIBLE_EXCESS)) {
        return 0;
    }
    activity found = activity_of(list, constraint);
    return greater(excess_over(found.sum, 1, constraint->given_upper, 0),
                   excess_over(found.sum, -1, constraint->given_lower, 0));
}

int32_t constraints_find_strained(const constraint_list *list, const int32_t *items, int32_t count,
                                  double *excess)
{
    if (list->count == 0) {
        return -1;
    }
    mark_members(list, items, count, true);
    int32_t index = 0;
    for (; index < list->count; index++) {
        *excess = strain_of(list, &list->items[index]);
        if (*excess > NEGLIGIBLE_EXCESS) {
            break;
        }
    }
    mark_members(list, items, count, false);
    return index < list->count ? index : -1;
}
