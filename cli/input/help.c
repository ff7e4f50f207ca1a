/* The help text. The library's options describe themselves. */
#include "input/help.h"

#include <dc/dc.h>

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    LINE_WIDTH = 80
};

/* Prints words from the help column on, in as many lines as they need, and ends the line. */
static void print_wrapped(int column, const char *text)
{
    while (*text != '\0') {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void print_option(const char *table, int32_t row)
{
    int column = printf("  --");
    for (const char *letter = dc_describe(table, row, "name"); *letter != '\0';
         letter++, column++) {
        putchar(*letter == '_' ? '-' : *letter);
    }
    column += printf(strcmp(dc_describe(table, row, "type"), "text") == 0 ? " TEXT" : " N");
    print_wrapped(column, dc_describe(table, row, "help"));

    const char *range = dc_describe(table, row, "range");
    const char *initial = dc_describe(table, row, "default");
    char values[512];
    (void)snprintf(values, sizeof values, "(%s; default %s)", *range != '\0' ? range : "any text",
                   *initial != '\0' ? initial : "none");
    print_wrapped(0, values);
}

static void print_options(const char *heading, const char *table)
{
    printf("\n%s:\n", heading);
    for (int32_t row = 0; dc_describe(table, row, "name") != NULL; row++) {
        if (strcmp(dc_describe(table, row, "name"), "profile") != 0) { /* a switch of the output */
            print_option(table, row);
        }
    }
}

void print_help(void)
{
    puts("Usage: dcsolve FILE [FLAG]...\n"
         "Chooses the best subset for the problem in FILE (- for standard input), and\n"
         "proves how good it is. Ctrl-C prints the best answer so far.\n"
         "\n"
         "Constraints:\n"
         "  -k K                      Choose exactly K.\n"
         "  --at-least K              Choose K or more.\n"
         "  --at-most K               Choose K or fewer.\n"
         "  --force LIST              Choose these: the file's own names or numbers,\n"
         "                            as in 3,7,12.\n"
         "  --forbid LIST             Do not choose these.\n"
         "  --budget B                Spend B at most, with\n"
         "  --costs LIST-or-FILE      a cost for each candidate: a list in their order,\n"
         "                            or a file with a line NAME,COST for each.\n"
         "\n"
         "Further questions:\n"
         "  -k 2-8                    The best for each size in a range.\n"
         "  --budget 100-500:50       The best for each budget: from, to and step.\n"
         "  --existing LIST           These are open already; compare with them alone.\n"
         "  --add K                   Choose K more than exist; also a range.\n"
         "  --what-if                 The best with each decision reversed.\n"
         "  --alternatives N          The N best different choices.");
    print_options("Reading", "reader");
    print_options("Solving", "solver");
    puts("  --set NAME=VALUE          The same as --NAME VALUE.\n"
         "  --checkpoint FILE         Save the search there; resume from it if it exists.\n"
         "  --checkpoint-every S      Seconds between saves (default 60).\n"
         "Unlike the library, dcsolve uses all cores unless --threads says otherwise.\n"
         "\n"
         "Output:\n"
         "  --json                    Print one JSON object in place of the report.\n"
         "  --assignments FILE.csv    Write the site of each client.\n"
         "  --plot FILE.svg           Draw a map of the sites and their clients.\n"
         "  --report FILE.html        Write a page to hand on, with a map and tables.\n"
         "  --geojson FILE            Write the sites, clients and links for a GIS.\n"
         "  --tour FILE.tour          Write a tour in the format of TSPLIB.\n"
         "  --progress                Show progress even without a terminal.\n"
         "  --profile                 Add the time and the counts of each part.\n"
         "  -h, --help                Print this text.\n"
         "  --version                 Print the version.\n"
         "\n"
         "The exit status is 0 for any answer, 1 for bad input and 2 for bad usage.");
}
