/* Prints the pieces of a JSON object to standard output. */
#include "common/json.h"

#include "common/labels.h"
#include "common/numbers.h"

#include <stdio.h>

void json_print_string(const char *text)
{
    putchar('"');
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ') {
            printf("\\u%04x", (unsigned)*text);
        } else {
            printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
        }
    }
    putchar('"');
}

static void print_number(double number)
{
    (void)fputs(exact(number).text, stdout);
}

void json_print_text(const char *key, const char *text)
{
    printf(", \"%s\": ", key);
    json_print_string(text);
}

void json_print_number(const char *key, double number)
{
    printf(", \"%s\": ", key);
    print_number(number);
}

bool json_print_open_list(const char *key, const void *items)
{
    printf(", \"%s\": %s", key, items != NULL ? "[" : "null");
    return items != NULL;
}

void json_print_integers(const char *key, const int32_t *items, int32_t count)
{
    if (json_print_open_list(key, items)) {
        for (int32_t i = 0; i < count; i++) {
            printf("%s%d", i > 0 ? ", " : "", items[i]);
        }
        putchar(']');
    }
}

void json_print_numbers(const char *key, const double *items, int32_t count)
{
    if (json_print_open_list(key, items)) {
        for (int32_t i = 0; i < count; i++) {
            (void)fputs(i > 0 ? ", " : "", stdout);
            print_number(items[i]);
        }
        putchar(']');
    }
}

void json_print_label(const dc_oracle *oracle, int32_t element)
{
    if (has_names(oracle)) {
        json_print_string(dc_oracle_label(oracle, element));
    } else {
        printf("%d", element + 1);
    }
}

void json_print_label_list(const char *key, const dc_oracle *oracle, const int32_t *items,
                           int32_t count)
{
    if (json_print_open_list(key, items)) {
        for (int32_t i = 0; i < count; i++) {
            (void)fputs(i > 0 ? ", " : "", stdout);
            json_print_label(oracle, items[i]);
        }
        putchar(']');
    }
}

const char *status_name(int32_t state)
{
    static const char *const names[] = {[DC_RUNNING] = "running",
                                        [DC_OPTIMAL] = "optimal",
                                        [DC_WITHIN_ACCURACY] = "within_accuracy",
                                        [DC_INFEASIBLE] = "infeasible",
                                        [DC_LIMIT] = "limit",
                                        [DC_INTERRUPTED] = "interrupted"};
    return names[state];
}
