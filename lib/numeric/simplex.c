/* The simplex code: COIN-OR CLP, which sees a copy of the program scaled to figures near 1.

   Only Clp_dual solves. The Clp_initial... functions would replace the host's SIGINT handler.

   CLP's C interface lets C++ exceptions through, and C cannot catch them. It throws on bad indices,
   which it is never given, and when memory runs out. So each time the program has doubled, a block
   larger than CLP should need is allocated and freed first, and a shortage is reported from there.
   An estimate of what CLP really takes then stays on the meter, so that nothing else gets it. */
#include "numeric/simplex.h"

#ifdef DC_WITH_CLP

#include "numeric/scaling.h"

#include <Clp_C_Interface.h>
#include <string.h>

/* In scaled figures. A looser tolerance is faster, but leaves bounds too weak to close ties. */
static const double TOLERANCE = 1e-9;
static const double NEGLIGIBLE = 1e-11;
static const double FAR = 1e9;

/* Estimates of CLP's memory, and the factor by which the trial block is larger. */
enum {
    BYTES_AN_ENTRY = 64,
    BYTES_A_LINE = 512,
    SAFETY = 2
};

enum {
    CLP_OPTIMAL = 0,
    CLP_INFEASIBLE = 1, /* or past the objective limit */
    CLP_STOPPED = 3,
    CLP_BASIC = 1
};

typedef struct lp_simplex {
    Clp_Simplex *model; /* null until the next run */
    int32_t row_count;  /* the rows that it has been given */
    double gain_scale;
    double gain_at_origin;
    size_t charged;             /* to the meter, for CLP */
    unsigned char *saved_basis; /* CLP's statuses of the columns, and then of the rows */
    size_t saved_count;
    size_t saved_capacity;

    /* Scratch, with room for so many rows or columns, and entries. */
    size_t line_room;
    size_t entry_room;
    double *lower;
    double *upper;
    double *values;
    int *indices;
    CoinBigIndex *starts;
} lp_simplex;

dc_status lp_require(const char *user)
{
    (void)user;
    return DC_OK;
}

void simplex_forget(lp *program)
{
    lp_simplex *simplex = program->simplex;
    if (simplex != NULL && simplex->model != NULL) {
        Clp_deleteModel(simplex->model);
        simplex->model = NULL;
        simplex->saved_count = 0;
    }
}

static void charge_meter(lp *program, lp_simplex *simplex, size_t bytes)
{
    if (program->memory.meter != NULL) {
        program->memory.meter->used += bytes - simplex->charged;
    }
    simplex->charged = bytes;
}

void simplex_close(lp *program)
{
    simplex_forget(program);
    if (program->simplex != NULL) {
        charge_meter(program, program->simplex, 0);
    }
}

/* Moves the scratch to a larger block, once it is plain that CLP could grow as well. */
static dc_status make_room(lp *program, lp_simplex *simplex)
{
    size_t lines = (size_t)program->row_count + (size_t)program->column_count + 1;
    size_t entries = (size_t)lp_entry_count(program);
    if (lines <= simplex->line_room && entries <= simplex->entry_room) {
        return DC_OK;
    }
    lines = lines > simplex->line_room ? 2 * lines : simplex->line_room;
    entries = entries > simplex->entry_room ? 2 * entries : simplex->entry_room;
    arena *memory = &program->memory;
    size_t bytes = lines * BYTES_A_LINE + entries * BYTES_AN_ENTRY;
    arena_release(memory, ARENA_NEW(memory, char, SAFETY *bytes - simplex->charged));
    TRY(arena_check(memory));
    charge_meter(program, simplex, bytes);
    double *block = ARENA_NEW(memory, double, 3 * lines + 2 * entries);
    TRY(arena_check(memory));
    arena_release(memory, simplex->lower);
    simplex->line_room = lines;
    simplex->entry_room = entries;
    simplex->lower = block;
    simplex->upper = simplex->lower + lines;
    simplex->values = simplex->upper + lines;
    simplex->indices = (int *)(simplex->values + entries);
    simplex->starts = (CoinBigIndex *)(simplex->values + 2 * entries);
    return DC_OK;
}

/* A power of two near a size, so that scaling is exact; 0 for 0. */
static double scale_of(double size)
{
    return size < DBL_MIN ? 0 : 1 / scale_to_bits(lesser(size, DBL_MAX), 1);
}

