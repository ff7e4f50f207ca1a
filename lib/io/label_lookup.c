/* Finds an element by its name, by the rule that joins tables. */
#include "core/status.h"
#include "io/table/names.h"

#include <dc/oracle.h>

static dc_status find_label(const dc_oracle *oracle, const char *label, name_list *wanted,
                            int32_t *element)
{
    int32_t found = -1;
    TRY(names_add(wanted, csv_cell_of(label), &found));
    for (int32_t tried = 0; dc_oracle_label(oracle, tried) != NULL; tried++) {
        TRY(names_find(wanted, csv_cell_of(dc_oracle_label(oracle, tried)), &found));
        if (found >= 0) {
            *element = tried;
            break;
        }
    }
    return DC_OK;
}

dc_status dc_oracle_find_label(const dc_oracle *oracle, const char *label, int32_t *element)
{
    REQUIRE(oracle);
    REQUIRE(label);
    REQUIRE(element);
    *element = -1;
    arena memory = {0};
    dc_status status = find_label(oracle, label, &(name_list){.memory = &memory}, element);
    arena_free(&memory);
    return status;
}
