/* Notes points that lie far from all others. Swapped axes, a lost minus sign, a wrong match of an
   address or another coordinate system put them there, and one such client can move a site. */
#include "io/table/place_reading.h"

#include "core/text.h"
#include "numeric/reals.h"

#include <math.h>

enum {
    FEWEST_POINTS = 5,
    STRAY_SHARE = 4, /* at most one point in so many is a stray */
    GAP = 10         /* times as far from the middle as any point that is nearer */
};

/* On the globe only roughly, and in degrees. */
static double reach_of(const place_reading *read, const double middle[2], const double point[2])
{
    double across = point[1] - middle[1];
    if (is_on_globe(read)) {
        across = remainder(across, 360) * cos(middle[0] * M_PI / 180);
    }
    return hypot(point[0] - middle[0], across);
}

/* Finds the median of each coordinate, and lists the distances from there, the furthest first. */
static void measure(const place_reading *read, const place_list *places, double middle[2],
                    double *reaches)
{
    size_t count = (size_t)places->count;
    for (size_t axis = 0; axis < 2; axis++) {
        for (size_t place = 0; place < count; place++) {
            reaches[place] = places->points[2 * place + axis];
        }
        sort_descending(reaches, places->count);
        middle[axis] = reaches[count / 2];
    }
    for (size_t place = 0; place < count; place++) {
        reaches[place] = reach_of(read, middle, &places->points[2 * place]);
    }
    sort_descending(reaches, places->count);
}

/* The number of places beyond a distance from the middle, and the first of them. */
static int32_t count_beyond(const place_reading *read, const place_list *places,
                            const double middle[2], double reach, int32_t *first)
{
    int32_t count = 0;
    for (int32_t place = places->count - 1; place >= 0; place--) {
        if (reach_of(read, middle, &places->points[2 * (size_t)place]) > reach) {
            count++;
            *first = place;
        }
    }
    return count;
}

dc_status note_strays(place_reading *read)
{
    const place_list *clients = &read->clients;
    if (read->shape != SHAPE_POINTS) {
        return DC_OK;
    }
    double *reaches = ARENA_NEW(&read->input->memory, double, clients->count);
    TRY(arena_check(&read->input->memory));
    double middle[2];
    measure(read, clients, middle, reaches);
    double extent = reaches[0];
    double bulk = extent;
    for (int32_t i = 1; clients->count >= FEWEST_POINTS && i <= clients->count / STRAY_SHARE; i++) {
        bulk = reaches[i] > 0 && reaches[i - 1] > GAP * reaches[i] ? reaches[i] : bulk;
    }
    arena_release(&read->input->memory, reaches);
    int32_t first = 0;
    if (extent > 0 &&
        count_beyond(read, &read->sites, middle, GAP * extent, &first) == read->sites.count) {
        TRY(source_note(read->input,
                        "All sites lie far from all clients. Check that their tables have the same "
                        "coordinate system, and the axes in the same order."));
    }
    int32_t strays = count_beyond(read, clients, middle, bulk * GAP, &first);
    bool named = clients->names.count > 0;
    return strays == 0
               ? DC_OK
               : source_note(read->input,
                             "Clients that lie far from all others were used as they stand (%d, "
                             "the first \"%s\"). Check their coordinates.",
                             strays,
                             named ? names_at(&clients->names, first) : number_text(first + 1));
}
