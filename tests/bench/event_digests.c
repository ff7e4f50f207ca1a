/* Prints a digest of the events of each method on each specimen. A change that is meant to leave
   the algorithms alone must leave this output alone. The names of the rules are no part of a
   digest.

   Usage: event_digests [--paused] [SPECIES...]. With --paused, half of all yield points end a step.
 */
#include "api/names.h"
#include "core/digest.h"
#include "polls.h"
#include "tunings.h"

#include <math.h>
#include <stdio.h>

enum {
    VARIANTS = 6,
    NODE_LIMIT = 120
};

typedef struct trace {
    dc_solver *solver;
    uint64_t digest;
    random_source random;
} trace;

static int32_t digest_event(void *user, int32_t kind, const char *rule, int32_t element,
                            int32_t side, double amount)
{
    (void)rule;
    trace *seen = user;
    seen->digest = digest_nest(seen->digest, digest_entry(kind, element, side, 1) +
                                                 digest_entry(0, 0, 0, amount));
    return 0;
}

static void perhaps_interrupt(void *user)
{
    trace *seen = user;
    if (random_below(&seen->random, 2) == 0) {
        dc_solver_interrupt(seen->solver);
    }
}

static double statistic(const dc_solver *solver, const char *name)
{
    double value = NAN;
    (void)dc_solver_statistic(solver, name, &value);
    return value;
}

/* The variants mix sizes, a budget, a quota and an accuracy. */
static dc_status constrain(const specimen *made, dc_solver *solver)
{
    static double costs[SPECIMEN_MOST_SIZE * SPECIMEN_MOST_SIZE];
    int32_t n = dc_oracle_size(made->oracle);
    int32_t chosen = made->kind->chosen;
    if (chosen > 0) {
        TRY(dc_solver_set_size(solver, made->seed % 3 == 2 ? 0 : chosen, chosen));
    }
    for (int32_t element = 0; element < n; element++) {
        costs[element] = 1 + element * 7 % 10 / 10.0;
    }
    if (made->seed == 3 && made->kind->shape == ANY_SETS) {
        TRY(dc_solver_add_budget(solver, costs, 1.4 * (chosen > 0 ? chosen : n / 3.0)));
    }
    if (made->seed == 4 && made->kind->shape != POINTS) {
        TRY(dc_solver_add_constraint(solver, NULL, NULL, 6, 1, 2));
    }
    return dc_solver_set_number(solver, "relative_accuracy", made->seed == 5 ? 0.02 : 0);
}

static dc_status run(const specimen *made, const char *preset, bool paused, trace *seen)
{
    TRY(dc_solver_create(made->oracle, &seen->solver));
    TRY(constrain(made, seen->solver));
    TRY(dc_solver_set_text(seen->solver, "method", preset));
    TRY(dc_solver_set_number(seen->solver, "node_limit", NODE_LIMIT));
    TRY(dc_solver_on_event(seen->solver, digest_event, seen));
    on_each_poll(paused ? perhaps_interrupt : NULL, seen);
    do {
        TRY(dc_solver_run(seen->solver));
    } while (dc_solver_state(seen->solver) == DC_INTERRUPTED &&
             statistic(seen->solver, "nodes") < NODE_LIMIT);
    return DC_OK;
}

static void print_digests(const species *kind, int32_t seed, bool paused)
{
    specimen made = {.kind = kind, .size = kind->medium_size, .seed = seed};
    if (specimen_make(&made) != DC_OK) {
        printf("%s: %s\n", kind->name, dc_last_error());
        return;
    }
    name_list methods = methods_for(&made);
    for (int32_t i = 0; i < methods.count; i++) {
        trace seen = {0};
        if (i < methods.own_count || (i + seed + (kind - all_species)) % 3 == 0) {
            dc_status status = run(&made, methods.names[i], paused, &seen);
            printf("%s, %d, %s: status %d, %g nodes, value %.12g, bound %.12g, %016llx\n",
                   kind->name, seed, methods.names[i], status, statistic(seen.solver, "nodes"),
                   dc_solver_value(seen.solver), dc_solver_bound(seen.solver),
                   (unsigned long long)seen.digest);
        }
        dc_solver_free(seen.solver);
    }
    dc_oracle_free(made.oracle);
}

int main(int count, char **arguments)
{
    bool paused = count > 1 && strcmp(arguments[1], "--paused") == 0;
    tuning.work_between_polls = paused ? 0 : tuning.work_between_polls;
    for (const species *kind = all_species; kind < all_species + species_count; kind++) {
        bool wanted = count == 1 + paused;
        for (int i = 1 + paused; i < count; i++) {
            wanted |= strcmp(arguments[i], kind->name) == 0;
        }
        for (int32_t seed = 0; wanted && seed < VARIANTS; seed++) {
            print_digests(kind, seed, paused);
        }
    }
    return 0;
}
