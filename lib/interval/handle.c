/* Intervals as a host sees them. */
#include "interval/interval.h"

dc_status dc_interval_create(int32_t n, dc_interval **out)
{
    REQUIRE_OUT(out);
    TRY(check_element_count("elements", n));
    return interval_create(NULL, n, out);
}

dc_status dc_interval_copy(const dc_interval *interval, dc_interval **out)
{
    REQUIRE_OUT(out);
    REQUIRE(interval);
    TRY(interval_create(NULL, interval->n, out));
    dc_status status = interval_assign(*out, interval);
    if (status != DC_OK) {
        interval_destroy(*out);
        *out = NULL;
    }
    return status;
}

void dc_interval_free(dc_interval *interval)
{
    if (interval != NULL && !interval->lent) {
        interval_destroy(interval);
    }
}

dc_status interval_check_writable(const dc_interval *interval)
{
    if (interval->lent) {
        return FAIL(DC_ERROR_STATE, "an interval lent to a callback cannot be changed; copy it");
    }
    return DC_OK;
}

static dc_status check_membership(int32_t membership)
{
    if (membership < DC_OUT || membership > DC_FREE) {
        return FAIL(DC_ERROR_ARGUMENT, "membership %d is none of DC_OUT, DC_IN and DC_FREE",
                    membership);
    }
    return DC_OK;
}

dc_status dc_interval_set(dc_interval *interval, int32_t element, int32_t membership)
{
    REQUIRE(interval);
    TRY(interval_check_writable(interval));
    TRY(check_list("dc_interval_set", &element, 1, interval->n));
    TRY(check_membership(membership));
    int32_t before = interval_membership(interval, element);
    if (before != DC_FREE) {
        interval_mark *now = &interval->now;
        interval_move(interval, element, before == DC_IN ? --now->in_count : now->top_count++);
    }
    if (membership != DC_FREE) {
        interval_fix(interval, element, membership);
    }
    return DC_OK;
}

int32_t dc_interval_get(const dc_interval *interval, int32_t element)
{
    if (interval == NULL || element < 0 || element >= interval->n) {
        return -1;
    }
    return interval_membership(interval, element);
}

int32_t dc_interval_count(const dc_interval *interval, int32_t membership)
{
    if (interval == NULL || membership < DC_OUT || membership > DC_FREE) {
        return -1;
    }
    const int32_t counts[] = {[DC_OUT] = interval->n - interval->now.top_count,
                              [DC_IN] = interval->now.in_count,
                              [DC_FREE] = interval_free_count(interval)};
    return counts[membership];
}

dc_status dc_interval_items(const dc_interval *interval, int32_t membership, int32_t *items,
                            int32_t capacity, int32_t *count)
{
    REQUIRE(interval);
    REQUIRE(count);
    TRY(check_membership(membership));
    const int32_t starts[] = {
        [DC_OUT] = interval->now.top_count, [DC_IN] = 0, [DC_FREE] = interval->now.in_count};
    return export_set(interval->order + starts[membership], dc_interval_count(interval, membership),
                      items, capacity, count);
}

dc_status dc_interval_set_size(dc_interval *interval, int32_t at_least, int32_t at_most)
{
    REQUIRE(interval);
    TRY(interval_check_writable(interval));
    if (at_least < 0 || at_most < at_least) {
        return FAIL(DC_ERROR_ARGUMENT, "at least %d and at most %d is no range of sizes", at_least,
                    at_most);
    }
    interval->now.at_least = at_least;
    interval->now.at_most = at_most;
    return DC_OK;
}

dc_status dc_interval_get_size(const dc_interval *interval, int32_t *at_least, int32_t *at_most)
{
    REQUIRE(interval);
    REQUIRE(at_least);
    REQUIRE(at_most);
    *at_least = interval->now.at_least;
    *at_most = interval->now.at_most;
    return DC_OK;
}

dc_status dc_interval_add_constraint(dc_interval *interval, const int32_t *items,
                                     const double *coefficients, int32_t count, double lower,
                                     double upper)
{
    REQUIRE(interval);
    TRY(interval_check_writable(interval));
    return constraints_add(&interval->constraints, items, coefficients, count, lower, upper);
}
