/* Hands the answer to the library, which writes the page and the GeoJSON. */
#include "output/plan_files.h"

#include "common/files.h"

#include <stdlib.h>
#include <string.h>

static outcome add_notes(dc_plan *made, const answer *result)
{
    for (int32_t i = 0; answer_note(result, i) != NULL; i++) {
        char *note = spell_flags(answer_note(result, i));
        dc_status status = dc_plan_add_note(made, note);
        free(note);
        TRY(check(status));
    }
    return SUCCESS;
}

static outcome write_plan(dc_plan *made, const char *path, const char *format, const answer *result)
{
    TRY(add_notes(made, result));
    /* The page is handed on, so it does not show the user's folders. */
    const char *slash = strrchr(result->posed->name, '/');
    const char *title = slash != NULL ? slash + 1 : result->posed->name;
    int64_t size = 0;
    TRY(check(dc_plan_write(made, format, title, NULL, 0, &size)));
    char *bytes = allocate((size_t)size, 1);
    outcome status = check(dc_plan_write(made, format, title, bytes, size, &size));
    if (status == SUCCESS) {
        status = write_file(path, bytes, (size_t)size);
    }
    free(bytes);
    return status;
}

outcome write_plan_file(const char *path, const char *format, const answer *result)
{
    dc_plan *made = NULL;
    TRY(check(dc_plan_create(result->posed->oracle, result->solution, result->count, result->state,
                             result->bound, &made)));
    outcome status = write_plan(made, path, format, result);
    dc_plan_free(made);
    return status;
}
