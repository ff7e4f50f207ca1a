/* Fingerprints of data. A digest is a sum over entries, so it depends neither on their order nor on
   how they are stored, and zeros add nothing. Checkpoints hold digests: never change one. */
#ifndef DC_CORE_DIGEST_H
#define DC_CORE_DIGEST_H

#include "core/random.h"

#include <string.h>

/* The entry (row, column) of a table; a family numbers its own tables. */
static inline uint64_t digest_entry(int32_t table, int64_t row, int64_t column, double value)
{
    random_source mixer;
    memcpy(&mixer.state, &value, sizeof value);
    const int64_t keys[] = {table, row, column};
    for (int i = 0; i < 3; i++) {
        mixer.state = random_bits(&mixer) + (uint64_t)keys[i];
    }
    return value == 0 ? 0 : random_bits(&mixer);
}

static inline uint64_t digest_row(int32_t table, int64_t row, const double *values, int64_t count)
{
    uint64_t digest = 0;
    for (int64_t column = 0; column < count; column++) {
        digest += digest_entry(table, row, column, values[column]);
    }
    return digest;
}

/* Scrambles a whole digest with a key, so that it can be added to others. */
static inline uint64_t digest_nest(uint64_t digest, uint64_t key)
{
    random_source mixer = {digest};
    mixer.state = random_bits(&mixer) + key;
    return random_bits(&mixer);
}

/* FNV-1a, 64 bits. */
static inline uint64_t digest_bytes(const void *bytes, size_t size)
{
    uint64_t digest = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++) {
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    }
    return digest;
}

#endif
