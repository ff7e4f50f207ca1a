/* Each format's detector says how well the text fits, and the best fit wins.

   Most formats are bare numbers, and one text may be two problems. A format that was detected, and
   not named, is therefore a guess: a note names each second reading, with the way to ask for it. */
#include "io/detection.h"

#include "core/text.h"

#include <math.h>

#define FORMAT_ID(id, name, problem, detect, read) FORMAT_##id,
typedef enum format_id {
    FORMATS(FORMAT_ID) FORMAT_COUNT
} format_id;
#undef FORMAT_ID

#define FORMAT_ROW(id, name, problem, detect, read) {name, problem, detect, read},

static const file_format file_formats[FORMAT_COUNT] = {FORMATS(FORMAT_ROW)};

fit detect_never(const outline *text)
{
    (void)text;
    return FIT_NONE;
}

/* ---- Second readings: formats that share a layout by design, formats that fit by chance, and a
   list of edges whose first line was taken for a header ---- */

/* The second format of each pair has the layout of the first, which is the one that is detected. */
static const struct {
    format_id detected;
    format_id other;
    weigh_fn *weigh;
} shared_layouts[] = {
    {FORMAT_ORLIB_SPP, FORMAT_ORLIB_RAIL, weigh_orlib_rail},
    {FORMAT_RUDY, FORMAT_STEINER, weigh_steiner},
    {FORMAT_RUDY, FORMAT_QUBO, weigh_qubo},
};

static dc_status weigh_shared_layouts(source *input, bool *readable, format_id *format)
{
    const format_id detected = *format;
    for (size_t i = 0; i < sizeof shared_layouts / sizeof *shared_layouts; i++) {
        evidence found = EVIDENCE_AGAINST;
        if (shared_layouts[i].detected == detected) {
            TRY(shared_layouts[i].weigh(input, &found));
        }
        readable[shared_layouts[i].other] |= found != EVIDENCE_AGAINST;
        *format = found == EVIDENCE_FOR ? shared_layouts[i].other : *format;
    }
    return DC_OK;
}

/* Some detectors only count words, so it takes a read to know. */
static dc_status try_reading(const source *input, format_id format, bool *readable)
{
    option_value options[READER_OPTION_COUNT];
    options_reset(reader_options, options);
    options[READER_INSTANCE].number = 1;
    source borrowed = {.name = input->name, .text = input->text, .size = input->size};
    dc_oracle *oracle = NULL;
    dc_status status = file_formats[format].read(&borrowed, options, &oracle);
    dc_oracle_free(oracle);
    arena_free(&borrowed.memory);
    *readable = status == DC_OK;
    return status == DC_ERROR_MEMORY ? status : DC_OK;
}

static bool may_fit_by_chance(const outline *text, format_id format, fit found)
{
    if (format == FORMAT_COVARIANCE) { /* its detector passes over whole numbers */
        int64_t side = llround(sqrt((double)text->word_count));
        return side * side == text->word_count;
    }
    return found == FIT_LENGTH || found == FIT_BOTH;
}

/* Whether every line is two vertices, or every line two vertices and a weight. The first line has
   to stay within the others' range of vertices, which a header's count of edges seldom does. */
static bool is_edge_list(const outline *text)
{
    int64_t width = text->line_words[0];
    if (text->header_count < 2 || width < 2 || width > 3 || text->line_words[1] != width) {
        return false;
    }
    tokens lines = text->start;
    (void)tokens_count_line(&lines);
    int64_t highest = 0;
    for (tokens words = lines; tokens_count_line(&lines) == width; words = lines) {
        for (int32_t end = 0; end < 2; end++) {
            int32_t vertex = 0;
            if (!tokens_integer(&words, 0, INT32_MAX, &vertex)) {
                return false;
            }
            highest = vertex > highest ? vertex : highest;
        }
        tokens ahead = lines;
        if (!tokens_next(&ahead)) {
            return text->header[0] <= highest + 1 && text->header[1] <= highest + 1;
        }
    }
    return false;
}

/* Takes the detected format and each format's fit. Notes the other readings, and changes the format
   if the content speaks for one of them. */
static dc_status weigh_second_readings(source *input, const outline *text, const fit *fits,
                                       format_id *format)
{
    if (fits[*format] == FIT_KEYWORD || *format == FORMAT_CSV) {
        return DC_OK;
    }
    bool readable[FORMAT_COUNT] = {false};
    for (format_id other = 0; other < FORMAT_COUNT; other++) {
        if (other == *format) {
            readable[other] = true;
        } else if (may_fit_by_chance(text, other, fits[other])) {
            TRY(try_reading(input, other, &readable[other]));
        }
    }
    TRY(weigh_shared_layouts(input, readable, format));
    const file_format *chosen = &file_formats[*format];
    for (format_id other = 0; other < FORMAT_COUNT; other++) {
        if (readable[other] && other != *format) {
            TRY(source_note(input,
                            "The file was read as %s (%s), but it also fits %s; for that, set the "
                            "option format to %s.",
                            chosen->problem, chosen->name, file_formats[other].problem,
                            file_formats[other].name));
        }
    }
    if (!is_edge_list(text)) {
        return DC_OK;
    }
    return source_note(input,
                       "The file was read as %s (%s), but it also fits a list of edges with no "
                       "header; for a max-cut, %sadd a first line with the numbers of vertices and "
                       "edges, and set the option format to rudy.",
                       chosen->problem, chosen->name,
                       text->line_words[0] == 2 ? "give each edge a weight, " : "");
}

