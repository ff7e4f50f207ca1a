/* A heading is read in two ways. Whole, by its letters and digits without a unit in brackets,
   "Fixed cost (EUR)" is the usual name fixedcost. Word by word, "Total_TravelTime" and "POP2020"
   are "total travel time" and "pop 2020", which only suggest a kind. */
#include "io/table/headings.h"

#include <string.h>

enum {
    LONGEST_HEADING = 40, /* in bytes, of one that may be usual */
    WORDS_SIZE = 160,
    TIERS = 3,
    YEAR_DIGITS = 4
};

#define KEYS " id ids oid fid geoid no nr num number code cd key index"
#define AXES " x y lat lon lng long latit* longit*"
#define RATIOS " density dens rank rate ratio percent* pct per growth change avg mean median"
#define NOT_A_PLACE AXES " rank type date time cost distance count capacity demand pop population"

static const char qualifiers[] = KEYS NAME_WORDS
    " total tot sum annual yearly monthly weekly daily estimated est expected of the in "
    "per year month week day unit units t kg eur usd gbp max maximum cost costs point";

static const struct {
    const char *meaning;
    const char *usual; /* with a space on both sides of each */
    bool ranked;       /* of two usual names the earlier wins, where otherwise the user decides */
    const char *tiers[TIERS]; /* the words that suggest the kind, the strongest first */
    const char *better;       /* words that outrank any tier */
    const char *never;
} kinds[COLUMN_KIND_COUNT] = {
    [READER_SITE_COLUMN] = {"sites",
                            " site sitename siteid facility facilityname facilityid store depot "
                            "warehouse plant candidate ",
                            true,
                            {" site* facilit* candidate* depot* warehouse* plant plants dc hub",
                             " store* hospital* clinic* school* station* centre center branch "
                             "provider supplier factory"},
                            NAME_WORDS,
                            NOT_A_PLACE},
    [READER_CLIENT_COLUMN] = {"clients",
                              " client clientname clientid customer customername customerid "
                              "demandpoint demandid tract zone ",
                              true,
                              {" client* customer* cust incident* patient student",
                               " zone* tract* area sector district block region neighbo* ward zip* "
                               "postcode postal lsoa msoa taz geoid county village town city"},
                              NAME_WORDS,
                              NOT_A_PLACE},
    [COLUMN_ORIGIN] = {"origins",
                       "",
                       false,
                       {" origin* orig from source src input in start o"},
                       NAME_WORDS,
                       NOT_A_PLACE},
    [COLUMN_DESTINATION] = {"destinations",
                            "",
                            false,
                            {" destin* dest dst to target near end d"},
                            NAME_WORDS,
                            NOT_A_PLACE " dist"},
    [READER_COST_COLUMN] = {"distances",
                            " cost distance dist distancekm distancem km miles time traveltime "
                            "minutes duration ",
                            false,
                            {" *time minutes mins min seconds secs hours duration",
                             " cost costs impedance",
                             " dist distan* km kilomet* miles meters metres length"},
                            " total median 50",
                            KEYS " rank fixed opening setup entry exit wait departure arrival "
                                 "start end shape"},
    [READER_WEIGHT_COLUMN] = {"weights",
                              " weight weights demand population pop ",
                              false,
                              {" weight* demand* nachfrage bedarf",
                               " *pop popul* poblaci* inhabitants residents people persons "
                               "einwohner* habitant* inwoners abitanti",
                               " households patients orders calls customers clients students "
                               "pupils visits trips cases incidents admissions attendances sales "
                               "volume quantity qty tons tonnes pallets shipments deliveries "
                               "employees jobs users count"},
                              " total tot",
                              AXES RATIOS
                              " id code name point zone node site clinic depot capacit*"},
    [READER_FIXED_COST_COLUMN] = {"fixed costs",
                                  " fixedcost fixedcosts fixed openingcost setupcost cost ",
                                  false,
                                  {" fixed* fixkosten opening setup",
                                   " cost costs rent lease capex investment"},
                                  "",
                                  KEYS " variable unit transport* shipping travel hours date"},
    [READER_EXISTING_COLUMN] = {"existing sites", " existing ", false, {""}, "", ""},
    [READER_CAPACITY_COLUMN] =
        {"capacities",
         " capacity capacities maxcapacity maximumcapacity maxload maximumload ",
         false,
         {" capacit* kapazit* supply"},
         "",
         KEYS " min minimum least used utili* price"},
    [READER_LEAST_LOAD_COLUMN] = {"least loads",
                                  " leastload minload minimumload mincapacity minimumcapacity "
                                  "minthroughput minimumthroughput ",
                                  false,
                                  {""},
                                  "",
                                  ""},
    [COLUMN_INDEX] =
        {"row numbers", "", false, {" unnamed index id fid oid objectid object row"}, "", ""},
    [READER_NAME_COLUMN] = {"names",
                            " name site sitename facility store depot warehouse client customer "
                            "place city town label id ",
                            true,
                            {NAME_WORDS, KEYS " objectid"},
                            " site* facilit* store* station* place",
                            " of state country region type"},
    [READER_X_COLUMN] = {"x coordinates",
                         " x xcoord easting ",
                         false,
                         {" x xcoord* easting* rechtswert"},
                         "",
                         " min max"},
    [READER_Y_COLUMN] = {"y coordinates",
                         " y ycoord northing ",
                         false,
                         {" y ycoord* northing* hochwert"},
                         "",
                         " min max"},
    [READER_LATITUDE_COLUMN] = {"latitudes",
                                " latitude lat ",
                                false,
                                {" lat *latitude latit* lattitude breite breitengrad", " *lat"},
                                "",
                                " min max"},
    [READER_LONGITUDE_COLUMN] =
        {"longitudes",
         " longitude lon long lng ",
         false,
         {" lon lng long *longitude longit* laenge laengengrad l\xC3\xA4nge l\xC3\xA4ngengrad",
          " *lon *lng *long"},
         "",
         " min max"},
};

