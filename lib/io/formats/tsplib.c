/* The format `tsplib` (Reinelt, 1991): lines of KEY: value, then sections of numbers. It holds a
   tour problem, unless the options ask for a location problem among its cities. */
#include "core/sets.h"
#include "core/text.h"
#include "io/formats/format.h"
#include "planning/labels.h"
#include "planning/model.h"

#include <dc/matrix.h>
#include <dc/tour.h>

#include <math.h>
#include <string.h>

enum {
    MOST_CITIES = 5000,         /* as <dc/tour.h> says */
    MOST_LABELLED_CITIES = 1000 /* the names of more arcs would outweigh the costs by far */
};

typedef double metric_fn(const double *from, const double *to);

/* Which entries of each row a file lists. A triangle by columns is the other triangle by rows. */
typedef struct layout {
    const char *name;
    bool lower;
    bool diagonal;
    bool upper;
} layout;

typedef struct tour_file {
    tokens words;
    arena *memory;
    int32_t most_cities;
    int32_t n;
    metric_fn *metric;
    const layout *listed;
    double *costs;
    double *points;
    bool says_symmetric; /* its TYPE is TSP */
    tally replaced_points;
} tour_file;

static double squared_distance(const double *from, const double *to)
{
    return (from[0] - to[0]) * (from[0] - to[0]) + (from[1] - to[1]) * (from[1] - to[1]);
}

static double nearest_distance(const double *from, const double *to)
{
    return floor(sqrt(squared_distance(from, to)) + 0.5);
}

static double ceiling_distance(const double *from, const double *to)
{
    return ceil(sqrt(squared_distance(from, to)));
}

static double att_distance(const double *from, const double *to)
{
    return ceil(sqrt(squared_distance(from, to) / 10));
}

/* From degrees, with minutes after the point. The published optima rest on this short pi. */
static double radians(double coordinate)
{
    double degrees = trunc(coordinate);
    return 3.141592 * (degrees + 5 * (coordinate - degrees) / 3) / 180;
}

static double geo_distance(const double *from, const double *to)
{
    double across = cos(radians(from[1]) - radians(to[1]));
    double apart = cos(radians(from[0]) - radians(to[0]));
    double together = cos(radians(from[0]) + radians(to[0]));
    double cosine = ((1 + across) * apart - (1 - across) * together) / 2;
    return trunc(6378.388 * acos(fmax(-1, fmin(cosine, 1))) + 1);
}

/* Moves to the next key. A colon ends it, with or without spaces. */
static bool next_key(tokens *words)
{
    if (!tokens_next(words)) {
        return false;
    }
    const char *colon = memchr(words->word, ':', words->length);
    words->length =
        colon != NULL && colon > words->word ? (size_t)(colon - words->word) : words->length;
    return true;
}

static void skip_colon(tokens *words)
{
    tokens ahead = *words;
    if (tokens_next(&ahead) && ahead.word[0] == ':') {
        *words = ahead;
        words->length = 1;
    }
}

static bool is_remark(const tokens *key)
{
    return tokens_is(key, "NAME") || tokens_is(key, "COMMENT") ||
           tokens_is(key, "DISPLAY_DATA_TYPE") || tokens_is(key, "NODE_COORD_TYPE");
}

fit detect_tsplib(const outline *text)
{
    tokens words = text->start;
    while (next_key(&words) && (is_remark(&words) || tokens_is(&words, "TYPE"))) {
        tokens_skip_line(&words);
    }
    bool known = tokens_is(&words, "DIMENSION") || tokens_starts_with(&words, "EDGE_WEIGHT_");
    return known ? FIT_KEYWORD : FIT_NONE;
}

static dc_status read_metric(tour_file *file)
{
    static const struct {
        const char *name;
        metric_fn *measure;
    } metrics[] = {{"EXPLICIT", NULL},
                   {"EUC_2D", nearest_distance},
                   {"CEIL_2D", ceiling_distance},
                   {"ATT", att_distance},
                   {"GEO", geo_distance}};
    tokens_next(&file->words);
    for (size_t i = 0; i < sizeof metrics / sizeof *metrics; i++) {
        if (tokens_is(&file->words, metrics[i].name)) {
            file->metric = metrics[i].measure;
            return DC_OK;
        }
    }
    return EXPECTED(&file->words, "the weight type EXPLICIT, EUC_2D, CEIL_2D, ATT or GEO");
}

