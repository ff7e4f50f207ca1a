/* The look-up by name, and the parameter that a name may carry. */
#include "api/registry.h"

#include "core/text.h"
#include "generic/cut/branch_and_cut.h"
#include "generic/methods.h"
#include "numeric/lp.h"

#include <string.h>

const char *role_name(part_role role)
{
    static const char *const names[] = {"reducer", "bounder", "brancher"};
    return names[role];
}

static dc_status unknown(const dc_oracle *oracle, const char *noun, const char *name,
                         const char *known)
{
    return FAIL(DC_ERROR_ARGUMENT, "a %s oracle%s has no %s \"%.80s\"; it has %s",
                oracle->family->kind,
                oracle->not_submodular ? " lacks diminishing returns, and" : "", noun, name,
                known[0] != '\0' ? known : "none");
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

static bool suits(const dc_oracle *oracle, const part *wanted)
{
    return wanted != &branch_and_cut_part || oracle_formulation(oracle) != NULL;
}

static dc_status check_part(const dc_oracle *oracle, const part *wanted, const char *name)
{
    if (!suits(oracle, wanted)) {
        return FAIL(DC_ERROR_ARGUMENT, "%s needs a linear formulation, which this %s oracle lacks",
                    name, oracle->family->kind);
    }
    return wanted->needs_lp ? lp_require(name) : DC_OK;
}

dc_status find_part(const dc_oracle *oracle, part_role role, const char *name, part *out)
{
    const registry *kits[] = {oracle->family->registry, shared_registry(oracle)};
    char known[MESSAGE_SIZE / 2] = "";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const part *const *entry = kits[kit]->parts; *entry != NULL; entry++) {
            if (public_role(*entry) != role) {
                continue;
            }
            if (is_named((*entry)->name, name)) {
                *out = **entry;
                TRY(check_part(oracle, *entry, name));
                return read_parameter(name, *entry, &out->parameter);
            }
            if (suits(oracle, *entry)) {
                list_append(known, sizeof known, (*entry)->name);
            }
        }
    }
    return unknown(oracle, role_name(role), name, known);
}

static dc_status check_available(const dc_oracle *oracle, const method *chosen)
{
    for (int stage = 0; stage < METHOD_STAGES && chosen->stages[stage] != NULL; stage++) {
        TRY(check_part(oracle, chosen->stages[stage], chosen->name));
    }
    return DC_OK;
}

dc_status find_method(const dc_oracle *oracle, const char *name, method *out)
{
    const registry *kits[] = {oracle->family->registry, shared_registry(oracle)};
    char known[MESSAGE_SIZE / 2] = "auto";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const method *const *entry = kits[kit]->methods; *entry != NULL; entry++) {
            if (is_named((*entry)->name, name)) {
                *out = **entry;
                TRY(check_available(oracle, out));
                return read_parameter(name, parameter_taker(*entry), &out->parameter);
            }
            if (strcmp((*entry)->name, "auto") != 0 && suits(oracle, (*entry)->stages[0])) {
                list_append(known, sizeof known, (*entry)->name);
            }
        }
    }
    return unknown(oracle, "method", name, known);
}
