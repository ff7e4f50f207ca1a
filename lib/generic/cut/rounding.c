/* Mixed-integer rounding (Nemhauser and Wolsey, 1990) of single rows, and of rows of the simplex
   tableau, which gives Gomory's cuts.

   Rows with their slacks, times any multipliers, add up to a x <= b. Each column is measured from
   its nearer bound, so that x >= 0. With f = b - floor(b), every mixed-integer point then has
   g x <= floor(b), where

       g = floor(a) + max(a - floor(a) - f, 0) / (1 - f)   for a whole column or slack,
       g = min(a, 0) / (1 - f)                             for a continuous one.

   The multipliers need no accuracy. Every column is boxed, so the rounding errors of the sum, and
   those of the cut, are bounded and added to the right side (Cook, Dash, Fukasawa and Goycoolea,
   2009). */
#include "core/tuning.h"
#include "generic/cut/cuts.h"

/* With f nearer to 0 the cut is shallow, and nearer to 1 it is badly scaled. */
static const double LEAST_FRACTION = 0.02;

/* A term that is this small beside the cut's largest is moved into the right side. */
static const double NEGLIGIBLE_TERM = 1e-6;

static const double LEAST_PIVOT = 1e-9;

enum {
    MOST_DIVISORS = 6
};

typedef struct row_multiple {
    int32_t row; /* of the linear program */
    double multiplier;
} row_multiple;

typedef struct rounder {
    arena memory;
    cut_program *program;
    row_multiple *sum;
    int32_t sum_count;

    /* A sparse row. */
    double *coefficients; /* by column */
    bool *listed;
    int32_t *support;
    int32_t support_count;
    double upper;

    /* The basis without its slacks: tight rows by basic columns, and then the identity. */
    int32_t size;
    int32_t *tight_rows;
    int32_t *basic_columns;
    int32_t *basic_place; /* by column; -1 if it is not basic */
    double *basis;
    size_t basis_capacity;
} rounder;

static dc_status open_rounder(void *workspace, search_node *node)
{
    rounder *cut = workspace;
    arena *memory = &cut->memory;
    TRY(node_workspace(node, &cut_program_type, &cut->program));
    int32_t columns = cut->program->column_count;
    cut->sum = ARENA_NEW(memory, row_multiple, columns);
    cut->coefficients = ARENA_NEW(memory, double, columns);
    cut->listed = ARENA_NEW(memory, bool, columns);
    cut->support = ARENA_NEW(memory, int32_t, columns);
    cut->tight_rows = ARENA_NEW(memory, int32_t, columns);
    cut->basic_columns = ARENA_NEW(memory, int32_t, columns);
    cut->basic_place = ARENA_NEW(memory, int32_t, columns);
    return DC_OK;
}

static const workspace_type rounder_type = {sizeof(rounder), open_rounder, NULL};

/* ---- Rounding a sum of rows ---- */

static double reach_of(const linear_model *model, int32_t column)
{
    return fabs(model->lower[column]) + fabs(model->upper[column]);
}

/* The side of a row that is nearer to the point; its slack is sign * (side - a x). */
typedef struct row_side {
    double side;
    double sign;
    bool whole; /* so is the slack, at every set */
} row_side;

static row_side nearer_side(const cut_program *program, const lp_row *row)
{
    const lp *relaxed = program->relaxed;
    double activity = 0;
    bool whole = true;
    for (int32_t entry = row->start; entry < row->end; entry++) {
        int32_t column = relaxed->entry_columns[entry];
        activity += relaxed->entry_values[entry] * program->point[column];
        whole = whole && column <= program->model.n && is_whole(relaxed->entry_values[entry]);
    }
    bool upper = row->upper - activity <= activity - row->lower;
    double side = upper ? row->upper : row->lower;
    return (row_side){side, upper ? 1 : -1, whole && is_whole(side)};
}