static dc_status read_layout(tour_file *file)
{
    static const layout layouts[] = {
        {"FULL_MATRIX", true, true, true},     {"UPPER_ROW", false, false, true},
        {"LOWER_ROW", true, false, false},     {"UPPER_DIAG_ROW", false, true, true},
        {"LOWER_DIAG_ROW", true, true, false}, {"UPPER_COL", true, false, false},
        {"LOWER_COL", false, false, true},     {"UPPER_DIAG_COL", true, true, false},
        {"LOWER_DIAG_COL", false, true, true}};
    tokens_next(&file->words);
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        if (tokens_is(&file->words, layouts[i].name)) {
            file->listed = &layouts[i];
            return DC_OK;
        }
    }
    return tokens_is(&file->words, "FUNCTION")
               ? DC_OK
               : EXPECTED(&file->words, "a weight format such as FULL_MATRIX or UPPER_ROW");
}

static dc_status read_weight(tour_file *file, int32_t from, int32_t to)
{
    double cost = 0;
    if (!(from == to ? tokens_next(&file->words) && !tokens_is(&file->words, "EOF")
                     : tokens_cost(&file->words, &cost))) {
        return EXPECTED(&file->words, "the weight from city %d to city %d", from + 1, to + 1);
    }
    if (file->costs != NULL) {
        file->costs[from * file->n + to] = cost;
        if (file->listed->lower != file->listed->upper) {
            file->costs[to * file->n + from] = cost;
        }
    }
    return DC_OK;
}

static dc_status check_matrix_size(const tour_file *file)
{
    if (file->n > MOST_CITIES) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "there are %d cities; more than %d need the weight type EUC_2D or CEIL_2D",
                    file->n, MOST_CITIES);
    }
    return DC_OK;
}

static dc_status read_weights(tour_file *file)
{
    TRY(check_matrix_size(file));
    const layout *listed = file->listed;
    if (listed == NULL || file->costs != NULL) {
        return EXPECTED(&file->words, "one EDGE_WEIGHT_SECTION, after an EDGE_WEIGHT_FORMAT");
    }
    /* A text that is too short gets no memory, and is read only to say where it ends. */
    int64_t n = file->n;
    if (tokens_may_hold(&file->words, n * (n - 1) / (listed->lower && listed->upper ? 1 : 2))) {
        file->costs = ARENA_NEW(file->memory, double, n *n);
        TRY(arena_check(file->memory));
    }
    for (int32_t from = 0; from < file->n; from++) {
        for (int32_t to = 0; to < file->n; to++) {
            bool present = from == to  ? listed->diagonal
                           : to < from ? listed->lower
                                       : listed->upper;
            if (present) {
                TRY(read_weight(file, from, to));
            }
        }
    }
    return DC_OK;
}

static dc_status read_points(tour_file *file, double **out)
{
    if (file->n > MOST_CITIES && !tokens_may_hold(&file->words, 3 * (int64_t)file->n)) {
        return EXPECTED(&file->words, "a section with a line for each of the %d cities", file->n);
    }
    double *points = *out = ARENA_NEW(file->memory, double, 2 * file->n);
    bool *seen = ARENA_NEW(file->memory, bool, file->n);
    TRY(arena_check(file->memory));
    for (int32_t i = 0; i < file->n; i++) {
        int32_t city = 0;
        if (!tokens_integer(&file->words, 1, file->n, &city) || seen[city - 1]) {
            return EXPECTED(&file->words,
                            "the number of a city from 1 to %d that is not yet placed", file->n);
        }
        seen[city - 1] = true;
        for (int32_t axis = 0; axis < 2; axis++) {
            double *coordinate = &points[2 * (city - 1) + axis];
            if (!tokens_number(&file->words, coordinate) || fabs(*coordinate) > 1e99) {
                return EXPECTED(&file->words, "a coordinate of city %d, within 1e99", city);
            }
        }
    }
    return DC_OK;
}

