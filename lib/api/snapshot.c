/* Every number is written a byte at a time, the lowest first. */
#include "api/snapshot.h"

#include "core/digest.h"

static const char MAGIC[8] = {'l', 'i', 'b', 'd', 'c', '-', 'c', 'p'};

enum {
    VERSION = 1,
    QUICK_VERSION = 2,
    HEADER_SIZE = 84,
    INTERVAL_HEADER_SIZE = 25,
    DECISION_SIZE = 9,
    CHECKSUM_SIZE = 8,
    FLAG_ROOT = 1,
    FLAG_HANDED_OVER = 2
};

static bool has_decisions(const snapshot *saved)
{
    return saved->oracle->family->divider != NULL;
}

static size_t interval_size(const snapshot *saved)
{
    return INTERVAL_HEADER_SIZE + pool_bits_size(saved->oracle->n) + (has_decisions(saved) ? 4 : 0);
}

static int32_t item_count(const solution *best)
{
    return best->score > -INFINITY ? best->count : 0;
}

static int32_t detail_count(const snapshot *saved)
{
    return saved->best.score > -INFINITY ? saved->oracle->detail_count : 0;
}

size_t snapshot_size(const snapshot *saved, size_t interval_count, size_t decision_count)
{
    return HEADER_SIZE + 4 * ((size_t)item_count(&saved->best) + (size_t)detail_count(saved)) +
           interval_count * interval_size(saved) + decision_count * DECISION_SIZE + CHECKSUM_SIZE;
}

static void put(char **cursor, uint64_t value, int size)
{
    for (int i = 0; i < size; i++, value >>= 8U) {
        *(unsigned char *)(*cursor)++ = (unsigned char)value;
    }
}

static void put_real(char **cursor, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put(cursor, bits, 8);
}

static uint64_t get(const char **cursor, int size)
{
    uint64_t value = 0;
    for (int i = 0; i < size; i++) {
        value |= (uint64_t) * (const unsigned char *)(*cursor)++ << (8U * (unsigned)i);
    }
    return value;
}

static int32_t get_int32(const char **cursor)
{
    return (int32_t)(uint32_t)get(cursor, 4);
}

