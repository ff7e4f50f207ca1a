/* What the readers ignore or tolerate gets a note, and an ordinary file gets none. */
#include "reading.h"

#define POINTS "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 16.47 96.10\n"
#define WEIGHTS "DIMENSION: 2\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
#define TREE "param n := 3; param m := 2; set Edges := (1,2) (2,3); param c := [1,2] 1"

START_TEST(capacities_are_noted_if_they_could_bind)
{
    ASSERT_NOTES("orlib-uncap", "2 2\n9 1\n6.5 1\n3 1 2\n4 2 1\n",
                 "the least is 6.5, and the total demand is 7.");
    ASSERT_NOTES("orlib-uncap", "2 2\n9 1\n7 1\n3 1 2\n4 2 1\n", NULL);
    ASSERT_NOTES("orlib-uncap", "2 2\n0 1\ncapacity 1\n3 1 2\n4 2 1\n", NULL);
}
END_TEST

START_TEST(repeats_and_loops_are_counted_and_placed)
{
    ASSERT_NOTES("orlib-pmed", "2 3 1\n1 2 3\n1 2 9\n2 1 5\n",
                 "the last cost was taken (2 times, first on line 3).");
    ASSERT_NOTES("orlib-pmed", "2 2 1\n1 2 3\n2 1 3\n", NULL);
    ASSERT_NOTES("rudy", "3 5\n2 3 1\n1 2 1\n3 2 1\n3 3 1\n2 1 1\n", "ignored (on line 5).",
                 "added up (2 times, first on line 4).");
    ASSERT_NOTES("rudy", "3 3\n2 3 1\n1 2 1\n3 1 1\n", NULL);
    ASSERT_NOTES("qubo", "2 3\n1 2 4\n1 1 1\n2 1 4\n", "taken once (on line 4).");
}
END_TEST

START_TEST(tours_note_what_contradicts_their_keywords)
{
    ASSERT_NOTES("auto", POINTS "2 16.59 -94.44\nEOF\nEOF\n", NULL);
    ASSERT_NOTES("auto", POINTS "2 16.47 -94.75\n", "city 2 has -94.75");
    ASSERT_NOTES("auto", POINTS "2 0 0\nEOF\n\nNAME: next\n", "after EOF, from line 8 on");
    ASSERT_NOTES("auto", POINTS "2 0 0\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n", "taken (on line 6)");
    ASSERT_NOTES("auto", "TYPE: TSP\n" WEIGHTS "0 1\n2 0\n", "from city 1 to city 2 differs");
    ASSERT_NOTES("auto", "TYPE: ATSP\n" WEIGHTS "0 1\n2 0\n", NULL);
    ASSERT_NOTES("auto", "TYPE: TSP\n" WEIGHTS "0 1\n1 9\n", NULL);
}
END_TEST

START_TEST(an_edge_of_a_tree_without_a_cost_is_noted)
{
    ASSERT_NOTES("auto", TREE "; param q := ;", "leaves out 1 of the 2 edges");
    ASSERT_NOTES("auto", TREE " [2,3] 0; param q := ;", NULL);
}
END_TEST

START_TEST(guessed_and_broken_characters_are_noted)
{
    ASSERT_NOTES("auto", "\r\n\rFILE: caf\xE9\r1 1 0\r1 2 3", "byte 0xE9 on line 3 is \"é\"");
    ASSERT_NOTES("auto", "\xEF\xBB\xBF\nFILE: café\n1 1 0\n1 2 3", NULL);
    const char *text = "FILE: ?\n1 1 0\n1 2 3";
    char wide[64] = {0};
    for (size_t i = 0; text[i] != '\0'; i++) {
        wide[2 * i] = text[i];
        wide[2 * i + 1] = text[i] == '?' ? '\xD8' : '\0';
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_as("auto", wide, 2 * strlen(text), &oracle));
    assert_notes(oracle, text, (const char *[]){"broken characters", NULL});
}
END_TEST

START_TEST(what_an_option_leaves_out_is_noted_for_that_read_alone)
{
    const char *text = "2\n1 1\n1 1 9\n1 1\n1 1 7\n";
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "instance", "2"));
    ASSERT_OK(dc_reader_set_text(reader, "skip_lines", "1"));
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_reader_read_bytes(reader, text, (int64_t)strlen(text), NULL, &oracle));
    assert_notes(oracle, text,
                 (const char *[]){"skip_lines was ignored", "instance 2 of the file's 2", NULL});
    ASSERT_OK(dc_reader_set_text(reader, "skip_lines", "0"));
    ASSERT_OK(dc_reader_read_bytes(reader, text, (int64_t)strlen(text), NULL, &oracle));
    assert_notes(oracle, text, (const char *[]){"instance 2", NULL});
    dc_reader_free(reader);
}
END_TEST

TEST_SUITE("notes of readers", capacities_are_noted_if_they_could_bind,
           repeats_and_loops_are_counted_and_placed, tours_note_what_contradicts_their_keywords,
           an_edge_of_a_tree_without_a_cost_is_noted, guessed_and_broken_characters_are_noted,
           what_an_option_leaves_out_is_noted_for_that_read_alone)
