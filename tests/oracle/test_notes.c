/* Notes are kept whole and once each, and reach every oracle and solver made from their oracle. */
#include "support.h"

#include <dc/dc.h>

enum {
    MODEL_COUNT = 3,
    FORM_COUNT = 3,
    DERIVATION_COUNT = MODEL_COUNT + 2
};

/* As costs, two clients by two sites; as points, two of the plane. */
static const double NUMBERS[] = {2, 8, 9, 3};

static dc_oracle *locate(int32_t form, const double *fixed_costs, const double *weights)
{
    static const int32_t rows[] = {0, 0, 1, 1};
    static const int32_t columns[] = {0, 1, 0, 1};
    dc_oracle *oracle = NULL;
    if (form == 0) {
        ASSERT_OK(dc_location_create(2, 2, DC_ROW_MAJOR, NULL, NULL, NUMBERS, fixed_costs, weights,
                                     &oracle));
    } else if (form == 1) {
        ASSERT_OK(
            dc_location_create(2, 2, 4, rows, columns, NUMBERS, fixed_costs, weights, &oracle));
    } else {
        ASSERT_OK(dc_location_create_points(2, 2, "euclidean", NUMBERS, NULL, fixed_costs, weights,
                                            &oracle));
    }
    return oracle;
}

static dc_oracle *noted(const char *first, const char *second)
{
    dc_oracle *oracle = locate(0, NULL, NULL);
    ASSERT_OK(dc_oracle_add_note(oracle, first));
    ASSERT_OK(dc_oracle_add_note(oracle, second));
    return oracle;
}

static int32_t note_count(const dc_oracle *oracle)
{
    int32_t count = 0;
    while (dc_oracle_note(oracle, count) != NULL) {
        count++;
    }
    return count;
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
static int32_t relax_to_zero(void *user, const dc_interval *interval, double *bound, int32_t *items,
                             int32_t *count)
{
    (void)user;
    (void)interval;
    (void)items;
    *bound = 0;
    *count = -1;
    return 0;
}

/* The covering models come first. */
static dc_status derive(int32_t derivation, dc_oracle *origin, dc_oracle **out)
{
    switch (derivation) {
    case 0:
        return dc_cover_create(origin, 5, out);
    case 1:
        return dc_max_cover_create(origin, 5, NULL, out);
    case 2:
        return dc_center_create(origin, out);
    case 3:
        return dc_sum_create(1, &origin, NULL, out);
    default:
        return dc_host_create(origin, relax_to_zero, NULL, NULL, NULL, out);
    }
}

START_TEST(null_has_no_notes_and_is_no_note)
{
    dc_oracle *oracle = locate(0, NULL, NULL);
    ck_assert_ptr_null(dc_oracle_note(NULL, 0));
    ck_assert_ptr_null(dc_solver_note(NULL, 0));
    ASSERT_FAILS(dc_oracle_add_note(NULL, "A."), DC_ERROR_ARGUMENT, "oracle");
    ASSERT_FAILS(dc_oracle_add_note(oracle, NULL), DC_ERROR_ARGUMENT, "sentence");
    ck_assert_int_eq(note_count(oracle), 0);
    dc_oracle_free(oracle);
}

START_TEST(a_solver_has_its_oracles_notes_and_none_beyond)
{
    static const int32_t outside[] = {INT32_MIN, -1, 2, 3, INT32_MAX};
    dc_oracle *oracle = noted("A.", "B.");
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_FAILS(dc_oracle_add_note(oracle, "C."), DC_ERROR_STATE, "");
    for (size_t i = 0; i < sizeof outside / sizeof *outside; i++) {
        ck_assert_ptr_null(dc_oracle_note(oracle, outside[i]));
        ck_assert_ptr_null(dc_solver_note(solver, outside[i]));
    }
    dc_oracle_free(oracle);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_str_eq(dc_solver_note(solver, 0), "A.");
    ck_assert_str_eq(dc_solver_note(solver, 1), "B.");
    dc_solver_free(solver);
}

START_TEST(a_note_is_copied_whole_and_stays_where_it_is)
{
    char sentence[3000] = "100%s %n \xc3\xa9";
    size_t start = strlen(sentence);
    memset(sentence + start, 'x', sizeof sentence - start - 1);
    dc_oracle *oracle = noted(sentence, sentence);
    const char *first = dc_oracle_note(oracle, 0);
    for (size_t cut = 1; cut <= 100; cut++) {
        ASSERT_OK(dc_oracle_add_note(oracle, sentence + cut));
    }
    ck_assert_int_eq(note_count(oracle), 101);
    ck_assert_ptr_ne(first, sentence);
    ck_assert(strcmp(first, sentence) == 0);
    dc_oracle_free(oracle);
}

START_TEST(a_sum_has_each_note_of_its_terms_once)
{
    dc_oracle *terms[] = {noted("A.", "B."), noted("B.", "C.")};
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_sum_create(2, terms, NULL, &sum));
    ASSERT_OK(dc_oracle_add_note(sum, "D."));
    dc_oracle *outer = NULL;
    ASSERT_OK(dc_sum_create(1, &sum, NULL, &outer));
    ck_assert_int_eq(note_count(terms[0]), 2);
    dc_oracle_free(terms[0]);
    dc_oracle_free(terms[1]);
    dc_oracle_free(sum);
    ck_assert_int_eq(note_count(outer), 4);
    for (int32_t index = 0; index < 4; index++) {
        ck_assert_int_eq(dc_oracle_note(outer, index)[0], 'A' + index);
    }
    dc_oracle_free(outer);
}

