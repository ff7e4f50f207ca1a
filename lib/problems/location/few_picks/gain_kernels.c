/* A block of keys stays in registers while the clients' rows pass. */
#include "problems/location/few_picks/gain_kernels.h"

#include "numeric/simd_wholes.h"

enum {
    BLOCK_VECTORS = SIMD_PADDING / WHOLE_LANES
};

/* Keys that are not below the limit become -1. */
static inline wholes only_below(wholes keys, int32_t limit)
{
    return keys | (keys >= limit);
}

static int32_t update(const gain_update *given, const int32_t *keys, int32_t *updated)
{
    const gain_update pick = *given;
    wholes highest = wholes_all(-1);
    for (int32_t first = 0; first < pick.width; first += SIMD_PADDING) {
        wholes lost[BLOCK_VECTORS] = {{0}};
        for (const saving_rise *rise = pick.rises; rise < pick.rises + pick.rise_count; rise++) {
            const wholes *savings =
                (const void *)(pick.savings + (ptrdiff_t)rise->client * pick.width + first);
            wholes from = wholes_all(rise->from);
            wholes to = wholes_all(rise->to);
            for (int part = 0; part < BLOCK_VECTORS; part++) {
                lost[part] += wholes_min(wholes_max(savings[part], from), to) - from;
            }
        }
        const wholes *before = (const void *)(keys + first);
        wholes *after = (void *)(updated + first);
        for (int part = 0; part < BLOCK_VECTORS; part++) {
            after[part] = only_below(before[part], pick.picked) - lost[part];
            highest = wholes_max(highest, after[part]);
        }
    }
    return wholes_highest(highest);
}

static int32_t next_below(const int32_t *keys, int32_t width, int32_t limit)
{
    wholes highest = wholes_all(-1);
    for (int32_t first = 0; first < width; first += WHOLE_LANES) {
        const wholes *vector = (const void *)(keys + first);
        highest = wholes_max(highest, only_below(*vector, limit));
    }
    return wholes_highest(highest);
}

const gain_kernels KERNEL_TABLE(gain_kernels) = {update, next_below};
