/* GeoJSON's properties, geometries and reference systems. */
#include "converting.h"

#ifdef DC_WITH_GEOJSON

#include <math.h>

#define COLLECTION(members, features)                                                              \
    "{'type':'FeatureCollection'," members "'features':[" features "]}"
#define CRS(name) "'crs':{'type':'name','properties':{'name':'" name "'}},"
#define FEATURE(properties, type, coordinates)                                                     \
    "{'type':'Feature','properties':{" properties "},'geometry':{'type':'" type                    \
    "','coordinates':" coordinates "}}"
#define POINT(name, coordinates) FEATURE("'name':'" name "'", "Point", coordinates)

/* With apostrophes for quotes. The text is valid until the next call. */
static source json(const char *given)
{
    static char text[2048];
    size_t size = strlen(given);
    for (size_t i = 0; i < size; i++) {
        text[i] = (char)(given[i] == '\'' ? '"' : given[i]);
    }
    return (source){.text = text, .size = size};
}

static void assert_refused(const char *given, const char *fragment)
{
    source input = json(given);
    assert_median_refused(input.text, input.size, fragment);
}

static double first_site_cost(const char *given)
{
    source input = json(given);
    return median_cost(input.text, input.size, 0);
}

START_TEST(the_columns_are_the_properties_of_all_features)
{
    assert_converts(
        json("\xEF\xBB\xBF {\r\n 'features':[{'type':'Feature','id':5,'geometry':null,"
             "'properties':{'b':'x,\\'y\\'\\nz','a':9007199254740993,'c':null}}," FEATURE(
                 "'d':[1],'a':0.1,'c':true", "Point",
                 "[8.5,50,120]") "],'type':'FeatureCollection'}"),
        "\"b\",\"a\",\"c\",\"d\",\"id\",\"longitude\",\"latitude\"\n"
        "\"x,\"\"y\"\" z\",9007199254740993,,,5,\"null\",\"null\"\n"
        ",0.1,\"true\",\"[...]\",,8.5,50\n\n",
        NULL);
}
END_TEST

/* A square of 16 about (2, 2), less one of 4 about (1, 1), plus one of 4 about (9, 1). */
START_TEST(a_polygon_is_at_its_centroid)
{
    assert_converts(
        json(FEATURE("", "MultiPolygon",
                     "[[[[0,0],[4,0],[4,4],[0,4],[0,0]],[[0,0],[2,0],[2,2],[0,2],[0,0]]],"
                     "[[[8,0],[8,2],[10,2],[10,0],[8,0]]]]")),
        "\"longitude\",\"latitude\"\n4,2\n\n", "at its centroid (feature 1)");
    assert_converts(json(FEATURE("", "Polygon", "[[[179,0],[-175,0],[-175,6],[179,6],[179,0]]]")),
                    "\"longitude\",\"latitude\"\n-178,3\n\n", "centroid");
    assert_converts(json(FEATURE("", "MultiPoint", "[[1,2]]")),
                    "\"longitude\",\"latitude\"\n1,2\n\n", NULL);
}
END_TEST

START_TEST(lines_give_only_their_properties)
{
    assert_converts(json(FEATURE("'cost':3", "LineString", "[[0,0],[1,1]]")), "\"cost\"\n3\n\n",
                    "gave no position (feature 1)");
}
END_TEST

START_TEST(the_reference_system_decides_the_distances)
{
    const double degree = 111.195; /* km of a great circle */
    ck_assert_double_eq_tol(
        first_site_cost(COLLECTION("", POINT("A", "[0,60]") "," POINT("B", "[0,61]"))), degree,
        0.001);
    ck_assert_double_eq_tol(
        first_site_cost(COLLECTION(CRS("EPSG:4269"), POINT("A", "[0,0]") "," POINT("B", "[1,0]"))),
        degree, 0.001);
    ck_assert_double_eq_tol(
        first_site_cost(COLLECTION(CRS("urn:ogc:def:crs:EPSG::3857"),
                                   POINT("A", "[0,0]") "," POINT("B", "[0,8399737.89]"))),
        60 * degree, 0.01);
    assert_converts(json(COLLECTION(CRS("EPSG:27700"), POINT("A", "[3,4]"))),
                    "\"name\",\"x\",\"y\"\n\"A\",3,4\n\n",
                    "\"EPSG:27700\", which was taken for a plane");
    assert_converts(json(POINT("A", "[530000,180000]")),
                    "\"name\",\"x\",\"y\"\n\"A\",530000,180000\n\n", "too large for degrees");
}
END_TEST

START_TEST(faults_name_their_features)
{
    assert_refused(COLLECTION("", POINT("A", "[1,2]") "," POINT("B", "[37,-122]")),
                   "in, feature 2, column 3 (\"-122\"): expected a latitude");
    assert_refused(COLLECTION("", POINT("A", "[1,2]") "," POINT("B", "[1]")),
                   "in, feature 2: expected coordinates");
    assert_refused(COLLECTION("", "7"), "in, feature 1: expected a geometry");
    assert_refused(COLLECTION("", ""), "no feature has");
    assert_refused("{'type':'Topology'}", "JSON, but no GeoJSON");
    assert_refused("{'type':\n'Feature',}", "in, line 2, character 11: this is not valid JSON");
    const bad_text other = {SMALL_ORLIB,
                            "the option format is geojson, but the file is other text"};
    assert_all_refused("geojson", &other, 1);
}
END_TEST

START_TEST(a_name_in_braces_is_no_json)
{
    assert_converts(json("{A1},2"), "{A1},2", NULL);
}
END_TEST

TEST_SUITE("geojson", the_columns_are_the_properties_of_all_features, a_polygon_is_at_its_centroid,
           lines_give_only_their_properties, the_reference_system_decides_the_distances,
           faults_name_their_features, a_name_in_braces_is_no_json)

#else

START_TEST(the_message_names_the_package)
{
    assert_median_refused("{\"a\"", 4, "install libjansson-dev");
    skip("reading GeoJSON needs jansson");
}
END_TEST

TEST_SUITE("geojson", the_message_names_the_package)

#endif
