/* The answer as one JSON object on one line. */
#include "dcsolve.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void json_text(const char *key, const char *text)
{
    printf(", \"%s\": \"", key);
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ') {
            printf("\\u%04x", (unsigned)*text);
        } else {
            printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
        }
    }
    putchar('"');
}

/* Prints no more digits than it takes to read back the same double. */
static void json_number(const char *key, double number)
{
    char text[32] = "null";
    for (int digits = DBL_DIG; isfinite(number) && digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number) {
            break;
        }
    }
    printf(", \"%s\": %s", key, text);
}

static void json_list(const char *key, const int32_t *items, int32_t count, bool as_labels)
{
    if (items == NULL) {
        printf(", \"%s\": null", key);
        return;
    }
    printf(", \"%s\": [", key);
    for (int32_t i = 0; i < count; i++) {
        printf("%s%d", i > 0 ? ", " : "", as_labels ? label_of(items[i]) : items[i]);
    }
    putchar(']');
}

void json_integers(const char *key, const int32_t *items, int32_t count)
{
    json_list(key, items, count, false);
}

outcome print_json(const answer *result)
{
    static const char *const statuses[] = {[DC_RUNNING] = "running",
                                           [DC_OPTIMAL] = "optimal",
                                           [DC_WITHIN_ACCURACY] = "within_accuracy",
                                           [DC_INFEASIBLE] = "infeasible",
                                           [DC_LIMIT] = "limit",
                                           [DC_INTERRUPTED] = "interrupted"};
    printf("{\"status\": \"%s\"", statuses[result->state]);
    json_text("message", dc_solver_message(result->task->solver));
    json_text("format", dc_reader_format(result->task->reader));
    json_number("value", result->value);
    json_number("bound", result->bound);
    json_number("gap", result->gap);
    json_number("nodes", result->nodes);
    json_number("seconds", result->seconds);
    json_integers("solution", result->solution, result->count);
    json_list("labels", result->solution, result->count, true);
    TRY(result->show->json(result));
    puts("}");
    return SUCCESS;
}
