/* Puts a witness into words, in the user's sense. */
#include "oracle/witness.h"

#include "core/text.h"

#include <stdio.h>

void witness_describe(const dc_oracle *oracle, const witness *found, dc_interval *sets, char *text,
                      size_t size)
{
    interval_release_all(sets);
    sets->now.top_count = 0;
    for (int32_t i = 0; i < found->larger_count; i++) {
        if (found->larger[i] != found->element) {
            interval_move(sets, found->larger[i], sets->now.top_count++);
        }
    }
    for (int32_t i = 0; i < found->smaller_count; i++) {
        if (found->smaller[i] != found->element) {
            interval_fix(sets, found->smaller[i], DC_IN);
        }
    }
    (void)snprintf(
        text, size,
        "the function is not %s: element %d adds %s to the set %s, but %s to its superset "
        "%s",
        oracle->sense == DC_MAXIMIZE ? "submodular" : "supermodular", found->element,
        number_text(oracle_signed(oracle, found->smaller_gain)),
        set_text(sets->order, sets->now.in_count),
        number_text(oracle_signed(oracle, found->larger_gain)),
        set_text(sets->order, sets->now.top_count));
}

dc_status witness_failure(const char *description)
{
    return FAIL(DC_ERROR_NOT_SUBMODULAR, "%s; if that is only rounding, raise the option noise",
                description);
}
