/* The pieces of a JSON object. */
#ifndef DCSOLVE_COMMON_JSON_H
#define DCSOLVE_COMMON_JSON_H

#include <dc/oracle.h>

#include <stdbool.h>
#include <stdint.h>

void json_print_string(const char *text);

/* Adds a member to the open object; null items give null. */
void json_print_integers(const char *key, const int32_t *items, int32_t count);
void json_print_numbers(const char *key, const double *items, int32_t count);
void json_print_number(const char *key, double number);
void json_print_text(const char *key, const char *text);

/* Names are strings, even those that look like numbers. A null oracle counts from 1. */
void json_print_label(const dc_oracle *oracle, int32_t element);
void json_print_label_list(const char *key, const dc_oracle *oracle, const int32_t *items,
                           int32_t count);

/* A solver's state, as the key "status" has it. */
const char *status_name(int32_t state);

/* Starts a list, or gives null for null items. Returns whether it started one. */
bool json_print_open_list(const char *key, const void *items);

#endif
