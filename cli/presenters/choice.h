/* The presenter for a kind of problem. */
#ifndef DCSOLVE_PRESENTERS_CHOICE_H
#define DCSOLVE_PRESENTERS_CHOICE_H

#include "answer/answer.h"

#include <dc/dc.h>

const presenter *find_presenter(const dc_oracle *oracle);

#endif