const char *kind_meaning(int32_t kind)
{
    return kinds[kind].meaning;
}

size_t heading_usual_rank(csv_cell heading, int32_t kind)
{
    char key[LONGEST_HEADING + sizeof "  "] = " ";
    size_t length = 1;
    for (size_t i = 0; i < heading.length && strchr("([", heading.text[i]) == NULL; i++) {
        char letter = heading.text[i];
        if (length > LONGEST_HEADING) {
            return 0;
        }
        if (strchr(" _-.\n", letter) == NULL) {
            key[length++] = lower_case(letter);
        }
    }
    key[length] = ' ';
    const char *place = kinds[kind].usual != NULL ? strstr(kinds[kind].usual, key) : NULL;
    return place != NULL && kinds[kind].ranked ? strlen(place) : place != NULL;
}

/* ---- Words ---- */

typedef struct word_list {
    char text[WORDS_SIZE]; /* a space before each */
} word_list;

typedef enum letter_class {
    BREAK,
    DIGIT,
    CAPITAL,
    SMALL
} letter_class;

static letter_class class_at(csv_cell cell, size_t place)
{
    unsigned char letter = place < cell.length ? (unsigned char)cell.text[place] : ' ';
    if (letter >= '0' && letter <= '9') {
        return DIGIT;
    }
    if (letter >= 'A' && letter <= 'Z') {
        return CAPITAL;
    }
    return letter >= 0x80 || (letter >= 'a' && letter <= 'z') ? SMALL : BREAK;
}

