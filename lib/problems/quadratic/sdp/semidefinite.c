/* Works on a node in rounds of sweeps and separation, for as long as the bound is falling fast
   enough to reach the cutoff. A node that stays open still gets a proved bound. */
#include "problems/quadratic/sdp/semidefinite.h"
#include "numeric/reals.h"
#include "problems/quadratic/sdp/relaxation.h"
#include <string.h>

/* Hyperplane rounding (Goemans and Williamson, 1995), followed by the best single flips: first
   those that bring the size into its range, and then those that gain. */

/* A smaller gain may be rounding error; C is about 1. */
static const double LEAST_GAIN = 1e-9;

/* Writes the signs s, with the anchor's positive, and the fields C s. Returns how many it takes. */
static int32_t cut_by_hyperplane(sdp_relaxation *relaxed, random_source *random)
{
    sdp_vector normal;
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        double first = random_fraction(random);
        normal.coordinates[axis] = (float)(first - random_fraction(random));
    }
    bool anchor_side = sdp_dot(&normal, relaxed->vectors) > 0;
    int32_t count = -1;
    memset(relaxed->fields, 0, (size_t)relaxed->size * sizeof *relaxed->fields);
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        bool taken = (sdp_dot(&normal, relaxed->vectors + vertex) > 0) == anchor_side;
        count += taken;
        relaxed->signs[vertex] = taken ? 1 : -1;
        relaxed->dense_kernels->add_scaled(relaxed->fields, dense_row(relaxed->costs, vertex),
                                           relaxed->signs[vertex], relaxed->size);
    }
    return count;
}

/* The vertex to flip next, or 0. */
static int32_t best_flip(const sdp_relaxation *relaxed, int32_t count)
{
    bool in_range = count >= relaxed->fewest && count <= relaxed->most;
    double best_gain = in_range ? LEAST_GAIN : -INFINITY;
    int32_t best = 0;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        double gain = -relaxed->signs[vertex] * relaxed->fields[vertex];
        if (gain > best_gain &&
            (relaxed->signs[vertex] > 0 ? count > relaxed->fewest : count < relaxed->most)) {
            best_gain = gain;
            best = vertex;
        }
    }
    return best;
}

double sdp_round(sdp_relaxation *relaxed, random_source *random)
{
    int32_t count = cut_by_hyperplane(relaxed, random);
    for (int32_t flips = 0; flips < 2 * relaxed->size; flips++) {
        int32_t vertex = best_flip(relaxed, count);
        if (vertex == 0) {
            break;
        }
        relaxed->signs[vertex] = -relaxed->signs[vertex];
        count += (int32_t)relaxed->signs[vertex];
        relaxed->dense_kernels->add_scaled(relaxed->fields, dense_row(relaxed->costs, vertex),
                                           2 * relaxed->signs[vertex], relaxed->size);
    }
    double sum = 0;
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        sum += relaxed->signs[vertex] * relaxed->fields[vertex];
        relaxed->taken[vertex] = relaxed->signs[vertex] > 0;
    }
    return relaxed->constant + relaxed->scale * sum;
}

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
static const double HORIZON = 4;

/* A proved bound lies above the estimate. These shares of the last such excess are expected when
   deciding to go on, and to try a proof. */
static const double STALL_SHARE = 0.8;
static const double PROOF_SHARE = 0.45;

/* How much less a vertex on the anchor's axis is worth branching on. */
static const float ALIGNMENT_DISCOUNT = 0.4F;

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

typedef struct sdp_bounder {
    arena memory;
    sdp_relaxation relaxed;
    void *latest_warm_start; /* if the oracle's is too small */

    /* The node in hand. */
    int64_t number;
    phase phase;
    bool cold;
    int32_t rounds;
    int32_t attempts;
    double estimate;
    double fall; /* of the estimate in a round, smoothed */

    double excess; /* of the last open node's bound over its estimate, in units of the scale */
} sdp_bounder;

static dc_status open_bounder(void *workspace, search_node *node)
{
    sdp_bounder *bounder = workspace;
    int32_t n = node->oracle->n;
    sdp_allocate(&bounder->relaxed, &bounder->memory, n, node->unit);
    if (node->oracle->warm_start_size < sdp_warm_start_size(n)) {
        bounder->latest_warm_start = ARENA_NEW(&bounder->memory, char, sdp_warm_start_size(n));
    }
    return DC_OK;
}

static const workspace_type bounder_type = {sizeof(sdp_bounder), open_bounder, NULL};

static void begin(sdp_bounder *bounder, search_node *node, const quadratic_view *view)
{
    const void *warm_start = node->has_warm_start ? node->warm_start : NULL;
    bounder->cold =
        node->is_root || node->alone || (warm_start == NULL && bounder->latest_warm_start == NULL);
    sdp_load(&bounder->relaxed, node, view);
    sdp_load_warm_start(&bounder->relaxed, node, view,
                        bounder->latest_warm_start != NULL ? bounder->latest_warm_start
                                                           : warm_start);
    sdp_settle(&bounder->relaxed, bounder->cold ? COLD_SWEEPS : WARM_SWEEPS);
    bounder->estimate = sdp_estimate(&bounder->relaxed);
    bounder->number = node->number;
    bounder->phase = PHASE_ROUND;
    bounder->rounds = 0;
}