static void open_model(lp *program, lp_simplex *simplex)
{
    double largest = DBL_MIN;
    simplex->gain_at_origin = 0;
    for (int32_t index = 0; index < program->column_count; index++) {
        lp_column *column = &program->columns[index];
        column->origin = column->least;
        column->scale = scale_of(column->most - column->least);
        largest = greater(largest, fabs(column->gain * column->scale));
        simplex->gain_at_origin += column->gain * column->origin;
    }
    simplex->gain_scale = largest > DBL_MIN ? scale_of(largest) : 1;
    /* CLP minimises. */
    double *costs = simplex->lower;
    simplex->starts[0] = 0;
    for (int32_t index = 0; index < program->column_count; index++) {
        const lp_column *column = &program->columns[index];
        costs[index] = -column->gain * column->scale / simplex->gain_scale;
        simplex->starts[index + 1] = 0;
    }
    simplex->model = Clp_newModel();
    simplex->row_count = 0;
    Clp_setLogLevel(simplex->model, 0);
    Clp_loadProblem(simplex->model, program->column_count, 0, simplex->starts, simplex->indices,
                    simplex->values, NULL, NULL, costs, NULL, NULL);
    Clp_scaling(simplex->model, 0);
    Clp_setPrimalTolerance(simplex->model, TOLERANCE);
    Clp_setDualTolerance(simplex->model, TOLERANCE);
}

static void send_bounds(const lp *program, lp_simplex *simplex)
{
    for (int32_t index = 0; index < program->column_count; index++) {
        const lp_column *column = &program->columns[index];
        bool fixed = column->scale == 0;
        simplex->lower[index] = fixed ? 0 : (column->lower - column->origin) / column->scale;
        simplex->upper[index] = fixed ? 0 : (column->upper - column->origin) / column->scale;
    }
    Clp_chgColumnLower(simplex->model, simplex->lower);
    Clp_chgColumnUpper(simplex->model, simplex->upper);
}

/* Sets a row's scale, and returns its sum at the columns' origins. */
static double scale_row(const lp *program, lp_row *row)
{
    double largest = 0;
    accurate_sum at_origin = {0};
    for (int32_t entry = row->start; entry < row->end; entry++) {
        const lp_column *column = &program->columns[program->entry_columns[entry]];
        largest = greater(largest, fabs(program->entry_values[entry] * column->scale));
        accurate_add(&at_origin, program->entry_values[entry] * column->origin);
    }
    row->scale = largest < DBL_MIN ? 1 : scale_of(largest);
    return accurate_total(at_origin);
}

static void send_new_rows(lp *program, lp_simplex *simplex)
{
    int count = 0;
    CoinBigIndex end = 0;
    simplex->starts[0] = 0;
    for (; simplex->row_count < program->row_count; simplex->row_count++) {
        lp_row *row = &program->rows[simplex->row_count];
        double at_origin = scale_row(program, row);
        for (int32_t entry = row->start; entry < row->end; entry++) {
            int32_t column = program->entry_columns[entry];
            simplex->indices[end] = column;
            simplex->values[end] =
                program->entry_values[entry] * program->columns[column].scale / row->scale;
            end += fabs(simplex->values[end]) > NEGLIGIBLE;
        }
        double lower = (row->lower - at_origin) / row->scale;
        double upper = (row->upper - at_origin) / row->scale;
        simplex->lower[count] = lower > -FAR ? lesser(lower, FAR) : -DBL_MAX;
        simplex->upper[count] = upper < FAR ? greater(upper, -FAR) : DBL_MAX;
        simplex->starts[++count] = end;
    }
    if (count > 0) {
        Clp_addRows(simplex->model, count, simplex->lower, simplex->upper, simplex->starts,
                    simplex->indices, simplex->values);
    }
}

void simplex_delete_rows(lp *program)
{
    lp_simplex *simplex = program->simplex;
    if (simplex == NULL || simplex->model == NULL) {
        return;
    }
    int *doomed = (int *)simplex->starts;
    int count = 0;
    for (int32_t index = 0; index < simplex->row_count; index++) {
        doomed[count] = index;
        count += program->rows[index].doomed;
    }
    if (count > 0) {
        Clp_deleteRows(simplex->model, count, doomed);
        simplex->row_count -= count;
        simplex->saved_count = 0;
    }
}

dc_status lp_save_basis(lp *program)
{
    lp_simplex *simplex = program->simplex;
    if (simplex == NULL || simplex->model == NULL || !Clp_statusExists(simplex->model)) {
        return DC_OK;
    }
    size_t count = (size_t)program->column_count + (size_t)simplex->row_count;
    TRY(ARENA_RESERVE(&program->memory, simplex->saved_basis, simplex->saved_capacity, count));
    memcpy(simplex->saved_basis, Clp_statusArray(simplex->model), count);
    simplex->saved_count = count;
    return DC_OK;
}

