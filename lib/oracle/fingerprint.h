/* Tells one problem from another, for checkpoints and jobs. */
#ifndef DC_ORACLE_FINGERPRINT_H
#define DC_ORACLE_FINGERPRINT_H

#include "interval/interval.h"
#include "oracle/oracle.h"

/* A host's value, in single precision, so that the last digits may differ between machines. */
uint64_t digest_sample(int32_t table, int32_t sample, double score);

dc_status oracle_digest(const dc_oracle *oracle, uint64_t *digest);

/* 0 if the oracle has no quick digest. */
dc_status oracle_quick_digest(const dc_oracle *oracle, uint64_t *digest);

/* The function, the constraints and the host's tag together. If *is_quick, it takes the oracle's
   quick digest, or else clears *is_quick. */
dc_status problem_digest(const dc_oracle *oracle, const dc_interval *root, const char *tag,
                         bool *is_quick, uint64_t *digest);

#endif
