/* The location function by term (Nemhauser and Wolsey, 1981, Theorem 8): one for each client, and
   the fixed costs last. A client without a site is charged `unserved`, so every term has a value.
 */
#include "numeric/reals.h"
#include "problems/location/oracle/cursor.h"

static int32_t count_terms(const set_cursor *cursor)
{
    return ((const service *)cursor)->problem->client_count + 1;
}

static dc_status term_scores(set_cursor *cursor, double *scores)
{
    service *open = (service *)cursor;
    service_catch_up(open);
    const location *problem = open->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        scores[client] = -open->first_cost[client];
    }
    accurate_sum fixed = {0};
    for (int32_t i = 0; i < cursor->count; i++) {
        accurate_add(&fixed, problem->fixed[cursor->items[i]]);
    }
    scores[problem->client_count] = -accurate_total(fixed);
    return DC_OK;
}

static dc_status term_gains(set_cursor *cursor, int32_t site, double *gains)
{
    service *open = (service *)cursor;
    service_catch_up(open);
    const location *problem = open->problem;
    bool closing = cursor_holds(cursor, site);
    for (int32_t client = 0; client < problem->client_count; client++) {
        bool moves = closing && open->first_site[client] == site;
        gains[client] = moves ? open->first_cost[client] - open->second_cost[client] : 0;
    }
    gains[problem->client_count] = closing ? problem->fixed[site] : -problem->fixed[site];
    if (!closing) {
        site_row row = location_row(problem, site, open->row_scratch);
        for (int32_t entry = 0; entry < row.count; entry++) {
            int32_t client = row_client(row, entry);
            gains[client] = greater(0, open->first_cost[client] - row.costs[entry]);
        }
    }
    return DC_OK;
}

const term_ops service_term_ops = {count_terms, term_scores, term_gains};