static word_list words_of(csv_cell heading)
{
    word_list words = {""};
    size_t length = 0;
    letter_class before = BREAK;
    for (size_t i = 0; i < heading.length && length + sizeof " a" < WORDS_SIZE; i++) {
        letter_class now = class_at(heading, i);
        bool continues = before == CAPITAL
                             ? now == SMALL || (now == CAPITAL && class_at(heading, i + 1) != SMALL)
                             : now == before;
        if (now != BREAK && !continues) {
            words.text[length++] = ' ';
        }
        if (now != BREAK) {
            words.text[length++] = lower_case(heading.text[i]);
        }
        before = now;
    }
    return words;
}

/* Moves from one word of a list to the next. Start with a length of 0. */
static bool next_word(csv_cell *word)
{
    word->text += word->length;
    if (*word->text == '\0') {
        return false;
    }
    word->length = strcspn(++word->text, " ");
    return true;
}

static bool is_listed(csv_cell word, const char *list)
{
    for (csv_cell entry = {.text = list != NULL ? list : ""}; next_word(&entry);) {
        bool ends = entry.text[0] == '*';
        bool starts = entry.text[entry.length - 1] == '*';
        size_t length = entry.length - ends - starts;
        if ((word.length == length || (word.length > length && (ends || starts))) &&
            memcmp(word.text + (ends ? word.length - length : 0), entry.text + ends, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_any(const word_list *words, const char *list)
{
    for (csv_cell word = {.text = words->text}; next_word(&word);) {
        if (is_listed(word, list)) {
            return true;
        }
    }
    return false;
}

bool heading_has(csv_cell heading, const char *words)
{
    word_list own = words_of(heading);
    return has_any(&own, words);
}

int32_t heading_rank(csv_cell heading, int32_t kind)
{
    if (heading.length == 1 && (kind == COLUMN_ORIGIN || kind == COLUMN_DESTINATION)) {
        return 0; /* "o_id" is an origin, but "O" may be the fifteenth site */
    }
    word_list words = words_of(heading);
    for (int32_t tier = 0; tier < TIERS; tier++) {
        if (has_any(&words, kinds[kind].tiers[tier])) {
            int32_t rank = TIERS - tier + (has_any(&words, kinds[kind].better) ? TIERS : 0);
            return has_any(&words, kinds[kind].never) ? 0 : rank;
        }
    }
    return 0;
}

bool heading_is_plain(csv_cell heading, int32_t kind)
{
    if (heading_rank(heading, kind) == 0) {
        return heading_usual_rank(heading, kind) > 0;
    }
    word_list words = words_of(heading);
    bool is_end = kind == COLUMN_ORIGIN || kind == COLUMN_DESTINATION; /* as in "from_zone" */
    for (csv_cell word = {.text = words.text}; next_word(&word);) {
        bool is_year = class_at(word, 0) == DIGIT && word.length == YEAR_DIGITS;
        bool known = is_year || is_listed(word, qualifiers);
        for (int32_t tier = 0; tier < TIERS; tier++) {
            known |= is_listed(word, kinds[kind].tiers[tier]) ||
                     (is_end && (is_listed(word, kinds[READER_SITE_COLUMN].tiers[tier]) ||
                                 is_listed(word, kinds[READER_CLIENT_COLUMN].tiers[tier])));
        }
        if (!known) {
            return heading_usual_rank(heading, kind) > 0;
        }
    }
    return true;
}

bool heading_is_numbered(csv_cell heading, int32_t kind)
{
    word_list words = words_of(heading);
    csv_cell word = {.text = words.text};
    int32_t count = 0;
    csv_cell last = word;
    for (; next_word(&word); count++) {
        last = word;
    }
    return count == 2 && heading_rank(heading, kind) > 0 &&
           (last.length == 1 || (class_at(last, 0) == DIGIT && last.length < YEAR_DIGITS));
}

bool headings_share_word(csv_cell one, csv_cell other)
{
    word_list words = words_of(one);
    word_list others = words_of(other);
    for (csv_cell word = {.text = words.text}; next_word(&word);) {
        if (class_at(word, 0) != DIGIT && is_listed(word, others.text)) {
            return true;
        }
    }
    return false;
}
