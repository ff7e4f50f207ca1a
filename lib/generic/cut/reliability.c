/* Reliability branching (Achterberg, Koch and Martin, 2005). A pseudocost is the mean fall of the
   bound for each unit by which a split moved a column. Until a column has a few of them, both its
   children are probed by some iterations of the simplex method. The size is one more column. */
#include "generic/cut/reliability.h"

#include "core/heap.h"
#include "core/tuning.h"

typedef struct pseudocost {
    double total[2]; /* by side */
    int32_t count[2];
} pseudocost;

/* A split of the dive. */
typedef struct past_split {
    int64_t node_number;
    int32_t column;
    double value;
    double bound;
} past_split;

typedef struct candidate {
    int32_t column;
    double merit;
    double bound[2]; /* by side; INFINITY unless it was probed */
} candidate;

typedef struct split_chooser {
    arena memory;
    pseudocost *of_column;
    pseudocost of_all;
    past_split *by_level;
    size_t level_capacity;
    heap ranked;
    double bound; /* the node's, by the program */
    candidate best;
    candidate next;
} split_chooser;

static dc_status open_chooser(void *workspace, search_node *node)
{
    split_chooser *chooser = workspace;
    chooser->of_column = ARENA_NEW(&chooser->memory, pseudocost, node->oracle->n + 1);
    chooser->ranked.entries = ARENA_NEW(&chooser->memory, heap_entry, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type chooser_type = {sizeof(split_chooser), open_chooser, NULL};

static double distance_to(int32_t side, double value)
{
    return side == DC_IN ? floor(value) + 1 - value : value - floor(value);
}

/* A child that was cut off has only shown that it falls to the cutoff. */
static void learn(split_chooser *chooser, const search_node *node, past_split made, int32_t side,
                  double bound)
{
    double fall = made.bound - greater(bound, node->cutoff);
    if (isfinite(fall)) {
        double rate = greater(fall, 0) / distance_to(side, made.value);
        chooser->of_column[made.column].total[side] += rate;
        chooser->of_column[made.column].count[side]++;
        chooser->of_all.total[side] += rate;
        chooser->of_all.count[side]++;
    }
}

dc_status pseudocosts_record(const cut_program *program, search_node *node)
{
    split_chooser *chooser = NULL;
    TRY(node_workspace(node, &chooser_type, &chooser));
    if (node->level > 0 && (size_t)node->level <= chooser->level_capacity) {
        past_split made = chooser->by_level[node->level - 1];
        if (made.node_number == node->parent_number && made.value > 0) {
            bool rose = program->relaxed->columns[made.column].lower > made.value;
            learn(chooser, node, made, rose ? DC_IN : DC_OUT, program->relaxed->bound);
        }
    }
    return DC_OK;
}

static double mean_rate(const pseudocost *past, int32_t side, double otherwise)
{
    return past->count[side] > 0 ? past->total[side] / past->count[side] : otherwise;
}

/* The product rule, with a floor so that one side still counts if the other does not fall. */
static double merit_of(const split_chooser *chooser, double fall_out, double fall_in)
{
    double least =
        1e-4 * (mean_rate(&chooser->of_all, DC_IN, 0) + mean_rate(&chooser->of_all, DC_OUT, 0)) +
        1e-100;
    return sqrt(greater(fall_out, least)) * sqrt(greater(fall_in, least));
}

static void rank_columns(split_chooser *chooser, const cut_program *program,
                         const search_node *node)
{
    const dc_interval *interval = node->interval;
    chooser->ranked.count = 0;
    for (int32_t column = 0; column <= interval->n; column++) {
        double value = program->point[column];
        bool divides =
            column < interval->n
                ? interval_is_free(interval, column)
                : !node->alone &&
                      value > interval->now.in_count + interval_fewest_to_add(interval) &&
                      value < interval->now.in_count + interval_most_to_add(interval);
        if (divides && is_fractional(value)) {
            double falls[2];
            for (int32_t side = DC_OUT; side <= DC_IN; side++) {
                double usual = mean_rate(&chooser->of_all, side, 1);
                falls[side] =
                    distance_to(side, value) * mean_rate(&chooser->of_column[column], side, usual);
            }
            chooser->ranked.entries[chooser->ranked.count++] =
                (heap_entry){merit_of(chooser, falls[DC_OUT], falls[DC_IN]), column, 0};
        }
    }
    heap_build(&chooser->ranked);
}

static dc_status probe(split_chooser *chooser, cut_program *program, search_node *node,
                       int32_t side)
{
    lp *relaxed = program->relaxed;
    int32_t column = chooser->next.column;
    lp_column whole = relaxed->columns[column];
    double below = floor(program->point[column]);
    lp_set_bounds(relaxed, column, side == DC_IN ? below + 1 : whole.lower,
                  side == DC_IN ? whole.upper : below);
    dc_status status = program_pivot(program, node->cutoff, tuning.cut_probe_pivots);
    lp_set_bounds(relaxed, column, whole.lower, whole.upper);
    lp_restore_basis(relaxed);
    if (status == DC_OK) {
        chooser->next.bound[side] = relaxed->bound;
        learn(chooser, node, (past_split){0, column, program->point[column], chooser->bound}, side,
              relaxed->bound);
    }
    return status;
}

static bool is_reliable(const pseudocost *past)
{
    return past->count[DC_IN] >= tuning.cut_reliable_count &&
           past->count[DC_OUT] >= tuning.cut_reliable_count;
}

static void suggest_best(split_chooser *chooser, const cut_program *program, search_node *node)
{
    const candidate *best = &chooser->best;
    double value = program->point[best->column];
    bool on_size = best->column == node->interval->n;
    node_suggest(node, on_size ? SPLIT_ON_SIZE : best->column,
                 value - floor(value) > tuning.cut_upward_from ? DC_IN : DC_OUT);
    node->split.size = on_size ? (int32_t)value : 0;
    node_bound_child(node, DC_OUT, best->bound[DC_OUT]);
    node_bound_child(node, DC_IN, best->bound[DC_IN]);
    chooser->by_level[node->level] =
        (past_split){node->number, best->column, is_fractional(value) ? value : 0, chooser->bound};
}

dc_status suggest_reliable_split(cut_program *program, search_node *node)
{
    split_chooser *chooser = NULL;
    TRY(node_workspace(node, &chooser_type, &chooser));
    candidate *next = &chooser->next;
    int32_t failures = 0;
    TASK (node, failures) {
        AWAIT(ARENA_RESERVE(&chooser->memory, chooser->by_level, chooser->level_capacity,
                            node->level + 1));
        AWAIT(lp_save_basis(program->relaxed));
        chooser->bound = program->relaxed->bound;
        chooser->best =
            (candidate){interval_free_items(node->interval)[0], -1, {INFINITY, INFINITY}};
        rank_columns(chooser, program, node);
        while (chooser->ranked.count > 0 && failures < tuning.cut_lookahead &&
               chooser->best.merit < INFINITY) {
            *next = (candidate){chooser->ranked.entries[0].element,
                                chooser->ranked.entries[0].key,
                                {INFINITY, INFINITY}};
            heap_pop(&chooser->ranked);
            if (!is_reliable(&chooser->of_column[next->column])) {
                YIELD(node);
                AWAIT(probe(chooser, program, node, DC_OUT));
                YIELD(node);
                AWAIT(probe(chooser, program, node, DC_IN));
                next->merit = lesser(next->bound[DC_OUT], next->bound[DC_IN]) <= node->cutoff
                                  ? INFINITY
                                  : merit_of(chooser, chooser->bound - next->bound[DC_OUT],
                                             chooser->bound - next->bound[DC_IN]);
            }
            failures = next->merit > chooser->best.merit ? 0 : failures + 1;
            chooser->best = failures == 0 ? *next : chooser->best;
        }
    }
    suggest_best(chooser, program, node);
    return DC_OK;
}