static dc_status read_section(tour_file *file, const tokens *key)
{
    bool weights = tokens_is(key, "EDGE_WEIGHT_SECTION");
    bool display = tokens_is(key, "DISPLAY_DATA_SECTION");
    if (!weights && !display && !tokens_is(key, "NODE_COORD_SECTION")) {
        return EXPECTED(key, "EOF or a keyword of a plain TSP or ATSP file");
    }
    if (file->n == 0) {
        return EXPECTED(key, "DIMENSION before any section");
    }
    if (!weights && !display && file->points != NULL) {
        tally_add(&file->replaced_points, key->word);
    }
    double *ignored = NULL;
    return weights ? read_weights(file) : read_points(file, display ? &ignored : &file->points);
}

static dc_status read_entry(tour_file *file)
{
    tokens *words = &file->words;
    tokens key = *words;
    if (is_remark(&key)) {
        tokens_skip_line(words);
        return DC_OK;
    }
    skip_colon(words);
    if (tokens_is(&key, "TYPE")) {
        if (!tokens_next(words) || !(tokens_is(words, "TSP") || tokens_is(words, "ATSP"))) {
            return EXPECTED(words, "the type TSP or ATSP");
        }
        file->says_symmetric = tokens_is(words, "TSP");
        tokens_skip_line(words);
        return DC_OK;
    }
    if (tokens_is(&key, "DIMENSION")) {
        return file->n == 0 && tokens_integer(words, 1, file->most_cities, &file->n)
                   ? DC_OK
                   : EXPECTED(words, "one DIMENSION, from 1 to %d", file->most_cities);
    }
    if (tokens_is(&key, "EDGE_WEIGHT_TYPE")) {
        return read_metric(file);
    }
    return tokens_is(&key, "EDGE_WEIGHT_FORMAT") ? read_layout(file) : read_section(file, &key);
}

static dc_status check_sections(tour_file *file)
{
    bool fits =
        file->metric == NULL ? file->costs != NULL : file->points != NULL && file->costs == NULL;
    return fits ? DC_OK
                : EXPECTED(&file->words, "either an EDGE_WEIGHT_SECTION of type EXPLICIT, or a "
                                         "NODE_COORD_SECTION with an EDGE_WEIGHT_TYPE for it");
}

static dc_status measure(tour_file *file)
{
    if (file->costs != NULL) {
        return DC_OK;
    }
    TRY(check_matrix_size(file));
    size_t n = (size_t)file->n;
    file->costs = ARENA_NEW(file->memory, double, n *n);
    TRY(arena_check(file->memory));
    for (size_t from = 0; from < n; from++) {
        for (size_t to = 0; to < from; to++) {
            file->costs[from * n + to] = file->costs[to * n + from] =
                file->metric(file->points + 2 * from, file->points + 2 * to);
        }
    }
    return DC_OK;
}

static dc_status note_asymmetry(source *input, const tour_file *file)
{
    size_t n = (size_t)file->n;
    for (size_t from = 0; from < n; from++) {
        for (size_t to = from + 1; to < n; to++) {
            if (file->costs[from * n + to] != file->costs[to * n + from]) {
                return source_note(input,
                                   "The type is TSP, but the weight from city %zu to city %zu "
                                   "differs from the weight back, so the file was read as ATSP.",
                                   from + 1, to + 1);
            }
        }
    }
    return DC_OK;
}

static dc_status note_decimal_degrees(source *input, const tour_file *file)
{
    for (int32_t i = 0; i < 2 * file->n; i++) {
        if (fabs(file->points[i] - trunc(file->points[i])) > 0.605) { /* some files round to 60 */
            return source_note(input,
                               "GEO coordinates were read as degrees with minutes after the point, "
                               "but city %d has %s, which looks like decimal degrees.",
                               i / 2 + 1, number_text(file->points[i]));
        }
    }
    return DC_OK;
}

/* Comes after check_sections(), with the words at EOF or at the text's end. */
static dc_status note_oddities(source *input, const tour_file *file)
{
    TRY(source_note_tally(input, file->replaced_points,
                          "NODE_COORD_SECTION comes again, and the last one was taken"));
    if (file->metric == geo_distance) {
        TRY(note_decimal_degrees(input, file));
    }
    if (file->says_symmetric && file->metric == NULL) {
        TRY(note_asymmetry(input, file));
    }
    tokens rest = file->words;
    bool goes_on = false;
    while (!goes_on && tokens_next(&rest)) {
        goes_on = !tokens_is(&rest, "EOF");
    }
    return goes_on ? source_note(input, "The text after EOF, from line %lld on, was ignored.",
                                 tokens_line(&rest))
                   : DC_OK;
}

