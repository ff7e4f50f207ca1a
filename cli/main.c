/* dcsolve reads a problem from a file, solves it and prints the answer; see docs/dcsolve.md.
   It sees only the library's public headers. Includes point down this list:

       output/      the report, the JSON, the profile, and the files that flags ask for
       presenters/  what each kind of problem adds to the report and the JSON
       answer/      what the solver found, and the plan of a location answer
       input/       from the command line to a solver
       common/      errors, numbers, labels, files and the pieces of JSON */
#include "answer/answer.h"
#include "common/errors.h"
#include "input/arguments.h"
#include "input/help.h"
#include "input/problem.h"
#include "output/json_answer.h"
#include "output/outputs.h"
#include "output/report.h"
#include "presenters/choice.h"
#include "run.h"

#include <stdio.h>
#include <stdlib.h>

static outcome solve_and_print(const arguments *asked, problem *posed, answer *result)
{
    TRY(outputs_check_paths(asked));
    TRY(problem_load(asked, posed));
    TRY(outputs_check_problem(asked, posed->oracle));
    TRY(run_solver(asked, posed));
    catch_signals(true);
    outcome saved = save_checkpoint(asked, posed->solver);
    TRY(answer_collect(posed, find_presenter(posed->oracle), result));
    outcome studied = run_questions(asked, result);
    outcome written = outputs_write(asked, result); /* if that fails, the answer is not lost */
    catch_signals(false);
    TRY(asked->json ? print_json(result) : print_report(result));
    return studied != SUCCESS ? studied : written != SUCCESS ? written : saved;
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
    problem posed = {0};
    answer result = {0};
    outcome status = solve_and_print(asked, &posed, &result);
    answer_free(&result);
    problem_free(&posed);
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
