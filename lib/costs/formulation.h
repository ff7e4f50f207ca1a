/* The formulations of the oracles that start with a location. */
#ifndef DC_COSTS_FORMULATION_H
#define DC_COSTS_FORMULATION_H

#include "oracle/formulation.h"

/* A term for each client's cost. */
extern const formulation service_formulation;

/* For pairs that all cost 0: a row for each client, an equation if the oracle is not submodular. */
extern const formulation cover_formulation;

#endif