/* Calls an element "3-7", after its cities; an edge has the lower one first. */
static dc_status label_elements(dc_oracle *oracle, int32_t n)
{
    if (n > MOST_LABELLED_CITIES) {
        return DC_OK;
    }
    pair_labels labels;
    TRY(pair_labels_start(oracle, n, '-', &labels));
    for (int32_t arc = 0; arc < n * n; arc++) {
        int32_t element = 0;
        if (arc / n != arc % n) {
            TRY(dc_tour_element(oracle, arc / n, arc % n, &element));
            if (dc_oracle_label(oracle, element) == NULL) {
                pair_labels_set(&labels, element, arc / n, arc % n);
            }
        }
    }
    return DC_OK;
}

static dc_status set_fixed_costs(tour_file *file, double cost, planning_data *data)
{
    if (isnan(cost)) {
        return data->problem != PLANNING_LOCATION
                   ? DC_OK
                   : FAIL(DC_ERROR_ARGUMENT, "the problem location needs fixed costs: set the "
                                             "option fixed_cost, or solve the problem median");
    }
    if (!planning_has_fixed_costs(data->problem)) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem %s has no fixed costs; location and cover do",
                    data->problem_name);
    }
    double *costs = ARENA_NEW(file->memory, double, file->n);
    TRY(arena_check(file->memory));
    for (int32_t city = 0; city < file->n; city++) {
        costs[city] = cost;
    }
    data->sites.amounts = costs;
    return DC_OK;
}

/* Each city is a client and a site. A client's cost is the weight from it to its site. */
static dc_status create_location(tour_file *file, const option_value *options, dc_oracle **out)
{
    bool from_points = file->metric == nearest_distance || file->metric == ceiling_distance;
    place_group cities = {.count = file->n, .points = from_points ? file->points : NULL};
    planning_data data = {.problem =
                              (planning_problem)(options[READER_PROBLEM].number - PROBLEM_PLANNING),
                          .sites = cities,
                          .clients = cities,
                          .radius = options[READER_RADIUS].number,
                          .metric = from_points ? "euclidean" : NULL,
                          .from_points = from_points,
                          .sites_are_clients = from_points,
                          .problem_name = options[READER_PROBLEM].text,
                          .shape = from_points ? "points" : "matrix",
                          .reading = "the cities of a tsplib file"};
    TRY(refuse_column_options(options));
    TRY(read_planning_terms(options, &data.terms));
    TRY(set_fixed_costs(file, options[READER_FIXED_COST].number, &data));
    if (planning_needs_radius(data.problem) && isnan(data.radius)) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem %s needs the option radius", data.problem_name);
    }
    bool as_the_file_says = options[READER_ROUNDING].number == CHOICE_AUTO;
    if (!from_points && !as_the_file_says) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the option rounding is for the weight types EUC_2D and CEIL_2D");
    }
    if (!from_points) {
        TRY(measure(file));
        data.listed = (distance_list){.count = DC_ROW_MAJOR, .distances = file->costs};
    } else if (as_the_file_says) {
        data.terms.rounding = file->metric == nearest_distance ? "nearest" : "ceiling";
    }
    return planning_create_model(&data, out);
}

dc_status read_tsplib(source *input, const option_value *options, dc_oracle **out)
{
    bool is_tour = options[READER_PROBLEM].number == PROBLEM_AUTO;
    tour_file file = {.words = tokens_start(input),
                      .memory = &input->memory,
                      .most_cities = is_tour ? MOST_CITIES : MAX_ELEMENTS};
    while (next_key(&file.words) && !tokens_is(&file.words, "EOF")) {
        TRY(read_entry(&file));
    }
    TRY(check_sections(&file));
    TRY(note_oddities(input, &file));
    source_drop_text(input);
    if (!is_tour) {
        return create_location(&file, options, out);
    }
    TRY(measure(&file));
    dc_oracle *oracle = NULL;
    TRY(dc_tour_create(file.n, file.costs, &oracle));
    return oracle_finish(oracle, label_elements(oracle, file.n), out);
}
