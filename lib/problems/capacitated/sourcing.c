/* The public constructor, which picks the family by the sourcing. */
#include "problems/capacitated/single/single.h"
#include "problems/capacitated/split/split.h"

dc_status dc_capacitated_create(const dc_oracle *costs, const char *sourcing, const double *demands,
                                const double *capacities, const double *least_loads,
                                const double *unserved_costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(costs);
    REQUIRE(sourcing);
    capacitated_input input = {costs, false, demands, capacities, least_loads, unserved_costs};
    if (strcmp(sourcing, "split") == 0) {
        return split_create(&input, out);
    }
    if (strcmp(sourcing, "single") == 0) {
        input.single_source = true;
        return single_create(&input, out);
    }
    return FAIL(DC_ERROR_ARGUMENT, "there is no sourcing \"%.80s\"; there are split and single",
                sourcing);
}
