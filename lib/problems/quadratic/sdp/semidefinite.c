/* Bounds a node in rounds of sweeps (relaxation.c) and separation (cuts.c), until the estimate of
   the bound stalls or is low enough to try a proof (dual.c). A node that stays open still gets a
   proved bound. The vectors also give sets to offer, and an element to split on. */
#include "problems/quadratic/sdp/semidefinite.h"

#include "dual/step.h"
#include "problems/quadratic/sdp/relaxation.h"

/* ---- Hyperplane rounding (Goemans and Williamson, 1995) ---- */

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

/* The best single flips follow: first those that bring the size into its range, and then those that
   gain. Marks the set in `taken`, by vertex, and returns about its score. */
static double round_vectors(sdp_relaxation *relaxed, random_source *random)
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

/* ---- The rounds ---- */

enum {
    MOST_ATTEMPTS = 40 /* at a proof, with ever larger bounds */
};

/* A proved bound lies above the estimate. These shares of the last such excess are expected when
   deciding to go on, and to try a proof. */
static const double STALL_SHARE = 0.8;
static const double PROOF_SHARE = 0.45;

/* How much less a vertex on the anchor's axis is worth branching on. */
static const float ALIGNMENT_DISCOUNT = 0.4F;

static const double LEAST_EXCESS = 1e-3;

typedef struct sdp_bounder {
    arena memory;
    sdp_relaxation relaxed;
    void *latest_warm_start; /* if the oracle's is too small */
    double estimate;
    double fall;   /* of the estimate in a round, smoothed */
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

static void begin(sdp_bounder *bounder, search_node *node, const quadratic_view *view, bool cold)
{
    const void *inherited = node->has_warm_start ? node->warm_start : NULL;
    sdp_load(&bounder->relaxed, node, view);
    sdp_load_warm_start(&bounder->relaxed, node, view,
                        bounder->latest_warm_start != NULL ? bounder->latest_warm_start
                                                           : inherited);
    sdp_settle(&bounder->relaxed,
               cold ? tuning.quadratic_sdp_cold_sweeps : tuning.quadratic_sdp_warm_sweeps);
    bounder->estimate = sdp_estimate(&bounder->relaxed);
}

/* The estimate, raised by a share of the excess. */
static double expected_bound(const sdp_bounder *bounder, double share)
{
    return bounder->estimate + share * bounder->excess * bounder->relaxed.scale;
}

static void tighten(sdp_bounder *bounder, search_node *node, int32_t round)
{
    sdp_relaxation *relaxed = &bounder->relaxed;
    sdp_separate(relaxed, &node->random);
    sdp_iterate(relaxed, tuning.quadratic_sdp_round_sweeps);
    double estimate = sdp_estimate(relaxed);
    double fall = bounder->estimate - estimate;
    bounder->fall = round < 2 ? fall : (bounder->fall + fall) / 2;
    bounder->estimate = estimate;
}

static bool is_worth_a_round(const sdp_bounder *bounder, const search_node *node, int32_t round)
{
    double gap = expected_bound(bounder, STALL_SHARE) - node->cutoff;
    return round < tuning.quadratic_sdp_most_rounds &&
           !has_stalled(bounder->fall, tuning.quadratic_sdp_horizon, gap);
}

/* Tries ever larger bounds, from a little less excess than the last one that held. */
static dc_status prove_some_bound(sdp_bounder *bounder, search_node *node)
{
    int32_t attempt = 0;
    TASK (node, attempt) {
        YIELD(node);
        sdp_polish(&bounder->relaxed);
        sdp_build_dual(&bounder->relaxed);
        bounder->excess = greater(bounder->excess * 0.8, LEAST_EXCESS);
        for (attempt = 1; attempt <= MOST_ATTEMPTS && expected_bound(bounder, 1) < node->dual_bound;
             attempt++) {
            if (sdp_proves(&bounder->relaxed, expected_bound(bounder, 1))) {
                node_bound(node, expected_bound(bounder, 1));
                break;
            }
            bounder->excess *= attempt < 4 ? 1.5 : 3;
            YIELD(node);
        }
    }
    return DC_OK;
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
    if (!semidefinite_fits(quadratic_of(node))) {
        return DC_OK;
    }
    sdp_bounder *bounder = NULL;
    TRY(node_workspace(node, &bounder_type, &bounder));
    sdp_relaxation *relaxed = &bounder->relaxed;
    void *latest = bounder->latest_warm_start;
    bool cold = node->is_root || node->alone || (!node->has_warm_start && latest == NULL);
    int32_t fewest_rounds = cold ? tuning.quadratic_sdp_cold_rounds : 1;
    const quadratic_view *view = NULL;
    int32_t round = 0;
    TASK (node, view, round) {
        AWAIT(quadratic_view_of(node, &view));
        begin(bounder, node, view, cold);
        for (round = 0; round < fewest_rounds || is_worth_a_round(bounder, node, round); round++) {
            YIELD(node);
            if (round < fewest_rounds && round_vectors(relaxed, &node->random) > node->best.score) {
                AWAIT(quadratic_offer(node, view, relaxed->taken + 1));
            }
            YIELD(node);
            tighten(bounder, node, round);
            if (expected_bound(bounder, PROOF_SHARE) < node->cutoff) {
                YIELD(node);
                sdp_polish(relaxed);
                sdp_build_dual(relaxed);
                if (sdp_proves(relaxed, node->cutoff)) {
                    node_bound(node, node->cutoff);
                    return DC_OK;
                }
            }
        }
        AWAIT(prove_some_bound(bounder, node));
    }
    if (!node->closed) {
        suggest_split(relaxed, node, view);
        sdp_save_warm_start(relaxed, view, node->oracle->n,
                            latest != NULL ? latest : node->warm_start);
        node->has_warm_start |= latest == NULL;
    }
    return DC_OK;
}

const part semidefinite_part = {
    .name = "semidefinite", .role = PART_BOUNDER, .run = bound_by_vectors};

/* A typical gain reaches 0 once the share chosen is the linear terms over the lines' sums. */
static bool chooses_many(const quadratic *problem)
{
    double linear = 0;
    for (int32_t element = 0; element < problem->base.n; element++) {
        linear += fabs(problem->linear[element]);
    }
    return problem->base.not_submodular ||
           linear >= tuning.quadratic_sdp_chosen_share * 2 * (problem->magnitude - linear);
}

size_t semidefinite_warm_start_size(const quadratic *problem)
{
    int32_t n = problem->base.n;
    bool wanted = n <= tuning.quadratic_sdp_few_elements ||
                  (semidefinite_fits(problem) && chooses_many(problem));
    return wanted ? sdp_warm_start_size(n) : 0;
}
