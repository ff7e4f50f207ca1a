/* The generic parts and methods, and the look-up by name. */
#include "search/catalogue.h"

#include "bound/bound.h"
#include "bound/nemhauser_wolsey.h"
#include "branch/branch.h"
#include "core/interval.h"
#include "core/text.h"
#include "heuristic/heuristic.h"
#include "numeric/lp.h"
#include "reduce/reduce.h"

#include <string.h>

static const method two_ended_method = {
    .name = "two-ended",
    .stages = {&monotone_part, &preservation_part, &khachaturov_part, &correcting_part},
    .brancher = &largest_gain_part,
};

const method lazy_method = {
    .name = "lazy",
    .stages = {&monotone_part, &warm_start_part, &lazy_part},
    .brancher = &suggested_part,
};

/* Looking at both ends pays only while the constraints leave both preservation rules some say. */
const method *choose_generic_method(const dc_oracle *oracle, const dc_interval *root)
{
    int32_t free_count = interval_free_count(root);
    int32_t sizes = interval_most_to_add(root) - interval_fewest_to_add(root);
    bool loose = sizes == free_count || (2 * sizes > free_count && !oracle->monotone);
    return loose && root->rows.count == 0 ? &two_ended_method : &lazy_method;
}

static const method auto_method = {.name = "auto", .choose = choose_generic_method};

/* Procedure DC of the 1999 paper, with its step 3a. */
static const method dc1999_method = {
    .name = "dc1999",
    .stages = {&preservation_part, &khachaturov_minoux_part, &correcting_part},
    .brancher = &largest_gain_part,
    .depth_first = true,
};

/* DCA-MSFr of Ghosh, Goldengorin and Sierksma. The last stage preserves too. */
static const method dca_msfr_method = {
    .name = "dca-msfr",
    .stages = {&preservation_part, &khachaturov_part, &correcting_order_part},
    .brancher = &largest_gain_part,
    .depth_first = true,
};

static const method custom_method = {.name = "custom", .brancher = &largest_gain_part};

static const method greedy_method = {.name = "greedy", .stages = {&greedy_part}};

static const method lazy_greedy_method = {.name = "lazy-greedy", .stages = {&lazy_greedy_part}};

static const method cost_benefit_greedy_method = {.name = "cost-benefit-greedy",
                                                  .stages = {&cost_benefit_greedy_part}};

static const method enumeration_greedy_method = {.name = "enumeration-greedy",
                                                 .stages = {&enumeration_greedy_part}};

static const method double_greedy_method = {.name = "double-greedy",
                                            .stages = {&double_greedy_part}};

static const method interchange_method = {.name = "interchange", .stages = {&interchange_part}};

static const part *const generic_parts[] = {
    &monotone_part,
    &lazy_part,
    &suggested_part,
    &preservation_part,
    &correcting_part,
    &pp_order_part,
    &correcting_order_part,
    &khachaturov_minoux_part,
    &khachaturov_part,
    &largest_gain_part,
    &greedy_part,
    &lazy_greedy_part,
    &cost_benefit_greedy_part,
    &enumeration_greedy_part,
    &double_greedy_part,
    &interchange_part,
    &warm_start_part,
    &greedy_lp_part,
    &generated_lp_part,
    &lp_fractional_part,
    &greedy_order_part,
    NULL,
};

static const method *const generic_methods[] = {
    &auto_method,
    &lazy_method,
    &two_ended_method,
    &dc1999_method,
    &dca_msfr_method,
    &greedy_method,
    &lazy_greedy_method,
    &cost_benefit_greedy_method,
    &enumeration_greedy_method,
    &double_greedy_method,
    &interchange_method,
    &constraint_generation_method,
    &lp_branch_and_bound_method,
    &custom_method,
    NULL,
};

static const toolkit generic_toolkit = {generic_parts, generic_methods};

/* What holds for any function at all. */
static const part *const neutral_parts[] = {&suggested_part, &largest_gain_part, NULL};
static const method *const neutral_methods[] = {&custom_method, NULL};
static const toolkit neutral_toolkit = {neutral_parts, neutral_methods};

