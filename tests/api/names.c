/* Names that this build refuses, or that the family's own hide, are left out. */
#include "names.h"

#include "api/registry.h"
#include "generic/methods.h"

/* Xu's algorithm III and its bound need a special tree. */
static bool suits(const specimen *made, const char *name)
{
    return strcmp(made->kind->name, "tree") != 0 ||
           (strcmp(name, "xu3") != 0 && strcmp(name, "adjacent") != 0);
}

static void add_name(name_list *list, const specimen *made, const char *name, bool own)
{
    if (!suits(made, name)) {
        return;
    }
    for (int32_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0) {
            return;
        }
    }
    ck_assert_int_lt(list->count, MOST_NAMES);
    list->names[list->count++] = name;
    list->own_count += own;
}

name_list methods_for(const specimen *made)
{
    const dc_oracle *oracle = made->oracle;
    const registry *kits[] = {oracle->family->registry, shared_registry(oracle)};
    name_list list = {0};
    add_name(&list, made, "auto", true);
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const method *const *entry = kits[kit]->methods; *entry != NULL; entry++) {
            if (find_method(oracle, (*entry)->name, &(method){0}) == DC_OK) {
                add_name(&list, made, (*entry)->name, kit == 0);
            }
        }
    }
    return list;
}

name_list parts_for(const specimen *made, part_role role)
{
    const dc_oracle *oracle = made->oracle;
    const registry *kits[] = {oracle->family->registry, shared_registry(oracle)};
    name_list list = {0};
    for (int kit = kits[0] == NULL; kit < 2; kit++) {
        for (const part *const *entry = kits[kit]->parts; *entry != NULL; entry++) {
            if (find_part(oracle, role, (*entry)->name, &(part){0}) == DC_OK) {
                add_name(&list, made, (*entry)->name, kit == 0);
            }
        }
    }
    return list;
}
