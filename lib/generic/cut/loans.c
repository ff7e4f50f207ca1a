#include "generic/cut/loans.h"

#include "core/tuning.h"
#include "numeric/reals.h"

/* The most of its balance that the family may spend on one subtree. */
static const double MOST_AT_RISK = 0.5;

static void earn_share(loan_account *account, double program_work)
{
    account->balance += tuning.loan_share * (program_work - account->program_work);
    account->program_work = program_work;
}

/* Each level doubles the nodes and lowers the bound by the mean fall. That says little where the
   bound hardly falls, so no subtree counts as larger than the program's tree so far. */
static double forecast_nodes(const loan_account *account, double gap)
{
    double levels = account->total_fall > 0 ? gap * account->node_count / account->total_fall : 0;
    return 2 * lesser(exp2(lesser(levels, DBL_MAX_EXP - 1)), account->node_count);
}

void loans_settle(loan_account *account, search_node *node, double family_work, double program_work)
{
    earn_share(account, program_work);
    if (account->unsettled) {
        double spent = family_work - account->start;
        account->balance += lesser(account->worth, tuning.loan_most_return * spent) - spent;
        account->balance = lesser(account->balance, family_work + program_work);
        account->setbacks -= account->setbacks > 0 && account->worth > 2 * spent;
    }
    account->unsettled = false;
    node->loan_level = 0;
}

void loans_offer(loan_account *account, search_node *node, double inherited, double family_work,
                 double program_work)
{
    double fall = inherited - (node->closed ? node->cutoff : node->dual_bound);
    account->total_fall += isfinite(fall) ? greater(fall, 0) : 0;
    account->node_work += program_work - account->program_work;
    account->node_count++;
    earn_share(account, program_work);

    /* A recalled loan leaves a dive's branches to the program, so a small one is not worth it. */
    double mean_work = account->node_work / account->node_count;
    double stake = ldexp(tuning.loan_least_nodes * mean_work, account->setbacks);
    if (!node->closed && account->balance >= stake) {
        account->unsettled = true;
        account->start = family_work;
        account->worth = mean_work * forecast_nodes(account, node->dual_bound - node->cutoff);
        node->loan_level = node->level + 1;
    }
}

void loans_recall(loan_account *account, search_node *node, double family_work)
{
    double spent = family_work - account->start;
    if (spent > MOST_AT_RISK * account->balance) {
        account->balance -= spent;
        account->setbacks++;
        account->unsettled = false;
        node->loan_level = 0;
        node->relieved = true;
    }
}