/* The estimate, raised by a share of the excess. */
static double expected_bound(const sdp_bounder *bounder, double share)
{
    return bounder->estimate + share * bounder->excess * bounder->relaxed.scale;
}

static void go_on_or_report(sdp_bounder *bounder, const search_node *node)
{
    bool promising = expected_bound(bounder, STALL_SHARE) - node->cutoff < HORIZON * bounder->fall;
    bounder->attempts = 0;
    if (bounder->cold && bounder->rounds < COLD_ROUNDS) {
        bounder->phase = PHASE_ROUND;
    } else {
        bounder->phase = promising && bounder->rounds < MOST_ROUNDS ? PHASE_TIGHTEN : PHASE_REPORT;
    }
}

static void tighten(sdp_bounder *bounder, search_node *node)
{
    sdp_relaxation *relaxed = &bounder->relaxed;
    sdp_separate(relaxed, &node->random);
    sdp_iterate(relaxed, ROUND_SWEEPS);
    double estimate = sdp_estimate(relaxed);
    double fall = bounder->estimate - estimate;
    bounder->fall = bounder->rounds++ < 2 ? fall : (bounder->fall + fall) / 2;
    bounder->estimate = estimate;
    go_on_or_report(bounder, node);
    if (expected_bound(bounder, PROOF_SHARE) < node->cutoff) {
        bounder->phase = PHASE_CLOSE;
    }
}

static void try_to_close(sdp_bounder *bounder, search_node *node)
{
    sdp_build_dual(&bounder->relaxed, sdp_polish(&bounder->relaxed));
    if (sdp_proves(&bounder->relaxed, node->cutoff)) {
        node_bound(node, node->cutoff);
    }
    go_on_or_report(bounder, node);
}

/* Tries ever larger bounds, one a call, from a little less excess than the last one that held. */
static void report(sdp_bounder *bounder, search_node *node)
{
    if (bounder->attempts++ == 0) {
        sdp_build_dual(&bounder->relaxed, sdp_polish(&bounder->relaxed));
        bounder->excess = greater(bounder->excess * 0.8, LEAST_EXCESS);
    }
    double bound = expected_bound(bounder, 1);
    if (!(bound < node->dual_bound) || bounder->attempts > MOST_ATTEMPTS) {
        bounder->phase = PHASE_DONE;
    } else if (sdp_proves(&bounder->relaxed, bound)) {
        node_bound(node, bound);
        bounder->phase = PHASE_DONE;
    } else {
        bounder->excess *= bounder->attempts < 4 ? 1.5 : 3;
    }
}

static dc_status advance(sdp_bounder *bounder, search_node *node, const quadratic_view *view)
{
    switch (bounder->phase) {
    case PHASE_ROUND:
        bounder->phase = sdp_round(&bounder->relaxed, &node->random) > node->best.score
                             ? PHASE_OFFER
                             : PHASE_TIGHTEN;
        return DC_OK;
    case PHASE_OFFER:
        TRY(quadratic_offer(node, view, bounder->relaxed.taken + 1));
        bounder->phase = PHASE_TIGHTEN;
        return DC_OK;
    case PHASE_TIGHTEN:
        tighten(bounder, node);
        return DC_OK;
    case PHASE_CLOSE:
        try_to_close(bounder, node);
        return DC_OK;
    default:
        report(bounder, node);
        return DC_OK;
    }
}

/* Fixing a heavy vertex that is far from the anchor's axis moves the vectors most. */
static void suggest_split(const sdp_relaxation *relaxed, search_node *node,
                          const quadratic_view *view)
{
    float best = -INFINITY;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        float alignment = sdp_dot(relaxed->vectors, relaxed->vectors + vertex);
        float pull = sdp_net_pull(relaxed, relaxed->mean_pulls, vertex);

        float merit = pull * (1 - ALIGNMENT_DISCOUNT * fabsf(alignment));
        if (merit > best) {
            best = merit;
            node_suggest(node, view->elements[vertex - 1], alignment > 0 ? DC_IN : DC_OUT);
        }
    }
}

static dc_status bound_by_vectors(search_node *node)
{
    if (node->oracle->n > SEMIDEFINITE_MOST_ELEMENTS) {
        return DC_OK;
    }
    sdp_bounder *bounder = NULL;
    const quadratic_view *view = NULL;
    TRY(node_workspace(node, &bounder_type, &bounder));
    TRY(quadratic_view_of(node, &view));
    if (!node->resumed || bounder->number != node->number || bounder->phase == PHASE_DONE) {
        begin(bounder, node, view);
    }
    while (bounder->phase != PHASE_DONE && !node->closed) {
        TRY(node_poll(node));
        TRY(advance(bounder, node, view));
    }
    bounder->phase = PHASE_DONE;
    if (!node->closed) {
        suggest_split(&bounder->relaxed, node, view);
        sdp_save_warm_start(&bounder->relaxed, view, node->oracle->n,
                            bounder->latest_warm_start != NULL ? bounder->latest_warm_start
                                                               : node->warm_start);
        node->has_warm_start = node->has_warm_start || bounder->latest_warm_start == NULL;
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
