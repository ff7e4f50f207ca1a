/* The generic parts and methods, and the look-up by name. */
#include "search/catalogue.h"

#include "bound/bound.h"
#include "branch/branch.h"
#include "core/text.h"
#include "reduce/reduce.h"

#include <string.h>

static const method auto_method = {
    .name = "auto",
    .stages = {&preservation_part, &khachaturov_part, &correcting_part},
    .brancher = &largest_gain_part,
};

/* Procedure DC of the 1999 paper, with its step 3a. */
static const method dc1999_method = {
    .name = "dc1999",
    .stages = {&preservation_part, &khachaturov_minoux_part, &correcting_part},
    .brancher = &largest_gain_part,
    .depth_first = true,
};

static const method custom_method = {.name = "custom", .brancher = &largest_gain_part};

static const part *const generic_parts[] = {
    &preservation_part, &correcting_part,   &khachaturov_minoux_part,
    &khachaturov_part,  &largest_gain_part, NULL,
};

static const method *const generic_methods[] = {
    &auto_method,
    &dc1999_method,
    &custom_method,
    NULL,
};

static const toolkit generic_toolkit = {generic_parts, generic_methods};

const char *role_name(part_role role)
{
    static const char *const names[] = {"reducer", "bounder", "brancher"};
    return names[role];
}

static dc_status unknown(const dc_oracle *oracle, const char *noun, const char *name,
                         const char *known)
{
    return FAIL(DC_ERROR_ARGUMENT, "a %s oracle has no %s \"%.80s\"; it has %s",
                oracle->family->kind, noun, name, known);
}

dc_status find_part(const dc_oracle *oracle, part_role role, const char *name, const part **out)
{
    const toolkit *kits[] = {oracle->family->toolkit, &generic_toolkit};
    char known[MESSAGE_SIZE / 2] = "";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const part *const *entry = kits[kit]->parts; *entry != NULL; entry++) {
            if ((*entry)->role != role) {
                continue;
            }
            if (strcmp((*entry)->name, name) == 0) {
                *out = *entry;
                return DC_OK;
            }
            list_append(known, sizeof known, (*entry)->name);
        }
    }
    return unknown(oracle, role_name(role), name, known);
}

dc_status find_method(const dc_oracle *oracle, const char *name, const method **out)
{
    const toolkit *kits[] = {oracle->family->toolkit, &generic_toolkit};
    char known[MESSAGE_SIZE / 2] = "auto";
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const method *const *entry = kits[kit]->methods; *entry != NULL; entry++) {
            if (strcmp((*entry)->name, name) == 0) {
                *out = *entry;
                return DC_OK;
            }
            if (strcmp((*entry)->name, "auto") != 0) {
                list_append(known, sizeof known, (*entry)->name);
            }
        }
    }
    return unknown(oracle, "method", name, known);
}
