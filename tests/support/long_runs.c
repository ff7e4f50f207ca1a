/* Judges a method when its search is resumed, cut into jobs or shared among threads. */
#include "api/solver.h"
#include "referee.h"

enum {
    ROOM = 1 << 20
};

static dc_solver *solver_at(const trial *task, dc_oracle *oracle, const char *preset,
                            double accuracy)
{
    dc_solver *solver = solver_for(task, oracle, preset);
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    return solver;
}

void judge_resumed(const trial *task, dc_oracle *oracle, const char *preset, double accuracy)
{
    static char bytes[ROOM];
    double optimum = optimum_under(task, &task->rules, NULL);
    dc_solver *solver = solver_at(task, oracle, preset, accuracy);
    for (int64_t nodes = 1; dc_solver_state(solver) == DC_RUNNING; nodes *= 2) {
        int64_t size = 0;
        finish_nodes(solver, nodes);
        ASSERT_OK(dc_solver_save(solver, bytes, ROOM, &size));
        dc_solver_free(solver);
        solver = solver_at(task, oracle, preset, accuracy);
        ASSERT_OK(dc_solver_load(solver, bytes, size));
        judge_moment(task, solver, optimum);
    }
    judge_end(task, solver, optimum);
    dc_solver_free(solver);
}

/* Two jobs are out at a time. Some workers die, and every result arrives twice. */
void judge_jobs(const trial *task, dc_oracle *oracle, const char *preset, double accuracy)
{
    static char bytes[2][ROOM];
    double optimum = optimum_under(task, &task->rules, NULL);
    dc_solver *master = solver_at(task, oracle, preset, accuracy);
    dc_solver *worker = solver_for(task, oracle, preset);
    for (int32_t round = 1; dc_solver_state(master) == DC_RUNNING; round++) {
        int64_t sizes[2];
        for (int job = 0; job < 2; job++) {
            ASSERT_OK(dc_solver_split(master, round, bytes[job], ROOM, &sizes[job]));
        }
        for (int job = 1; job >= 0; job--) {
            if (sizes[job] > 0 && (round + job) % 4 != 0) {
                ASSERT_OK(dc_solver_load_job(worker, bytes[job], sizes[job]));
                finish_nodes(worker, (int64_t)round * round);
                ASSERT_OK(dc_solver_save(worker, bytes[job], ROOM, &sizes[job]));
            }
            for (int copy = 0; sizes[job] > 0 && copy < 2; copy++) {
                ASSERT_OK(dc_solver_merge(master, bytes[job], sizes[job]));
                judge_moment(task, master, optimum);
            }
        }
    }
    judge_end(task, master, optimum);
    dc_solver_free(worker);
    dc_solver_free(master);
}

void judge_threads(const trial *task, dc_oracle *oracle, const char *preset, double accuracy)
{
    double optimum = optimum_under(task, &task->rules, NULL);
    dc_solver *solver = solver_at(task, oracle, preset, accuracy);
    solver->solo_seconds = 0;
    int64_t nodes = 20;
    for (int32_t step = task->seed / 8; dc_solver_state(solver) == DC_RUNNING; step++, nodes *= 2) {
        ASSERT_OK(dc_solver_set_number(solver, "threads", step % 3 == 0 ? 8 : 2));
        finish_nodes(solver, step % 5 == 4 ? 1 : nodes);
        judge_moment(task, solver, optimum);
    }
    judge_end(task, solver, optimum);
    dc_solver_free(solver);
}
