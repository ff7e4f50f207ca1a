/* Partial covering: the cheapest sites that cover a share of the weight, each client several times.
 */
#ifndef DC_COVERING_PARTIAL_H
#define DC_COVERING_PARTIAL_H

#include "oracle/oracle.h"

/* As dc_cover_create, but it lists its pairs, however many they are. */
dc_status listed_cover_create(const dc_oracle *distances, double radius, dc_oracle **out);

/* `cover` is of listed_cover_create, and is held. A client counts once `times` chosen sites cover
   it. With a share of 1, every client must count, whatever its weight. Null weights are 1. */
dc_status partial_cover_create(dc_oracle *cover, const double *weights, double share, int32_t times,
                               dc_oracle **out);

/* The weight that meets a share of the total: 0.8 of 10 is 8, however the product rounds. */
static inline double weight_of_share(double share, double total)
{
    return share * total * (1 - 1e-12);
}

#endif
