/* A share, several times, a maximum distance and a rate, against enumeration. */
#include "numeric/lp.h"
#include "reading.h"
#include "referee.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_CLIENTS = 14
};

typedef struct table {
    int32_t clients;
    double distances[MOST_CLIENTS][REFEREE_MAX_N];
    double weights[MOST_CLIENTS];
    double fixed[REFEREE_MAX_N];
    char text[16384];
} table;

static trial task;
static table data;

/* Few different figures make many ties. */
static dc_reader *draw_table(random_source *random, int32_t seed, const char *problem, bool priced)
{
    task.seed = seed;
    task.n = 2 + random_below(random, 8);
    task.sense = DC_MINIMIZE;
    task.rules = seed % 3 == 0 ? no_rules(task.n) : random_rules(random, task.n);
    data.clients = 2 + random_below(random, MOST_CLIENTS - 1);
    char *end =
        data.text + sprintf(data.text, "site,client,distance,weight%s\n", priced ? ",fixed" : "");
    for (int32_t site = 0; site < task.n; site++) {
        data.fixed[site] = priced
                               ? (site == 0) + 0.5 * random_below(random, 8) *
                                                   (site > 0 && seed % 5 == 0 ? -0.5 + site % 3 : 1)
                               : 0;
        for (int32_t client = 0; client < data.clients; client++) {
            data.weights[client] =
                site == 0 ? random_below(random, 5) * (seed % 4 ? 1 : 0.25) + (client == 0)
                          : data.weights[client];
            data.distances[client][site] = random_below(random, 10);
            end += sprintf(end, "s%d,c%d,%g,%g", site, client, data.distances[client][site],
                           data.weights[client]);
            end += priced ? sprintf(end, ",%g\n", data.fixed[site]) : sprintf(end, "\n");
        }
    }
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", problem));
    return reader;
}

static void set_number(dc_reader *reader, const char *name, double value)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%g", value);
    ASSERT_OK(dc_reader_set_text(reader, name, text));
}

static void judge_table(dc_reader *reader, random_source *random)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_reader_read_bytes(reader, data.text, (int64_t)strlen(data.text), "in", &oracle));
    judge_oracle(&task, oracle);
    judge_method(&task, oracle, "auto", random);
    if (lp_is_available() && strcmp(dc_oracle_kind(oracle), "partial-cover") == 0) {
        judge_method(&task, oracle, "branch-and-cut", random);
    }
    dc_oracle_free(oracle);
    dc_reader_free(reader);
}

static double cost_of(uint32_t set)
{
    double cost = 0;
    for (int32_t site = 0; site < task.n; site++) {
        cost += set >> site & 1U ? data.fixed[site] : 0;
    }
    return cost;
}

static bool covers(uint32_t set, double radius, int32_t tenths, int32_t times)
{
    double total = 0;
    double covered = 0;
    for (int32_t client = 0; client < data.clients; client++) {
        int32_t near = 0;
        for (int32_t site = 0; site < task.n; site++) {
            near += (set >> site & 1U) && data.distances[client][site] <= radius;
        }
        double weight = tenths == 10 ? 1 : data.weights[client];
        total += weight;
        covered += near >= times ? weight : 0;
    }
    return 10 * covered >= tenths * total;
}

START_TEST(a_cover_of_a_share_or_several_times_matches_enumeration)
{
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        random_source random = {(uint64_t)seed};
        bool priced = random_below(&random, 2);
        dc_reader *reader = draw_table(&random, seed, "cover", priced);
        int32_t tenths = 10 - random_below(&random, 2) * random_below(&random, 10);
        int32_t times = 1 + random_below(&random, 3);
        double radius = 2 + random_below(&random, 3) + times;
        set_number(reader, "radius", radius);
        set_number(reader, "share", tenths / 10.0);
        set_number(reader, "times", times);
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            double cost = priced ? cost_of(set) : __builtin_popcount(set);
            task.values[set] = covers(set, radius, tenths, times) ? cost : INFINITY;
        }
        judge_table(reader, &random);
    }
}
END_TEST

static double service_of(uint32_t set, double most, double rate, bool worst)
{
    double total = 0;
    for (int32_t client = 0; client < data.clients; client++) {
        double nearest = INFINITY;
        for (int32_t site = 0; site < task.n; site++) {
            nearest = set >> site & 1U ? fmin(nearest, data.distances[client][site]) : nearest;
        }
        if (nearest > most) {
            return INFINITY;
        }
        total = worst ? fmax(total, nearest) : total + rate * data.weights[client] * nearest;
    }
    return total;
}

START_TEST(a_maximum_distance_and_a_rate_match_enumeration)
{
    static const char *const problems[] = {"location", "median", "center"};
    for (int32_t seed = 0; seed < CASES(150); seed++) {
        random_source random = {(uint64_t)seed};
        int32_t kind = random_below(&random, 3);
        dc_reader *reader = draw_table(&random, seed, problems[kind], kind == 0);
        double most = random_below(&random, 10);
        double rate = 0.25 * (1 + random_below(&random, 8));
        set_number(reader, "max_distance", most);
        if (kind != 2) {
            set_number(reader, "rate", rate);
        }
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            task.values[set] = cost_of(set) + service_of(set, most, rate, kind == 2);
        }
        judge_table(reader, &random);
    }
}
END_TEST

TEST_SUITE("terms of service", a_cover_of_a_share_or_several_times_matches_enumeration,
           a_maximum_distance_and_a_rate_match_enumeration)