/* Adds a multiple of a x <= side, and returns the size of the terms. */
static double add_row(rounder *cut, const lp_row *row, double side, double multiplier)
{
    const lp *relaxed = cut->program->relaxed;
    double magnitude = fabs(side);
    for (int32_t entry = row->start; entry < row->end; entry++) {
        int32_t column = relaxed->entry_columns[entry];
        if (!cut->listed[column]) {
            cut->listed[column] = true;
            cut->support[cut->support_count++] = column;
        }
        cut->coefficients[column] += multiplier * relaxed->entry_values[entry];
        magnitude += fabs(relaxed->entry_values[entry]) * reach_of(&cut->program->model, column);
    }
    cut->upper += multiplier * side;
    cut->program->work += 4 * (int64_t)(row->end - row->start);
    return fabs(multiplier) * magnitude;
}

static double rounded(double coefficient, double fraction, bool whole)
{
    double below = floor(coefficient);
    return whole ? below + greater(coefficient - below - fraction, 0) / (1 - fraction)
                 : lesser(coefficient, 0) / (1 - fraction);
}

static bool is_nearer_upper(const cut_program *program, int32_t column)
{
    return 2 * program->point[column] > program->model.lower[column] + program->model.upper[column];
}

static double nearer_bound(const cut_program *program, int32_t column)
{
    return (is_nearer_upper(program, column) ? program->model.upper : program->model.lower)[column];
}

/* Writes the sum with the columns measured from their bounds, and returns its right side. */
static double add_up_rows(rounder *cut)
{
    const cut_program *program = cut->program;
    for (; cut->support_count > 0; cut->support_count--) {
        cut->listed[cut->support[cut->support_count - 1]] = false;
        cut->coefficients[cut->support[cut->support_count - 1]] = 0;
    }
    cut->upper = 0;
    double magnitude = 0;
    for (int32_t i = 0; i < cut->sum_count; i++) {
        const lp_row *row = &program->relaxed->rows[cut->sum[i].row];
        magnitude += add_row(cut, row, nearer_side(program, row).side, cut->sum[i].multiplier);
    }
    for (int32_t i = 0; i < cut->support_count; i++) {
        cut->upper -= cut->coefficients[cut->support[i]] * nearer_bound(program, cut->support[i]);
    }
    return cut->upper + rounding_error(4.0 * (cut->sum_count + cut->support_count + 1), magnitude);
}

/* Leaves the cut in the sparse row; false if there is none. */
static bool round_sum(rounder *cut)
{
    const cut_program *program = cut->program;
    const linear_model *model = &program->model;
    double right_side = add_up_rows(cut);
    double fraction = right_side - floor(right_side);
    if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION)) {
        return false;
    }
    /* A whole column's g is a difference, whose error is relative to this and not to g. */
    double spread = 1 / (1 - fraction);
    cut->upper = floor(right_side);
    double magnitude = fabs(cut->upper) + spread;
    for (int32_t i = 0; i < cut->support_count; i++) {
        int32_t column = cut->support[i];
        double sign = is_nearer_upper(program, column) ? -1 : 1;
        double *coefficient = &cut->coefficients[column];
        *coefficient = sign * rounded(sign * *coefficient, fraction, column <= model->n);
        cut->upper += *coefficient * nearer_bound(program, column);
        magnitude +=
            (fabs(*coefficient) + (column <= model->n ? spread : 0)) * reach_of(model, column);
    }
    for (int32_t i = 0; i < cut->sum_count; i++) {
        const lp_row *row = &program->relaxed->rows[cut->sum[i].row];
        row_side tight = nearer_side(program, row);
        double slack = rounded(tight.sign * cut->sum[i].multiplier, fraction, tight.whole);
        if (row->lower != row->upper && slack != 0) {
            double size = add_row(cut, row, tight.side, -slack * tight.sign);
            magnitude += size + (tight.whole ? size / fabs(slack) * spread : 0);
        }
    }
    cut->upper += rounding_error(4.0 * (cut->sum_count + cut->support_count + 2), magnitude);
    return isfinite(cut->upper);
}

