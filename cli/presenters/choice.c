/* Picks the presenter for a kind of problem. */
#include "presenters/choice.h"

#include "presenters/kinds.h"

#include <string.h>

static const presenter *const presenters[] = {
    &location_presenter,  &max_cut_presenter,       &qubo_presenter,        &tree_presenter,
    &set_cover_presenter, &set_partition_presenter, &permutation_presenter, &tour_presenter,
};

/* A ranking suits any kind that has no presenter of its own. */
const presenter *find_presenter(const dc_oracle *oracle)
{
    if (dc_places_client_count(oracle) >= 0 || has_capacities(oracle)) {
        return &planner_presenter;
    }
    const char *kind = dc_oracle_kind(oracle);
    for (size_t i = 0; i < sizeof presenters / sizeof(const presenter *); i++) {
        if (strcmp(presenters[i]->kind, kind) == 0) {
            return presenters[i];
        }
    }
    return &selection_presenter;
}