/* ---- The first reading ---- */

static outline outline_of(const source *input)
{
    outline text = {.start = tokens_start(input)};
    text.word_count = tokens_count_rest(&text.start);
    tokens words = text.start;
    text.line_words[0] = tokens_count_line(&words);
    text.line_words[1] = tokens_count_line(&words);
    words = text.start;
    const int32_t room = sizeof text.header / sizeof *text.header;
    int32_t number = 0;
    while (text.header_count < room && tokens_integer(&words, 0, INT32_MAX, &number)) {
        text.header[text.header_count++] = number;
    }
    return text;
}

static dc_status detect_format(source *input, format_id *format)
{
    outline text = outline_of(input);
    fit fits[FORMAT_COUNT];
    fit best = FIT_NONE;
    int32_t tied = 0;
    char candidates[MESSAGE_SIZE / 4] = "";
    for (format_id tried = 0; tried < FORMAT_COUNT; tried++) {
        fits[tried] = file_formats[tried].detect(&text);
        if (fits[tried] > best) {
            best = fits[tried];
            tied = 0;
            candidates[0] = '\0';
        }
        if (fits[tried] == best && tried != FORMAT_XLSX && tried != FORMAT_GEOJSON) {
            *format = tried;
            tied++;
            list_append(candidates, sizeof candidates, file_formats[tried].name);
        }
    }
    if (tied == 1) {
        return weigh_second_readings(input, &text, fits, format);
    }
    if (best != FIT_NONE && fits[FORMAT_ORLIB_SPP] == best) { /* whatever fits one fits both */
        list_append(candidates, sizeof candidates, file_formats[FORMAT_ORLIB_RAIL].name);
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s: the content fits %s; set the option format to one of %s",
                input->name, best == FIT_NONE ? "no known format" : "several formats", candidates);
}

/* A sheet or a list of features is a table by now, and any format of tables may read it. */
static dc_status check_origin(const source *input, format_id origin, format_id format)
{
    if (format == origin || format == FORMAT_CSV || format == FORMAT_COVARIANCE ||
        (origin == FORMAT_CSV && format != FORMAT_XLSX && format != FORMAT_GEOJSON)) {
        return DC_OK;
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s: the option format is %s, but the file is %s", input->name,
                file_formats[format].name,
                origin == FORMAT_CSV ? "other text" : file_formats[origin].name);
}

/* OR-Library's files serve with capacities and without. */
static dc_status settle_capacities(const option_value *options, bool is_planning, format_id *format)
{
    if (*format == FORMAT_ORLIB_UNCAP && asks_for_capacities(options)) {
        *format = FORMAT_ORLIB_CAP;
    }
    if (*format == FORMAT_ORLIB_CAP || *format == FORMAT_HOLMBERG || *format == FORMAT_PLC ||
        *format == FORMAT_PMEDCAP) {
        return DC_OK;
    }
    if (is_planning && asks_for_capacities(options)) {
        return DC_OK;
    }
    return refuse_capacity_options(
        options,
        is_planning || *format == FORMAT_ORLIB_UNCAP
            ? "capacities: set the option capacity (inf for no limit) or the option sourcing"
            : "a table with the option problem set to location, median, cover or "
              "max-cover, or one of the formats orlib-cap, holmberg, plc and pmedcap");
}

dc_status format_choose(source *input, const option_value *options, const file_format **out)
{
    tokens words = tokens_start(input);
    if (!tokens_next(&words)) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file is empty", input->name);
    }
    TRY(refuse_idle_options(options));
    bool is_table = options[READER_PROBLEM].number != PROBLEM_AUTO;
    bool is_planning = options[READER_PROBLEM].number >= PROBLEM_PLANNING;
    static const format_id origins[] = {
        [FROM_TEXT] = FORMAT_CSV, [FROM_XLSX] = FORMAT_XLSX, [FROM_GEOJSON] = FORMAT_GEOJSON};
    format_id format = origins[input->origin];
    if (format_is_named(options)) {
        format = (format_id)(options[READER_FORMAT].number - 1);
        TRY(check_origin(input, origins[input->origin], format));
    } else if (!is_table && input->origin == FROM_TEXT) {
        TRY(detect_format(input, &format));
    } else if (is_planning && input->origin == FROM_TEXT &&
               detect_tsplib(&(outline){.start = tokens_start(input)}) == FIT_KEYWORD) {
        format = FORMAT_TSPLIB;
    }
    TRY(settle_capacities(options, is_planning, &format));
    *out = &file_formats[format];
    if (!isnan(options[READER_INSTANCE].number) && format != FORMAT_ORLIB_QUBO) {
        return FAIL(DC_ERROR_ARGUMENT, "the option instance is for the format orlib-qubo, not %s",
                    (*out)->name);
    }
    if (is_table && (*out)->read != read_csv && !(is_planning && format == FORMAT_TSPLIB)) {
        return FAIL(DC_ERROR_ARGUMENT, "the option problem is for the format csv, not %s",
                    (*out)->name);
    }
    bool may_be_table = (*out)->read == read_csv || format == FORMAT_COVARIANCE;
    return may_be_table ? DC_OK : note_table_options(input, options);
}
