/* Sizes a constraint's tolerance, and tests sets against it: by a plain sum where that settles the
   matter, and otherwise exactly. */
#include "interval/feasibility.h"

#include "numeric/exact_sum.h"
#include "numeric/reals.h"

/* Fractions are trusted to 12 digits, as they may be differences of larger numbers. */
static const double DATA_ERROR = 1e-12;

/* But huge ones that cancel must not swallow the ordinary ones, so they get at most this share of a
   typical coefficient, or of 1. */
static const double TYPICAL_SHARE = 1e-6;

/* Among whole coefficients only the limit can have been rounded. */
static const double LIMIT_ERROR = 1e-14;

/* An excess up to this share of the smallest coefficient, or of 1, is not worth a note. */
static const double NEGLIGIBLE_SHARE = 1e-6;

/* A plain sum is of no use if its error can be this share of a typical coefficient. */
static const double USELESS_ERROR = 1e-3;

/* Sums of the coefficients' sizes. */
typedef struct coefficient_sizes {
    int32_t count; /* of those that are not 0 */
    double positive;
    double negative;
    double fractional;
    double median;
} coefficient_sizes;

static coefficient_sizes add_up_sizes(const double *coefficients, int32_t count)
{
    coefficient_sizes sizes = {0};
    for (int32_t i = 0; i < count; i++) {
        double coefficient = coefficients != NULL ? coefficients[i] : 1;
        sizes.count += coefficient != 0;
        sizes.positive += greater(coefficient, 0);
        sizes.negative += greater(-coefficient, 0);
        sizes.fractional += coefficient != floor(coefficient) ? fabs(coefficient) : 0;
    }
    return sizes;
}

static dc_status find_median(const double *coefficients, int32_t count, double *median)
{
    arena memory = {0};
    double *sizes = ARENA_NEW(&memory, double, count);
    TRY(arena_check(&memory));
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        sizes[kept] = fabs(coefficients[i]);
        kept += coefficients[i] != 0;
    }
    *median = select_least(sizes, kept, (kept + 1) / 2, 0);
    arena_free(&memory);
    return DC_OK;
}

/* Only as many fractions count as can cancel, so a huge one that nothing cancels plays no part. */
static double tolerance_of(const coefficient_sizes *sizes, double limit)
{
    if (!isfinite(limit)) {
        return 0;
    }
    if (sizes->fractional == 0) {
        return limit == floor(limit) && fabs(limit) < 2 * EXACT_LIMIT ? 0
                                                                      : LIMIT_ERROR * fabs(limit);
    }
    double cancelling = 2 * lesser(sizes->positive, sizes->negative) + sizes->median;
    return DATA_ERROR * fabs(limit) + lesser(DATA_ERROR * lesser(sizes->fractional, cancelling),
                                             TYPICAL_SHARE * greater(sizes->median, 1));
}

/* For an upper limit, or a lower one that is negated. */
static void widen(double limit, double tolerance, bool whole_sums, double *inner, double *outer)
{
    if (whole_sums) {
        *inner = *outer = floor(limit + tolerance);
    } else if (tolerance == 0) {
        *inner = *outer = limit;
    } else {
        *inner = greater(limit, nextafter(limit + tolerance, -INFINITY));
        *outer = nextafter(limit + tolerance, INFINITY);
    }
}

dc_status constraint_measure(linear_constraint *constraint, const double *coefficients,
                             int32_t count, double lower, double upper)
{
    coefficient_sizes sizes = add_up_sizes(coefficients, count);
    double magnitude = sizes.positive + sizes.negative;
    bool whole_sums = sizes.fractional == 0 && magnitude < EXACT_LIMIT;
    if (coefficients != NULL && !whole_sums) {
        TRY(find_median(coefficients, count, &sizes.median));
    }
    *constraint = (linear_constraint){
        .given_lower = lower,
        .given_upper = upper,
        .lower_tolerance = tolerance_of(&sizes, lower),
        .upper_tolerance = tolerance_of(&sizes, upper),
        .rounding = whole_sums ? 0 : rounding_error(sizes.count + 1, magnitude)};
    constraint->ill_conditioned = constraint->rounding > USELESS_ERROR * sizes.median;
    widen(upper, constraint->upper_tolerance, whole_sums, &constraint->inner_upper,
          &constraint->upper);
    widen(-lower, constraint->lower_tolerance, whole_sums, &constraint->inner_lower,
          &constraint->lower);
    constraint->inner_lower = 0 - constraint->inner_lower;
    constraint->lower = 0 - constraint->lower;
    return DC_OK;
}

static void mark_members(const constraint_list *list, const int32_t *items, int32_t count,
                         bool mark)
{
    for (int32_t i = 0; i < count; i++) {
        list->is_member[items[i]] = mark;
    }
}

/* By how much the marked set's sum lies beyond a limit and its tolerance. `side` is 1 for an upper
   limit, and -1 for a lower one. */
static double exact_excess(const constraint_list *list, const linear_constraint *constraint,
                           double side, double limit, double tolerance)
{
    if (!isfinite(limit)) {
        return -INFINITY;
    }
    exact_sum excess = {0};
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &list->entries[index];
        exact_add(&excess, list->is_member[entry->element] ? side * entry->coefficient : 0);
    }
    exact_add(&excess, -side * limit);
    exact_add(&excess, -tolerance);
    return exact_total(&excess);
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
            constraint->trial_sum = exact_excess(list, constraint, 1, 0, 0);
            broken = exact_excess(list, constraint, 1, constraint->given_upper,
                                  constraint->upper_tolerance) > 0 ||
                     exact_excess(list, constraint, -1, constraint->given_lower,
                                  constraint->lower_tolerance) > 0;
        }
        first_broken = first_broken < 0 && broken ? index : first_broken;
    }
    mark_members(list, items, marked ? count : 0, false);
    return first_broken;
}

static bool is_strained(const constraint_list *list, const linear_constraint *constraint,
                        double side, double *excess)
{
    if ((side > 0 ? constraint->upper_tolerance : constraint->lower_tolerance) <=
        NEGLIGIBLE_SHARE) {
        return false;
    }
    double smallest = INFINITY;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        smallest = lesser(smallest, fabs(list->entries[index].coefficient));
    }
    *excess = exact_excess(list, constraint, side,
                           side > 0 ? constraint->given_upper : constraint->given_lower, 0);
    return *excess > NEGLIGIBLE_SHARE * greater(smallest, 1);
}

int32_t constraints_find_strained(const constraint_list *list, const int32_t *items, int32_t count,
                                  double *excess)
{
    if (list->count == 0) {
        return -1;
    }
    mark_members(list, items, count, true);
    int32_t index = 0;
    while (index < list->count && !is_strained(list, &list->items[index], 1, excess) &&
           !is_strained(list, &list->items[index], -1, excess)) {
        index++;
    }
    mark_members(list, items, count, false);
    return index < list->count ? index : -1;
}
