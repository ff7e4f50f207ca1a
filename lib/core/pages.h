/* A hint to the system about a large block. */
#ifndef DC_CORE_PAGES_H
#define DC_CORE_PAGES_H

#include <stddef.h>

/* For a block that is about to be written in full: spares most of its page faults, where the
   system allows that. It does nothing for a small block. */
void prefer_huge_pages(void *block, size_t bytes);

#endif
