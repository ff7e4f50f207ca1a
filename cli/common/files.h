/* Whole files, in and out. */
#ifndef DCSOLVE_COMMON_FILES_H
#define DCSOLVE_COMMON_FILES_H

#include "common/errors.h"

#include <stdio.h>

/* Reads to the end, and adds a terminator. The caller frees the bytes, whatever the outcome. */
outcome read_all(FILE *file, const char *name, char **bytes, size_t *size);

/* Only tries whether the file can be written. */
outcome check_writable(const char *path);

/* Writes the file whole or not at all. */
outcome write_file(const char *path, const char *bytes, size_t size);

#endif
