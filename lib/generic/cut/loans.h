/* Once branch and cut has taken over, it lends subtrees back to the family's search.

   The family pays for them from an account of work. Its income is a small share of the program's
   work, and for each subtree that it finishes, the work that it has saved the program. So the
   faster of the two does most of the search, and the slower one wastes little. */
#ifndef DC_GENERIC_CUT_LOANS_H
#define DC_GENERIC_CUT_LOANS_H

#include "engine/node.h"

/* It starts zeroed. `family_work` and `program_work` below are all that each has done so far. */
typedef struct loan_account {
    double balance;
    int32_t setbacks; /* each doubles the balance that a loan needs */

    double program_work; /* as last seen */
    double node_work;    /* the part of it that these nodes took */
    double node_count;
    double total_fall; /* of their bounds */

    /* The latest loan. */
    bool unsettled;
    double start; /* the family's work then */
    double worth; /* the forecast of the program's work on the subtree */
} loan_account;

/* Before branch and cut works on a node: pays for a loan that has been finished. */
void loans_settle(loan_account *account, search_node *node, double family_work,
                  double program_work);

/* After it has: notes how far the bound fell from `inherited`, and may lend the node's children. */
void loans_offer(loan_account *account, search_node *node, double inherited, double family_work,
                 double program_work);

/* At a node of a loan: gives the rest to branch and cut if the family has run out of work. */
void loans_recall(loan_account *account, search_node *node, double family_work);

#endif
