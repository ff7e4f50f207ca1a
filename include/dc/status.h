/* Statuses, error messages and the version. */
#ifndef DC_STATUS_H
#define DC_STATUS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define DC_API __attribute__((visibility("default")))
#else
#define DC_API
#endif

/* What a call that can fail returns. A failed call leaves its handles valid. */
typedef int32_t dc_status;

enum {
    DC_OK = 0,
    DC_ERROR_ARGUMENT = 1, /* a null pointer, an unknown name, a value out of range */
    DC_ERROR_STATE = 2,    /* a call out of order, or from inside a callback */
    DC_ERROR_MEMORY = 3,
    DC_ERROR_CALLBACK = 4,      /* a callback failed, or gave an answer that cannot be */
    DC_ERROR_FILE = 5,          /* a file could not be read or written */
    DC_ERROR_FORMAT = 6,        /* a file's content is not what its format says */
    DC_ERROR_CUT_OFF = 7,       /* a rule cut off the solution given to dc_solver_watch */
    DC_ERROR_NOT_SUBMODULAR = 8 /* the function was seen to break its promise */
};

/* The cause and place of this thread's latest failure. The next failure overwrites it. */
DC_API const char *dc_last_error(void);

/* The library's version, as "major.minor.patch". */
DC_API const char *dc_version(void);

#ifdef __cplusplus
}
#endif

#endif
