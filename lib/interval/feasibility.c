/* Tests a set by a plain sum where that settles the matter, and otherwise exactly. */
#include "interval/feasibility.h"

#include "numeric/exact_sum.h"
#include "numeric/reals.h"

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

void constraint_measure(linear_constraint *constraint, const constraint_entry *entries)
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
}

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
