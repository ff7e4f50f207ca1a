/* Figures that bound are doubles. A tile of the core is one vector of floats, which only steer. */
#include "problems/location/priced/kernels.h"

#include "numeric/simd.h"

#define INLINE static inline __attribute__((always_inline))

/* ---- Distances ---- */

INLINE reals square_roots(reals squares)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_sqrt_pd(squares);
#elif defined(DC_KERNELS_AVX2)
    return _mm256_sqrt_pd(squares);
#else
    return (reals){sqrt(squares[0]), sqrt(squares[1])};
#endif
}

INLINE reals floors(reals values)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_roundscale_pd(values, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
#elif defined(DC_KERNELS_AVX2)
    return _mm256_floor_pd(values);
#else
    return (reals){floor(values[0]), floor(values[1])};
#endif
}

/* The series of asin(x) / x in x^2. No term is negative, so its start is convex and too low. */
static const double ARC_SERIES[] = {1 - 1e-14,    1.0 / 6,       3.0 / 40,      15.0 / 336,
                                    105.0 / 3456, 945.0 / 42240, 231.0 / 13312, 143.0 / 10240};
enum {
    ARC_TERMS = sizeof ARC_SERIES / sizeof *ARC_SERIES
};

/* The arcs of these chords, or else their slopes. */
INLINE reals arcs_of(reals chords, double diameter, bool slopes)
{
    reals squares = chords * chords / 4;
    reals sum = {0};
#pragma GCC unroll 8
    for (int term = ARC_TERMS - 1; term >= 0; term--) {
        sum = sum * squares + ARC_SERIES[term] * (slopes ? 2 * term + 1 : 1);
    }
    return diameter / 2 * (slopes ? sum : sum * chords);
}

INLINE reals round_lengths(reals lengths, distance_rounding rounding)
{
    return rounding == ROUND_NONE      ? lengths
           : rounding == ROUND_CEILING ? -floors(-lengths)
           : rounding == ROUND_FLOOR   ? floors(lengths)
                                       : floors(lengths + 0.5);
}

/* Writes the offsets of some clients from a point, and returns their straight distances. */
INLINE reals chords_from(const disc_arrays *discs, int32_t client, const double at[3],
                         bool on_globe, reals offsets[3])
{
    offsets[0] = reals_load(discs->axes[0] + client) - at[0];
    offsets[1] = reals_load(discs->axes[1] + client) - at[1];
    offsets[2] = on_globe ? reals_load(discs->axes[2] + client) - at[2] : reals_all(0);
    reals squares = offsets[0] * offsets[0] + offsets[1] * offsets[1];
    return square_roots(on_globe ? squares + offsets[2] * offsets[2] : squares);
}

INLINE reals distances_from(const disc_arrays *discs, int32_t client, const double at[3])
{
    double diameter = discs->space->diameter;
    reals offsets[3];
    reals chords = chords_from(discs, client, at, diameter > 0, offsets);
    return round_lengths(diameter > 0 ? arcs_of(chords, diameter, false) : chords,
                         discs->space->rounding);
}

static double saving(const disc_arrays *discs, int32_t begin, int32_t end, const double at[3])
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, end - begin) {
        reals room = reals_load(discs->radii + begin + i) - distances_from(discs, begin + i, at);
        sum.part[part] += reals_load(discs->weights + begin + i) * reals_max(room, reals_all(0));
    }
    return real_sum_total(&sum);
}

/* A distance is convex, so its tangent at the centre lies below it. With a the room that is left at
   the centre, and t the tangent's gain, from -b to b, the chord of max(a + t, 0) lies above that:

       max(a + t, 0) <= max(a, share * b) + share * t,  share = (a + b) / 2b, kept from 0 to 1. */
static void add_to_plane(const disc_arrays *discs, int32_t begin, int32_t end,
                         const double centre[3], double spread, saving_plane *plane)
{
    const double diameter = discs->space->diameter;
    const distance_rounding rounding = discs->space->rounding;
    const double rounded_off = rounding == ROUND_FLOOR ? 1 : rounding == ROUND_NEAREST ? 0.5 : 0;
    const reals zero = {0};
    real_sum ceiling = {0};
    real_sum at_centre = {0};
    real_sum bend = {0};
    real_sum slope[3] = {0};
    FOR_EACH_VECTOR (i, part, end - begin) {
        reals offsets[3];
        reals chords = chords_from(discs, begin + i, centre, diameter > 0, offsets);
        reals lengths = diameter > 0 ? arcs_of(chords, diameter, false) : chords;
        reals slopes = diameter > 0 ? arcs_of(chords, diameter, true) : reals_all(1);
        reals weights = reals_load(discs->weights + begin + i);
        reals radii = reals_load(discs->radii + begin + i);
        reals room = radii + rounded_off - lengths;
        reals share = 0.5 + (diameter > 0 ? room / (2 * spread * slopes) : room * (0.5 / spread));
        share = reals_min(reals_max(share, zero), reals_all(1)) * slopes;
        ceiling.part[part] += weights * reals_max(room, share * spread);
        at_centre.part[part] += weights * reals_max(radii - round_lengths(lengths, rounding), zero);
        reals pull = weights * share / reals_max(chords, reals_all(LEAST_LENGTH));
        bend.part[part] += reals_min(pull * (spread / 4), weights * share);
        for (int axis = 0; axis < 3; axis++) {
            slope[axis].part[part] += pull * offsets[axis];
        }
    }
    plane->ceiling += real_sum_total(&ceiling);
    plane->bend += spread * real_sum_total(&bend);
    plane->at_centre += real_sum_total(&at_centre);
    for (int axis = 0; axis < 3; axis++) {
        plane->slope[axis] += real_sum_total(&slope[axis]);
    }
}

