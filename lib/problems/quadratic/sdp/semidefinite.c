/* Works on a node in rounds of sweeps and separation, for as long as the bound is falling fast
   enough to reach the cutoff. A node that stays open still gets a proved bound. */
#include "problems/quadratic/sdp/semidefinite.h"

#include "numeric/reals.h"
#include "problems/quadratic/sdp/relaxation.h"

enum {
    COLD_SWEEPS = 15, /* before the first round */
    WARM_SWEEPS = 3,
    ROUND_SWEEPS = 7,
    COLD_ROUNDS = 9, /* the fewest */
    MOST_ROUNDS = 40,
    MOST_ATTEMPTS = 40,
    FEW_ELEMENTS = 128 /* their warm start is small enough not to crowd other methods' open nodes */
};

/* A node is split once the cutoff is further away than so many rounds at the present pace. */
static const double PATIENCE = 4;

/* A proved bound lies above the estimate. These shares of the last such excess are expected when
   deciding to go on, and to try a proof. */
static const double HOPE_SHARE = 0.8;
static const double PROOF_SHARE = 0.45;

/* How much less a vertex on the anchor's axis is worth branching on. */
static const float LEAN_DISCOUNT = 0.4F;

static const double LEAST_EXCESS = 1e-3;

/* Where a smaller share of the elements is chosen, covering conflicts does better. */
static const double LEAST_CHOSEN_SHARE = 0.2;

typedef enum phase {
    PHASE_DONE,
    PHASE_ROUND,
    PHASE_OFFER,
    PHASE_TIGHTEN,
    PHASE_CLOSE, /* the estimate is well below the cutoff */
    PHASE_REPORT
} phase;

typedef struct bounder {
    arena memory;
    sdp_relaxation relaxed;
    void *own_warm_start; /* if the oracle's is too small */

    /* The node in hand. */
    int64_t number;
    phase phase;
    bool cold;
    int32_t rounds;
    int32_t attempts;
    double estimate;
    double fall; /* of the estimate in a round, smoothed */

    double excess; /* of the last open node's bound over its estimate, in units of the scale */
} bounder;

static dc_status open_bounder(void *workspace, search_node *node)
{
    bounder *work = workspace;
    int32_t n = node->oracle->n;
    sdp_allocate(&work->relaxed, &work->memory, n, node->unit);
    if (node->oracle->warm_start_size < sdp_warm_start_size(n)) {
        work->own_warm_start = ARENA_NEW(&work->memory, char, sdp_warm_start_size(n));
    }
    return DC_OK;
}

static const workspace_type bounder_type = {sizeof(bounder), open_bounder, NULL};

static void begin(bounder *work, search_node *node, const quadratic_view *view)
{
    const void *warm_start = node->has_warm_start ? node->warm_start : NULL;
    work->cold =
        node->is_root || node->alone || (warm_start == NULL && work->own_warm_start == NULL);
    sdp_load(&work->relaxed, node, view);
    sdp_recall(&work->relaxed, node, view,
               work->own_warm_start != NULL ? work->own_warm_start : warm_start);
    sdp_settle(&work->relaxed, work->cold ? COLD_SWEEPS : WARM_SWEEPS);
    work->estimate = sdp_estimate(&work->relaxed);
    work->number = node->number;
    work->phase = PHASE_ROUND;
    work->rounds = 0;
}

/* The estimate, raised by a share of the excess. */
static double expected_bound(const bounder *work, double share)
{
    return work->estimate + share * work->excess * work->relaxed.scale;
}

static void go_on_or_report(bounder *work, const search_node *node)
{
    bool promising = expected_bound(work, HOPE_SHARE) - node->cutoff < PATIENCE * work->fall;
    work->attempts = 0;
    if (work->cold && work->rounds < COLD_ROUNDS) {
        work->phase = PHASE_ROUND;
    } else {
        work->phase = promising && work->rounds < MOST_ROUNDS ? PHASE_TIGHTEN : PHASE_REPORT;
    }
}

static void tighten(bounder *work, search_node *node)
{
    sdp_relaxation *relaxed = &work->relaxed;
    sdp_separate(relaxed, &node->random);
    sdp_iterate(relaxed, ROUND_SWEEPS);
    double estimate = sdp_estimate(relaxed);
    double fall = work->estimate - estimate;
    work->fall = work->rounds++ < 2 ? fall : (work->fall + fall) / 2;
    work->estimate = estimate;
    go_on_or_report(work, node);
    if (expected_bound(work, PROOF_SHARE) < node->cutoff) {
        work->phase = PHASE_CLOSE;
    }
}

