/* Turns lines into places, where a name may come more than once: for one place with several lines
   of demand, or for two places such as Fairview in Oregon and Fairview in Texas. */
#include "io/table/place_reading.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>

enum {
    SUFFIX_SIZE = sizeof " (, 2147483647)"
};

dc_status lines_add(place_lines *lines, place_line line)
{
    TRY(ARENA_RESERVE(lines->names.memory, lines->items, lines->capacity, lines->count + 1));
    lines->items[lines->count++] = line;
    return DC_OK;
}

/* Adds "NAME (DETAIL)", or "NAME (2)" and so on: the first that no other place has. */
static dc_status add_longer_name(place_lines *lines, const place_line *line, int32_t *tries,
                                 name_list *names)
{
    const char *detail = line->detail >= 0 ? names_at(&lines->details, line->detail) : "";
    const char *name = line->name >= 0 ? names_at(&lines->names, line->name) : "unnamed";
    size_t size = strlen(name) + strlen(detail) + SUFFIX_SIZE;
    char *text = ARENA_NEW(names->memory, char, size);
    TRY(arena_check(names->memory));
    size_t stem = (size_t)snprintf(text, size, "%s (%s", name, detail);
    bool bare = detail[0] != '\0';
    for (int32_t before = names->count; names->count == before; bare = false) {
        if (bare) {
            (void)snprintf(text + stem, size - stem, ")");
        } else {
            (void)snprintf(text + stem, size - stem, "%s%d)", detail[0] != '\0' ? ", " : "",
                           ++*tries);
        }
        int32_t number = 0;
        TRY(names_find(&lines->names, csv_cell_of(text), &number));
        if (number < 0) {
            TRY(names_add(names, csv_cell_of(text), &number));
        }
    }
    arena_release(names->memory, text);
    return DC_OK;
}

dc_status lines_tell_apart(source *input, place_lines *lines, name_list *names)
{
    *names = lines->names;
    if (names->count == 0 || names->count == lines->count) {
        return DC_OK;
    }
    *names = (name_list){.memory = &input->memory, .has_two_forms = names->has_two_forms};
    int32_t *uses = ARENA_NEW(&input->memory, int32_t, lines->names.count + 1);
    int32_t *tries = ARENA_NEW(&input->memory, int32_t, lines->names.count + 1);
    TRY(arena_check(&input->memory));
    for (int32_t i = 0; i < lines->count; i++) {
        uses[lines->items[i].name + 1]++;
    }
    int32_t renamed = 0;
    int32_t first = 0;
    for (int32_t i = 0; i < lines->count; i++) {
        const place_line *line = &lines->items[i];
        int32_t number = 0;
        if (line->name >= 0 && uses[line->name + 1] == 1) {
            TRY(names_add(names, csv_cell_of(names_at(&lines->names, line->name)), &number));
        } else {
            TRY(add_longer_name(lines, line, &tries[line->name + 1], names));
            first = renamed++ == 0 ? i : first;
        }
    }
    return source_note(input,
                       "Places without a name of their own were told apart (%d, the first as "
                       "\"%s\").",
                       renamed, names_at(names, first));
}

static dc_status merge_line(const place_reading *read, const place_role *role,
                            const place_lines *lines, const place_line *line, place_line *kept)
{
    bool both = !isnan(kept->amount) && !isnan(line->amount);
    if (both && role == &site_role && kept->amount != line->amount) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the site \"%.80s\" has two fixed costs, %s and %s",
                    read->input->name, names_at(&lines->names, line->name),
                    number_text(kept->amount), number_text(line->amount));
    }
    kept->amount = both && role == &client_role ? kept->amount + line->amount
                                                : fmax(kept->amount, line->amount);
    kept->existing = fmax(kept->existing, line->existing);
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        TRY(merge_limit(read, names_at(&lines->names, line->name), limit, line->limits[limit],
                        &kept->limits[limit]));
    }
    return DC_OK;
}

static dc_status merge_lines(const place_reading *read, const place_role *role, place_lines *lines)
{
    source *input = read->input;
    name_list keys = {.memory = &input->memory};
    int32_t count = 0;
    int32_t example = -1;
    bool counts_lines = role == &client_role && !lines->has_amounts;
    for (int32_t i = 0; i < lines->count; i++) {
        place_line line = lines->items[i];
        line.amount = counts_lines ? 1 : line.amount;
        char key[96];
        (void)snprintf(key, sizeof key, "%d %a %a", line.name >= 0 ? line.name : -1 - i,
                       line.point[0] + 0.0, line.point[1] + 0.0);
        int32_t place = 0;
        TRY(names_add(&keys, csv_cell_of(key), &place));
        if (place == count) {
            lines->items[count++] = line;
        } else {
            TRY(merge_line(read, role, lines, &line, &lines->items[place]));
            example = example < 0 ? line.name : example;
        }
    }
    lines->count = count;
    if (example < 0 || role == &site_role) {
        return DC_OK;
    }
    lines->has_amounts = true;
    return source_note(input, "Some clients have several lines, such as \"%s\"; %s.",
                       names_at(&lines->names, example),
                       counts_lines ? "each weighs as much as it has lines"
                                    : "their weights were added up");
}

dc_status lines_to_places(const place_reading *read, const place_role *role, place_lines *lines,
                          place_list *places)
{
    if (lines->names.count > 0 && lines->names.count < lines->count) {
        TRY(merge_lines(read, role, lines));
    }
    arena *memory = &read->input->memory;
    size_t count = (size_t)lines->count;
    *places =
        (place_list){.count = lines->count,
                     .amounts = lines->has_amounts ? ARENA_NEW(memory, double, count) : NULL,
                     .existing = lines->has_existing ? ARENA_NEW(memory, double, count) : NULL,
                     .points = lines->has_points ? ARENA_NEW(memory, double, 2 * count) : NULL,
                     .amounts_guessed = lines->amounts_guessed};
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        places->limits[limit] = lines->has_limits[limit] ? ARENA_NEW(memory, double, count) : NULL;
    }
    TRY(arena_check(memory));
    for (size_t i = 0; i < count; i++) {
        const place_line *line = &lines->items[i];
        if (places->amounts != NULL) {
            places->amounts[i] = line->amount;
        }
        for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
            if (places->limits[limit] != NULL) {
                places->limits[limit][i] = line->limits[limit];
            }
        }
        if (places->existing != NULL) {
            places->existing[i] = line->existing;
        }
        if (places->points != NULL) {
            memcpy(&places->points[2 * i], line->point, sizeof line->point);
        }
    }
    return lines_tell_apart(read->input, lines, &places->names);
}