static double get_real(const char **cursor)
{
    uint64_t bits = get(cursor, 8);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void put_decisions(char **cursor, const pool *intervals, const subproblem *entry)
{
    put(cursor, (uint32_t)entry->passed.decision_count, 4);
    for (int32_t i = 0; i < entry->passed.decision_count; i++) {
        decision made = pool_decision(intervals, entry, i);
        put(cursor, (uint32_t)made.detail, 4);
        put(cursor, (uint32_t)made.value, 4);
        put(cursor, (uint32_t)made.side, 1);
    }
}

void snapshot_write(const snapshot *saved, char *bytes)
{
    const pool *intervals = &saved->intervals;
    char *cursor = bytes + sizeof MAGIC;
    memcpy(bytes, MAGIC, sizeof MAGIC);
    put(&cursor, saved->is_quick ? QUICK_VERSION : VERSION, 4);
    put(&cursor, (uint32_t)intervals->n, 4);
    put(&cursor, saved->problem, 8);
    put(&cursor, saved->job, 8);
    put_real(&cursor, saved->accuracy);
    put_real(&cursor, saved->relative_accuracy);
    put_real(&cursor, saved->closed_bound);
    put_real(&cursor, saved->seconds);
    put(&cursor, (uint64_t)saved->nodes, 8);
    put(&cursor, intervals->count, 8);
    put(&cursor, (uint32_t)(saved->best.score > -INFINITY ? saved->best.count : -1), 4);
    for (int32_t i = 0; i < item_count(&saved->best); i++) {
        put(&cursor, (uint32_t)saved->best.items[i], 4);
    }
    for (int32_t i = 0; i < detail_count(saved); i++) {
        put(&cursor, (uint32_t)saved->best.details[i], 4);
    }
    for (size_t i = 0; i < intervals->count; i++) {
        const subproblem *entry = intervals->heap[i];
        put_real(&cursor, entry->passed.dual_bound);
        put_real(&cursor, entry->passed.corrections);
        put(&cursor, (uint32_t)entry->at_least, 4);
        put(&cursor, (uint32_t)entry->at_most, 4);
        put(&cursor,
            (entry->passed.is_root ? FLAG_ROOT : 0U) |
                (entry->passed.handed_over ? FLAG_HANDED_OVER : 0U),
            1);
        memcpy(cursor, entry->data, pool_bits_size(intervals->n));
        cursor += pool_bits_size(intervals->n);
        if (has_decisions(saved)) {
            put_decisions(&cursor, intervals, entry);
        }
    }
    put(&cursor, digest_bytes(bytes, (size_t)(cursor - bytes)), CHECKSUM_SIZE);
}

static dc_status damaged(const char *how)
{
    return FAIL(DC_ERROR_FORMAT, "the checkpoint is damaged: %s", how);
}

static dc_status check_envelope(const char *bytes, size_t size)
{
    if (size < sizeof MAGIC + 4 || memcmp(bytes, MAGIC, sizeof MAGIC) != 0) {
        return FAIL(DC_ERROR_FORMAT, "this is no libdc checkpoint");
    }
    const char *cursor = bytes + sizeof MAGIC;
    int32_t version = get_int32(&cursor);
    if (version != VERSION && version != QUICK_VERSION) {
        return FAIL(DC_ERROR_FORMAT,
                    "the checkpoint has format version %d, and this libdc reads only %d and %d",
                    version, VERSION, QUICK_VERSION);
    }
    cursor = bytes + size - CHECKSUM_SIZE;
    if (size < HEADER_SIZE + CHECKSUM_SIZE ||
        get(&cursor, CHECKSUM_SIZE) != digest_bytes(bytes, size - CHECKSUM_SIZE)) {
        return damaged("it is cut short, or does not match its checksum");
    }
    return DC_OK;
}

bool snapshot_has_full_digest(const char *bytes, size_t size, int32_t n)
{
    if (check_envelope(bytes, size) != DC_OK) {
        return false;
    }
    const char *cursor = bytes + sizeof MAGIC;
    int32_t version = get_int32(&cursor);
    return version == VERSION && get_int32(&cursor) == n;
}

static dc_status miscounted(void)
{
    return damaged("its counts do not fit its length");
}

/* Adds an interval whose decisions follow, and takes them from the number that are `unread`. */
static dc_status read_decisions(snapshot *saved, subproblem *entry, const unsigned char *bits,
                                const char **cursor, size_t *unread)
{
    pool *intervals = &saved->intervals;
    int32_t count = get_int32(cursor);
    if (count < 0 || (size_t)count > *unread || count > saved->oracle->most_decisions) {
        return miscounted();
    }
    *unread -= (size_t)count;
    entry->passed.decision_count = count;
    unsigned char *packed =
        ARENA_NEW(&intervals->memory, unsigned char, pool_packed_size(intervals->n, count));
    TRY(arena_check(&intervals->memory));
    memcpy(packed, bits, pool_bits_size(intervals->n));
    for (int32_t i = 0; i < count; i++) {
        decision made = {.detail = get_int32(cursor)};
        made.value = get_int32(cursor);
        made.side = (int32_t)get(cursor, 1);
        if (made.detail < 0 || made.detail >= saved->oracle->detail_count || made.side > DC_IN) {
            return damaged("an interval has a decision that cannot be");
        }
        memcpy(packed + pool_packed_size(intervals->n, i), &made, sizeof made);
    }
    TRY(pool_push_packed(intervals, entry, packed));
    arena_release(&intervals->memory, packed);
    return DC_OK;
}

static dc_status read_interval(snapshot *saved, const char **cursor, size_t *unread_decisions)
{
    pool *intervals = &saved->intervals;
    subproblem entry = {0};
    entry.passed.dual_bound = get_real(cursor);
    entry.passed.corrections = get_real(cursor);
    entry.at_least = get_int32(cursor);
    entry.at_most = get_int32(cursor);
    uint64_t flags = get(cursor, 1);
    entry.passed.is_root = (flags & FLAG_ROOT) != 0;
    entry.passed.handed_over = (flags & FLAG_HANDED_OVER) != 0;
    const unsigned char *bits = (const unsigned char *)*cursor;
    *cursor += pool_bits_size(intervals->n);
    if (isnan(entry.passed.dual_bound) || !(entry.passed.corrections >= 0) || entry.at_least < 0 ||
        entry.at_most < 0) {
        return damaged("an interval has figures that cannot be");
    }
    return has_decisions(saved) ? read_decisions(saved, &entry, bits, cursor, unread_decisions)
                                : pool_push_packed(intervals, &entry, bits);
}

dc_status snapshot_read(snapshot *saved, const char *bytes, size_t size)
{
    TRY(check_envelope(bytes, size));
    pool *intervals = &saved->intervals;
    const char *cursor = bytes + sizeof MAGIC + 4;
    int32_t n = get_int32(&cursor);
    if (n != intervals->n || get(&cursor, 8) != saved->problem) {
        return FAIL(DC_ERROR_FORMAT, "the checkpoint is of another problem: %s",
                    n != intervals->n ? "its number of elements differs"
                                      : "its data or its constraints differ");
    }
    saved->job = get(&cursor, 8);
    saved->accuracy = get_real(&cursor);
    saved->relative_accuracy = get_real(&cursor);
    saved->closed_bound = get_real(&cursor);
    saved->seconds = get_real(&cursor);
    saved->nodes = (int64_t)get(&cursor, 8);
    uint64_t count = get(&cursor, 8);
    int32_t items = get_int32(&cursor);
    saved->best = solution_allocate(&intervals->memory, saved->oracle);
    TRY(arena_check(&intervals->memory));
    saved->best.score = items < 0 ? -INFINITY : 0;
    saved->best.count = items < 0 ? 0 : items;
    if (items > n || count > size / interval_size(saved) || snapshot_size(saved, count, 0) > size) {
        return miscounted();
    }
    size_t decisions =
        has_decisions(saved) ? (size - snapshot_size(saved, count, 0)) / DECISION_SIZE : 0;
    if (snapshot_size(saved, count, decisions) != size) {
        return miscounted();
    }
    if (!(saved->accuracy >= 0 && saved->relative_accuracy >= 0 && saved->relative_accuracy <= 1 &&
          saved->seconds >= 0 && saved->seconds < INFINITY) ||
        isnan(saved->closed_bound) || saved->nodes < 0 || saved->nodes > INT64_MAX / 2) {
        return damaged("its header has figures that cannot be");
    }
    for (int32_t i = 0; i < saved->best.count; i++) {
        saved->best.items[i] = get_int32(&cursor);
    }
    for (int32_t i = 0; i < detail_count(saved); i++) {
        saved->best.details[i] = get_int32(&cursor);
    }
    for (uint64_t i = 0; i < count; i++) {
        TRY(read_interval(saved, &cursor, &decisions));
    }
    return decisions == 0 ? DC_OK : miscounted();
}