static double term_size(const rounder *cut, int32_t column)
{
    const linear_model *model = &cut->program->model;
    return fabs(cut->coefficients[column]) * (model->upper[column] - model->lower[column]);
}

/* How far the point lies beyond the cut, with each column's range as its unit. */
static double depth_of(const rounder *cut)
{
    double excess = -cut->upper;
    double norm = DBL_MIN;
    for (int32_t i = 0; i < cut->support_count; i++) {
        int32_t column = cut->support[i];
        excess += cut->coefficients[column] * cut->program->point[column];
        norm += term_size(cut, column) * term_size(cut, column);
    }
    return excess / sqrt(norm);
}

/* The cut's margin covers the sums here too. */
static dc_status write_cut(const rounder *cut)
{
    linear_model *model = &cut->program->model;
    TRY(rows_begin(&model->rows, cut->support_count));
    double largest = 0;
    for (int32_t i = 0; i < cut->support_count; i++) {
        largest = greater(largest, term_size(cut, cut->support[i]));
    }
    double upper = cut->upper;
    int32_t length = 0;
    for (int32_t i = 0; i < cut->support_count; i++) {
        int32_t column = cut->support[i];
        double coefficient = cut->coefficients[column];
        if (term_size(cut, column) > NEGLIGIBLE_TERM * largest) {
            rows_put(&model->rows, column, coefficient);
            length++;
        } else {
            upper -= coefficient * (coefficient > 0 ? model->lower : model->upper)[column];
        }
    }
    if (length <= tuning.cut_most_length) {
        program_keep_cut(cut->program, upper);
    }
    return DC_OK;
}

/* ---- Single rows, divided by the coefficient of an element in use ---- */

static dc_status round_row(rounder *cut, int32_t index)
{
    const cut_program *program = cut->program;
    const lp *relaxed = program->relaxed;
    const lp_row *row = &relaxed->rows[index];
    if (row->slack || row->tag >= program->given_rows) {
        return DC_OK;
    }
    double sign = nearer_side(program, row).sign;
    double best = 0;
    double best_depth = 0;
    int32_t tried = 0;
    cut->sum_count = 1;
    for (int32_t entry = row->start; entry < row->end && tried < MOST_DIVISORS; entry++) {
        int32_t column = relaxed->entry_columns[entry];
        if (column < program->model.n && is_fractional(program->point[column])) {
            tried++;
            cut->sum[0] = (row_multiple){index, sign / fabs(relaxed->entry_values[entry])};
            double depth = round_sum(cut) ? depth_of(cut) : 0;
            best = depth > best_depth ? cut->sum[0].multiplier : best;
            best_depth = greater(depth, best_depth);
        }
    }
    cut->sum[0] = (row_multiple){index, best};
    return best != 0 && round_sum(cut) ? write_cut(cut) : DC_OK;
}

dc_status separate_row_roundings(cut_program *program, search_node *node)
{
    rounder *cut = NULL;
    TRY(node_workspace(node, &rounder_type, &cut));
    int32_t index = 0;
    TASK (node, index) {
        for (index = 0; index < program->relaxed->row_count; index++) {
            AWAIT(round_row(cut, index));
            YIELD_AFTER(node, 64 * (int64_t)cut->support_count);
        }
    }
    return DC_OK;
}

/* ---- Rows of the tableau. CLP's C interface has none, so the basis is inverted here. ---- */

static double *basis_line(const rounder *cut, int32_t line)
{
    return cut->basis + 2 * (size_t)line * (size_t)cut->size;
}