START_TEST(a_derived_oracle_keeps_the_notes_after_its_origin_is_freed)
{
    for (int32_t derivation = 0; derivation < DERIVATION_COUNT; derivation++) {
        dc_oracle *origin = noted("A.", "B.");
        dc_oracle *derived = NULL;
        ASSERT_OK(derive(derivation, origin, &derived));
        dc_oracle_free(origin);
        ck_assert_int_eq(note_count(derived), 2);
        ck_assert_str_eq(dc_oracle_note(derived, 0), "A.");
        ck_assert_str_eq(dc_oracle_note(derived, 1), "B.");
        dc_oracle_free(derived);
    }
}

/* Frees the origin. A null fragment stands for no note. */
static void expect_note(int32_t model, dc_oracle *origin, const char *fragment)
{
    dc_oracle *derived = NULL;
    ASSERT_OK(derive(model, origin, &derived));
    ck_assert_int_eq(note_count(origin), 0);
    ck_assert_int_eq(note_count(derived), fragment != NULL);
    ck_assert(fragment == NULL || strstr(dc_oracle_note(derived, 0), fragment) != NULL);
    dc_oracle_free(origin);
    dc_oracle_free(derived);
}

START_TEST(a_covering_model_tells_of_weights_and_of_ignored_fixed_costs)
{
    static const double ones[] = {1, 1};
    static const double uneven[] = {1, 4};
    static const double zeros[] = {0, 0};
    for (int32_t model = 0; model < MODEL_COUNT; model++) {
        for (int32_t form = 0; form < FORM_COUNT; form++) {
            expect_note(model, locate(form, NULL, uneven), "weight times distance");
            expect_note(model, locate(form, zeros, ones), NULL);
            expect_note(model, locate(form, uneven, NULL), model == 0 ? NULL : "fixed costs");
        }
    }
}

START_TEST(notes_are_no_part_of_a_checkpoints_problem)
{
    static char bytes[1 << 12];
    dc_oracle *oracles[] = {locate(0, NULL, NULL), noted("A.", "B.")};
    dc_solver *solvers[2] = {NULL, NULL};
    int64_t size = 0;
    ASSERT_OK(dc_solver_create(oracles[0], &solvers[0]));
    ASSERT_OK(dc_solver_create(oracles[1], &solvers[1]));
    ASSERT_OK(dc_solver_save(solvers[0], bytes, sizeof bytes, &size));
    ASSERT_OK(dc_solver_load(solvers[1], bytes, size));
    ck_assert_str_eq(dc_solver_note(solvers[1], 1), "B.");
    for (int32_t i = 0; i < 2; i++) {
        dc_solver_free(solvers[i]);
        dc_oracle_free(oracles[i]);
    }
}

START_TEST(a_note_can_be_added_again_after_running_out)
{
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed++) {
        dc_oracle *oracle = locate(0, NULL, NULL);
        fail_allocation_after(allowed);
        dc_status status = dc_oracle_add_note(oracle, "A.");
        failed = allocation_failed();
        fail_allocation_after(-1);
        ck_assert(failed || allowed > 0);
        ck_assert_int_eq(status, failed ? DC_ERROR_MEMORY : DC_OK);
        ck_assert_int_eq(note_count(oracle), !failed);
        ASSERT_OK(dc_oracle_add_note(oracle, "A."));
        ck_assert_int_eq(note_count(oracle), 1);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_derived_oracle_has_all_its_notes_or_is_not_made)
{
    static const double uneven[] = {1, 4};
    static const int32_t counts[DERIVATION_COUNT] = {2, 3, 3, 1, 1};
    dc_oracle *origin = locate(0, uneven, uneven);
    ASSERT_OK(dc_oracle_add_note(origin, "A."));
    for (int32_t derivation = 0; derivation < DERIVATION_COUNT; derivation++) {
        bool failed = true;
        for (int64_t allowed = 0; failed; allowed++) {
            dc_oracle *derived = NULL;
            fail_allocation_after(allowed);
            dc_status status = derive(derivation, origin, &derived);
            failed = allocation_failed();
            fail_allocation_after(-1);
            ck_assert_int_eq(status, failed ? DC_ERROR_MEMORY : DC_OK);
            ck_assert(failed == (derived == NULL));
            ck_assert_int_eq(note_count(derived), failed ? 0 : counts[derivation]);
            dc_oracle_free(derived);
        }
    }
    dc_oracle_free(origin);
}

TEST_SUITE("notes", null_has_no_notes_and_is_no_note,
           a_solver_has_its_oracles_notes_and_none_beyond,
           a_note_is_copied_whole_and_stays_where_it_is, a_sum_has_each_note_of_its_terms_once,
           a_derived_oracle_keeps_the_notes_after_its_origin_is_freed,
           a_covering_model_tells_of_weights_and_of_ignored_fixed_costs,
           notes_are_no_part_of_a_checkpoints_problem, a_note_can_be_added_again_after_running_out,
           a_derived_oracle_has_all_its_notes_or_is_not_made)
