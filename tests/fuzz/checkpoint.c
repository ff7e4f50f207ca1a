/* Damages a true checkpoint or job, repairs its checksum, and loads or merges it. The solver must
   either refuse it and stay as it was, or carry on with true solutions. Only an unchanged one can
   be held to a true bound, as a forged one may simply leave intervals out.

   An input is a byte each for the problem, the use and the nodes before saving, and then edits of
   three bytes each: kind, place and value. */
#include "fuzzing.h"

#include "core/digest.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROOM = 4096,
    CHECKSUM_SIZE = 8,
    INTERVAL_COUNT_AT = 72, /* as docs/long-runs.md lays it out */
    INTERVAL_HEADER_SIZE = 25,
    NODES = 4
};

enum {
    USE_LOAD,
    USE_LOAD_JOB,
    USE_MERGE,
    USE_COUNT
};

#define MATRIX "9,1,4,0,7,3\n2,8,5,6,0,1\n0,3,9,2,4,8\n5,5,0,9,1,2\n1,7,2,3,8,0\n"
#define BINARY "1,1,0,0,0,1\n0,1,1,0,0,0\n0,0,1,1,0,0\n1,0,0,1,1,0\n0,0,0,0,1,1\n"

/* The method "custom" only branches, so it leaves many intervals open. */
static const struct {
    const char *text;
    const char *problem;
    const char *method;
    int32_t at_most;
} problems[] = {
    {MATRIX, "facility", "custom", 3},
    {MATRIX, "facility", "auto", 2},
    {MATRIX, "center", "auto", 2},
    {BINARY, "coverage", "auto", 2},
    {".5,.1,0,.3\n.2,.9,.4,0\n0,.3,.6,.7\n", "influence", "auto", 2},
    {"FILE: a\n3 3 0\n1 4 0 0 9\n2 4 9 0 0\n3 4 0 9 0\n", "auto", "auto", 0},
    {"5 5 2\n1 2 3\n2 3 1\n3 4 4\n4 5 2\n5 1 3\n", "auto", "auto", 0},
    {"3 4\n2 2 2 5\n3 1 2 4\n3 2 3 4\n3 1 3 4\n", "auto", "auto", 0},
    {"3 4\n2 2 1 2\n2 2 2 3\n2 2 1 3\n9 1 3\n", "auto", "auto", 0},
    {"4.0 1 1 0\n1 3 0 1\n1 0 2 1\n0 1 1 5\n", "auto", "auto", 2},
    {"5 7\n1 2 3\n2 3 2\n3 4 4\n4 5 1\n1 5 2\n1 3 -1\n2 4 2\n", "auto", "auto", 0},
    {"3\n0 2 7\n1 0 3\n4 5 0\n0 6 1\n2 0 8\n3 9 0\n", "auto", "auto", 0},
    {"param n:=4; param m:=5; set Edges:=(1,2)(2,3)(3,4)(1,4)(1,3); param c:=[1,2]1 [3,4]2;"
     "param q:=[1,2,2,3]5 [1,4,1,3]7 [2,3,1,3]4 [2,3,1,4]6;",
     "auto", "auto", 0},
    {"DIMENSION:5\nEDGE_WEIGHT_FORMAT:UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 9 4 7 2 8 5 1 6 9\n",
     "auto", "auto", 0},
    {"DIMENSION:4\nEDGE_WEIGHT_FORMAT:FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
     "0 1 9 8 1 0 7 9 9 6 0 1 5 9 1 0\n",
     "auto", "auto", 0},
};

typedef struct saved {
    char bytes[ROOM];
    int64_t size;
} saved;

static dc_oracle *oracle_of(size_t problem)
{
    static dc_oracle *oracles[COUNT_OF(problems)];
    if (oracles[problem] == NULL) {
        const char *text = problems[problem].text;
        dc_reader *reader = NULL;
        EXPECT(dc_reader_create(&reader) == DC_OK);
        EXPECT(dc_reader_set_text(reader, "problem", problems[problem].problem) == DC_OK);
        EXPECT(dc_reader_read_bytes(reader, text, (int64_t)strlen(text), NULL, &oracles[problem]) ==
               DC_OK);
        dc_reader_free(reader);
    }
    return oracles[problem];
}

static dc_solver *solver_of(size_t problem)
{
    dc_solver *solver = new_solver(oracle_of(problem), problems[problem].at_most);
    EXPECT(dc_solver_set_text(solver, "method", problems[problem].method) == DC_OK);
    return solver;
}

