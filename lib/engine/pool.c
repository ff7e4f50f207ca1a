/* A binary heap of packed subproblems. */
#include "engine/pool.h"

#include "core/digest.h"
#include "numeric/reals.h"

#include <stdlib.h>

/* Stored relative to DC_FREE, so that zeroed memory is an interval with every element free. */
static void pack(unsigned char *bits, int32_t element, int32_t membership)
{
    bits[element / 4] |= (unsigned char)((unsigned)(DC_FREE - membership) << (2 * (element % 4)));
}

static int32_t unpack(const unsigned char *bits, int32_t element)
{
    return DC_FREE - (int32_t)((unsigned)(bits[element / 4] >> (2 * (element % 4))) & 3U);
}

size_t pool_entry_size(const pool *open, bool has_warm_start)
{
    return sizeof(subproblem) + pool_bits_size(open->n) +
           (has_warm_start ? open->warm_start_size : 0);
}

static size_t packed_size(const pool *open, const subproblem *entry)
{
    return pool_packed_size(open->n, entry->passed.decision_count);
}

static void release_entry(pool *open, subproblem *entry)
{
    open->decision_count -= (size_t)entry->passed.decision_count;
    open->warm_start_count -= entry->passed.has_warm_start;
    arena_release(&open->memory, entry);
}

