/* What a host learns from a planner's tables, and that reading them survives a lack of memory. */
#include "reading.h"

static const char *const tables[] = {
    "client,West,East,weight\n007,0,10,1\nmid,3,7,2\nfar,10,0,4\n",
    ("site,client,cost,weight\nWest,007,0,1\nWest,mid,3,2\nWest,far,10,4\n"
     "East,far,0,4\nEast,mid,7,2\nEast,007,10,1\n"),
    "name,x,y,weight\n007,0,0,1\nmid,3,0,2\nfar,10,0,4\n",
    ("stop_id,WKT,calls,note\n007,POINT (0 900),1,a\nb,POINT (3 900),2,b\n"
     "b,POINT (10 900),3,c\nb,POINT (10 900),1,d\n"),
    "from,to,km,orders\n007,007,0,1\nb,007,3,2\nc,007,10,4\n",
    "depot,007,b,c,capacity\nWest,0,3,10,5\nDemand,1,2,4\n",
};
static const char *const problems[] = {"median", "cover", "max-cover", "center"};

static dc_reader *reader_for(const char *problem)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", problem));
    ASSERT_OK(dc_reader_set_number(reader, "radius", 5));
    return reader;
}

static dc_status read_table(dc_reader *reader, const char *text, dc_oracle **out)
{
    return dc_reader_read_bytes(reader, text, (int64_t)strlen(text), "in.csv", out);
}

static void assert_plain_distances(const dc_oracle *oracle)
{
    const int32_t first_site = 0;
    double distances[3];
    double weights[3];
    int32_t count = 0;
    ck_assert_int_eq(dc_places_client_count(oracle), 3);
    ck_assert_str_eq(dc_places_client_label(oracle, 0), "007");
    ck_assert_ptr_null(dc_places_client_label(oracle, 3));
    ASSERT_OK(dc_places_assign(oracle, &first_site, 1, NULL, distances));
    ASSERT_OK(dc_places_numbers(oracle, "weights", weights, 3, &count));
    ck_assert(distances[0] == 0 && distances[1] == 3 && distances[2] == 10);
    ck_assert(count == 3 && weights[0] == 1 && weights[1] == 2 && weights[2] == 4);
}

START_TEST(each_read_fails_for_memory_or_gives_names_weights_and_plain_distances)
{
    for (size_t i = 0; i < COUNT_OF(tables) * COUNT_OF(problems); i++) {
        dc_reader *reader = reader_for(problems[i / COUNT_OF(tables)]);
        dc_oracle *oracle = NULL;
        for (int64_t allowed = 0; oracle == NULL; allowed++) {
            fail_allocation_after(allowed);
            dc_status status = read_table(reader, tables[i % COUNT_OF(tables)], &oracle);
            ck_assert_int_eq(status, allocation_failed() ? DC_ERROR_MEMORY : DC_OK);
        }
        fail_allocation_after(-1);
        dc_reader_free(reader);
        assert_plain_distances(oracle);
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(numbers_go_by_name_and_need_room)
{
    dc_reader *reader = reader_for("median");
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_table(reader, "LNG,Lat\n0,0\n0,90\n", &oracle));
    dc_reader_free(reader);
    double points[4];
    int32_t count = 0;
    ck_assert_str_eq(dc_places_text(oracle, "metric"), "great-circle");
    ck_assert_ptr_null(dc_places_text(oracle, "colour"));
    ASSERT_OK(dc_places_numbers(oracle, "site_points", points, 4, &count));
    ck_assert(count == 4 && points[2] == 90 && points[3] == 0);
    ASSERT_OK(dc_places_numbers(oracle, "weights", NULL, 0, &count));
    ck_assert_int_eq(count, 0);
    ASSERT_FAILS(dc_places_numbers(oracle, "client_points", points, 3, &count), DC_ERROR_ARGUMENT,
                 "3 of the 4");
    ASSERT_FAILS(dc_places_numbers(oracle, "colour", NULL, 0, &count), DC_ERROR_ARGUMENT, "colour");
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(names_among_pairs_that_nearly_match_are_pointed_out)
{
    static const char *const cases[][2] = {
        {"site,client,km\nA,north,1\nB,North,2\n", "\"north\" and \"North\" count as two clients"},
        {"site,client,km\nMill,n,1\nA,n,3\nMill.,s,2\n",
         "\"Mill\" and \"Mill.\" count as two sites"},
        {"site,client,km\nA,1.1,1\nB,11,2\n", NULL},
    };
    dc_reader *reader = reader_for("median");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(read_table(reader, cases[i][0], &oracle));
        ck_assert_int_eq(dc_places_client_count(oracle), 2);
        const char *note = cases[i][1];
        const char *found = strstr(dc_places_text(oracle, "reading"), note != NULL ? note : "two");
        ck_assert((found != NULL) == (note != NULL));
        dc_oracle_free(oracle);
    }
    dc_reader_free(reader);
}
END_TEST

START_TEST(a_label_is_found_in_either_form_of_unicode)
{
    dc_reader *reader = reader_for("median");
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_table(reader, "client,Leon,Le\xC3\xB3n\nnear,0,10\nfar,9,8\n", &oracle));
    dc_reader_free(reader);
    int32_t element = 0;
    ASSERT_OK(dc_oracle_find_label(oracle, "Leo\xCC\x81n", &element));
    ck_assert_int_eq(element, 1);
    ASSERT_OK(dc_oracle_find_label(oracle, "leon", &element));
    ck_assert_int_eq(element, -1);
    ASSERT_FAILS(dc_oracle_find_label(oracle, NULL, &element), DC_ERROR_ARGUMENT, "label");
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(other_oracles_have_no_places)
{
    dc_oracle *oracle = read_text(SMALL_UFLLIB);
    ck_assert_int_eq(dc_places_client_count(oracle), -1);
    ck_assert_int_eq(dc_places_client_count(NULL), -1);
    ck_assert_ptr_null(dc_places_text(oracle, "problem"));
    ASSERT_FAILS(dc_places_assign(oracle, NULL, 0, NULL, NULL), DC_ERROR_ARGUMENT, "not read from");
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(a_derived_oracle_keeps_the_names_but_not_the_places)
{
    dc_reader *reader = reader_for("median");
    dc_oracle *distances = NULL;
    dc_oracle *cover = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(read_table(reader, "client,West,East\nnear,0,10\nfar,9,8\n", &distances));
    ASSERT_OK(dc_cover_create(distances, 5, &cover));
    dc_reader_free(reader);
    dc_oracle_free(distances);
    ck_assert_str_eq(dc_oracle_label(cover, 1), "East");
    ck_assert_int_eq(dc_places_client_count(cover), -1);
    ASSERT_OK(dc_solver_create(cover, &solver));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "\"far\""));
    dc_solver_free(solver);
    dc_oracle_free(cover);
}
END_TEST

TEST_SUITE("places", each_read_fails_for_memory_or_gives_names_weights_and_plain_distances,
           numbers_go_by_name_and_need_room, names_among_pairs_that_nearly_match_are_pointed_out,
           a_label_is_found_in_either_form_of_unicode, other_oracles_have_no_places,
           a_derived_oracle_keeps_the_names_but_not_the_places)