static void save(dc_solver *solver, saved *out)
{
    EXPECT(dc_solver_save(solver, out->bytes, ROOM, &out->size) == DC_OK);
}

static void overwrite(saved *file, int64_t at, uint64_t value, int32_t size)
{
    for (int32_t i = 0; i < size && at + i < file->size; i++, value >>= 8U) {
        file->bytes[at + i] = (char)(unsigned char)value;
    }
}

static uint64_t odd_real(uint8_t choice)
{
    static const double reals[] = {0, 1, 0.5, 20, 5e-324, 1e18, 1.7e308, INFINITY, NAN};
    double real = reals[choice / 2U % COUNT_OF(reals)] * (choice % 2 == 0 ? 1 : -1);
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static void repeat_last_interval(saved *file, int32_t n)
{
    int64_t length = INTERVAL_HEADER_SIZE + (n + 3) / 4;
    if (file->size > INTERVAL_COUNT_AT + length && file->size + length < ROOM / 8) {
        memcpy(file->bytes + file->size, file->bytes + file->size - length, (size_t)length);
        file->size += length;
        file->bytes[INTERVAL_COUNT_AT]++;
    }
}

/* Places count back from the end, where the intervals are. */
static void edit(saved *file, int32_t n, const uint8_t *how)
{
    int64_t at = file->size - 1 - how[1] % file->size;
    switch (how[0] % 6) {
    case 0:
        overwrite(file, at, how[2], 1);
        break;
    case 1:
        overwrite(file, at, (uint64_t)(how[2] - 2), 4);
        break;
    case 2:
        overwrite(file, at, (uint64_t)INT32_MAX - how[2], 4);
        break;
    case 3:
        overwrite(file, at, odd_real(how[2]), 8);
        break;
    case 4:
        repeat_last_interval(file, n);
        break;
    default:
        file->size = at + 1;
    }
}

static void damage(saved *file, int32_t n, const uint8_t *edits, size_t count)
{
    file->size -= CHECKSUM_SIZE;
    for (size_t i = 0; i < count; i++) {
        edit(file, n, edits + 3 * i);
    }
    uint64_t checksum = digest_bytes(file->bytes, (size_t)file->size);
    file->size += CHECKSUM_SIZE;
    overwrite(file, file->size - CHECKSUM_SIZE, checksum, CHECKSUM_SIZE);
}

/* Returns whether the solver took it. */
static bool offer(dc_solver *solver, int32_t use, const saved *file)
{
    static dc_status (*const calls[])(dc_solver *, const char *, int64_t) = {
        dc_solver_load, dc_solver_load_job, dc_solver_merge};
    saved before;
    saved after;
    save(solver, &before);
    char *exact = malloc((size_t)file->size); /* so that reading past the end is seen */
    EXPECT(exact != NULL);
    dc_status status =
        calls[use](solver, memcpy(exact, file->bytes, (size_t)file->size), file->size);
    free(exact);
    if (status != DC_OK) {
        EXPECT(status == DC_ERROR_FORMAT);
        save(solver, &after);
        EXPECT(after.size == before.size && !memcmp(after.bytes, before.bytes, (size_t)after.size));
    }
    return status == DC_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 3) {
        return 0;
    }
    size_t problem = data[0] % COUNT_OF(problems);
    int32_t use = data[1] % USE_COUNT;
    size_t edit_count = size / 3 - 1;
    dc_oracle *oracle = oracle_of(problem);
    dc_solver *origin = solver_of(problem);
    EXPECT(data[2] % NODES == 0 || advance(origin, data[2] % NODES));
    saved file;
    if (use == USE_LOAD) {
        save(origin, &file);
    } else {
        EXPECT(dc_solver_split(origin, 2, file.bytes, ROOM, &file.size) == DC_OK);
    }
    dc_solver *other = solver_of(problem);
    dc_solver *taker = use == USE_MERGE ? origin : other;
    if (file.size > 0) {
        damage(&file, dc_oracle_size(oracle), data + 3, edit_count);
        EXPECT(offer(taker, use, &file) || edit_count > 0);
        EXPECT(advance(taker, NODES));
        check_results(taker, oracle);
        if (edit_count == 0) {
            check_bound_by_enumeration(taker, oracle, problems[problem].at_most);
        }
        save(taker, &file);
    }
    dc_solver_free(other);
    dc_solver_free(origin);
    return 0;
}
