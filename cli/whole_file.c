/* Gathers a writer's output in memory, so that the library can write the file whole. */
#include "dcsolve.h"

#include <stdlib.h>

/* Not through check(), which would spell a word of the path as a flag. */
static outcome report(dc_status status)
{
    return status == DC_OK ? SUCCESS : FAIL(BAD_INPUT, "%s", dc_last_error());
}

outcome write_file(const char *path, answer_writer *write, const answer *result)
{
    if (write == NULL) {
        return report(dc_write_file(path, NULL, DC_CHECK_ONLY));
    }
    char *bytes = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&bytes, &size);
    bool gathered = memory != NULL;
    if (gathered) {
        write(memory, result);
        gathered = !ferror(memory);
        gathered &= fclose(memory) == 0;
    }
    outcome status = gathered ? report(dc_write_file(path, bytes, (int64_t)size))
                              : FAIL(BAD_INPUT, "cannot write %s: out of memory", path);
    free(bytes);
    return status;
}
