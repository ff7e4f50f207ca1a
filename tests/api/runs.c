/* A course is a specimen, its constraints and a method. */
#include "runs.h"

#include "names.h"

#include <math.h>
#include <stdio.h>

#ifdef DC_SANITIZED
#define SPECIES_STRIDE 5
#else
#define SPECIES_STRIDE 1
#endif

static scope scope_of(const course *run)
{
    const specimen *problem = &run->problem;
    scope within = {.at_most = dc_oracle_size(problem->oracle)};
    if (problem->kind->chosen > 0) {
        within.at_least = within.at_most = run->medium ? problem->kind->chosen : 3;
    }
    if (problem->seed % 2 != 0 && problem->kind->shape != POINTS) {
        within.demands[within.demand_count++] = (demand){.ones = 0xF, .upper = 2};
    }
    return within;
}

dc_status course_constrain(const course *run, dc_solver *solver)
{
    scope within = scope_of(run);
    TRY(dc_solver_set_size(solver, within.at_least, within.at_most));
    return within.demand_count > 0 ? dc_solver_add_constraint(solver, NULL, NULL, 4, 0, 2) : DC_OK;
}

dc_solver *course_solver(const course *run)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(run->problem.oracle, &solver));
    ASSERT_OK(course_constrain(run, solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", run->method));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", run->node_limit));
    return solver;
}

void course_judge(const course *run, const dc_solver *solver)
{
    ck_assert_msg(tells_truth(solver, run->sign, run->optimum),
                  "%s: state %d, value %.17g and bound %.17g for the optimum %.17g", run->title,
                  dc_solver_state(solver), dc_solver_value(solver), dc_solver_bound(solver),
                  run->sign * run->optimum);
}

static double find_optimum(course *run)
{
    static census all;
    if (!run->medium || run->problem.kind->shape == POINTS) {
        scope within = scope_of(run);
        census_take(&all, &run->problem);
        return census_optimum(&all, &within);
    }
    run->method = "auto";
    run->node_limit = INT32_MAX;
    dc_solver *solver = course_solver(run);
    ASSERT_OK(dc_solver_run(solver));
    double value = dc_solver_value(solver);
    dc_solver_free(solver);
    return run->sign * value;
}

static void try_methods(course *run, int32_t flags, void (*test)(course *))
{
    const specimen *problem = &run->problem;
    name_list methods = methods_for(problem);
    for (int32_t i = 0; i < (flags & ALL_METHODS ? methods.count : 1); i++) {
        run->method = methods.names[i];
        run->method_index = i;
        run->node_limit = run->medium ? by_patience(5, 20) : by_patience(10, 200);
        (void)snprintf(run->title, sizeof run->title, "%s of size %d and seed %d by %s",
                       problem->kind->name, problem->size, problem->seed, run->method);
        if (i < methods.own_count || (i + problem->seed) % by_patience(12, 1) == 0) {
            test(run);
        }
    }
}

void for_species(const char *name, int32_t flags, int32_t seed, void (*test)(course *))
{
    const species *kind = species_named(name);
    course run = {.medium = flags & MEDIUM, .problem = {.kind = kind, .seed = seed}};
    run.problem.size = run.medium ? kind->medium_size : kind->small_size;
    ASSERT_OK(specimen_make(&run.problem));
    run.sign = dc_oracle_sense(run.problem.oracle) == DC_MAXIMIZE ? 1 : -1;
    run.optimum = find_optimum(&run);
    try_methods(&run, flags, test);
    dc_oracle_free(run.problem.oracle);
}

void for_each_course(int32_t flags, int32_t seed, void (*test)(course *))
{
    int32_t stride = by_patience(SPECIES_STRIDE, 1);
    for (int32_t index = (seed + flags) % stride; index < species_count; index += stride) {
        for_species(all_species[index].name, flags, seed + index, test);
    }
}
