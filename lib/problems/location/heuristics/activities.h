/* Tells a heuristic how far its set is from meeting the linear rows, and how an exchange would
   change that. A row's excess counts in its largest coefficient, so that rows weigh alike. */
#ifndef DC_LOCATION_HEURISTICS_ACTIVITIES_H
#define DC_LOCATION_HEURISTICS_ACTIVITIES_H

#include "interval/constraints.h"

typedef struct ledger_line {
    double sum;
    double pending; /* the coefficient of the site that is about to open */
    double grain;
} ledger_line;

typedef struct ledger {
    const constraint_list *rows;
    ledger_line *lines; /* by row */
    size_t capacity;
    double excess; /* 0 if the set meets every row */
} ledger;

dc_status ledger_open(ledger *book, arena *memory, const constraint_list *rows);

/* Sums the rows afresh over a set. */
void ledger_take(ledger *book, const int32_t *sites, int32_t count);

/* Adds a site to the sums, but not to `excess`. */
void ledger_add(ledger *book, int32_t site);

/* Whether opening a site takes no row past a limit, or further past it. */
bool ledger_has_room(const ledger *book, int32_t site);

/* The shares of the rows' upper limits that a site uses, added up. */
double ledger_share(const ledger *book, int32_t site);

/* Supposes a site open until ledger_withdraw, and returns by how much the excess falls. */
double ledger_propose(ledger *book, int32_t site);
void ledger_withdraw(ledger *book, int32_t site);

/* By how much more it falls if an open site closes. */
double ledger_closing_relief(const ledger *book, int32_t site);

#endif
