/* Places names on the map one by one, each in the first free position round its mark. */
#include "output/map/lettering.h"

#include <stdio.h>
#include <string.h>

enum {
    SITE_RINGS = 5, /* the distances from its mark that a site's name tries */
    RING_STEP = 12
};

double text_width(const char *text, double font_size)
{
    double ems = 0;
    for (; *text != '\0'; text++) {
        unsigned char letter = (unsigned char)*text;
        if (letter >= 0xE0 || strchr("mwMW@%", *text) != NULL) {
            ems += 1;
        } else if (letter >= 0xC0 || (letter >= 'A' && letter <= 'Z')) {
            ems += 0.76;
        } else if (letter < 0x80) {
            ems += strchr(" fijlrt.,:;'-", *text) != NULL ? 0.38 : 0.64;
        }
    }
    return ems * font_size;
}

static void write_escaped(FILE *file, const char *text)
{
    for (; *text != '\0'; text++) {
        if (strchr("<>&\"'", *text) != NULL) {
            (void)fprintf(file, "&#%d;", *text);
        } else if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0) {
            text += 2; /* XML forbids these two characters */
        } else {
            (void)fputc((unsigned char)*text < ' ' ? ' ' : *text, file);
        }
    }
}

void reserve_mark(label_layout *layout, spot centre, double radius)
{
    layout->taken[layout->count++] =
        (box){centre.x - radius, centre.y - radius, centre.x + radius, centre.y + radius};
}

static bool is_free(const label_layout *layout, box wanted)
{
    for (size_t i = 0; i < layout->count; i++) {
        const box *taken = &layout->taken[i];
        if (wanted.left < taken->right && taken->left < wanted.right &&
            wanted.top < taken->bottom && taken->top < wanted.bottom) {
            return false;
        }
    }
    return wanted.left >= layout->frame.left && wanted.right <= layout->frame.right &&
           wanted.top >= layout->frame.top && wanted.bottom <= layout->frame.bottom;
}

/* The text hugs the side of its box that faces the mark. A white copy beneath keeps it legible. */
static void write_text(FILE *file, box room, double side, const char *name, bool is_site)
{
    static const char *const anchors[] = {"end", "middle", "start"};
    double x = (room.left + room.right - side * (room.right - room.left)) / 2;
    double y = room.top + 0.78 * (room.bottom - room.top);
    for (int layer = 0; layer < 2; layer++) {
        (void)fprintf(file, "<text class=\"%s%s\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
                      is_site ? "site" : "client", layer == 0 ? " halo" : "", x, y,
                      anchors[(int)side + 1]);
        write_escaped(file, name);
        (void)fputs("</text>\n", file);
    }
}

void write_label(FILE *file, label_layout *layout, spot centre, double radius, const char *name,
                 bool is_site)
{
    static const spot sides[] = {{1, 0},  {-1, 0}, {0, -1},  {0, 1},
                                 {1, -1}, {1, 1},  {-1, -1}, {-1, 1}};
    const int side_count = sizeof sides / sizeof *sides;
    spot half = {text_width(name, is_site ? 14.5 : 11) / 2, is_site ? 8 : 6.5};
    for (int tried = 0; tried < side_count * (is_site ? SITE_RINGS : 1); tried++) {
        spot side = sides[tried % side_count];
        int ring = tried / side_count;
        double gap = radius + 3 + RING_STEP * ring;
        spot near = {centre.x + side.x * gap, centre.y + side.y * (side.x != 0 ? gap - 6 : gap)};
        spot middle = {near.x + side.x * half.x, near.y + side.y * half.y};
        box room = {middle.x - half.x, middle.y - half.y, middle.x + half.x, middle.y + half.y};
        if (!is_free(layout, room)) {
            continue;
        }
        if (ring > 0) {
            (void)fprintf(file, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#222\"/>\n", centre.x,
                          centre.y, near.x, near.y);
        }
        layout->taken[layout->count++] = room;
        write_text(file, room, side.x, name, is_site);
        return;
    }
}
