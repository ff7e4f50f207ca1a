/* Hands the Hammer polynomial to a host, a degree at a time, with like terms added up. */
#include "costs/assign.h"
#include "problems/location/papers/hammer.h"

#include <dc/location.h>

#include <stdlib.h>

typedef struct term {
    const int32_t *sites;
    int32_t degree;
    double coefficient;
} term;

typedef struct listing {
    const dc_oracle *oracle;
    dc_term_fn receive;
    void *user;
    hammer chains;
    hammer_sums sums;
    term *terms; /* room for one a client */
} listing;

static dc_status report(const listing *list, term found)
{
    if (found.coefficient == 0) {
        return DC_OK;
    }
    double value = oracle_signed(list->oracle, -found.coefficient);
    int32_t code = list->receive(list->user, found.sites, found.degree, value);
    return code == 0 ? DC_OK
                     : FAIL(DC_ERROR_CALLBACK, "the term callback failed with code %d", code);
}

static int compare_sites(const term *left, const term *right)
{
    for (int32_t i = 0; i < left->degree; i++) {
        if (left->sites[i] != right->sites[i]) {
            return left->sites[i] < right->sites[i] ? -1 : 1;
        }
    }
    return 0;
}

/* Like terms are ordered too, so that their sum does not depend on the sorting routine. */
static int compare_terms(const void *left, const void *right)
{
    const term *one = left;
    const term *other = right;
    int order = compare_sites(one, other);
    return order != 0
               ? order
               : (one->coefficient > other->coefficient) - (one->coefficient < other->coefficient);
}

/* Sorts each chain's sites one link further, and returns the number of chains that are so long. */
static int32_t collect_degree(listing *list, int32_t degree)
{
    hammer *chains = &list->chains;
    int32_t count = 0;
    for (int32_t client = 0; client < chains->problem->client_count; client++) {
        int64_t link = chains->start[client] + degree - 1;
        if (link >= chains->start[client + 1]) {
            continue;
        }
        int32_t *sites = chains->site + chains->start[client];
        int32_t added = sites[degree - 1];
        int32_t place = degree - 1;
        for (; place > 0 && sites[place - 1] > added; place--) {
            sites[place] = sites[place - 1];
        }
        sites[place] = added;
        list->terms[count++] = (term){sites, degree, chains->step[link]};
    }
    return count;
}

static dc_status report_nonlinear(listing *list)
{
    term *terms = list->terms;
    int32_t count = 0;
    for (int32_t degree = 2; (count = collect_degree(list, degree)) > 0; degree++) {
        qsort(terms, (size_t)count, sizeof *terms, compare_terms);
        for (int32_t i = 0; i < count; i++) {
            if (i + 1 < count && compare_sites(&terms[i], &terms[i + 1]) == 0) {
                terms[i + 1].coefficient += terms[i].coefficient;
            } else {
                TRY(report(list, terms[i]));
            }
        }
    }
    return DC_OK;
}

/* The node has no time limit, so the tasks run to their ends. */
static dc_status list_terms(listing *list, search_node *node, const dc_interval *interval)
{
    const location *problem = (const location *)node->oracle;
    const hammer *whole = NULL;
    hammer_sums *sums = &list->sums;
    hammer_sums_open(sums, problem->base.n, &node->memory);
    list->terms = ARENA_NEW(&node->memory, term, problem->client_count);
    TRY(arena_check(&node->memory));
    TRY(hammer_of(node, &whole));
    TRY(hammer_reserve(&list->chains, whole, &node->memory));
    for (int32_t site = 0; site < problem->base.n; site++) {
        sums->side[site] =
            (int8_t)(interval != NULL ? interval_membership(interval, site) : DC_FREE);
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        hammer_restrict(whole, sums->side, client, &list->chains);
    }
    TRY(hammer_sum(sums, &list->chains, node));
    TRY(report(list, (term){list->chains.site, 0, sums->constant}));
    for (int32_t site = 0; site < problem->base.n; site++) {
        if (sums->side[site] == DC_FREE) {
            TRY(report(list, (term){&site, 1, sums->linear[site] - problem->fixed[site]}));
        }
    }
    return report_nonlinear(list);
}

dc_status dc_location_hammer(const dc_oracle *oracle, const dc_interval *interval,
                             dc_term_fn receive, void *user)
{
    REQUIRE(oracle);
    REQUIRE(receive);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    if (interval != NULL && interval->n != oracle->n) {
        return FAIL(DC_ERROR_ARGUMENT, "the interval has %d elements, and the oracle has %d sites",
                    interval->n, oracle->n);
    }
    dc_oracle *held = oracle_retain((dc_oracle *)oracle); /* the callback may free it */
    search_node *node = NULL;
    listing list = {.oracle = oracle, .receive = receive, .user = user};
    dc_status status = node_create(held, NULL, &node);
    if (status == DC_OK) {
        status = list_terms(&list, node, interval);
    }
    node_destroy(node);
    dc_oracle_free(held);
    return status;
}
