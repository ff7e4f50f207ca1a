/* Reads an input as a table, whatever it is packed in, and as the costs of a budget.

   A changed byte spoils a zip archive's checksum, so an input that starts with "@" gives the parts
   as text, and is zipped here; see io/zipping.h. */
#include "fuzzing.h"

#include "../io/zipping.h"

#include <math.h>
#include <stdio.h>

static void check_outcome(dc_status status, const char *name, const dc_oracle *oracle)
{
    if (status == DC_ERROR_FORMAT) {
        EXPECT(strstr(dc_last_error(), name) != NULL);
    } else if (status != DC_ERROR_ARGUMENT) {
        succeeds(status);
    }
    for (int32_t i = 0; dc_oracle_note(oracle, i) != NULL; i++) {
        const char *note = dc_oracle_note(oracle, i);
        EXPECT(note[strlen(note) - 1] == '.');
    }
}

static void read_problem(dc_reader *reader, const char *problem, const char *bytes, size_t size)
{
    dc_oracle *oracle = NULL;
    EXPECT(dc_reader_set_text(reader, "problem", problem) == DC_OK);
    dc_status status = dc_reader_read_bytes(reader, bytes, (int64_t)size, "input", &oracle);
    EXPECT((status == DC_OK) == (oracle != NULL));
    check_outcome(status, "input", oracle);
    dc_oracle_free(oracle);
}

static void read_costs(dc_reader *reader, const char *bytes, size_t size)
{
    static const char table[] = "client,A,B,\"C, east\"\nx,1,2,3\n";
    dc_oracle *oracle = NULL;
    EXPECT(dc_reader_read_bytes(reader, table, sizeof table - 1, NULL, &oracle) == DC_OK);
    FILE *file = tmpfile();
    EXPECT(file != NULL && fwrite(bytes, 1, size, file) == size && fflush(file) == 0);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    double costs[3] = {NAN, NAN, NAN};
    dc_status status = dc_reader_read_costs(reader, path, oracle, costs);
    EXPECT(status != DC_OK || (isfinite(costs[0]) && isfinite(costs[1]) && isfinite(costs[2])));
    check_outcome(status, path, oracle);
    EXPECT(fclose(file) == 0);
    dc_oracle_free(oracle);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static zip_bytes zip;
    static char parts[ZIP_ROOM];
    const char *bytes = (const char *)data;
    if (size > 0 && size < sizeof parts && *bytes == '@') {
        memcpy(parts, bytes, size);
        parts[size] = '\0';
        zip_parts(parts, 0, &zip);
        bytes = zip.bytes;
        size = zip.size;
    }
    dc_reader *reader = NULL;
    EXPECT(dc_reader_create(&reader) == DC_OK);
    read_problem(reader, "median", bytes, size);
    read_problem(reader, "facility", bytes, size);
    read_costs(reader, bytes, size);
    dc_reader_free(reader);
    return 0;
}
