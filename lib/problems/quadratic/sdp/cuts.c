/* Finds violated triangle, pentagonal and heptagonal inequalities (Deza and Laurent, Geometry of
   Cuts and Metrics, chapter 28). A cut grows from a pair or from a tight smaller cut, by the signed
   vector that shortens its sum most, and then exchanges members while that helps. */
#include "problems/quadratic/sdp/relaxation.h"

/* A cut without a price goes once its mean price is this low; going earlier upsets the dual. */
static const float IDLE_PRICE = 0.025F;

enum {
    EXCHANGES_A_MEMBER = 2,
    GRADES = 64 /* candidates are ranked no finer than this */
};

typedef struct candidate_list {
    sdp_relaxation *relaxed;
    uint32_t mask; /* of the table of fingerprints */
    int32_t count;
    int32_t room;
} candidate_list;

size_t sdp_seen_slots(int32_t size)
{
    size_t slots = 1;
    while (slots < (size_t)size * 4 * CUTS_A_VERTEX) {
        slots *= 2;
    }
    return slots;
}

/* The same for any order of the members, and for their negation. Never 0. */
static uint32_t fingerprint(const odd_cut *cut)
{
    uint64_t sum = 0;
    for (int32_t place = 0; place < cut->count; place++) {
        random_source mixer = {(uint64_t)member_vertex(cut->members[place])};
        uint64_t bits = random_bits(&mixer);
        sum += (cut->members[place] & 1) != 0 ? 0 - bits : bits;
    }
    return (uint32_t)((sum < 0 - sum ? sum : 0 - sum) >> 8U) | 1U << 31U;
}

/* Marks a cut as seen. A rare clash only loses a cut. */
static bool is_new(candidate_list *found, const odd_cut *cut)
{
    uint32_t print = fingerprint(cut);
    uint32_t *seen = found->relaxed->seen;
    uint32_t slot = print & found->mask;
    while (seen[slot] != 0 && seen[slot] != print) {
        slot = (slot + 1) & found->mask;
    }
    bool fresh = seen[slot] == 0;
    seen[slot] = print;
    return fresh;
}

static void propose(candidate_list *found, const odd_cut *cut, float slack)
{
    if (slack < -tuning.quadratic_sdp_violation && found->count < found->room &&
        is_new(found, cut)) {
        found->relaxed->candidates[found->count++] = (cut_candidate){slack, *cut};
    }
}

static void drop_idle_cuts(candidate_list *found)
{
    sdp_relaxation *relaxed = found->relaxed;
    int32_t kept = 0;
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        if (relaxed->prices[i] > 0 || relaxed->mean_prices[i] > IDLE_PRICE) {
            relaxed->mean_prices[kept] = relaxed->mean_prices[i];
            is_new(found, &relaxed->cuts[i]);
            relaxed->cuts[kept] = relaxed->cuts[i];
            relaxed->prices[kept++] = relaxed->prices[i];
        }
    }
    relaxed->cut_count = kept;
}

static int16_t member_against(int32_t vertex, float product)
{
    return (int16_t)(2 * vertex + (product > 0));
}

/* Finds the best triangle on each pair that a vertex owns, and proposes each new record. Parity
 * shares the pairs out evenly. */
static void find_triangles(candidate_list *found, int32_t first)
{
    const sdp_relaxation *relaxed = found->relaxed;
    square products = relaxed->products;
    const float *row = square_row(products, first);
    float threshold = 0;
    int32_t *partners = relaxed->places;
    int32_t count = 0;
    for (int32_t second = 0; second < relaxed->size; second++) {
        partners[count] = second;
        count += (fabsf(row[second]) >= tuning.quadratic_sdp_triangle_product) &
                 ((first < second) == (first + second) % 2);
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t second = partners[i];
        const float *other = square_row(products, second);
        int16_t partner = member_against(second, row[second]);
        float sign = member_sign(partner);
        int32_t third = relaxed->kernels->peak(row, other, sign, products.stride);
        if (third >= relaxed->size || third == first || third == second) {
            continue;
        }
        float product = row[third] + sign * other[third];
        float slack = 2 * (1 - fabsf(row[second]) - fabsf(product));
        if (slack < threshold) {
            odd_cut cut = {0, 3, {(int16_t)(2 * first), partner, member_against(third, product)}};
            int32_t before = found->count;
            propose(found, &cut, slack);
            threshold = found->count > before ? slack : threshold;
        }
    }
}

/* A cut in the making. `field` holds its sum's product with each vector but itself. */
typedef struct growing_cut {
    const sdp_relaxation *relaxed;
    odd_cut cut;
    float *field;
    float slack;
} growing_cut;

static void enter(growing_cut *grown, int32_t place, int16_t member)
{
    square products = grown->relaxed->products;
    int32_t vertex = member_vertex(member);
    grown->slack += 1 + 2 * member_sign(member) * grown->field[vertex];
    grown->relaxed->kernels->add_scaled(grown->field, square_row(products, vertex),
                                        member_sign(member), products.stride);
    grown->cut.members[place] = member;
}

static void leave(growing_cut *grown, int32_t place)
{
    square products = grown->relaxed->products;
    int16_t member = grown->cut.members[place];
    int32_t vertex = member_vertex(member);
    grown->relaxed->kernels->add_scaled(grown->field, square_row(products, vertex),
                                        -member_sign(member), products.stride);
    grown->slack -= 1 + 2 * member_sign(member) * grown->field[vertex];
}

