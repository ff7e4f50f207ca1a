/* Assertions, which only debug builds check. In others the claim is compiled, but never evaluated.
 */
#ifndef DC_CORE_ASSERT_H
#define DC_CORE_ASSERT_H

#ifdef DC_ASSERTIONS
#include <stdio.h>
#include <stdlib.h>
#define ASSERT(claim)                                                                              \
    ((claim) ? (void)0                                                                             \
             : (fprintf(stderr, "%s:%d: assertion failed: %s\n", __FILE__, __LINE__, #claim),      \
                abort()))
#else
#define ASSERT(claim) ((void)(0 && (claim)))
#endif

#endif
