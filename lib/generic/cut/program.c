/* Builds the program, and solves it by adding the rows that its point violates. */
#include "generic/cut/program.h"

#include "core/tuning.h"

/* A row is violated from this share of its largest term on; less is the simplex's tolerance. */
static const double VIOLATED = 1e-8;

enum {
    MOST_ROUNDS = 200,
    MOST_SLICES = 1000, /* a solve that is still unfinished then is taken to be cycling */
    NOT_IN_POOL = -1
};

static dc_status open_program(void *workspace, search_node *node)
{
    cut_program *program = workspace;
    arena *memory = &program->memory;
    int32_t n = node->oracle->n;
    program->family = node->oracle->family->formulation;
    program->size = program->family->measure(node->oracle);
    program->column_count = n + 1 + program->size.terms;
    program->point = ARENA_NEW(memory, double, program->column_count);
    program->items = ARENA_NEW(memory, int32_t, n);
    program->fresh.memory = memory;
    program->work_limit = INT64_MAX;
    TRY(interval_create(memory->meter, n, &program->frame));
    return lp_create(memory->meter, program->column_count, &program->relaxed);
}

static void close_program(void *workspace)
{
    cut_program *program = workspace;
    arena_free(&program->model.memory);
    lp_destroy(program->relaxed);
    interval_destroy(program->frame);
}

const workspace_type cut_program_type = {sizeof(cut_program), open_program, close_program};

/* ---- Building ---- */

static void drop_model(cut_program *program)
{
    arena_free(&program->model.memory);
    program->model = (linear_model){.memory.meter = program->memory.meter, .n = program->frame->n};
    program->model.rows.memory = &program->model.memory;
    program->built = false;
}

void program_set_frame(cut_program *program, const dc_interval *frame)
{
    interval_assign_elements(program->frame, frame);
    program->has_frame = true;
    program->frame_count++;
    drop_model(program);
}

bool program_covers(const cut_program *program, const dc_interval *interval)
{
    return program->has_frame && interval_covers(program->frame, interval);
}

/* The range of an element's column, or of the size's. That of an empty interval may be anything. */
static void range_in(const dc_interval *interval, int32_t column, double *lower, double *upper)
{
    if (column < interval->n) {
        *lower = interval_membership(interval, column) == DC_IN;
        *upper = interval_membership(interval, column) != DC_OUT;
    } else {
        *upper = interval->now.in_count + interval_most_to_add(interval);
        *lower = lesser(interval->now.in_count + interval_fewest_to_add(interval), *upper);
    }
}

static dc_status open_model(cut_program *program, const search_node *node)
{
    linear_model *model = &program->model;
    model->gains = ARENA_NEW(&model->memory, double, program->column_count);
    model->lower = ARENA_NEW(&model->memory, double, program->column_count);
    model->upper = ARENA_NEW(&model->memory, double, program->column_count);
    TRY(arena_check(&model->memory));
    model->known_score = node->best.score;
    for (int32_t column = 0; column <= model->n; column++) {
        range_in(program->frame, column, &model->lower[column], &model->upper[column]);
    }
    return DC_OK;
}

static dc_status write_constraints(linear_model *model, const constraint_list *list)
{
    row_list *pool = &model->rows;
    for (int32_t index = 0; index < list->count; index++) {
        const linear_constraint *constraint = &list->items[index];
        TRY(rows_begin(pool, constraint->end - constraint->start));
        for (int32_t entry = constraint->start; entry < constraint->end; entry++) {
            if (model->upper[list->entries[entry].element] > 0) {
                rows_put(pool, list->entries[entry].element, list->entries[entry].coefficient);
            }
        }
        rows_end(pool, lesser(constraint->lower, constraint->upper), constraint->upper);
    }
    TRY(rows_begin(pool, model->n + 1));
    for (int32_t element = 0; element < model->n; element++) {
        if (model->upper[element] > 0) {
            rows_put(pool, element, 1);
        }
    }
    rows_put(pool, model_size_column(model), -1);
    rows_end(pool, 0, 0);
    return DC_OK;
}

static dc_status load_row(cut_program *program, row_list *list, int32_t index)
{
    lp *relaxed = program->relaxed;
    model_row *row = &list->rows[index];
    TRY(lp_add_row(relaxed, list->columns + row->start, list->values + row->start,
                   row->end - row->start, row->lower, row->upper));
    relaxed->rows[relaxed->row_count - 1].tag = list == &program->fresh ? NOT_IN_POOL : index;
    row->loaded = true;
    return DC_OK;
}

