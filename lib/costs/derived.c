/* What a derived oracle takes over from its distances, and what it says that it ignores. */
#include "costs/derived.h"

#include "costs/assign.h"

dc_status model_cast(const dc_oracle *distances, const location **out)
{
    TRY(location_cast(distances, out));
    if (distances->sense != DC_MINIMIZE) {
        return FAIL(DC_ERROR_ARGUMENT, "a %s oracle has no distances; give a location oracle",
                    distances->family->kind);
    }
    return DC_OK;
}

dc_status model_inherit(dc_oracle *model, const location *problem, const char *use)
{
    const dc_oracle *distances = &problem->base;
    TRY(oracle_inherit_notes(model, distances));
    if (problem->weighted) {
        TRY(oracle_note(model,
                        "%s weight times distance, as the location oracle has weights. For plain "
                        "distances, make that oracle without weights.",
                        use));
    }
    model->at_least = distances->at_least;
    model->at_most = distances->at_most;
    oracle_inherit_naming(model, distances);
    return DC_OK;
}

bool location_has_fixed_costs(const location *problem)
{
    for (int32_t site = 0; site < problem->base.n; site++) {
        if (problem->fixed[site] != 0) {
            return true;
        }
    }
    return false;
}

dc_status model_ignore_fixed_costs(dc_oracle *model, const location *problem)
{
    if (!location_has_fixed_costs(problem)) {
        return DC_OK;
    }
    return oracle_note(model, "The problem %s ignores the fixed costs of the location oracle.",
                       model->family->kind);
}
