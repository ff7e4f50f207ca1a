/* zlib with its memory in the input's arena, for gzip and for zip. */
#ifndef DC_IO_CONVERT_INFLATING_H
#define DC_IO_CONVERT_INFLATING_H

#include "io/text/source.h"

#define ZLIB_CONST
#include <zlib.h>

static inline voidpf allocate_for_zlib(voidpf memory, uInt count, uInt size)
{
    return arena_allocate(memory, count, size);
}

static inline void release_for_zlib(voidpf memory, voidpf block)
{
    arena_release(memory, block);
}

/* `window` is as for inflateInit2. After each inflate, arena_check tells if memory ran out. */
static inline dc_status start_inflating(source *input, int window, z_stream *stream)
{
    *stream = (z_stream){
        .zalloc = allocate_for_zlib, .zfree = release_for_zlib, .opaque = &input->memory};
    if (inflateInit2(stream, window) == Z_OK) {
        return DC_OK;
    }
    TRY(arena_check(&input->memory));
    return FAIL(DC_ERROR_FORMAT, "%.400s: zlib %s does not start", input->name, zlibVersion());
}

#endif
