/* Keeps a linear program's data, and turns the simplex code's proposals into proofs. */
#include "numeric/lp.h"

#include "numeric/reals.h"

/* A column may grow to so many times its scale before the program is scaled afresh, which costs the
   basis. */
static const double MOST_GROWTH = 256;

enum {
    /* Entries that the iterations between two polls may visit. */
    WORK_BETWEEN_POLLS = 1 << 22,
    /* Each call factorises the basis again, which fewer iterations would not repay. */
    FEWEST_ITERATIONS = 100,
    /* On a large program they give way, down to a quarter, so that the host is not kept waiting. */
    MOST_WORK_BETWEEN_POLLS = 1 << 24
};

typedef struct lp_sum {
    accurate_sum reduced;
    double magnitude;
} lp_sum;

dc_status lp_create(memory_meter *meter, int32_t most_columns, lp **out)
{
    lp *program = NULL;
    TRY(arena_create_owner(meter, sizeof *program, &program));
    program->columns = ARENA_NEW(&program->memory, lp_column, most_columns);
    program->sums = ARENA_NEW(&program->memory, lp_sum, most_columns);
    dc_status status = arena_check(&program->memory);
    if (status != DC_OK) {
        lp_destroy(program);
        return status;
    }
    *out = program;
    return DC_OK;
}

void lp_destroy(lp *program)
{
    if (program != NULL) {
        simplex_close(program);
        arena_free(&program->memory);
    }
}

void lp_clear(lp *program)
{
    simplex_forget(program);
    program->column_count = 0;
    program->row_count = 0;
}

void lp_add_column(lp *program, double gain, double lower, double upper)
{
    simplex_forget(program);
    program->columns[program->column_count++] =
        (lp_column){.gain = gain, .lower = lower, .upper = upper, .least = lower, .most = upper};
}

void lp_set_bounds(lp *program, int32_t column, double lower, double upper)
{
    lp_column *changed = &program->columns[column];
    changed->lower = lower;
    changed->upper = upper;
    changed->least = lesser(changed->least, lower);
    changed->most = greater(changed->most, upper);
    if (changed->most - changed->least > MOST_GROWTH * changed->scale) {
        simplex_forget(program);
    }
}

dc_status lp_add_row(lp *program, const int32_t *columns, const double *values, int32_t count,
                     double lower, double upper)
{
    arena *memory = &program->memory;
    int32_t start = lp_entry_count(program);
    int64_t needed = (int64_t)start + count;
    if (needed > INT32_MAX / 4) {
        return FAIL(DC_ERROR_MEMORY, "a linear program has too many coefficients");
    }
    TRY(ARENA_RESERVE(memory, program->rows, program->row_capacity, program->row_count + 1));
    TRY(ARENA_RESERVE(memory, program->entry_columns, program->entry_capacities[0], needed));
    TRY(ARENA_RESERVE(memory, program->entry_values, program->entry_capacities[1], needed));
    int32_t end = start;
    for (int32_t i = 0; i < count; i++) {
        if (values[i] != 0) {
            program->entry_columns[end] = columns[i];
            program->entry_values[end++] = values[i];
        }
    }
    program->rows[program->row_count++] =
        (lp_row){.start = start, .end = end, .lower = lower, .upper = upper};
    return DC_OK;
}

void lp_delete_rows(lp *program)
{
    simplex_delete_rows(program);
    int32_t kept = 0;
    int32_t end = 0;
    for (int32_t index = 0; index < program->row_count; index++) {
        lp_row row = program->rows[index];
        if (row.doomed) {
            continue;
        }
        int32_t start = end;
        for (int32_t entry = row.start; entry < row.end; entry++, end++) {
            program->entry_columns[end] = program->entry_columns[entry];
            program->entry_values[end] = program->entry_values[entry];
        }
        row.start = start;
        row.end = end;
        program->rows[kept++] = row;
    }
    program->row_count = kept;
}

static double best_term(const lp_column *column)
{
    return greater(column->reduced * column->lower, column->reduced * column->upper);
}

/* Weak duality: prices the rows into the gains, and takes each column's better bound. With a ray
   and a sign in place of the prices, and no gains, a result below 0 shows that nothing is feasible.
   Sums are accurate, so each term is rounded only a few times, here and in lp_bound_at. */
static double priced_bound(lp *program, const double *ray, double sign)
{
    for (int32_t index = 0; index < program->column_count; index++) {
        double gain = ray == NULL ? program->columns[index].gain : 0;
        program->sums[index] = (lp_sum){{gain, 0}, fabs(gain)};
    }
    accurate_sum total = {0};
    double magnitude = 0;
    for (int32_t index = 0; index < program->row_count; index++) {
        const lp_row *row = &program->rows[index];
        double price = ray == NULL ? row->price : sign * ray[index];
        double side = price * (price > 0 ? row->upper : row->lower);
        if (price == 0 || !isfinite(side)) {
            continue;
        }
        accurate_add(&total, side);
        magnitude += fabs(side);
        for (int32_t entry = row->start; entry < row->end; entry++) {
            lp_sum *sum = &program->sums[program->entry_columns[entry]];
            double charge = price * program->entry_values[entry];
            accurate_add(&sum->reduced, -charge);
            sum->magnitude += fabs(charge);
        }
    }
    for (int32_t index = 0; index < program->column_count; index++) {
        lp_column *column = &program->columns[index];
        column->reduced = accurate_total(program->sums[index].reduced);
        accurate_add(&total, best_term(column));
        magnitude +=
            program->sums[index].magnitude * greater(fabs(column->lower), fabs(column->upper));
    }
    double bound = accurate_total(total) + rounding_error(6, magnitude);
    return isfinite(bound) ? bound : INFINITY;
}

static bool proves_infeasible(lp *program)
{
    const double *ray = simplex_ray(program);
    return ray != NULL && (priced_bound(program, ray, 1) < 0 || priced_bound(program, ray, -1) < 0);
}

static dc_status run_and_check(lp *program, double limit, double cutoff, int32_t iterations)
{
    TRY(simplex_run(program, limit, iterations));
    bool claimed = program->outcome == LP_CUT_OFF;
    bool infeasible = claimed && proves_infeasible(program);
    program->bound = infeasible ? -INFINITY : priced_bound(program, NULL, 0);
    if (program->bound <= cutoff) {
        program->outcome = LP_CUT_OFF;
    } else if (claimed) {
        program->outcome = LP_STUCK;
    }
    return DC_OK;
}

dc_status lp_solve(lp *program, double cutoff, int32_t iterations)
{
    TRY(run_and_check(program, cutoff, cutoff, iterations));
    if (program->outcome == LP_STUCK && cutoff > -INFINITY) {
        /* It may have stopped at the cutoff a little too soon. */
        TRY(run_and_check(program, -INFINITY, cutoff, iterations));
    }
    return DC_OK;
}

int32_t lp_iterations_between_polls(const lp *program)
{
    int64_t size = (int64_t)lp_entry_count(program) + program->row_count + program->column_count;
    size += FEWEST_ITERATIONS;
    double wanted = FEWEST_ITERATIONS + WORK_BETWEEN_POLLS / (double)size;
    double bearable = greater(MOST_WORK_BETWEEN_POLLS / (double)size, FEWEST_ITERATIONS / 4.0);
    return (int32_t)lesser(wanted, bearable);
}

double lp_bound_at(const lp *program, int32_t column, double value)
{
    const lp_column *held = &program->columns[column];
    if (!isfinite(program->bound)) {
        return program->bound;
    }
    return program->bound - (best_term(held) - held->reduced * value);
}
