/* dcsolve reads a problem from a file, solves it and prints the answer; see docs/dcsolve.md. */
#include "dcsolve.h"

#include <stdio.h>
#include <stdlib.h>

static outcome solve_and_print(const arguments *asked, problem *task, answer *result)
{
    TRY(outputs_check_paths(asked));
    TRY(problem_load(asked, task));
    TRY(outputs_check_problem(asked, task->oracle));
    TRY(run_solver(asked, task->solver));
    catch_signals(true);
    outcome saved = save_checkpoint(asked, task->solver);
    TRY(answer_collect(task, result));
    outcome written = outputs_write(asked, result); /* if that fails, the answer is not lost */
    catch_signals(false);
    TRY(asked->json ? print_json(result) : print_report(result));
    return written != SUCCESS ? written : saved;
}

static outcome obey(const arguments *asked)
{
    if (asked->help) {
        print_help();
        return SUCCESS;
    }
    if (asked->version) {
        printf("dcsolve %s\n", dc_version());
        return SUCCESS;
    }
    problem task = {0};
    answer result = {0};
    outcome status = solve_and_print(asked, &task, &result);
    plan_free(result.plan);
    free(result.solution);
    problem_free(&task);
    return status;
}

int main(int argc, char **argv)
{
    arguments asked;
    outcome status = parse_arguments(argc, argv, &asked);
    if (status == SUCCESS) {
        status = obey(&asked);
    }
    free(asked.settings);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("dcsolve: cannot write the answer");
        status = BAD_INPUT;
    }
    return (int)status;
}
