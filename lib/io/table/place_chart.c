/* Distances among one set of places, which charts and exports give only in part: each pair once, or
   nothing from a place to itself. Left so, an open site could not serve its own town. */
#include "io/table/place_reading.h"

#include <math.h>

enum {
    FEWEST_PLACES = 3,  /* of a triangle that is no accident */
    FEWEST_NUMBERED = 4 /* the same, where sites and clients may just both count from 1 */
};

/* Gives each site the client of the same name, or -1, and counts those that have one. */
static dc_status find_namesakes(place_reading *read, int32_t **client_of, int32_t *count)
{
    *count = 0;
    *client_of = ARENA_NEW(&read->input->memory, int32_t, read->sites.names.count);
    TRY(arena_check(&read->input->memory));
    for (int32_t site = 0; site < read->sites.names.count; site++) {
        TRY(names_find(&read->clients.names, csv_cell_of(names_at(&read->sites.names, site)),
                       &(*client_of)[site]));
        *count += (*client_of)[site] >= 0;
    }
    return DC_OK;
}

/* ---- A matrix ---- */

/* Whether one side of the diagonal is all blank or all 0, and the other has distances. */
static bool is_blank_half(const double *entries, int64_t n, bool upper)
{
    int64_t blanks = 0;
    int64_t zeros = 0;
    bool has_mirror = false;
    for (int64_t row = 0; row < n; row++) {
        for (int64_t column = row + 1; column < n; column++) {
            double entry = entries[upper ? row * n + column : column * n + row];
            if (!isnan(entry) && entry != 0) {
                return false;
            }
            blanks += isnan(entry);
            zeros += entry == 0;
            has_mirror |= entries[upper ? column * n + row : row * n + column] > 0;
        }
    }
    return has_mirror && (zeros == 0 || (blanks == 0 && n >= FEWEST_PLACES));
}

/* A chart without its diagonal lacks its first place on one side and its last on the other, so
   that each site is the client `shift` further on. Makes it square, if just that half is filled. */
static dc_status add_diagonal(place_reading *read, const int32_t *client_of, int32_t shift)
{
    int64_t n = read->sites.count;
    const double *entries = read->listed.distances;
    for (int64_t site = 0; site < n; site++) {
        bool fits = client_of[site] == (site + shift < n ? site + shift : -1);
        for (int64_t client = 0; fits && client < n; client++) {
            fits = (isnan(entries[client * n + site]) != 0) == (shift * (client - site) > 0);
        }
        if (!fits) {
            return DC_OK;
        }
    }
    arena *memory = &read->input->memory;
    double *square = unread_numbers(memory, (n + 1) * (n + 1));
    TRY(arena_check(memory));
    for (int64_t client = 0; client < n; client++) {
        memcpy(&square[(client + (shift < 0)) * (n + 1) + (shift > 0)], &entries[client * n],
               (size_t)n * sizeof *square);
    }
    place_list *lists[] = {shift < 0 ? &read->sites : &read->clients,
                           shift < 0 ? &read->clients : &read->sites};
    int32_t number = 0;
    TRY(names_add(&lists[0]->names, csv_cell_of(names_at(&lists[1]->names, (int32_t)n - 1)),
                  &number));
    lists[1]->names = (name_list){.memory = memory};
    for (int32_t place = 0; place <= n; place++) {
        TRY(names_add(&lists[1]->names, csv_cell_of(names_at(&lists[0]->names, place)), &number));
    }
    lists[0]->count = lists[1]->count = (int32_t)n + 1;
    read->listed = (distance_list){.count = (n + 1) * (n + 1), .distances = square};
    return DC_OK;
}

dc_status complete_chart(place_reading *read, bool *found)
{
    int32_t *client_of = NULL;
    int32_t shared = 0;
    TRY(find_namesakes(read, &client_of, &shared));
    bool is_bare = read->sites.amounts == NULL && read->clients.amounts == NULL &&
                   read->sites.limits[CAPACITIES] == NULL &&
                   read->sites.limits[LEAST_LOADS] == NULL;
    if (shared > 0 && shared == read->sites.count - 1 && read->sites.count == read->clients.count &&
        is_bare && read->search.options[READER_EMPTY_CELLS].number == EMPTY_IS_ERROR) {
        TRY(add_diagonal(read, client_of, client_of[0] < 0 ? -1 : 1));
        TRY(find_namesakes(read, &client_of, &shared));
    }
    *found = shared == read->sites.count;
    int64_t n = read->sites.count;
    double *entries = read->listed.distances;
    bool is_chart = n == read->clients.count && shared == n;
    for (int32_t site = 0; is_chart && site < n; site++) {
        is_chart = client_of[site] == site &&
                   (isnan(entries[site * (n + 1)]) || entries[site * (n + 1)] == 0);
    }
    bool upper = is_chart && is_blank_half(entries, n, true);
    bool is_half = upper || (is_chart && is_blank_half(entries, n, false));
    if (read->search.options[READER_EMPTY_CELLS].number != EMPTY_IS_ERROR) {
        return is_half
                   ? source_note(read->input,
                                 "The table looks like a triangular chart. To use each distance "
                                 "in both directions, leave out the option empty_cells.")
                   : DC_OK;
    }
    for (int64_t row = 0; is_chart && row < n; row++) {
        if (isnan(entries[row * (n + 1)])) {
            entries[row * (n + 1)] = 0;
            TRY(source_note(read->input, "The distance from a place to itself was taken as 0."));
        }
        for (int64_t column = row + 1; is_half && column < n; column++) {
            int64_t cells[] = {row * n + column, column * n + row};
            entries[cells[!upper]] = entries[cells[upper]];
        }
    }
    return is_half ? source_note(read->input, "The table is a triangular chart, so each distance "
                                              "was used in both directions.")
                   : DC_OK;
}

