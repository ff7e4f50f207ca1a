/* The text of --help. */
#ifndef DCSOLVE_INPUT_HELP_H
#define DCSOLVE_INPUT_HELP_H

void print_help(void);

#endif
