/* Reads the command line. Each option of the library is a flag too, with - for _, so a new option
   needs no code here. */
#include "input/arguments.h"

#include "common/numbers.h"

#include <math.h>
#include <string.h>

/* A flag's name, and what is left of the command line. */
typedef struct flag {
    const char *name;
    size_t length;
    const char *attached; /* the value of --flag=value, or null */
    char **rest;          /* ends with null */
} flag;

static bool spells(const char *text, size_t length, const char *name)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] != name[i] && (text[i] != '-' || name[i] != '_')) {
            return false;
        }
    }
    return name[length] == '\0';
}

static bool is(const flag *typed, const char *name)
{
    return spells(typed->name, typed->length, name);
}

static bool find_option(const char *text, size_t length, setting *found)
{
    static const char *const tables[] = {[TO_READER] = "reader", [TO_SOLVER] = "solver"};
    for (destination table = TO_READER; table <= TO_SOLVER; table++) {
        const char *name = NULL;
        for (int32_t row = 0; (name = dc_describe(tables[table], row, "name")) != NULL; row++) {
            if (spells(text, length, name)) {
                *found = (setting){.goes_to = table, .name = name};
                return true;
            }
        }
    }
    return false;
}

static outcome take_value(flag *typed, const char **value)
{
    if (typed->attached == NULL && *typed->rest == NULL) {
        return FAIL(BAD_USAGE, "%s needs a value", typed->name);
    }
    *value = typed->attached != NULL ? typed->attached : *typed->rest++;
    return SUCCESS;
}

static outcome take_switch(const flag *typed, bool *on)
{
    if (typed->attached != NULL) {
        return FAIL(BAD_USAGE, "%.*s takes no value", (int)typed->length, typed->name);
    }
    *on = true;
    return SUCCESS;
}

static outcome take_count(flag *typed, int32_t *count)
{
    const char *value = NULL;
    TRY(take_value(typed, &value));
    if (!parse_count(value, strlen(value), count)) {
        return FAIL(BAD_USAGE, "%.*s takes a whole number from 0 to %d, not \"%s\"",
                    (int)typed->length, typed->name, INT32_MAX, value);
    }
    return SUCCESS;
}

static outcome take_number(flag *typed, double *number)
{
    const char *value = NULL;
    TRY(take_value(typed, &value));
    if (!parse_number(value, strlen(value), number)) {
        return FAIL(BAD_USAGE, "%.*s takes a number such as 2.5, not \"%s\"", (int)typed->length,
                    typed->name, value);
    }
    return SUCCESS;
}

static outcome take_range(flag *typed, bool of_sizes, range *values)
{
    const char *value = NULL;
    TRY(take_value(typed, &value));
    if (!(of_sizes ? parse_sizes(value, values) : parse_amounts(value, values))) {
        return FAIL(BAD_USAGE, "%.*s takes %s, not \"%s\"", (int)typed->length, typed->name,
                    of_sizes ? "a whole number from 0 to 2147483647, or a rising range such as 2-8"
                             : "a number such as 2.5, or a rising range such as 100-500 or "
                               "100-500:50",
                    value);
    }
    if (range_count(*values) > LONGEST_RANGE) {
        return FAIL(BAD_USAGE, "%.*s %s has more than %d values", (int)typed->length, typed->name,
                    value, LONGEST_RANGE);
    }
    return SUCCESS;
}

static outcome take_assignment(flag *typed, setting *next)
{
    const char *text = NULL;
    TRY(take_value(typed, &text));
    size_t length = strcspn(text, "=");
    if (text[length] != '=') {
        return FAIL(BAD_USAGE, "--set takes NAME=VALUE, not \"%s\"", text);
    }
    if (!find_option(text, length, next)) {
        return FAIL(BAD_USAGE, "unknown option \"%.*s\"; see dcsolve --help", (int)length, text);
    }
    next->value = text + length + 1;
    return SUCCESS;
}

