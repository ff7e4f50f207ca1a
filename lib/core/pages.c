/* Asks Linux for transparent huge pages; elsewhere it does nothing. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's switch for madvise. */
#define _DEFAULT_SOURCE

#include "core/pages.h"

#include <stdint.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

void prefer_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    /* A smaller block may share the host's heap, which the hint would outlive. */
    const size_t least_bytes = 16 * page;
    if (bytes >= least_bytes) {
        size_t skipped = page - (uintptr_t)block % page;
        (void)madvise((char *)block + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)block, (void)bytes;
#endif
}
