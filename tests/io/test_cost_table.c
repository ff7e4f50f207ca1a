/* The costs of a budget, in each layout. */
#include "reading.h"

#include <stdio.h>

static const char scores[] = "client,Harbour,\"Market, east\",007\nnorth,1,2,3\n";

/* Fails each allocation in turn first. The caller frees the oracle. */
static dc_status read_costs(const char *problem, const char *text, double *costs,
                            dc_oracle **oracle)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", problem == scores ? "facility" : "auto"));
    ASSERT_OK(dc_reader_read_bytes(reader, problem, (int64_t)strlen(problem), NULL, oracle));
    FILE *file = tmpfile();
    ck_assert(file != NULL && fputs(text, file) >= 0 && fflush(file) == 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    dc_status status = DC_ERROR_MEMORY;
    for (int64_t allowed = 0; status == DC_ERROR_MEMORY; allowed++) {
        rewind(file);
        fail_allocation_after(allowed);
        status = dc_reader_read_costs(reader, path, *oracle, costs);
        ck_assert(allocation_failed() == (status == DC_ERROR_MEMORY));
    }
    fail_allocation_after(-1);
    ck_assert_int_eq(fclose(file), 0);
    dc_reader_free(reader);
    return status;
}

START_TEST(every_layout_gives_the_same_costs)
{
    static const struct {
        const char *text;
        const char *note;
    } tables[] = {
        {"1200,900,1.5", NULL},
        {"1200; 900; 1,5\n", NULL},
        {"1200 900 1.5", NULL},
        {"1200\n900\n\n1.5", NULL},
        {"unit cost\n$1200\n900\n1.5\n", NULL},
        {"007,1.5\nMarket, east,900\nHarbour,1200\n", NULL},
        {"\"site\",\"cost\"\n\"Harbour\",\"1200\"\n\"Market, east\",\"900\"\n\"007\",\"1.5\"",
         NULL},
        {"Prices\nsite,2024 cost\nHarbour,\"$1,200\"\n\"Market, east\",$900\n007,$1.50", NULL},
        {"Harbour,\"$1,200\"\nMarket, east,$900\n007,150%", "taken to be a point"},
        {"Ort;Kosten\nHarbour;1.200\nMarket, east;900\n007;1,5", NULL},
        {"site\tcost\r\nHarbour\t1200\r\nMarket, east\t900\r\n007\t1.5", NULL},
        {"Harbour;1200\nMarket, east;900\n007;1.500", "Table of costs: The decimal mark was taken"},
        {",Cost (EUR),beds,site\n0,1.5,4,007\n1,1200,5,Harbour\n2,900,6,\"Market, east\"",
         "from \"Cost (EUR)\" and the names from \"site\""},
    };

    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        double costs[3];
        dc_oracle *oracle = NULL;
        ASSERT_OK(read_costs(scores, tables[i].text, costs, &oracle));
        ck_assert_msg(costs[0] == 1200 && costs[1] == 900 && costs[2] == 1.5, "%s", tables[i].text);
        assert_notes(oracle, tables[i].text, (const char *[]){tables[i].note, NULL});
    }
}
END_TEST

START_TEST(elements_go_by_number_and_edges_by_either_end)
{
    double costs[3];
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_costs(SMALL_ORLIB, "2,7\n01,5\n", costs, &oracle));
    ck_assert(costs[0] == 5 && costs[1] == 7);
    dc_oracle_free(oracle);
    ASSERT_OK(read_costs("param n := 3; param m := 2; set Edges := (1,2) (2,3);\n"
                         "param c := [1,2] 1 [2,3] 2; param q := [1,2,2,3] 10; end;",
                         "3-2,8\n1-2,4\n", costs, &oracle));
    ck_assert(costs[0] == 4 && costs[1] == 8);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(faults_are_named)
{
    static const bad_text tables[] = {
        {"1,2", "gives 2 costs for 3 candidates"},
        {"1\n2\n3\n4", "gives 4 costs for 3 candidates"},
        {"1\n2\n3,4\n5\n6", "line 3: expected one cost"},
        {"1\ninf\n3", "line 2, column 1 (\"inf\"): expected a finite cost"},
        {"Harbour,1\n007,2", "has no cost for \"Market, east\""},
        {"Harbour,1\n7,2", "line 2: nothing to choose is called \"7\""},
        {"Harbour,1,200\n007,2", "nothing to choose is called \"Harbour,1\""},
        {"\"Harbour\",1,200\n007,2", "line 1: this row has 3 cells, not 2"},
        {"Harbour,1\nHarbour,1", "line 2: \"Harbour\" has two costs"},
        {"Harbour,soon\n007,2", "line 1, column 2 (\"soon\"): expected a number"},
        {"site,cost\nHarbour,\n007,2", "line 2, column 2 (\"\"): expected a number"},
        {"site,cost,old cost\nHarbour,1,2", "not plain which column holds the costs"},
        {"", "no rows"},
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        double costs[3];
        dc_oracle *oracle = NULL;
        ASSERT_FAILS(read_costs(scores, tables[i].text, costs, &oracle), DC_ERROR_FORMAT,
                     tables[i].message);
        dc_oracle_free(oracle);
    }
}
END_TEST

TEST_SUITE("tables of costs", every_layout_gives_the_same_costs,
           elements_go_by_number_and_edges_by_either_end, faults_are_named)