static const toolkit *shared_toolkit(const dc_oracle *oracle)
{
    return oracle->arbitrary ? &neutral_toolkit : &generic_toolkit;
}

const char *role_name(part_role role)
{
    static const char *const names[] = {"reducer", "bounder", "brancher"};
    return names[role];
}

static dc_status unknown(const dc_oracle *oracle, const char *noun, const char *name,
                         const char *known)
{
    return FAIL(DC_ERROR_ARGUMENT, "a %s oracle%s has no %s \"%.80s\"; it has %s",
                oracle->family->kind, oracle->arbitrary ? " lacks diminishing returns, and" : "",
                noun, name, known[0] != '\0' ? known : "none");
}

/* Whether the name, up to any colon, is this one. */
static bool is_named(const char *known, const char *name)
{
    size_t length = strcspn(name, ":");
    return strncmp(known, name, length) == 0 && known[length] == '\0';
}

/* Reads the parameter that a name gives to a part, or the part's default. */
static dc_status read_parameter(const char *name, const part *taker, int32_t *parameter)
{
    const char *colon = strchr(name, ':');
    double number = taker->parameter;
    if (colon != NULL && taker->largest_parameter == 0) {
        return FAIL(DC_ERROR_ARGUMENT, "\"%.80s\": %.*s takes no parameter", name,
                    (int)(colon - name), name);
    }
    if (colon != NULL && !(number_parse(colon + 1, strlen(colon + 1), &number) && number >= 0 &&
                           number <= taker->largest_parameter && number == (int32_t)number)) {
        return FAIL(
            DC_ERROR_ARGUMENT,
            "\"%.80s\": the parameter must be a whole number from 0 to %d; the default is %d", name,
            taker->largest_parameter, taker->parameter);
    }
    *parameter = (int32_t)number;
    return DC_OK;
}

/* The stage whose parameter is the method's. */
static const part *parameter_taker(const method *preset)
{
    static const part none = {0};
    for (int32_t i = 0; i < METHOD_STAGES && preset->stages[i] != NULL; i++) {
        if (preset->stages[i]->largest_parameter > 0) {
            return preset->stages[i];
        }
    }
    return &none;
}

dc_status find_part(const dc_oracle *oracle, part_role role, const char *name, part *out)
{
    const toolkit *kits[] = {oracle->family->toolkit, shared_toolkit(oracle)};
    char known[MESSAGE_SIZE / 2] = "";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const part *const *entry = kits[kit]->parts; *entry != NULL; entry++) {
            if ((*entry)->role != role) {
                continue;
            }
            if (is_named((*entry)->name, name)) {
                *out = **entry;
                TRY(out->needs_lp ? lp_require(name) : DC_OK);
                return read_parameter(name, *entry, &out->parameter);
            }
            list_append(known, sizeof known, (*entry)->name);
        }
    }
    return unknown(oracle, role_name(role), name, known);
}

static dc_status check_available(const method *chosen)
{
    for (int stage = 0; stage < METHOD_STAGES && chosen->stages[stage] != NULL; stage++) {
        if (chosen->stages[stage]->needs_lp) {
            return lp_require(chosen->name);
        }
    }
    return DC_OK;
}

dc_status find_method(const dc_oracle *oracle, const char *name, method *out)
{
    const toolkit *kits[] = {oracle->family->toolkit, shared_toolkit(oracle)};
    char known[MESSAGE_SIZE / 2] = "auto";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const method *const *entry = kits[kit]->methods; *entry != NULL; entry++) {
            if (is_named((*entry)->name, name)) {
                *out = **entry;
                TRY(check_available(out));
                return read_parameter(name, parameter_taker(*entry), &out->parameter);
            }
            if (strcmp((*entry)->name, "auto") != 0) {
                list_append(known, sizeof known, (*entry)->name);
            }
        }
    }
    return unknown(oracle, "method", name, known);
}