/* The best member for a place, among the vertices that no other place holds. */
static int16_t best_member(growing_cut *grown, int32_t place)
{
    const sdp_relaxation *relaxed = grown->relaxed;
    int32_t vertex =
        relaxed->kernels->peak_outside(grown->field, &grown->cut, place, relaxed->size);
    return member_against(vertex, grown->field[vertex]);
}

static bool holds(const odd_cut *cut, int32_t vertex)
{
    for (int32_t place = 0; place < cut->count; place++) {
        if (member_vertex(cut->members[place]) == vertex) {
            return true;
        }
    }
    return false;
}

/* Adds a random vertex and the best one for it, and then exchanges members in turn. */
static void grow(candidate_list *found, const odd_cut *seed, random_source *random)
{
    const sdp_relaxation *relaxed = found->relaxed;
    growing_cut grown = {.relaxed = relaxed, .field = relaxed->lines, .slack = -1};
    memset(grown.field, 0, (size_t)relaxed->products.stride * sizeof *grown.field);
    bool same_size =
        seed->count == CUT_MEMBERS || (seed->count > 3 && random_below(random, 2) == 0);
    int32_t kept = same_size ? seed->count - 2 : seed->count;
    int32_t from = random_below(random, seed->count);
    for (int32_t i = 0; i < kept; i++) {
        int16_t member = seed->members[(from + i) % seed->count];
        if (holds(&grown.cut, member_vertex(member))) {
            return;
        }
        enter(&grown, grown.cut.count++, member);
    }
    int32_t stranger = random_below(random, relaxed->size);
    if (holds(&grown.cut, stranger)) {
        return;
    }
    enter(&grown, grown.cut.count++, member_against(stranger, grown.field[stranger]));
    int32_t place = grown.cut.count++;
    enter(&grown, place, best_member(&grown, place));
    int32_t count = grown.cut.count;
    place -= 1;
    for (int32_t calm = 1, tries = 0; calm < count && tries < EXCHANGES_A_MEMBER * count; tries++) {
        int16_t old = grown.cut.members[place];
        leave(&grown, place);
        enter(&grown, place, best_member(&grown, place));
        calm = grown.cut.members[place] == old ? calm + 1 : 1;
        place = place == 0 ? count - 1 : place - 1;
    }
    propose(found, &grown.cut, grown.slack);
}

static int32_t grade_of(const cut_candidate *entry)
{
    int32_t grade = (int32_t)((1 + entry->figure) * GRADES);
    return grade < 0 ? 0 : grade < GRADES ? grade : GRADES - 1;
}

static void adopt_most_violated(const candidate_list *found, int32_t wanted)
{
    sdp_relaxation *relaxed = found->relaxed;
    int32_t quotas[GRADES] = {0};
    for (int32_t i = 0; i < found->count; i++) {
        quotas[grade_of(&relaxed->candidates[i])]++;
    }
    for (int32_t grade = 0; grade < GRADES; grade++) {
        quotas[grade] = quotas[grade] < wanted ? quotas[grade] : wanted;
        wanted -= quotas[grade];
    }
    for (int32_t i = 0; i < found->count; i++) {
        if (quotas[grade_of(&relaxed->candidates[i])]-- > 0) {
            relaxed->prices[relaxed->cut_count] = relaxed->mean_prices[relaxed->cut_count] = 0;
            relaxed->cuts[relaxed->cut_count++] = relaxed->candidates[i].cut;
        }
    }
}

/* Loops over cuts run faster if equal sizes follow each other. */
static void group_by_size(sdp_relaxation *relaxed)
{
    int32_t next[CUT_MEMBERS + 3] = {0};
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        next[relaxed->cuts[i].count + 2]++;
        relaxed->candidates[i] = (cut_candidate){relaxed->prices[i], relaxed->cuts[i]};
        relaxed->slacks[i] = relaxed->mean_prices[i];
    }
    next[CUT_MEMBERS] += next[CUT_MEMBERS - 2];
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        int32_t place = next[relaxed->candidates[i].cut.count]++;
        relaxed->cuts[place] = relaxed->candidates[i].cut;
        relaxed->prices[place] = relaxed->candidates[i].figure;
        relaxed->mean_prices[place] = relaxed->slacks[i];
    }
}

void sdp_separate(sdp_relaxation *relaxed, random_source *random)
{
    int32_t size = relaxed->size;
    size_t slots = sdp_seen_slots(size);
    candidate_list found = {relaxed, (uint32_t)slots - 1, 0, CUTS_A_VERTEX * size};
    memset(relaxed->seen, 0, slots * sizeof *relaxed->seen);
    drop_idle_cuts(&found);
    relaxed->kernels->products(relaxed->products, relaxed->vectors, relaxed->lines);
    int32_t starts = relaxed->cut_count > 0 && size > CUT_MEMBERS
                         ? (int32_t)(tuning.quadratic_sdp_grown_cuts * (float)size)
                         : 0;
    for (int32_t start = 0; start < starts; start++) {
        grow(&found, &relaxed->cuts[random_below(random, relaxed->cut_count)], random);
    }
    for (int32_t first = 0; first < size; first++) {
        find_triangles(&found, first);
    }
    int32_t wanted = (int32_t)(tuning.quadratic_sdp_added_cuts * (float)size);
    int32_t room = found.room - relaxed->cut_count;
    adopt_most_violated(&found, wanted < room ? wanted : room);
    group_by_size(relaxed);
}