/* ---- Pairs ---- */

static dc_status make_room(place_reading *read, int64_t more)
{
    distance_list *listed = &read->listed;
    arena *memory = &read->input->memory;
    size_t count = (size_t)listed->count;
    size_t capacities[] = {count, count, count};
    TRY(ARENA_RESERVE(memory, listed->clients, capacities[0], listed->count + more));
    TRY(ARENA_RESERVE(memory, listed->sites, capacities[1], listed->count + more));
    return ARENA_RESERVE(memory, listed->distances, capacities[2], listed->count + more);
}

static void append(distance_list *listed, int32_t client, int32_t site, double distance)
{
    listed->clients[listed->count] = client;
    listed->sites[listed->count] = site;
    listed->distances[listed->count++] = distance;
}

/* Makes every site a client and every client a site. */
static dc_status unite_places(place_reading *read)
{
    place_list *lists[] = {&read->sites, &read->clients};
    for (int32_t side = 0; side < 2; side++) {
        for (int32_t place = 0; place < lists[side]->names.count; place++) {
            int32_t number = 0;
            TRY(names_add(&lists[!side]->names, csv_cell_of(names_at(&lists[side]->names, place)),
                          &number));
        }
    }
    read->sites.count = read->clients.count = read->sites.names.count;
    return DC_OK;
}

static dc_status invert(place_reading *read, const int32_t *client_of, int32_t **site_of)
{
    *site_of = ARENA_NEW(&read->input->memory, int32_t, read->clients.count);
    TRY(arena_check(&read->input->memory));
    memset(*site_of, -1, (size_t)read->clients.count * sizeof **site_of);
    for (int32_t site = 0; site < read->sites.count; site++) {
        if (client_of[site] >= 0) {
            (*site_of)[client_of[site]] = site;
        }
    }
    return DC_OK;
}

static dc_status mirror_pairs(place_reading *read, int32_t **client_of, int32_t *shared)
{
    distance_list *listed = &read->listed;
    int32_t *site_of = NULL;
    TRY(unite_places(read));
    TRY(find_namesakes(read, client_of, shared));
    TRY(invert(read, *client_of, &site_of));
    TRY(make_room(read, listed->count));
    for (int64_t i = 0, count = listed->count; i < count; i++) {
        append(listed, (*client_of)[listed->sites[i]], site_of[listed->clients[i]],
               listed->distances[i]);
    }
    return source_note(read->input, "Each pair of places is listed once, so its distance was used "
                                    "in both directions.");
}

dc_status complete_pairs(place_reading *read, const pair_index *index)
{
    distance_list *listed = &read->listed;
    int32_t *client_of = NULL;
    int32_t *site_of = NULL;
    int32_t shared = 0;
    TRY(find_namesakes(read, &client_of, &shared));
    TRY(invert(read, client_of, &site_of));
    int64_t mirrored = 0;
    for (int64_t i = 0; i < listed->count; i++) {
        int32_t client = client_of[listed->sites[i]];
        int32_t site = site_of[listed->clients[i]];
        if (shared == 0 || client == listed->clients[i]) {
            return DC_OK;
        }
        mirrored += client >= 0 && site >= 0 && *pair_slot(index, client, site) > 0;
    }
    bool numbered = csv_kind(csv_cell_of(names_at(&read->sites.names, 0))) == CELL_NUMBER;
    int64_t n = (int64_t)read->sites.count + read->clients.count - shared;
    /* A network's links look like pairs, but they would add up to routes. */
    if (3 * (int64_t)shared > n && 2 * listed->count - mirrored < n * (n - 1) &&
        (!numbered || 2 * listed->count < (int64_t)read->sites.count * read->clients.count)) {
        TRY(source_note(read->input,
                        "Pairs without a line are unusable: no route by way of other places was "
                        "sought. If the lines are a network's links, list its shortest paths."));
    }
    if (mirrored == 0 && 2 * listed->count == n * (n - 1) &&
        n >= (numbered ? FEWEST_NUMBERED : FEWEST_PLACES)) {
        if (read->sites.amounts != NULL || read->clients.amounts != NULL) {
            return source_note(read->input, "Each pair of places is listed once, and was used in "
                                            "that direction only.");
        }
        TRY(mirror_pairs(read, &client_of, &shared));
    } else if (numbered && (2 * mirrored < listed->count || shared < read->sites.count)) {
        return source_note(read->input, "Sites and clients with the same number were taken for "
                                        "different places, as no line joins them.");
    }
    TRY(make_room(read, shared));
    for (int32_t site = 0; site < read->sites.count; site++) {
        if (client_of[site] >= 0) {
            append(listed, client_of[site], site, 0);
        }
    }
    return source_note(read->input, "No line gives the distance from a place to itself, so it was "
                                    "taken as 0.");
}
