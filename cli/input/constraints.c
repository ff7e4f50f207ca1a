/* Gives the solver the sizes and the lists of the command line. */
#include "input/constraints.h"

#include "common/labels.h"
#include "common/numbers.h"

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
    int32_t side = list->goes_to == TO_FORCE ? DC_IN : DC_OUT;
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

static outcome apply_lists(const arguments *asked, const dc_oracle *oracle, dc_solver *solver,
                           dc_interval *fixed)
{
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_FORCE || given->goes_to == TO_FORBID) {
            TRY(fix_listed(given, oracle, fixed));
        }
    }
    return check(dc_solver_set_interval(solver, fixed));
}

static dc_status apply_size(const arguments *asked, dc_solver *solver)
{
    if (asked->exactly != NOT_GIVEN) {
        return dc_solver_set_size(solver, asked->exactly, asked->exactly);
    }
    if (asked->at_least == NOT_GIVEN && asked->at_most == NOT_GIVEN) {
        return DC_OK;
    }
    return dc_solver_set_size(solver, asked->at_least != NOT_GIVEN ? asked->at_least : 0,
                              asked->at_most != NOT_GIVEN ? asked->at_most : INT32_MAX);
}

/* Where sites cost nothing, the best plan would open them all. */
static outcome require_limit(const arguments *asked, const dc_oracle *oracle)
{
    const char *name = dc_places_text(oracle, "problem");
    bool limited =
        asked->exactly != NOT_GIVEN || asked->at_most != NOT_GIVEN || asked->costs != NULL;
    if (name == NULL || limited || strcmp(name, "location") == 0 || strcmp(name, "cover") == 0) {
        return SUCCESS;
    }
    return FAIL(BAD_USAGE, "--problem %s needs -k, --at-most or --budget to limit the sites", name);
}

outcome apply_constraints(const arguments *asked, const dc_oracle *oracle, dc_solver *solver)
{
    TRY(require_limit(asked, oracle));
    dc_interval *fixed = NULL;
    TRY(check(dc_interval_create(dc_oracle_size(oracle), &fixed)));
    outcome status = apply_lists(asked, oracle, solver, fixed);
    dc_interval_free(fixed);
    TRY(status);
    return check(apply_size(asked, solver));
}
