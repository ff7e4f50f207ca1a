/* Finds parts and methods by name: first among the family's own, then among the generic ones. */
#ifndef DC_API_REGISTRY_H
#define DC_API_REGISTRY_H

#include "engine/method.h"

/* Both write a copy, with the parameter that follows a colon in the name, or the default. */
dc_status find_part(const dc_oracle *oracle, part_role role, const char *name, part *out);
dc_status find_method(const dc_oracle *oracle, const char *name, method *out);

/* "reducer", "bounder" or "brancher". */
/* A host knows only reducers, bounders and branchers. */
static inline part_role public_role(const part *known)
{
    return known->role > PART_BRANCHER ? PART_BOUNDER : known->role;
}

const char *role_name(part_role role);

#endif
