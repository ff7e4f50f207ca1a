/* The distinct names in some cells, numbered in the order in which they first appear. */
#ifndef DC_IO_TABLE_NAMES_H
#define DC_IO_TABLE_NAMES_H

#include "io/table/cell.h"

/* Zero-initialise it, with the arena that is to own it. */
typedef struct name_list {
    arena *memory;
    int32_t count;
    char *text; /* each name and then its composed form, if that differs; all terminated */
    size_t size;
    size_t text_capacity;
    struct name_start {
        size_t name;
        size_t composed;
    } * starts;
    size_t start_capacity;
    int32_t *slots; /* a hash table of 1 + a name's number */
    size_t slot_count;
    bool has_two_forms; /* some name came in both of Unicode's forms */
} name_list;

/* Gives the name's number, and adds it if it is new. Names match exactly, but for Unicode's
   two ways to write an accent. The first spelling is kept. */
dc_status names_add(name_list *names, csv_cell cell, int32_t *number);

/* Gives the name's number, or -1. It counts as an addition, so the cell lies outside the list. */
dc_status names_find(name_list *names, csv_cell cell, int32_t *number);

/* Finds two names that differ only in the case of ASCII letters or in a final full stop. Writes -1
   for both if there are none. */
dc_status names_find_alike(const name_list *names, int32_t alike[2]);

/* Valid until the next addition. */
static inline const char *names_at(const name_list *names, int32_t number)
{
    return names->text + names->starts[number].name;
}

/* Gives all the names in their order, or null if there are none. Valid until the next addition. */
dc_status names_array(const name_list *names, const char ***out);

#endif
