/* Gives the solver the sizes and the lists of the command line. */
#include "input/constraints.h"

#include "common/labels.h"
#include "common/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Finds the first item of a list. It takes in further commas if only that makes it a name. */
static outcome find_item(const setting *list, const dc_oracle *oracle, const char *item,
                         size_t *length, int32_t *element)
{
    int shortest = (int)strcspn(item, ",");
    for (*length = (size_t)shortest; !find_label(oracle, item, *length, element);
         *length += 1 + strcspn(item + *length + 1, ",")) {
        if (!has_names(oracle)) {
            return FAIL(BAD_USAGE,
                        "%s takes numbers from 1 to %d with commas between, not \"%.*s\"",
                        list->name, dc_oracle_size(oracle), shortest, item);
        }
        if (item[*length] == '\0') {
            return FAIL(BAD_USAGE, "%s takes the file's own names, such as \"%s\", not \"%.*s\"",
                        list->name, dc_oracle_label(oracle, 0), shortest, item);
        }
    }
    return SUCCESS;
}

/* Checks the list here, so that messages use the file's labels and not the library's numbers. */
static outcome fix_listed(const setting *list, const dc_oracle *oracle, dc_interval *fixed)
{
    int32_t side = list->goes_to == TO_FORBID ? DC_OUT : DC_IN;
    int32_t element = 0;
    for (const char *item = list->value;; item++) {
        size_t length = 0;
        TRY(find_item(list, oracle, item, &length, &element));
        int32_t before = dc_interval_get(fixed, element);
        if (before != DC_FREE && before != side) {
            figure room;
            return FAIL(BAD_USAGE, "%s is both forced and forbidden",
                        label_of(oracle, element, &room));
        }
        TRY(check(dc_interval_set(fixed, element, side)));
        item += length;
        if (*item == '\0') {
            return SUCCESS;
        }
    }
}

static outcome fix_lists(const arguments *asked, destination kind, const dc_oracle *oracle,
                         dc_interval *fixed)
{
    for (int32_t i = 0; i < asked->setting_count; i++) {
        if (asked->settings[i].goes_to == kind) {
            TRY(fix_listed(&asked->settings[i], oracle, fixed));
        }
    }
    return SUCCESS;
}

static outcome fix_marked(const dc_oracle *oracle, dc_interval *fixed)
{
    int32_t count = dc_oracle_size(oracle);
    double *marks = allocate((size_t)count, sizeof *marks);
    dc_status status = dc_places_numbers(oracle, "existing", marks, count, &count);
    for (int32_t site = 0; status == DC_OK && site < count; site++) {
        status = marks[site] != 0 ? dc_interval_set(fixed, site, DC_IN) : DC_OK;
    }
    free(marks);
    return check(status);
}

static outcome fix_existing(const arguments *asked, problem *posed, dc_interval *fixed)
{
    TRY(dc_places_client_count(posed->oracle) >= 0 ? fix_marked(posed->oracle, fixed) : SUCCESS);
    TRY(fix_lists(asked, TO_EXISTING, posed->oracle, fixed));
    int32_t count = dc_interval_count(fixed, DC_IN);
    if (count == 0) {
        return is_given(asked->add) ? FAIL(BAD_USAGE, "--add needs existing sites; see --existing")
                                    : SUCCESS;
    }
    posed->existing = allocate((size_t)count, sizeof *posed->existing);
    return check(dc_interval_items(fixed, DC_IN, posed->existing, count, &posed->existing_count));
}

static outcome apply_lists(const arguments *asked, problem *posed, dc_interval *fixed)
{
    TRY(fix_existing(asked, posed, fixed));
    TRY(fix_lists(asked, TO_FORCE, posed->oracle, fixed));
    TRY(fix_lists(asked, TO_FORBID, posed->oracle, fixed));
    return check(dc_solver_set_interval(posed->solver, fixed));
}

static range sizes_of(const arguments *asked, const problem *posed)
{
    if (!is_given(asked->add)) {
        return asked->exactly;
    }
    return (range){fmin(asked->add.first + posed->existing_count, INT32_MAX),
                   fmin(asked->add.last + posed->existing_count, INT32_MAX), asked->add.step};
}

static void list_limits(const arguments *asked, problem *posed)
{
    posed->limits_are_budgets = is_range(asked->budget);
    range limits = posed->limits_are_budgets ? asked->budget : sizes_of(asked, posed);
    if (is_range(limits)) {
        posed->limit_count = (int32_t)range_count(limits);
        posed->limits = allocate((size_t)posed->limit_count, sizeof *posed->limits);
        for (int32_t i = 0; i < posed->limit_count; i++) {
            posed->limits[i] = range_value(limits, i);
        }
    }
}

static dc_status apply_size(const arguments *asked, const problem *posed)
{
    dc_solver *solver = posed->solver;
    range sizes = sizes_of(asked, posed);
    if (is_given(sizes)) {
        return dc_solver_set_size(solver, (int32_t)sizes.first, (int32_t)sizes.last);
    }
    if (asked->at_least == NOT_GIVEN && asked->at_most == NOT_GIVEN) {
        return DC_OK;
    }
    return dc_solver_set_size(solver, asked->at_least != NOT_GIVEN ? asked->at_least : 0,
                              asked->at_most != NOT_GIVEN ? asked->at_most : INT32_MAX);
}

/* Where sites cost nothing, the best plan would open them all. */
outcome require_limit(const arguments *asked)
{
    const char *name = "";
    for (int32_t i = 0; i < asked->setting_count; i++) {
        name = strcmp(asked->settings[i].name, "problem") == 0 ? asked->settings[i].value : name;
    }
    bool limited = is_given(asked->exactly) || is_given(asked->add) ||
                   asked->at_most != NOT_GIVEN || asked->costs != NULL;
    if (limited || (strcmp(name, "median") != 0 && strcmp(name, "max-cover") != 0 &&
                    strcmp(name, "center") != 0)) {
        return SUCCESS;
    }
    return FAIL(BAD_USAGE, "--problem %s needs -k, --at-most or --budget to limit the sites", name);
}

outcome apply_constraints(const arguments *asked, problem *posed)
{
    const dc_oracle *oracle = posed->oracle;

    dc_interval *fixed = NULL;
    TRY(check(dc_interval_create(dc_oracle_size(oracle), &fixed)));
    outcome status = apply_lists(asked, posed, fixed);
    dc_interval_free(fixed);
    TRY(status);
    list_limits(asked, posed);
    return check(apply_size(asked, posed));
}