static bool is_violated(const cut_program *program, const row_list *list, const model_row *row)
{
    double activity = 0;
    for (int32_t entry = row->start; entry < row->end; entry++) {
        activity += list->values[entry] * program->point[list->columns[entry]];
    }
    double excess = greater(activity - row->upper, row->lower - activity);
    double largest = 0;
    for (int32_t entry = row->start; excess > 0 && entry < row->end; entry++) {
        int32_t column = list->columns[entry];
        double range = program->model.upper[column] - program->model.lower[column];
        largest = greater(largest, fabs(list->values[entry]) * range);
    }
    return excess > VIOLATED * largest;
}

static dc_status separate_term(cut_program *program, int32_t term)
{
    row_list *fresh = &program->fresh;
    fresh->count = 0;
    TRY(program->family->separate(&program->model, term, program->point, fresh));
    return fresh->count > 0 && is_violated(program, fresh, fresh->rows)
               ? load_row(program, fresh, 0)
               : DC_OK;
}

static dc_status separate(cut_program *program, search_node *node)
{
    row_list *pool = &program->model.rows;
    int32_t index = 0;
    TASK (node, index) {
        for (index = 0; index < pool->count; index++) {
            if (pool->rows[index].loaded) {
                continue;
            }
            if (is_violated(program, pool, &pool->rows[index])) {
                AWAIT(load_row(program, pool, index));
            }
            YIELD_AFTER(node, pool->rows[index].end - pool->rows[index].start);
        }
        for (index = 0; program->family->separate != NULL && index < program->size.terms; index++) {
            AWAIT(separate_term(program, index));
            YIELD_AFTER(node, program->fresh.entry_count + 16);
        }
    }
    return DC_OK;
}

static dc_status load_model(cut_program *program, const search_node *node)
{
    linear_model *model = &program->model;
    TRY(write_constraints(model, &node->interval->constraints));
    program->given_rows = model->rows.count;
    lp_clear(program->relaxed);
    for (int32_t column = 0; column < program->column_count; column++) {
        lp_add_column(program->relaxed, model->gains[column], model->lower[column],
                      model->upper[column]);
    }
    for (int32_t index = 0; index < model->rows.count; index++) {
        const model_row *row = &model->rows.rows[index];
        /* Conflicts and implications come in great numbers, and few of them bind. */
        if (row->end - row->start > 2 || row->lower == row->upper) {
            TRY(load_row(program, &model->rows, index));
        }
    }
    program->built = true;
    return DC_OK;
}

static dc_status build_step(cut_program *program, const search_node *node)
{
    linear_model *model = &program->model;
    dc_status status = DC_OK;
    if (model->gains == NULL) {
        status = open_model(program, node);
    } else if (!model->written) {
        status = program->family->write(node->oracle, model);
        model->step++;
    } else {
        status = load_model(program, node);
    }
    if (status != DC_OK) {
        drop_model(program);
    }
    return status;
}

/* A point between the best set and the even spread, where the terms are at their best. Its cuts
   keep the first solves from swinging between far corners. */
static void aim_at_center(cut_program *program, const solution *best)
{
    const linear_model *model = &program->model;
    double known = best->score > -INFINITY ? best->count : 0;
    double even = greater(known, 1) / greater(program->frame->now.top_count, 1);
    for (int32_t column = 0; column < program->column_count; column++) {
        double wanted = model->gains[column] > 0 ? model->upper[column] : model->lower[column];
        program->point[column] = column < model->n ? lesser(even / 2, 1) : wanted;
    }
    for (int32_t i = 0; i < known; i++) {
        program->point[best->items[i]] += 0.5;
    }
}

dc_status program_build(cut_program *program, search_node *node)
{
    TASK (node) {
        if (program->built) {
            return DC_OK;
        }
        while (!program->built) {
            AWAIT(build_step(program, node));
            YIELD_AFTER(node, 16 + program->size.entries / (1 + program->size.rows));
        }
        if (program->family->separate != NULL) {
            aim_at_center(program, &node->best);
            AWAIT(separate(program, node));
        }
    }
    return DC_OK;
}

/* ---- Solving ---- */

void program_restrict(cut_program *program, const dc_interval *interval)
{
    for (int32_t column = 0; column <= interval->n; column++) {
        double lower = 0;
        double upper = 0;
        range_in(interval, column, &lower, &upper);
        lp_set_bounds(program->relaxed, column, lower, upper);
    }
}

