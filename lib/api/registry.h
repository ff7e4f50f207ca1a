/* Finds parts and methods by name: first among the family's own, then among the generic ones. */
#ifndef DC_API_REGISTRY_H
#define DC_API_REGISTRY_H

#include "engine/part.h"

/* Both write a copy, with the parameter that follows a colon in the name, or the default. */
dc_status find_part(const dc_oracle *oracle, part_role role, const char *name, part *out);
dc_status find_method(const dc_oracle *oracle, const char *name, method *out);

/* "reducer", "bounder" or "brancher". */
const char *role_name(part_role role);

#endif