void lp_restore_basis(lp *program)
{
    const lp_simplex *simplex = program->simplex;
    if (simplex != NULL && simplex->saved_count > 0) {
        unsigned char *statuses = Clp_statusArray(simplex->model);
        memset(statuses, CLP_BASIC, (size_t)program->column_count + (size_t)simplex->row_count);
        memcpy(statuses, simplex->saved_basis, simplex->saved_count);
    }
}

static void read_results(lp *program, const lp_simplex *simplex)
{
    const double *values = Clp_getColSolution(simplex->model);
    for (int32_t index = 0; index < program->column_count; index++) {
        lp_column *column = &program->columns[index];
        double value = column->origin + column->scale * values[index];
        column->value = value > column->lower ? lesser(value, column->upper) : column->lower;
        column->basic = Clp_getColumnStatus(simplex->model, index) == CLP_BASIC;
    }
    const double *prices = Clp_getRowPrice(simplex->model);
    for (int32_t index = 0; index < program->row_count; index++) {
        lp_row *row = &program->rows[index];
        row->price = -prices[index] * simplex->gain_scale / row->scale;
        row->slack = Clp_getRowStatus(simplex->model, index) == CLP_BASIC;
        row->idle = row->slack ? row->idle + (row->idle < INT32_MAX) : 0;
    }
    program->iterations = Clp_numberIterations(simplex->model);
    int status = Clp_status(simplex->model);
    program->outcome = status == CLP_OPTIMAL      ? LP_OPTIMAL
                       : status == CLP_INFEASIBLE ? LP_CUT_OFF
                       : status == CLP_STOPPED    ? LP_UNFINISHED
                                                  : LP_STUCK;
}

dc_status simplex_run(lp *program, double cutoff, int32_t iterations)
{
    if (program->simplex == NULL) {
        program->simplex = ARENA_NEW(&program->memory, lp_simplex, 1);
        TRY(arena_check(&program->memory));
    }
    lp_simplex *simplex = program->simplex;
    TRY(make_room(program, simplex));
    if (simplex->model == NULL) {
        open_model(program, simplex);
    }
    send_bounds(program, simplex);
    send_new_rows(program, simplex);
    double limit = (simplex->gain_at_origin - cutoff) / simplex->gain_scale;
    Clp_setDualObjectiveLimit(simplex->model, limit < FAR ? greater(limit, -FAR) : DBL_MAX);
    Clp_setMaximumIterations(simplex->model, iterations);
    Clp_dual(simplex->model, 0);
    read_results(program, simplex);
    return DC_OK;
}

/* CLP gives no ray for a row that cannot hold even by itself, if it sees that before it starts. */
static bool find_hopeless_row(const lp *program, double *ray)
{
    bool found = false;
    for (int32_t index = 0; index < program->row_count; index++) {
        const lp_row *row = &program->rows[index];
        double least = 0;
        double most = 0;
        for (int32_t entry = row->start; entry < row->end; entry++) {
            const lp_column *column = &program->columns[program->entry_columns[entry]];
            double value = program->entry_values[entry];
            least += value * (value > 0 ? column->lower : column->upper);
            most += value * (value > 0 ? column->upper : column->lower);
        }
        ray[index] = !found && (least > row->upper || most < row->lower);
        found |= ray[index] != 0;
    }
    return found;
}

const double *simplex_ray(lp *program)
{
    lp_simplex *simplex = program->simplex;
    double *ray = Clp_infeasibilityRay(simplex->model);
    if (ray == NULL) {
        return find_hopeless_row(program, simplex->lower) ? simplex->lower : NULL;
    }
    for (int32_t index = 0; index < program->row_count; index++) {
        simplex->lower[index] = ray[index] / program->rows[index].scale;
    }
    Clp_freeRay(simplex->model, ray);
    return simplex->lower;
}

#else

dc_status lp_require(const char *user)
{
    return FAIL(DC_ERROR_ARGUMENT,
                "%s solves linear programs, but this libdc was built without COIN-OR CLP; install "
                "CLP (Debian's coinor-libclp-dev) and build with -DDC_WITH_CLP=ON",
                user);
}

void simplex_forget(lp *program)
{
    (void)program;
}

void simplex_close(lp *program)
{
    (void)program;
}

void simplex_delete_rows(lp *program)
{
    (void)program;
}

dc_status lp_save_basis(lp *program)
{
    (void)program;
    return DC_OK;
}

void lp_restore_basis(lp *program)
{
    (void)program;
}

dc_status simplex_run(lp *program, double cutoff, int32_t iterations)
{
    (void)program;
    (void)cutoff;
    (void)iterations;
    return lp_require("this part");
}

const double *simplex_ray(lp *program)
{
    (void)program;
    return NULL;
}

#endif