dc_status program_pivot(cut_program *program, double cutoff, int32_t iterations)
{
    lp *relaxed = program->relaxed;
    TRY(lp_solve(relaxed, cutoff, iterations));
    int64_t size =
        lp_entry_count(relaxed) + 8 * ((int64_t)relaxed->row_count + relaxed->column_count);
    program->work += tuning.cut_call_work + size * (tuning.cut_call_pivots + relaxed->iterations);
    program->solve_count++;
    return DC_OK;
}

bool program_is_integer(const cut_program *program)
{
    for (int32_t element = 0; element < program->model.n; element++) {
        if (is_fractional(program->point[element])) {
            return false;
        }
    }
    return true;
}

dc_status program_solve(cut_program *program, search_node *node, int32_t rounds)
{
    lp *relaxed = program->relaxed;
    int32_t round = 0;
    int32_t slices = 0;
    int32_t rows_before = 0;
    TASK (node, round, slices, rows_before) {
        for (round = 0;; round++) {
            slices = 0;
            do {
                YIELD(node);
                AWAIT(program_pivot(program, node->cutoff, lp_iterations_between_polls(relaxed)));
            } while (relaxed->outcome == LP_UNFINISHED && ++slices < MOST_SLICES &&
                     program->work < program->work_limit);
            for (int32_t column = 0; column < program->column_count; column++) {
                program->point[column] = relaxed->columns[column].value;
            }
            if (!program_is_solved(program) || program->work >= program->work_limit ||
                round >= (program_is_integer(program) ? MOST_ROUNDS : rounds)) {
                break;
            }
            rows_before = relaxed->row_count;
            AWAIT(separate(program, node));
            if (relaxed->row_count == rows_before) {
                break;
            }
        }
    }
    return DC_OK;
}

void program_unload_idle(cut_program *program, int32_t solves)
{
    lp *relaxed = program->relaxed;
    for (int32_t index = 0; index < relaxed->row_count; index++) {
        lp_row *row = &relaxed->rows[index];
        row->doomed = row->idle >= solves && row->lower != row->upper;
        if (row->doomed && row->tag != NOT_IN_POOL) {
            program->model.rows.rows[row->tag].loaded = false;
        }
    }
    lp_delete_rows(relaxed);
}

dc_status program_load_deepest(cut_program *program, int32_t first, int32_t most)
{
    row_list *pool = &program->model.rows;
    bool all = pool->count - first <= most;
    for (int32_t index = first; index < pool->count; index++) {
        int32_t deeper = 0;
        for (int32_t other = first; !all && other < pool->count && deeper < most; other++) {
            double lead = pool->rows[other].depth - pool->rows[index].depth;
            deeper += lead > 0 || (lead == 0 && other < index);
        }
        if (deeper < most && !pool->rows[index].loaded) {
            TRY(load_row(program, pool, index));
        }
        pool->rows[index].loaded = true;
    }
    return DC_OK;
}

void program_retire_cuts(cut_program *program, int32_t first, bool keep_tight)
{
    lp *relaxed = program->relaxed;
    for (int32_t index = 0; index < relaxed->row_count; index++) {
        lp_row *row = &relaxed->rows[index];
        row->doomed = row->tag >= first && (row->slack || !keep_tight);
    }
    lp_delete_rows(relaxed);
    for (int32_t index = first; index < program->model.rows.count; index++) {
        program->model.rows.rows[index].loaded = true;
    }
}

dc_status program_offer_rounded(cut_program *program, search_node *node)
{
    int32_t count = 0;
    TASK (node, count) {
        for (int32_t element = 0; element < program->model.n; element++) {
            program->items[count] = element;
            count += program->point[element] > 0.5;
        }
        AWAIT(node_offer(node, program->items, count, INFINITY));
    }
    return DC_OK;
}

bool program_keep_cut(cut_program *program, double upper)
{
    const linear_model *model = &program->model;
    row_list *pool = &program->model.rows;
    double excess = -upper;
    double norm = 0;
    for (int32_t entry = pool->rows[pool->count - 1].end; entry < pool->entry_count; entry++) {
        int32_t column = pool->columns[entry];
        double range = column <= model->n ? 1 : model->upper[column] - model->lower[column];
        excess += pool->values[entry] * program->point[column];
        norm += pool->values[entry] * pool->values[entry] * range * range;
    }
    bool deep = excess > tuning.cut_least_depth * sqrt(norm);
    if (deep) {
        rows_end(pool, -INFINITY, upper);
        pool->rows[pool->count - 1].depth = excess / sqrt(norm + DBL_MIN);
    }
    return deep;
}
