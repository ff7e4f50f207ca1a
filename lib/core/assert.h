/* Assertions, which only debug builds check. */
#ifndef DC_CORE_ASSERT_H
#define DC_CORE_ASSERT_H

#ifdef DC_ASSERTIONS
#include <stdio.h>
#define ASSERT(claim)                                                                              \
    ((claim) ? (void)0 : (void)fprintf(stderr, "%s:%d: assertion %s\n", __FILE__, __LINE__, #claim))
#else
#define ASSERT(claim) ((void)sizeof(claim))
#endif

#endif
