/* The format of checkpoints and jobs; docs/long-runs.md lays it out. */
#ifndef DC_API_SNAPSHOT_H
#define DC_API_SNAPSHOT_H

#include "engine/node.h"
#include "engine/pool.h"

typedef struct snapshot {
    const dc_oracle *oracle;
    uint64_t problem; /* its digest */
    bool is_quick;    /* that is a quick digest, and the format has version 2 */
    uint64_t job;     /* 0 for a whole search */
    double accuracy;  /* the loosest at which intervals have been closed or corrected */
    double relative_accuracy;
    double closed_bound;
    double seconds;
    int64_t nodes;
    solution best;
    pool intervals; /* without warm starts; its arena also owns the solution's items */
} snapshot;

/* With so many intervals, which have so many decisions in all. */
size_t snapshot_size(const snapshot *saved, size_t interval_count, size_t decision_count);
void snapshot_write(const snapshot *saved, char *bytes);

/* Whether the bytes are intact, of n elements and of version 1, which has no quick digests. */
bool snapshot_has_full_digest(const char *bytes, size_t size, int32_t n);

/* The caller sets `oracle` and `problem`, and prepares the pool, which it clears whatever the
 * outcome. */
dc_status snapshot_read(snapshot *saved, const char *bytes, size_t size);

#endif