/* Above any level, and far from overflow. */
static const double FAR = 1e30;

static bool fill_entry(const disc_arrays *discs, int32_t tile, const double at[3], double scale,
                       float *costs)
{
    typedef float narrowed __attribute__((vector_size(SIMD_BYTES / 2)));
    real_mask any = {0};
    FOR_EACH_VECTOR (i, part, TILE) {
        int32_t client = TILE * tile + i;
        reals distances = distances_from(discs, client, at);
        real_mask within = distances < reals_load(discs->radii + client);
        reals scaled = reals_load(discs->weights + client) * distances * scale;
        narrowed entry =
            __builtin_convertvector(reals_select(within, scaled, reals_all(FAR)), narrowed);
        memcpy(costs + i, &entry, sizeof entry);
        any |= within;
    }
    return mask_total(any) != 0;
}

/* ---- Tiles. These are macros, as the portable build may not pass such vectors. ---- */

typedef float tile_floats __attribute__((vector_size(4 * TILE), aligned(4), may_alias));
typedef int32_t tile_mask __attribute__((vector_size(4 * TILE)));

#define TILE_AT(array, index) (*(tile_floats *)((array) + (size_t)TILE * (size_t)(index)))
#define ALL(value) ((float)(value) - (tile_floats){0})
#define WHERE(mask, values) ((tile_floats)((mask) & (tile_mask)(values)))
#if SIMD_BYTES > 16
#define SELECT(mask, chosen, others) _mm256_blendv_ps(others, chosen, (tile_floats)(mask))
#define LESSER(left, right) _mm256_min_ps(left, right)
#define GREATER(left, right) _mm256_max_ps(left, right)
#else
#define SELECT(mask, chosen, others)                                                               \
    ((tile_floats)(((mask) & (tile_mask)(chosen)) | (~(mask) & (tile_mask)(others))))
#define LESSER(left, right) SELECT((left) < (right), left, right)
#define GREATER(left, right) SELECT((left) > (right), left, right)
#endif

