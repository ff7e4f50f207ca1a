/* The inequalities of Nemhauser and Wolsey (1981), for a set R of a frame [S, T]. With r_j(A) what
   j adds to A less j, every set U of the frame has, by their Proposition 2,

       (a)  z(U) <= z(R) + the sum over U - R of r_j(R) - the sum over R - U of r_j(T),
       (b)  z(U) <= z(R) + the sum over U - R of r_j(S) - the sum over R - U of r_j(R).

   If z is nondecreasing, 0 may stand for r_j(T), which gives the inequality of their section 2. */
#include "generic/lp/master.h"

#include "engine/violation.h"
#include "numeric/reals.h"

/* Keeps a term's column boxed. The lower bound is below every inequality, so it cuts nothing off.
 */
static void box_term(master *own, int32_t column, double least, double most)
{
    lp *program = own->program;
    if (column == program->column_count) {
        lp_add_column(program, 1, least, most);
        return;
    }
    const lp_column *boxed = &program->columns[column];
    lp_set_bounds(program, column, lesser(boxed->lower, least), lesser(boxed->upper, most));
}

/* The gains of members come from `leaving` (0 if that is null), and the others from `entering`. */
static dc_status add_cut(master *own, int32_t term, const survey *entering, const survey *leaving)
{
    const surveyor *sets = &own->sets;
    double score = own->latest.scores[term];
    double constant = score;
    double rise = 0;
    double fall = 0;
    for (int32_t place = 0; place < sets->count; place++) {
        bool member = cursor_holds(sets->cursor, sets->elements[place]);
        const survey *source = member ? leaving : entering;
        double gain = member && leaving == NULL ? 0 : survey_gains(sets, source, place)[term];
        /* No set with such a flip has a value, so any coefficient will do. */
        gain = gain == -INFINITY ? 0 : gain;
        constant += member ? gain : 0;
        rise += greater(gain, 0);
        fall += lesser(gain, 0);
        own->row_columns[place] = place;
        own->row_values[place] = member ? gain : -gain;
    }
    /* A gain may be a difference of scores, and carry their rounding. */
    double size = fabs(score) + rise - fall + fabs(entering->scores[term]) +
                  (leaving == NULL ? 0 : fabs(leaving->scores[term]));
    double margin = rounding_error(2.0 * sets->count + sets->cursor->count + 8, size);
    int32_t column = sets->count + term;
    own->row_columns[sets->count] = column;
    own->row_values[sets->count] = 1;
    box_term(own, column, score + fall - margin, score + rise + margin);
    return lp_add_row(own->program, own->row_columns, own->row_values, sets->count + 1, -INFINITY,
                      constant + margin);
}

dc_status master_add_cuts(master *own, int32_t term)
{
    const survey *here = &own->latest;
    int32_t size = own->sets.cursor->count;
    if (size == own->frame->now.in_count || size == own->frame->now.top_count) {
        /* At an end, one of the two forms needs no other set. */
        return add_cut(own, term, here, here);
    }
    bool whole = own->sets.term_count == 1;
    if (whole && own->sets.cursor->oracle->monotone) {
        return add_cut(own, term, here, NULL);
    }
    if (own->top.finite) {
        TRY(add_cut(own, term, here, &own->top));
    }
    /* As in section 6, terms make do with form (a). */
    if (own->bottom.finite && (whole || !own->top.finite)) {
        TRY(add_cut(own, term, &own->bottom, here));
    }
    return DC_OK;
}

dc_status master_exclude(master *own)
{
    const surveyor *sets = &own->sets;
    double members = 0;
    for (int32_t place = 0; place < sets->count; place++) {
        bool member = cursor_holds(sets->cursor, sets->elements[place]);
        own->row_columns[place] = place;
        own->row_values[place] = member ? 1 : -1;
        members += member;
    }
    return lp_add_row(own->program, own->row_columns, own->row_values, sets->count, -INFINITY,
                      members - 1);
}

/* Compares what each element adds to the frame's bottom with what it adds to the cursor's set. */
static dc_status check_gains(search_node *node, const master *own)
{
    const surveyor *sets = &own->sets;
    for (int32_t place = 0; place < sets->count; place++) {
        int32_t element = sets->elements[place];
        double before = survey_total_gain(sets, &own->bottom, place);
        double flip = survey_total_gain(sets, &own->latest, place);
        double after = cursor_holds(sets->cursor, element) ? -flip : flip;
        double size = fabs(own->bottom.score) + fabs(own->latest.score) + fabs(before) + fabs(flip);
        if (isfinite(size) && node_gain_grew(node, before, after, size)) {
            TRY(node_refute(node,
                            &(witness){own->frame->order, own->frame->now.in_count,
                                       sets->cursor->items, sets->cursor->count, element, before,
                                       after},
                            size));
        }
    }
    return DC_OK;
}

dc_status master_survey(search_node *node, master *own)
{
    TRY(survey_take(node, &own->sets, &own->latest));
    bool comparable = own->bottom.finite && own->latest.finite;
    return node->oracle->declared_submodular && comparable ? check_gains(node, own) : DC_OK;
}
