/* A sanitizer's report is followed by the diary too. */
#include "diary.h"

#include <stdarg.h>
#include <stdio.h>

#ifdef DC_SANITIZED
#include <sanitizer/common_interface_defs.h>
#endif

enum {
    LINE_SIZE = 256,
    MOST_LINES = 4096
};

static char lines[MOST_LINES][LINE_SIZE];
static int32_t line_count;
static int32_t game_seed;
static bool is_aloud;

static void recite(void)
{
    for (int32_t i = 0; i < line_count && !is_aloud; i++) {
        (void)fprintf(stderr, "%s\n", lines[i]);
    }
    (void)fprintf(stderr, "DC_SEED=%d plays this game alone.\n", game_seed);
}

void diary_open(int32_t seed, bool aloud)
{
    line_count = 0;
    game_seed = seed;
    is_aloud = aloud;
#ifdef DC_SANITIZED
    __sanitizer_set_death_callback(recite);
#endif
}

void note(const char *format, ...)
{
    char *line = lines[line_count < MOST_LINES ? line_count++ : MOST_LINES - 1];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, LINE_SIZE, format, arguments);
    va_end(arguments);
    if (is_aloud) {
        (void)fprintf(stderr, "%s\n", line);
    }
}

void diary_fail(const char *claim, const char *file, int line)
{
    recite();
    ck_abort_msg("seed %d: %s:%d expects %s; the latest error is: %s", game_seed, file, line, claim,
                 dc_last_error());
}
