/* Writes a tour as a TSPLIB .tour file. */
#include "output/tour_file.h"

#include "common/numbers.h"

#include <stdio.h>

void write_tour(FILE *file, const answer *result)
{
    (void)fprintf(file, "NAME : tour\nCOMMENT : Length %s%s\nTYPE : TOUR\nDIMENSION : %d\n",
                  exact(result->value).text, result->state == DC_OPTIMAL ? ", optimal" : "",
                  result->count);
    (void)fputs("TOUR_SECTION\n", file);
    for (int32_t i = 0; i < result->count; i++) {
        (void)fprintf(file, "%d\n", result->solution[i] + 1);
    }
    (void)fputs("-1\nEOF\n", file);
}
