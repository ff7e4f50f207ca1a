/* The parts of the dcsolve command. It sees only the library's public headers. */
#ifndef DCSOLVE_H
#define DCSOLVE_H

#include <dc/dc.h>

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* The exit status. A function that returns anything but SUCCESS has said why. */
typedef enum outcome {
    SUCCESS = 0,
    BAD_INPUT = 1, /* or any other failure that is not the command line's */
    BAD_USAGE = 2
} outcome;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        outcome tried_ = (call);                                                                   \
        if (tried_ != SUCCESS) {                                                                   \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* ---- errors.c ---- */

/* Prints "dcsolve: ..." to standard error. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

#define FAIL(result, ...) (complain(__VA_ARGS__), (outcome)(result))

/* Turns the library's "the option site_column" into "--site-column", except in quoted text. The
   caller frees the result. */
char *spell_flags(const char *message);

/* Reports a failed library call. A bad argument can only have come from the command line. */
outcome check(dc_status status);

/* Returns zeroed memory, or ends the program. A count of 0 is fine. */
void *allocate(size_t count, size_t size);

/* ---- numbers.c ---- */

typedef struct figure {
    char text[32];
} figure;

/* Reads all of text[0..length) as a whole number from 0. */
bool parse_count(const char *text, size_t length, int32_t *count);

/* Reads all of text[0..length) as a finite number. The text must be terminated somewhere. */
bool parse_number(const char *text, size_t length, double *number);

/* A number with no more digits than it takes to read it back; "null" if it is not finite. */
figure exact(double number);

/* A number as people read it: without the noise of its last binary digits. */
figure readable(double number);

/* The gap as a percentage of the value, or "-" if that has no meaning. */
figure readable_gap(double gap, double value);

/* A distance to the few digits that a planner reads. */
figure rounded(double number);

/* ---- arguments.c ---- */

typedef enum destination {
    TO_READER,
    TO_SOLVER,
    TO_FORCE,
    TO_FORBID
} destination;

/* An option of the library, or a list of elements, as it was typed. */
typedef struct setting {
    destination goes_to;
    const char *name;
    const char *value;
} setting;

enum {
    NOT_GIVEN = -1
};

typedef struct arguments {
    const char *path;
    setting *settings;
    int32_t setting_count;
    int32_t exactly; /* these three may be NOT_GIVEN */
    int32_t at_least;
    int32_t at_most;
    double budget;           /* NaN if not given */
    const char *costs;       /* null if not given */
    const char *assignments; /* likewise */
    const char *tour;        /* likewise */
    const char *plot;        /* likewise */
    const char *checkpoint;  /* likewise */
    double checkpoint_every; /* seconds */
    bool json;
    bool progress;
    bool profile;
    bool help;
    bool version;
} arguments;

/* The caller frees parsed->settings, whatever the outcome. */
outcome parse_arguments(int count, char **words, arguments *parsed);

/* ---- help.c ---- */

void print_help(void);

/* ---- problem.c ---- */

typedef struct problem {
    const char *name;
    dc_reader *reader;
    dc_oracle *oracle;
    dc_solver *solver;
    double *costs; /* null without a budget */
    double budget;
} problem;

/* Reads the file, and makes a solver with the options and constraints that were asked for. */
outcome problem_load(const arguments *asked, problem *task);
void problem_free(problem *task);

/* Reads to the end, and adds a terminator. The caller frees the bytes, whatever the outcome. */
outcome read_all(FILE *file, const char *name, char **bytes, size_t *size);

/* ---- constraints.c and budget.c ---- */

outcome apply_constraints(const arguments *asked, problem *task);

/* Reads the costs into the problem, and gives its solver the budget. */
outcome apply_budget(const arguments *asked, problem *task);

/* ---- labels.c ---- */

bool has_names(const dc_oracle *oracle);

/* The file's own name or number for an element. A number is written into `room`. */
const char *label_of(const dc_oracle *oracle, int32_t element, figure *room);

/* Finds the element with this label. The search starts at *element, so lists in order are quick. */
bool find_label(const dc_oracle *oracle, const char *text, size_t length, int32_t *element);

/* The number of characters. */
int label_width(const char *label);

/* Prints a label on one line, with spaces after it up to the width. */
void print_label(const char *label, int width);

/* ---- run.c ---- */

/* Solves until the solver stops or Ctrl-C is pressed. */
outcome run_solver(const arguments *asked, dc_solver *solver);

/* Does nothing without --checkpoint. */
outcome save_checkpoint(const arguments *asked, dc_solver *solver);

/* SIGINT and SIGTERM stop the search, and with `ends_waits` the wait for a pipe's reader. */
void catch_signals(bool ends_waits);

/* ---- answer.c ---- */

typedef struct answer answer;
typedef struct plan plan;

/* What one kind of problem adds to the output. */
typedef struct presenter {
    const char *kind;                          /* as dc_oracle_kind gives it */
    outcome (*arrange)(answer *result);        /* completes a solution; may be null */
    void (*describe)(const dc_oracle *oracle); /* the problem, in a few words */
    const char *value_heading;                 /* what the report calls a solution's value */
    outcome (*value)(const answer *result);    /* or else the report's lines for that */
    outcome (*solution)(const answer *result); /* the report's end, if there is a solution */
    outcome (*json)(const answer *result);     /* further members of the object; may be null */
} presenter;

struct answer {
    const problem *task;
    const presenter *show;
    int32_t state;
    double value;
    double bound;
    double gap;
    double nodes;
    double seconds;
    int32_t *solution; /* null if there is none */
    int32_t count;
    bool numbered; /* the solution is not of elements, but of things that count from 1 */
    double spent;  /* of the budget; NaN without one, or without a solution */
    plan *plan;    /* null without a solution, or without clients */
};

/* The caller frees result->solution and result->plan, whatever the outcome. */
outcome answer_collect(const problem *task, answer *result);

/* ---- plan.c ---- */

/* What one site serves, or several. */
typedef struct load {
    int32_t clients;
    double weight;
    double travel; /* the sum of weight times distance */
    double worst;
    double fixed;
} load;

struct plan {
    const answer *result;
    const dc_oracle *oracle;
    int32_t client_count;
    int32_t *site_of;    /* -1 if none is usable, or in max-cover none is within the radius */
    double *distance_of; /* to the nearest open site */
    double *weights;     /* these four are null if the tables give none */
    double *fixed_costs;
    double *client_points;
    double *site_points;
    double radius; /* infinite if none was given */
    double total_weight;
    load *loads; /* for each site, open or not */
    load served;
    load covered;
};

/* Makes result->plan, which the caller frees whatever the outcome. */
outcome plan_create(answer *result);
void plan_free(plan *chosen);

void load_add(load *sum, load part);

static inline double load_mean(load sum)
{
    return sum.weight > 0 ? sum.travel / sum.weight : NAN;
}

static inline double load_worst(load sum)
{
    return sum.clients > 0 ? sum.worst : NAN;
}

static inline double plan_weight(const plan *chosen, int32_t client)
{
    return chosen->weights != NULL ? chosen->weights[client] : 1;
}

static inline bool plan_covers(const plan *chosen, int32_t client)
{
    return chosen->site_of[client] >= 0 && chosen->distance_of[client] <= chosen->radius;
}

/* Shorthands for <dc/places.h> that take any oracle. */
int32_t places_count(const dc_oracle *oracle, const char *name);
bool places_say(const dc_oracle *oracle, const char *name, const char *text);

/* As label_of, for a client. */
const char *client_label(const dc_oracle *oracle, int32_t client, figure *room);

/* " km", or "" if the unit is the user's own. */
const char *distance_unit(const dc_oracle *oracle);

figure covered_share(const plan *chosen);

/* ---- whole_file.c ---- */

typedef void answer_writer(FILE *file, const answer *result);

/* Without a writer, only tries whether the file can be written. */
outcome write_file(const char *path, answer_writer *write, const answer *result);

/* ---- output.c, assignments.c and map.c ---- */

/* These two fail before the work is done, if a file that was asked for could not be written. */
outcome outputs_check_paths(const arguments *asked);
outcome outputs_check_problem(const arguments *asked, const dc_oracle *oracle);

outcome outputs_write(const arguments *asked, const answer *result);

typedef void plan_writer(FILE *file, const plan *chosen);

plan_writer write_assignments;
plan_writer write_map;

/* ---- json.c ---- */

outcome print_json(const answer *result);

void json_string(const char *text);

/* Adds a member to the open object; null items give null. */
void json_integers(const char *key, const int32_t *items, int32_t count);
void json_numbers(const char *key, const double *items, int32_t count);
void json_number(const char *key, double number);
void json_text(const char *key, const char *text);
void json_clients(const dc_oracle *oracle);

/* ---- profile.c ---- */

/* Both print nothing unless the solver has the option profile. */
void report_profile(const dc_solver *solver);
void json_profile(const dc_solver *solver);

/* ---- report.c ---- */

outcome print_report(const answer *result);

/* Starts a line of the report's summary. */
void report_heading(const char *heading);

/* Ends a sentence with the labels of the chosen elements. */
void report_chosen(const answer *result);

enum {
    LONGEST_TABLE = 30, /* with more chosen elements than this, */
    SHORT_TABLE = 20    /* only so many get a row of their own */
};

static inline const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

/* ---- tour.c ---- */

void write_tour(FILE *file, const answer *result);

/* ---- One file for each kind of problem ---- */

extern const presenter location_presenter;
extern const presenter max_cut_presenter;
extern const presenter permutation_presenter;
extern const presenter planner_presenter;
extern const presenter qubo_presenter;
extern const presenter tree_presenter;
extern const presenter selection_presenter;
extern const presenter set_cover_presenter;
extern const presenter set_partition_presenter;
extern const presenter tour_presenter;

#endif
