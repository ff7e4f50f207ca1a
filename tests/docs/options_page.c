/* Prints docs/options.md from the library's tables. */
#include <dc/dc.h>

#include <stdio.h>

static void print_options(const char *table)
{
    printf("| Name | Default | Range | Meaning |\n|---|---|---|---|\n");
    for (int32_t row = 0; dc_describe(table, row, "name") != NULL; row++) {
        printf("| `%s` | %s | %s | %s |\n", dc_describe(table, row, "name"),
               dc_describe(table, row, "default"), dc_describe(table, row, "range"),
               dc_describe(table, row, "help"));
    }
}

int main(void)
{
    printf("# Options and statistics\n\n"
           "This page is printed from the library's own tables by `tests/docs/test_options.sh`.\n"
           "In `dcsolve` each option is also a flag: `time_limit` is `--time-limit`.\n\n"
           "## Solver options\n\nSet with `dc_solver_set_number` or `dc_solver_set_text`.\n\n");
    print_options("solver");
    printf("\n## Reader options\n\nSet with `dc_reader_set_number` or `dc_reader_set_text`.\n\n");
    print_options("reader");
    printf(
        "\n## Statistics\n\nRead with `dc_solver_statistic`.\n\n| Name | Meaning |\n|---|---|\n");
    for (int32_t row = 0; dc_describe("statistics", row, "name") != NULL; row++) {
        printf("| `%s` | %s |\n", dc_describe("statistics", row, "name"),
               dc_describe("statistics", row, "help"));
    }
    return 0;
}
