/* Each term is submodular by construction, and so is their sum. */
#include "functions.h"

#include <math.h>

typedef struct maker {
    trial *task;
    random_source random;
    int32_t levels; /* few levels make many ties; 0 draws real numbers */
} maker;

static double draw(maker *making)
{
    return making->levels > 0 ? random_below(&making->random, making->levels)
                              : 10 * random_fraction(&making->random);
}

static uint32_t draw_set(maker *making)
{
    uint64_t bits = random_bits(&making->random);
    return (uint32_t)(bits & (bits >> 32U)) & ((1U << making->task->n) - 1);
}

/* Adds weight * min(cap, the number of members in `group`), or its root. */
static void add_concave(maker *making, uint32_t group, int32_t cap, double weight, bool root)
{
    double by_count[REFEREE_MAX_N + 1];
    for (int32_t count = 0; count <= REFEREE_MAX_N; count++) {
        by_count[count] = weight * (root ? sqrt(count) : fmin(count, cap));
    }
    for (uint32_t set = 0; set < 1U << making->task->n; set++) {
        making->task->values[set] += by_count[__builtin_popcount(set & group)];
    }
}

/* Adds linear[i] for each member, less pair[i][j] for each two members. */
static void add_quadratic(maker *making, double density, double gain, double cost)
{
    static double term[1 << REFEREE_MAX_N];
    for (int32_t element = 0; element < making->task->n; element++) {
        double pair[REFEREE_MAX_N];
        uint32_t bit = 1U << element;
        for (int32_t other = 0; other < element; other++) {
            pair[other] = random_fraction(&making->random) < density ? draw(making) : 0;
        }
        term[bit] = gain * draw(making);
        term[bit] -= cost * draw(making);
        for (uint32_t rest = 1; rest < bit; rest++) {
            uint32_t fewer = rest & (rest - 1);
            term[bit | rest] =
                term[bit | fewer] + (term[rest] - term[fewer]) - pair[__builtin_ctz(rest)];
        }
    }
    for (uint32_t set = 0; set < 1U << making->task->n; set++) {
        making->task->values[set] += term[set];
    }
}

static maker start(trial *task, int32_t seed)
{
    task->seed = seed;
    task->sense = DC_MAXIMIZE;
    return (maker){task, {(uint64_t)seed}, 0};
}

static bool fill(trial *task, int32_t seed, int32_t most_n, bool monotone)
{
    static const int32_t levels[] = {0, 2, 3, 100};
    static const double scales[] = {1, 1, 1, 0x1p-30, 1e12};
    maker making = start(task, seed);
    random_source *random = &making.random;
    task->n = random_below(random, (seed % 8 == 0 || most_n < 10 ? most_n : 10) + 1);
    task->sense = random_below(random, 2);
    task->rules = random_rules(random, task->n);
    making.levels = levels[random_below(random, 4)];
    double offset = (random_below(random, 3) - 1) * 5 * draw(&making);
    for (uint32_t set = 0; set < 1U << task->n; set++) {
        task->values[set] = offset;
    }
    for (int32_t terms = random_below(random, 3) * task->n; terms > 0; terms--) {
        uint32_t group = draw_set(&making);
        int32_t cap = 1 + random_below(random, 2);
        add_concave(&making, group, cap, draw(&making), making.levels == 0 && terms % 3 == 0);
    }
    double density = monotone ? 0 : random_below(random, 3) / 2.0;
    double gain = random_below(random, 4);
    add_quadratic(&making, density, gain, monotone ? 0 : random_below(random, 3));
    double scale = scales[random_below(random, 5)];
    /* Sets above some size may have no value, as when a host enforces its own limit. */
    int32_t largest =
        !monotone && random_below(random, 10) == 0 ? random_below(random, 5) : task->n;
    for (uint32_t set = 0; set < 1U << task->n; set++) {
        double value = __builtin_popcount(set) > largest ? -INFINITY : scale * task->values[set];
        task->values[set] = task->sense == DC_MAXIMIZE ? value : -value;
    }
    return making.levels > 0 && scale >= 1;
}

bool random_trial(trial *task, int32_t seed, int32_t most_n)
{
    return fill(task, seed, most_n, false);
}

bool random_monotone_trial(trial *task, int32_t seed, int32_t most_n)
{
    return fill(task, seed, most_n, true);
}

void hard_trial(trial *task, int32_t seed, int32_t n)
{
    maker making = start(task, seed);
    task->n = n;
    task->rules = no_rules(n);
    making.levels = 100;
    memset(task->values, 0, sizeof task->values);
    add_quadratic(&making, 1, 1, 0);
    for (uint32_t set = 0; set < 1U << n; set++) {
        task->values[set] += 20 * n * __builtin_popcount(set);
    }
}
