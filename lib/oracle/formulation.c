/* Room for the rows of a formulation. */
#include "oracle/formulation.h"

dc_status rows_begin(row_list *list, int32_t most_entries)
{
    list->entry_count = list->count == 0 ? 0 : list->rows[list->count - 1].end;
    int64_t needed = (int64_t)list->entry_count + most_entries + 1;
    if (needed > INT32_MAX / 4) {
        return FAIL(DC_ERROR_MEMORY, "a linear program has too many coefficients");
    }
    TRY(ARENA_RESERVE(list->memory, list->rows, list->capacities[0], list->count + 1));
    TRY(ARENA_RESERVE(list->memory, list->columns, list->capacities[1], needed));
    return ARENA_RESERVE(list->memory, list->values, list->capacities[2], needed);
}
