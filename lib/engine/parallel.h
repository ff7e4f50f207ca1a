/* One step's work on several threads. */
#ifndef DC_ENGINE_PARALLEL_H
#define DC_ENGINE_PARALLEL_H

#include "engine/workers.h"

/* Works on up to max_nodes nodes until the lead's pause time. Returns as search_advance does. */
dc_status workers_run(worker_team *team, size_t thread_count, int64_t max_nodes);

#endif