INLINE float tile_total(const tile_floats *values)
{
    typedef float half __attribute__((vector_size(2 * TILE)));
    half halves[2];
    memcpy(halves, values, sizeof halves);
    half sum = halves[0] + halves[1];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

INLINE bool any_lane(const tile_mask *mask)
{
    int64_t words[4];
    memcpy(words, mask, sizeof words);
    return (words[0] | words[1] | words[2] | words[3]) != 0;
}

/* Lists the tile's entries whose sites are partly open. */
INLINE int32_t list_active(const tile_block *block, int32_t tile)
{
    const int32_t *slots = block->slots;
    const float *openings = block->openings;
    active_entry *active = block->active;
    int32_t count = 0;
    for (int32_t entry = block->starts[tile], end = block->starts[tile + 1]; entry < end; entry++) {
        float opening = openings[slots[entry]];
        active[count] = (active_entry){entry, opening};
        count += opening > 0;
    }
    return count;
}

/* The active entries, as seen from each client's level. */
typedef struct surroundings {
    tile_floats below;   /* the openings at lower costs */
    tile_floats through; /* and at that cost too */
    tile_floats crowd;   /* how many those are */
    tile_floats lower;   /* the next cost on either side */
    tile_floats higher;
} surroundings;

INLINE void look_around(const tile_block *block, int32_t active_count, const tile_floats *levels,
                        surroundings *found)
{
    surroundings seen = {.higher = ALL(FAR)};
    for (int32_t i = 0; i < active_count; i++) {
        tile_floats costs = TILE_AT(block->costs, block->active[i].entry);
        tile_floats opening = ALL(block->active[i].opening);
        tile_mask is_below = costs < *levels;
        tile_mask is_through = costs <= *levels;
        seen.below += WHERE(is_below, opening);
        seen.through += WHERE(is_through, opening);
        seen.crowd += WHERE(is_through, ALL(1));
        seen.lower = GREATER(seen.lower, WHERE(is_below, costs));
        seen.higher = LESSER(seen.higher, costs + WHERE(is_through, ALL(FAR)));
    }
    *found = seen;
}

/* Moves toward the solution of level = start + size * (1 - the openings below the level), from 0 to
   the cap. The right side falls in steps at the costs, so a level stops at the next one. Returns
   whether any has been stopped. */
INLINE bool move_levels(const surroundings *seen, const tile_floats *sizes, const tile_floats *caps,
                        tile_floats *levels)
{
    tile_floats up = LESSER(*levels + *sizes * (1 - seen->through), *caps);
    tile_floats down = GREATER(*levels + *sizes * (1 - seen->below), ALL(0));
    tile_mask rises = up > *levels;
    tile_mask falls = down < *levels;
    tile_mask stopped = (rises & (up > seen->higher)) | (falls & (down < seen->lower));
    *levels = SELECT(falls, GREATER(down, seen->lower), *levels);
    *levels = SELECT(rises, LESSER(up, seen->higher), *levels);
    return any_lane(&stopped);
}

INLINE void add_savings(tile_block *block, int32_t tile, const tile_floats *levels)
{
    for (int32_t entry = block->starts[tile]; entry < block->starts[tile + 1]; entry++) {
        tile_floats saved = GREATER(*levels - TILE_AT(block->costs, entry), ALL(0));
        block->savings[block->slots[entry]] += tile_total(&saved);
    }
}

/* A crowd that has thinned may come back, so it is forgotten slowly. */
static const float CROWD_MEMORY = 0.95F;

static void step(tile_block *block, const level_arrays *clients, float size)
{
    for (int32_t tile = 0; tile < block->tile_count; tile++) {
        int32_t own = block->first_tile + tile;
        int32_t active_count = list_active(block, tile);
        tile_floats levels = TILE_AT(clients->levels, own);
        surroundings seen;
        look_around(block, active_count, &levels, &seen);
        tile_floats crowd = GREATER(CROWD_MEMORY * TILE_AT(clients->crowds, own), seen.crowd);
        TILE_AT(clients->crowds, own) = crowd = GREATER(crowd, ALL(1));
        tile_floats sizes = size * TILE_AT(clients->scales, own) / crowd;
        move_levels(&seen, &sizes, &TILE_AT(clients->caps, own), &levels);
        TILE_AT(clients->levels, own) = levels;
        TILE_AT(clients->drifts, own) += levels - TILE_AT(clients->anchors, own);
        add_savings(block, tile, &levels);
    }
}

/* A client pays the maximum over all levels of level - the sum of opening * max(level - cost, 0).
   What is still unserved at its cap is charged once more. */
static double primal_cost(const tile_block *block, const level_arrays *clients, int32_t tile)
{
    int32_t own = block->first_tile + tile;
    int32_t active_count = list_active(block, tile);
    tile_floats levels = TILE_AT(clients->levels, own);
    const tile_floats sizes = ALL(FAR);
    bool moves = true;
    for (int32_t walked = 0; moves && walked <= active_count; walked++) {
        surroundings seen;
        look_around(block, active_count, &levels, &seen);
        moves = move_levels(&seen, &sizes, &TILE_AT(clients->caps, own), &levels);
    }
    tile_floats unserved = ALL(1);
    tile_floats paid = {0};
    for (int32_t i = 0; i < active_count; i++) {
        tile_floats costs = TILE_AT(block->costs, block->active[i].entry);
        tile_floats opening = ALL(block->active[i].opening);
        paid -= opening * GREATER(levels - costs, ALL(0));
        unserved -= WHERE(costs <= levels, opening);
    }
    paid += levels + TILE_AT(clients->scales, own) * GREATER(unserved, ALL(0));
    return tile_total(&paid);
}

static void measure(tile_block *block, const level_arrays *clients)
{
    block->primal = 0;
    for (int32_t tile = 0; tile < block->tile_count; tile++) {
        int32_t own = block->first_tile + tile;
        tile_floats levels = TILE_AT(clients->levels, own);
        tile_floats soon = 0.75F * levels + 0.25F * TILE_AT(clients->caps, own);
        add_savings(block, tile, &levels);
        for (int32_t entry = block->starts[tile]; entry < block->starts[tile + 1]; entry++) {
            tile_floats coupled =
                WHERE(TILE_AT(block->costs, entry) <= soon, TILE_AT(clients->scales, own));
            block->couplings[block->slots[entry]] += tile_total(&coupled);
        }
        block->primal += primal_cost(block, clients, tile);
    }
}

const priced_kernels KERNEL_TABLE(priced_kernels) = {saving, add_to_plane, fill_entry, step,
                                                     measure};
