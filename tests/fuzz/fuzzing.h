/* What the libFuzzer targets share. A finding aborts, and libFuzzer then keeps the input. */
#ifndef DC_TESTS_FUZZ_FUZZING_H
#define DC_TESTS_FUZZ_FUZZING_H

#include <dc/dc.h>

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    MOST_SOLVED = 40 /* elements; a larger problem is only read */
};

_Noreturn void report_finding(const char *claim, const char *file, int line);

#define EXPECT(claim) ((claim) ? (void)0 : report_finding(#claim, __FILE__, __LINE__))

/* Whether a call succeeded. Large blocks are denied, so it may run out of memory, but no more. */
bool succeeds(dc_status status);

/* A new solver for sets of at most so many elements; 0 keeps the oracle's own sizes. Null if
   memory runs out. */
dc_solver *new_solver(dc_oracle *oracle, int32_t at_most);

/* Works on so many nodes. */
bool advance(dc_solver *solver, int32_t nodes);

/* The solution has the value that the solver says, and the bound is no worse. */
void check_results(const dc_solver *solver, const dc_oracle *oracle);

/* No set of the sizes given to new_solver beats the bound. Tries only small oracles. */
void check_bound_by_enumeration(const dc_solver *solver, const dc_oracle *oracle, int32_t at_most);

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

#endif