static outcome take_setting(flag *typed, setting *next)
{
    if (is(typed, "--set")) {
        return take_assignment(typed, next);
    }
    if (is(typed, "--force")) {
        *next = (setting){.goes_to = TO_FORCE, .name = "--force"};
    } else if (is(typed, "--existing")) {
        *next = (setting){.goes_to = TO_EXISTING, .name = "--existing"};
    } else if (is(typed, "--forbid")) {
        *next = (setting){.goes_to = TO_FORBID, .name = "--forbid"};
    } else if (typed->name[1] != '-' || !find_option(typed->name + 2, typed->length - 2, next)) {
        return FAIL(BAD_USAGE, "unknown flag %.*s; see dcsolve --help", (int)typed->length,
                    typed->name);
    }
    return take_value(typed, &next->value);
}

/* One of the command's own flags. The one place that is not null receives its value. */
typedef struct command_flag {
    const char *name;
    bool *on;
    int32_t *count;
    double *number;
    const char **text;
    range *sizes;
    range *amounts;
} command_flag;

static outcome take_command_flag(flag *typed, const command_flag *known)
{
    if (known->on != NULL) {
        return take_switch(typed, known->on);
    }
    if (known->sizes != NULL || known->amounts != NULL) {
        return take_range(typed, known->sizes != NULL,
                          known->sizes != NULL ? known->sizes : known->amounts);
    }
    if (known->count != NULL) {
        return take_count(typed, known->count);
    }
    return known->number != NULL ? take_number(typed, known->number)
                                 : take_value(typed, known->text);
}

bool lists_files(const setting *given)
{
    return given->goes_to == TO_READER &&
           (strcmp(given->name, "sites") == 0 || strcmp(given->name, "clients") == 0);
}

/* To let the later of two values win would drop the earlier in silence. */
static outcome take_once(const flag *typed, const char *name, const char *value, arguments *parsed)
{
    for (int32_t i = 0; i < parsed->single_count; i++) {
        const setting *earlier = &parsed->singles[i];
        if (strcmp(earlier->name, name) == 0 && strcmp(earlier->value, value) != 0) {
            bool is_set = is(typed, "--set");
            return FAIL(BAD_USAGE, "%.*s is given twice, as \"%s\" and as \"%s\"; keep one",
                        (int)(is_set ? strlen(name) : typed->length), is_set ? name : typed->name,
                        earlier->value, value);
        }
    }
    parsed->singles[parsed->single_count++] = (setting){.name = name, .value = value};
    return SUCCESS;
}

static outcome take_flag(flag *typed, arguments *parsed)
{
    const command_flag flags[] = {
        {"-k", .sizes = &parsed->exactly},
        {"--add", .sizes = &parsed->add},
        {"--what-if", .on = &parsed->what_if},
        {"--alternatives", .count = &parsed->alternatives},
        {"--at-least", .count = &parsed->at_least},
        {"--at-most", .count = &parsed->at_most},
        {"--budget", .amounts = &parsed->budget},
        {"--costs", .text = &parsed->costs},
        {"--checkpoint", .text = &parsed->checkpoint},
        {"--checkpoint-every", .number = &parsed->checkpoint_every},
        {"--assignments", .text = &parsed->assignments},
        {"--plot", .text = &parsed->plot},
        {"--report", .text = &parsed->report},
        {"--geojson", .text = &parsed->geojson},
        {"--tour", .text = &parsed->tour},
        {"--json", .on = &parsed->json},
        {"--progress", .on = &parsed->progress},
        {"--profile", .on = &parsed->profile},
        {"--help", .on = &parsed->help},
        {"-h", .on = &parsed->help},
        {"--version", .on = &parsed->version},
    };
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        if (is(typed, flags[i].name)) {
            const char *value = typed->attached != NULL ? typed->attached : *typed->rest;
            TRY(take_command_flag(typed, &flags[i]));
            return flags[i].on != NULL ? SUCCESS : take_once(typed, flags[i].name, value, parsed);
        }
    }
    setting *next = &parsed->settings[parsed->setting_count++];
    TRY(take_setting(typed, next));
    bool adds_up = lists_files(next) || (next->goes_to != TO_READER && next->goes_to != TO_SOLVER);
    return adds_up ? SUCCESS : take_once(typed, next->name, next->value, parsed);
}

