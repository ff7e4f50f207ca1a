/* temporary */
#ifndef DC_LOCATION_TUNE_H
#define DC_LOCATION_TUNE_H
#include <stdlib.h>
#define T(name, value)                                                                             \
    (__extension__({                                                                               \
        static double v_ = -1e300;                                                                 \
        if (v_ == -1e300) {                                                                        \
            const char *s_ = getenv(#name);                                                        \
            v_ = s_ ? atof(s_) : (value);                                                          \
        }                                                                                          \
        v_;                                                                                        \
    }))

#endif
