/* The capacitated p-median files of Osman and Christofides (1994): points that are both the clients
   and the sites. A client's cost is its distance rounded down, whatever its demand. */
#include "io/formats/format.h"

#include <dc/location.h>

#include <math.h>

enum {
    HEADER_WORDS = 5,
    POINT_WORDS = 4
};

/* The arrays are null when the text is too short for its header. */
typedef struct median_file {
    int32_t point_count;
    int32_t median_count;
    double capacity;
    double *points;
    double *demands;
} median_file;

/* It opens as a list of edges does, so only a whole file with its usual lines counts. */
fit detect_pmedcap(const outline *text)
{
    if (text->line_words[0] != 2 || text->line_words[1] != 3) {
        return FIT_NONE;
    }
    tokens words = text->start;
    (void)tokens_count_line(&words);
    tokens lines = words;
    (void)tokens_count_line(&lines);
    int32_t count = 0;
    bool fits = tokens_count_line(&lines) == POINT_WORDS &&
                tokens_integer(&words, 1, INT32_MAX, &count) &&
                text->word_count == HEADER_WORDS + POINT_WORDS * (int64_t)count;
    return fits ? FIT_BOTH : FIT_NONE;
}

static dc_status read_header(tokens *words, median_file *file)
{
    double unused = 0;
    if (!tokens_number(words, &unused)) {
        return EXPECTED(words, "the number of the instance");
    }
    if (!tokens_number(words, &unused)) {
        return EXPECTED(words, "the best known value");
    }
    TRY(tokens_size(words, "points", &file->point_count));
    TRY(tokens_size(words, "sites to open", &file->median_count));
    if (!tokens_cost(words, &file->capacity) || file->capacity < 0) {
        return EXPECTED(words, "the capacity (0 or more)");
    }
    return DC_OK;
}

static dc_status read_point(tokens *words, median_file *file, int32_t point)
{
    int32_t number = 0; /* checking it catches a line that is too long or too short */
    if (!tokens_integer(words, point + 1, point + 1, &number)) {
        return EXPECTED(words, "the number %d that starts point %d of %d", point + 1, point + 1,
                        file->point_count);
    }
    double x = 0;
    double y = 0;
    double demand = 0;
    if (!tokens_number(words, &x) || !tokens_number(words, &y)) {
        return EXPECTED(words, "a coordinate of point %d of %d", point + 1, file->point_count);
    }
    if (!tokens_number(words, &demand) || demand < 0) {
        return EXPECTED(words, "the demand (0 or more) of point %d of %d", point + 1,
                        file->point_count);
    }
    if (file->points != NULL) {
        file->points[2 * (size_t)point] = x;
        file->points[2 * (size_t)point + 1] = y;
        file->demands[point] = demand;
    }
    return DC_OK;
}

dc_status read_pmedcap(source *input, const option_value *options, dc_oracle **out)
{
    tokens words = tokens_start(input);
    median_file file = {0};
    TRY(read_header(&words, &file));
    int32_t count = file.point_count;
    if (tokens_may_hold(&words, POINT_WORDS * (int64_t)count)) {
        file.points = ARENA_NEW(&input->memory, double, 2 * (int64_t)count);
        file.demands = ARENA_NEW(&input->memory, double, count);
        TRY(arena_check(&input->memory));
    }
    for (int32_t point = 0; point < count; point++) {
        TRY(read_point(&words, &file, point));
    }
    TRY(tokens_finish(&words, count, "points"));
    capacity_terms terms = read_capacity_terms(options, "single");
    if (isnan(terms.capacity)) {
        terms.capacity = file.capacity;
    } else if (terms.capacity != file.capacity) {
        TRY(source_note(input, "The file's capacity was replaced by the option capacity."));
    }
    dc_oracle *costs = NULL;
    TRY(dc_location_create_points(count, count, "euclidean-floor", file.points, NULL, NULL, NULL,
                                  &costs));
    dc_status status =
        capacities_impose(costs, &terms, (capacity_data){.demands = file.demands}, out);
    dc_oracle_free(costs);
    TRY(status);
    (*out)->at_least = file.median_count;
    (*out)->at_most = file.median_count;
    return DC_OK;
}