static flag split_flag(const char *word, char **rest)
{
    /* A short flag may touch its value, as in -k5. */
    bool is_short = strncmp(word, "-k", 2) == 0;
    flag typed = {.name = word, .length = is_short ? 2 : strcspn(word, "="), .rest = rest};
    const char *after = word + typed.length;
    if (*after != '\0') {
        typed.attached = after + (*after == '=');
    }
    return typed;
}

static outcome check_together(const arguments *parsed)
{
    if (parsed->path == NULL) {
        return FAIL(BAD_USAGE, "name a file, or - for standard input; see dcsolve --help");
    }
    bool has_size =
        is_given(parsed->exactly) || parsed->at_least != NOT_GIVEN || parsed->at_most != NOT_GIVEN;
    if (is_given(parsed->add) && has_size) {
        return FAIL(BAD_USAGE, "--add cannot be combined with -k, --at-least or --at-most");
    }
    if (is_range(parsed->budget) && (is_range(parsed->exactly) || is_range(parsed->add))) {
        return FAIL(BAD_USAGE, "give a range of sizes or a range of budgets, not both");
    }
    bool has_study = is_range(parsed->budget) || is_range(parsed->exactly) ||
                     is_range(parsed->add) || parsed->what_if || parsed->alternatives != NOT_GIVEN;
    if (has_study && parsed->checkpoint != NULL) {
        return FAIL(BAD_USAGE, "--checkpoint saves one search, so it cannot be combined with a "
                               "range, --what-if or --alternatives; --time-limit and Ctrl-C stop "
                               "those, and keep what they have found");
    }
    if (parsed->alternatives == 0) {
        return FAIL(BAD_USAGE, "--alternatives takes 1 or more");
    }
    if (is_given(parsed->exactly) &&
        (parsed->at_least != NOT_GIVEN || parsed->at_most != NOT_GIVEN)) {
        return FAIL(BAD_USAGE, "-k cannot be combined with --at-least or --at-most");
    }
    if (is_given(parsed->budget) != (parsed->costs != NULL)) {
        return FAIL(BAD_USAGE, "--budget and --costs go together");
    }
    if (!isnan(parsed->checkpoint_every) &&
        (parsed->checkpoint == NULL || parsed->checkpoint_every < 0)) {
        return FAIL(BAD_USAGE,
                    "--checkpoint-every takes 0 seconds or more, and needs --checkpoint");
    }
    if (parsed->at_most != NOT_GIVEN && parsed->at_least > parsed->at_most) {
        return FAIL(BAD_USAGE, "--at-least %d is more than --at-most %d", parsed->at_least,
                    parsed->at_most);
    }
    return SUCCESS;
}

outcome parse_arguments(int count, char **words, arguments *parsed)
{
    *parsed = (arguments){.settings = allocate(2 * (size_t)count, sizeof(setting)),
                          .exactly = no_range(),
                          .add = no_range(),
                          .alternatives = NOT_GIVEN,
                          .at_least = NOT_GIVEN,
                          .at_most = NOT_GIVEN,
                          .budget = no_range(),
                          .checkpoint_every = NAN};
    parsed->singles = parsed->settings + count;
    bool flags_ended = false;
    for (char **rest = words + (count > 0); *rest != NULL;) {
        const char *word = *rest++;
        if (!flags_ended && strcmp(word, "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && word[0] == '-' && word[1] != '\0') {
            flag typed = split_flag(word, rest);
            TRY(take_flag(&typed, parsed));
            rest = typed.rest;
        } else if (parsed->path == NULL) {
            parsed->path = word;
        } else {
            return FAIL(BAD_USAGE, "one file at a time, not both %s and %s", parsed->path, word);
        }
    }
    return parsed->help || parsed->version ? SUCCESS : check_together(parsed);
}