/* Leaves a size of 0 if the basis is too large, or not square. */
static dc_status load_basis(rounder *cut)
{
    const lp *relaxed = cut->program->relaxed;
    int32_t size = 0;
    int32_t tight = 0;
    cut->size = 0;
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        cut->basic_columns[size] = column;
        cut->basic_place[column] = relaxed->columns[column].basic ? size++ : -1;
    }
    for (int32_t row = 0; row < relaxed->row_count; row++) {
        if (!relaxed->rows[row].slack && tight++ < size) {
            cut->tight_rows[tight - 1] = row;
        }
    }
    if (tight != size || size == 0 || size > tuning.cut_most_basis) {
        return DC_OK;
    }
    size_t cells = 2 * (size_t)size * (size_t)size;
    TRY(ARENA_RESERVE(&cut->memory, cut->basis, cut->basis_capacity, cells));
    memset(cut->basis, 0, cells * sizeof *cut->basis);
    cut->size = size;
    for (int32_t line = 0; line < size; line++) {
        const lp_row *row = &relaxed->rows[cut->tight_rows[line]];
        for (int32_t entry = row->start; entry < row->end; entry++) {
            int32_t column = relaxed->entry_columns[entry];
            if (cut->basic_place[column] >= 0) {
                basis_line(cut, line)[cut->basic_place[column]] =
                    relaxed->entry_values[entry] / row->scale * relaxed->columns[column].scale;
            }
        }
        basis_line(cut, line)[size + line] = 1 / row->scale;
    }
    return DC_OK;
}

/* A step of Gauss and Jordan, from the last column down, as terms have few entries. Returns its
   work. A singular basis gets a size of 0. */
static int64_t eliminate(rounder *cut, int32_t place)
{
    int32_t width = 2 * cut->size;
    int32_t best = place;
    for (int32_t line = 0; line < place; line++) {
        best =
            fabs(basis_line(cut, line)[place]) > fabs(basis_line(cut, best)[place]) ? line : best;
    }
    double *pivot_line = basis_line(cut, place);
    double pivot = basis_line(cut, best)[place];
    if (fabs(pivot) < LEAST_PIVOT) {
        cut->size = 0;
        return 0;
    }
    for (int32_t i = 0; i < width; i++) {
        double moved = basis_line(cut, best)[i];
        basis_line(cut, best)[i] = pivot_line[i];
        pivot_line[i] = moved / pivot;
    }
    int64_t work = width;
    for (int32_t line = 0; line < cut->size; line++) {
        double *changed = basis_line(cut, line);
        double factor = changed[place];
        bool wanted =
            line < place || (line > place && cut->basic_columns[line] <= cut->program->model.n);
        if (wanted && fabs(factor) > DBL_EPSILON) {
            for (int32_t i = 0; i < width; i++) {
                changed[i] -= factor * pivot_line[i];
            }
            work += width;
        }
    }
    cut->program->work += work / 2;
    return work;
}

static dc_status round_tableau_row(rounder *cut, int32_t place)
{
    const lp *relaxed = cut->program->relaxed;
    int32_t column = cut->basic_columns[place];
    if (column > cut->program->model.n || !is_fractional(cut->program->point[column])) {
        return DC_OK;
    }
    cut->sum_count = 0;
    for (int32_t line = 0; line < cut->size; line++) {
        double multiplier =
            basis_line(cut, place)[cut->size + line] * relaxed->columns[column].scale;
        if (fabs(multiplier) * relaxed->rows[cut->tight_rows[line]].scale > LEAST_PIVOT) {
            cut->sum[cut->sum_count++] = (row_multiple){cut->tight_rows[line], multiplier};
        }
    }
    return round_sum(cut) ? write_cut(cut) : DC_OK;
}

dc_status separate_gomory_cuts(cut_program *program, search_node *node)
{
    rounder *cut = NULL;
    TRY(node_workspace(node, &rounder_type, &cut));
    int32_t place = 0;
    TASK (node, place) {
        AWAIT(load_basis(cut));
        for (place = cut->size - 1; place >= 0 && cut->size > 0; place--) {
            YIELD_AFTER(node, eliminate(cut, place));
        }
        for (place = 0; place < cut->size; place++) {
            AWAIT(round_tableau_row(cut, place));
            YIELD_AFTER(node, lp_entry_count(program->relaxed));
        }
    }
    return DC_OK;
}