static void try_to_close(bounder *work, search_node *node)
{
    sdp_build_dual(&work->relaxed, sdp_polish(&work->relaxed));
    if (sdp_proves(&work->relaxed, node->cutoff)) {
        node_bound(node, node->cutoff);
    }
    go_on_or_report(work, node);
}

/* Tries ever larger bounds, one a call, from a little less excess than the last one that held. */
static void report(bounder *work, search_node *node)
{
    if (work->attempts++ == 0) {
        sdp_build_dual(&work->relaxed, sdp_polish(&work->relaxed));
        work->excess = greater(work->excess * 0.8, LEAST_EXCESS);
    }
    double bound = expected_bound(work, 1);
    if (!(bound < node->dual_bound) || work->attempts > MOST_ATTEMPTS) {
        work->phase = PHASE_DONE;
    } else if (sdp_proves(&work->relaxed, bound)) {
        node_bound(node, bound);
        work->phase = PHASE_DONE;
    } else {
        work->excess *= work->attempts < 4 ? 1.5 : 3;
    }
}

static dc_status advance(bounder *work, search_node *node, const quadratic_view *view)
{
    switch (work->phase) {
    case PHASE_ROUND:
        work->phase = sdp_round(&work->relaxed, &node->random) > node->best.score ? PHASE_OFFER
                                                                                  : PHASE_TIGHTEN;
        return DC_OK;
    case PHASE_OFFER:
        TRY(quadratic_offer(node, view, work->relaxed.taken + 1));
        work->phase = PHASE_TIGHTEN;
        return DC_OK;
    case PHASE_TIGHTEN:
        tighten(work, node);
        return DC_OK;
    case PHASE_CLOSE:
        try_to_close(work, node);
        return DC_OK;
    default:
        report(work, node);
        return DC_OK;
    }
}

/* Fixing a heavy vertex that is far from the anchor's axis moves the vectors most. */
static void suggest_split(const sdp_relaxation *relaxed, search_node *node,
                          const quadratic_view *view)
{
    float best = -INFINITY;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        float lean = sdp_dot(relaxed->vectors, relaxed->vectors + vertex);
        float pull = sdp_own_pull(relaxed, relaxed->mean_pulls, vertex);

        float merit = pull * (1 - LEAN_DISCOUNT * fabsf(lean));
        if (merit > best) {
            best = merit;
            node_suggest(node, view->elements[vertex - 1], lean > 0 ? DC_IN : DC_OUT);
        }
    }
}

static dc_status bound_by_vectors(search_node *node)
{
    if (node->oracle->n > SEMIDEFINITE_MOST_ELEMENTS) {
        return DC_OK;
    }
    bounder *work = NULL;
    const quadratic_view *view = NULL;
    TRY(node_workspace(node, &bounder_type, &work));
    TRY(quadratic_view_of(node, &view));
    if (!node->resumed || work->number != node->number || work->phase == PHASE_DONE) {
        begin(work, node, view);
    }
    while (work->phase != PHASE_DONE && !node->closed) {
        TRY(node_poll(node));
        TRY(advance(work, node, view));
    }
    work->phase = PHASE_DONE;
    if (!node->closed) {
        suggest_split(&work->relaxed, node, view);
        sdp_remember(&work->relaxed, view, node->oracle->n,
                     work->own_warm_start != NULL ? work->own_warm_start : node->warm_start);
        node->has_warm_start = node->has_warm_start || work->own_warm_start == NULL;
    }
    return DC_OK;
}

const part semidefinite_part = {
    .name = "semidefinite", .role = PART_BOUNDER, .run = bound_by_vectors};

const method semidefinite_method = {
    .name = "semidefinite",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part,
               &semidefinite_part},
    .brancher = &heaviest_part,
};

/* A typical gain reaches 0 once the share chosen is the linear terms over the lines' sums. */
static bool chooses_many(const quadratic *problem)
{
    double linear = 0;
    for (int32_t element = 0; element < problem->base.n; element++) {
        linear += fabs(problem->linear[element]);
    }
    return problem->base.not_submodular ||
           linear >= LEAST_CHOSEN_SHARE * 2 * (problem->magnitude - linear);
}

size_t semidefinite_warm_start_size(const quadratic *problem)
{
    int32_t n = problem->base.n;
    bool wanted = n <= FEW_ELEMENTS || (n <= SEMIDEFINITE_MOST_ELEMENTS && chooses_many(problem));
    return wanted ? sdp_warm_start_size(n) : 0;
}
