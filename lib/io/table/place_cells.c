/* Weights, fixed costs and distances, and what it means when one is missing. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <math.h>

enum {
    SMALLEST_NINES = 999,
    OUTLIER = 5 /* times the next distance */
};

const place_role site_role = {"site", READER_SITES, READER_SITE_COLUMN, READER_FIXED_COST_COLUMN};
const place_role client_role = {"client", READER_CLIENTS, READER_CLIENT_COLUMN,
                                READER_WEIGHT_COLUMN};

double *unread_numbers(arena *memory, int64_t count)
{
    double *numbers = ARENA_NEW(memory, double, count);
    for (int64_t i = 0; numbers != NULL && i < count; i++) {
        numbers[i] = NAN;
    }
    return numbers;
}

dc_status read_place_amount(csv_table *rows, int32_t column, const place_role *role, double *slot)
{
    if (role == &client_role && csv_is_missing(csv_at(rows, column))) {
        return DC_OK;
    }
    double amount = 0;
    TRY(csv_number(rows, column, &amount));
    if (role == &client_role && means_no_data(amount)) {
        return DC_OK;
    }
    if (isinf(amount) || (role == &client_role && amount < 0)) {
        return CSV_FAIL(rows, column, "expected a finite %s",
                        role == &client_role ? "weight of 0 or more" : "fixed cost");
    }
    if (!isnan(*slot) && *slot != amount) {
        return CSV_FAIL(rows, column,
                        "an earlier line gives this %s %s; if the column means something else, set "
                        "the option %s to another, or to none",
                        role->noun, number_text(*slot), reader_options.rows[role->amount].name);
    }
    *slot = amount;
    return DC_OK;
}

dc_status read_distance(csv_table *rows, int32_t column, double *distance)
{
    *distance = NAN;
    if (!csv_is_missing(csv_at(rows, column))) {
        TRY(csv_number(rows, column, distance));
    }
    return *distance == -INFINITY ? CSV_FAIL(rows, column, "expected a finite cost, or inf")
                                  : DC_OK;
}

int64_t find_unexplained_gap(const place_reading *read)
{
    bool is_error = read->search.options[READER_EMPTY_CELLS].number == EMPTY_IS_ERROR;
    for (int64_t i = 0; is_error && i < read->listed.count; i++) {
        if (isnan(read->listed.distances[i])) {
            return i;
        }
    }
    return -1;
}

dc_status refuse_gap(const csv_table *rows, int32_t column)
{
    return CSV_FAIL(rows, column,
                    "the cell %s; if there is no route, set the option empty_cells to unusable, "
                    "and if it means 0, to zero",
                    csv_at(rows, column).length == 0 ? "is empty" : "has no number");
}

static bool is_all_nines(double number)
{
    return number >= 9 && number + 1 == pow(10, round(log10(number + 1)));
}

typedef struct extremes {
    int64_t negatives;
    double least;
    double least_negative; /* the one closest to 0 */
    double most;           /* of the finite ones */
    double second;
} extremes;

static extremes find_extremes(const distance_list *listed)
{
    extremes seen = {.least_negative = -INFINITY};
    for (int64_t i = 0; i < listed->count; i++) {
        double distance = listed->distances[i];
        if (distance < 0) {
            seen.negatives++;
            seen.least = fmin(seen.least, distance);
            seen.least_negative = fmax(seen.least_negative, distance);
        } else if (distance > seen.second && distance != seen.most && isfinite(distance)) {
            seen.second = fmin(distance, seen.most);
            seen.most = fmax(distance, seen.most);
        }
    }
    return seen;
}

dc_status settle_distances(place_reading *read)
{
    distance_list *listed = &read->listed;
    bool unusable = read->search.options[READER_EMPTY_CELLS].number == EMPTY_IS_UNUSABLE;
    extremes seen = find_extremes(listed);
    bool is_mark = seen.least == seen.least_negative && seen.most > 0 &&
                   (seen.least == -1 || is_all_nines(-seen.least));
    for (int64_t i = 0; i < listed->count; i++) {
        if (isnan(listed->distances[i]) || (listed->distances[i] < 0 && is_mark && unusable)) {
            listed->distances[i] = unusable ? INFINITY : 0;
        }
    }
    if (is_mark && unusable) {
        TRY(source_note(read->input, "A distance of %s was taken to mean that there is no route.",
                        number_text(seen.least)));
    } else if (seen.negatives > 0) {
        TRY(source_note(
            read->input, "Negative distances were used as they stand (%lld, down to %s).%s",
            (long long)seen.negatives, number_text(seen.least),
            is_mark ? " If that means no route, set the option empty_cells to unusable." : ""));
    }
    if (seen.most >= SMALLEST_NINES && is_all_nines(seen.most) &&
        seen.most > OUTLIER * seen.second) {
        TRY(source_note(read->input,
                        "The distance %s was used as it stands. If it means no route, write inf.",
                        number_text(seen.most)));
    }
    return DC_OK;
}

dc_status settle_weights(place_reading *read)
{
    place_list *clients = &read->clients;
    int32_t count = 0;
    int32_t first = 0;
    for (int32_t client = 0; clients->amounts != NULL && client < clients->count; client++) {
        if (isnan(clients->amounts[client])) {
            clients->amounts[client] = 0;
            first = count++ == 0 ? client : first;
        }
    }
    if (count == clients->count) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the column of weights has no number; set the option weight_column to "
                    "another, or to none",
                    read->input->name);
    }
    if (count == 0) {
        return DC_OK;
    }
    bool named = clients->names.count > 0;
    return source_note(
        read->input, "No weight is given for %d client%s, so it is 0; the first is \"%s\".", count,
        count > 1 ? "s" : "", named ? names_at(&clients->names, first) : number_text(first + 1));
}

dc_status finish_table(place_reading *read, const headed_table *table, bool lists_clients)
{
    if (lists_clients) {
        column_list_possible(table, READER_WEIGHT_COLUMN, read->possible_weights,
                             sizeof read->possible_weights);
    }
    return column_note_unused(table);
}
