/* Suites, public data, and the wrappers that the linker puts round calloc and free. */
#include "support.h"

#include "numeric/cpu.h"
#include "numeric/lp.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BUCKET_COUNT = 4093,
    PATH_SIZE = 4096
};

/* free also gets blocks from malloc, Check's among them, so those from calloc are listed. The
   address is inverted so that a leak checker does not take the list for an owner. */
typedef struct record {
    struct record *next;
    uintptr_t inverted_address;
} record;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static record *buckets[BUCKET_COUNT];
static int64_t live_count;
static int64_t live_before_test;
static int64_t successes_left = -1;
static bool has_failed;
static bool has_skipped;

/* The linker chooses these names. NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);
void *__wrap_calloc(size_t count, size_t size);
void __wrap_free(void *memory);

/* The link that leads to the block's record, or the null link at the end of its bucket. */
static record **find_link(uintptr_t address)
{
    record **link = &buckets[address % BUCKET_COUNT];
    while (*link != NULL && (*link)->inverted_address != ~address) {
        link = &(*link)->next;
    }
    return link;
}

static void remember(uintptr_t address)
{
    record **link = find_link(address);
    if (*link == NULL) {
        *link = __real_calloc(1, sizeof(record));
        if (*link == NULL) {
            abort();
        }
        (*link)->inverted_address = ~address;
        live_count++;
    }
}

void *__wrap_calloc(size_t count, size_t size)
{
    pthread_mutex_lock(&lock);
    bool fails = successes_left >= 0 && successes_left-- == 0;
    has_failed |= fails;
    void *memory = fails ? NULL : __real_calloc(count, size);
    if (memory != NULL) {
        remember((uintptr_t)memory);
    }
    pthread_mutex_unlock(&lock);
    return memory;
}

void __wrap_free(void *memory)
{
    pthread_mutex_lock(&lock);
    record **link = find_link((uintptr_t)memory);
    record *found = *link;
    if (found != NULL) {
        *link = found->next;
        __real_free(found);
        live_count--;
    }
    pthread_mutex_unlock(&lock);
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void fail_allocation_after(int64_t count)
{
    successes_left = count;
    has_failed = false;
}

bool allocation_failed(void)
{
    return has_failed;
}

int64_t live_blocks(void)
{
    return live_count;
}

int32_t by_patience(int32_t few, int32_t many)
{
    const char *wanted = getenv("DC_LONG_TESTS");
    return wanted != NULL && strcmp(wanted, "all") == 0 ? many : few;
}

void skip(const char *format, ...)
{
    va_list details;
    va_start(details, format);
    printf("skipped in %s: ", tcase_name());
    (void)vprintf(format, details);
    printf("\n");
    (void)fflush(stdout);
    va_end(details);
    has_skipped = true;
}

bool anything_was_skipped(void)
{
    return has_skipped;
}

void skip_missing_vector_units(void)
{
    vector_unit widest = vector_unit_available(VECTOR_BEST);
    if (widest < VECTOR_AVX512) {
        skip("this processor or build lacks %s",
             widest < VECTOR_AVX2 ? "AVX2 and AVX-512" : "AVX-512");
    }
}

bool has_clp_for(const char *what)
{
    if (lp_require(what) != DC_OK) {
        skip("this build lacks CLP, for %s", what);
        return false;
    }
    return true;
}

const char *data_path(const char *name)
{
    static char path[PATH_SIZE];
    const char *folder = getenv("DC_DATA_DIR");
    if (folder == NULL || folder[0] == '\0') {
        skip("%s needs DC_DATA_DIR", name);
        return NULL;
    }
    ck_assert_int_lt(snprintf(path, sizeof path, "%s/%s", folder, name), PATH_SIZE);
    return path;
}

static void begin_test(void)
{
    fail_allocation_after(-1);
    live_before_test = live_count;
}

static void end_test(void)
{
    fail_allocation_after(-1);
    ck_assert_msg(live_count <= live_before_test, "%lld blocks leaked",
                  (long long)(live_count - live_before_test));
}

Suite *suite_of(const char *name, const TTest *const *tests)
{
    Suite *suite = suite_create(name);
    for (; *tests != NULL; tests++) {
        TCase *test_case = tcase_create((*tests)->name);
        tcase_set_timeout(test_case, 0);
        tcase_add_checked_fixture(test_case, begin_test, end_test);
        tcase_add_test(test_case, *tests);
        suite_add_tcase(suite, test_case);
    }
    return suite;
}