static void heap_insert(pool *open, subproblem *entry)
{
    size_t place = open->count++;
    while (place > 0 && open->heap[(place - 1) / 2]->passed.dual_bound < entry->passed.dual_bound) {
        open->heap[place] = open->heap[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    open->heap[place] = entry;
}

static void heap_remove_best(pool *open)
{
    subproblem *last = open->heap[--open->count];
    size_t place = 0;
    for (size_t child = 1; child < open->count; child = 2 * place + 1) {
        child += child + 1 < open->count &&
                 open->heap[child + 1]->passed.dual_bound > open->heap[child]->passed.dual_bound;
        if (open->heap[child]->passed.dual_bound <= last->passed.dual_bound) {
            break;
        }
        open->heap[place] = open->heap[child];
        place = child;
    }
    open->heap[place] = last;
}

static dc_status new_entry(pool *open, const subproblem *model, subproblem **entry)
{
    TRY(arena_reserve(&open->memory, &open->heap, &open->capacity,
                      open->count + open->lent_count + 1, sizeof(void *)));
    size_t decision_count = (size_t)model->passed.decision_count;
    *entry = arena_allocate(&open->memory, 1,
                            pool_entry_size(open, model->passed.has_warm_start) +
                                decision_count * sizeof(decision));
    TRY(arena_check(&open->memory));
    **entry = *model;
    open->decision_count += decision_count;
    open->warm_start_count += model->passed.has_warm_start;
    return DC_OK;
}

dc_status pool_push(pool *open, const search_node *node, interval_mark mark, int32_t element,
                    int32_t side, const decision *last, inheritance passed, const void *warm_start)
{
    subproblem *entry = NULL;
    TRY(new_entry(open, &(subproblem){passed, mark.at_least, mark.at_most, 0}, &entry));
    if (passed.has_warm_start) {
        memcpy(entry->data + packed_size(open, entry), warm_start, open->warm_start_size);
    }
    memcpy(entry->data + pool_bits_size(open->n), node->decisions,
           (size_t)passed.decision_count * sizeof(decision));
    if (last != NULL) {
        memcpy(entry->data + packed_size(open, entry) - sizeof *last, last, sizeof *last);
    }
    const dc_interval *interval = node->interval;
    unsigned char *bits = entry->data;
    for (int32_t place = 0; place < mark.in_count; place++) {
        pack(bits, interval->order[place], DC_IN);
    }
    for (int32_t place = mark.top_count; place < open->n; place++) {
        pack(bits, interval->order[place], DC_OUT);
    }
    if (element >= 0) {
        pack(bits, element, side);
    }
    heap_insert(open, entry);
    return DC_OK;
}

static dc_status push_packed(pool *open, const subproblem *model, const unsigned char *bits,
                             bool has_warm_start)
{
    subproblem *entry = NULL;
    subproblem head = *model;
    head.passed.has_warm_start = has_warm_start;
    TRY(new_entry(open, &head, &entry));
    memcpy(entry->data, bits,
           packed_size(open, entry) + (has_warm_start ? open->warm_start_size : 0));
    heap_insert(open, entry);
    return DC_OK;
}

dc_status pool_push_packed(pool *open, const subproblem *model, const unsigned char *bits)
{
    return push_packed(open, model, bits, false);
}

dc_status pool_copy(pool *open, const pool *source)
{
    for (size_t i = 0; i < source->count + source->lent_count; i++) {
        const subproblem *entry =
            i < source->count ? source->heap[i] : source->lent[i - source->count];
        TRY(pool_push_packed(open, entry, entry->data));
    }
    return DC_OK;
}

static uint64_t digest_subproblem(const pool *open, const subproblem *entry)
{
    return digest_nest(digest_bytes(entry->data, packed_size(open, entry)),
                       digest_entry(0, entry->at_least, entry->at_most, 1) +
                           digest_entry(1, 0, 0, entry->passed.corrections));
}

typedef struct known_warm_start {
    uint64_t digest;
    const subproblem *owner;
} known_warm_start;

static int by_digest(const void *left, const void *right)
{
    uint64_t first = ((const known_warm_start *)left)->digest;
    uint64_t second = ((const known_warm_start *)right)->digest;
    return (first > second) - (first < second);
}

static bool is_same(const pool *open, const subproblem *first, const subproblem *second)
{
    return first->at_least == second->at_least && first->at_most == second->at_most &&
           first->passed.handed_over == second->passed.handed_over &&
           first->passed.decision_count == second->passed.decision_count &&
           memcmp(first->data, second->data, packed_size(open, first)) == 0;
}

static size_t list_warm_starts(const pool *donor, known_warm_start *known)
{
    size_t count = 0;
    for (size_t i = 0; i < donor->count; i++) {
        if (donor->heap[i]->passed.has_warm_start) {
            known[count++] =
                (known_warm_start){digest_subproblem(donor, donor->heap[i]), donor->heap[i]};
        }
    }
    return count;
}

dc_status pool_copy_with_warm_starts(pool *open, const pool *source, const pool *donor,
                                     const pool *second_donor)
{
    arena memory = {0};
    known_warm_start *known =
        ARENA_NEW(&memory, known_warm_start, donor->count + second_donor->count);
    TRY(arena_check(&memory));
    size_t count = list_warm_starts(donor, known);
    count += list_warm_starts(second_donor, known + count);
    qsort(known, count, sizeof *known, by_digest);
    dc_status status = DC_OK;
    for (size_t i = 0; i < source->count && status == DC_OK; i++) {
        const subproblem *entry = source->heap[i];
        known_warm_start wanted = {digest_subproblem(open, entry), NULL};
        const known_warm_start *found = bsearch(&wanted, known, count, sizeof *known, by_digest);
        bool warm = found != NULL && is_same(open, entry, found->owner);
        status = push_packed(open, entry, warm ? found->owner->data : entry->data, warm);
    }
    arena_free(&memory);
    return status;
}

inheritance pool_pop(pool *open, search_node *node)
{
    dc_interval *interval = node->interval;
    subproblem *entry = open->heap[0];
    interval_release_all(interval);
    interval->now.at_least = entry->at_least;
    interval->now.at_most = entry->at_most;
    for (int32_t element = 0; element < open->n; element++) {
        int32_t membership = unpack(entry->data, element);
        if (membership != DC_FREE) {
            interval_fix(interval, element, membership);
        }
    }
    memcpy(node->decisions, entry->data + pool_bits_size(open->n),
           (size_t)entry->passed.decision_count * sizeof(decision));
    if (entry->passed.has_warm_start) {
        memcpy(node->warm_start, entry->data + packed_size(open, entry), open->warm_start_size);
    }
    heap_remove_best(open);
    inheritance passed = entry->passed;
    release_entry(open, entry);
    return passed;
}

double pool_dual_bound(const pool *open)
{
    double dual_bound = open->count > 0 ? open->heap[0]->passed.dual_bound : -INFINITY;
    for (size_t i = 0; i < open->lent_count; i++) {
        dual_bound = greater(dual_bound, open->lent[i]->passed.dual_bound);
    }
    return dual_bound;
}

bool pool_lies_within(const pool *open, const dc_interval *root)
{
    for (size_t i = 0; i < open->count; i++) {
        const subproblem *entry = open->heap[i];
        bool within = entry->at_least >= root->now.at_least &&
                      (entry->at_most <= root->now.at_most || root->now.at_most >= root->n);
        for (int32_t element = 0; within && element < open->n; element++) {
            int32_t membership = unpack(entry->data, element);
            within = membership >= DC_OUT &&
                     (membership != DC_FREE || entry->passed.decision_count == 0) &&
                     (interval_is_free(root, element) ||
                      membership == interval_membership(root, element));
        }
        if (!within) {
            return false;
        }
    }
    return true;
}

/* The best and then the heap's last leaves, so that several jobs each get one of the best. */
static subproblem *entry_to_lend(const pool *open, size_t index)
{
    return open->heap[index == 0 ? 0 : open->count - index];
}

size_t pool_decisions_to_lend(const pool *open, size_t count)
{
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += (size_t)entry_to_lend(open, i)->passed.decision_count;
    }
    return total;
}

dc_status pool_lend(pool *open, size_t count, pool *job, uint64_t *name)
{
    TRY(arena_reserve(&open->memory, &open->lent, &open->lent_capacity, open->lent_count + count,
                      sizeof(void *)));
    subproblem **chosen = open->lent + open->lent_count;
    for (size_t i = 0; i < count; i++) {
        chosen[i] = entry_to_lend(open, i);
        TRY(pool_push_packed(job, chosen[i], chosen[i]->data));
        *name += digest_subproblem(open, chosen[i]);
    }
    *name += *name == 0;
    for (size_t i = 0; i < count; i++) {
        chosen[i]->job = *name;
    }
    open->count -= count - 1;
    heap_remove_best(open);
    open->lent_count += count;
    return DC_OK;
}

bool pool_has_lent(const pool *open, uint64_t name)
{
    for (size_t i = 0; i < open->lent_count; i++) {
        if (open->lent[i]->job == name) {
            return true;
        }
    }
    return false;
}

void pool_settle(pool *open, uint64_t name)
{
    size_t kept = 0;
    for (size_t i = 0; i < open->lent_count; i++) {
        if (open->lent[i]->job == name) {
            release_entry(open, open->lent[i]);
        } else {
            open->lent[kept++] = open->lent[i];
        }
    }
    open->lent_count = kept;
}

void pool_recall(pool *open)
{
    while (open->lent_count > 0) {
        heap_insert(open, open->lent[--open->lent_count]);
    }
}

void pool_clear(pool *open)
{
    arena_free(&open->memory);
    *open = (pool){.memory = open->memory, .n = open->n, .warm_start_size = open->warm_start_size};
}
