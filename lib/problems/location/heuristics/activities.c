/* Keeps each row's sum; a question about a site reads only that site's entries. */
#include "problems/location/heuristics/activities.h"

#include "numeric/reals.h"

static const constraint_entry *entry_at(const ledger *book, int32_t index)
{
    return index >= 0 ? &book->rows->entries[index] : NULL;
}

static const constraint_entry *first_of(const ledger *book, int32_t site)
{
    return entry_at(book, constraints_first_entry(book->rows, site));
}

static double excess_at(const ledger *book, int32_t row, double sum)
{
    const linear_constraint *limits = &book->rows->items[row];
    return greater(greater(limits->lower - sum, sum - limits->upper), 0) / book->lines[row].grain;
}

static double relief_from(const ledger *book, int32_t row, double change)
{
    double sum = book->lines[row].sum + book->lines[row].pending;
    return excess_at(book, row, sum) - excess_at(book, row, sum + change);
}

dc_status ledger_open(ledger *book, arena *memory, const constraint_list *rows)
{
    TRY(ARENA_RESERVE(memory, book->lines, book->capacity, rows->count));
    book->rows = rows;
    for (int32_t row = 0; row < rows->count; row++) {
        double largest = 0;
        for (int32_t index = rows->items[row].start; index < rows->items[row].end; index++) {
            largest = greater(largest, fabs(rows->entries[index].coefficient));
        }
        book->lines[row] = (ledger_line){.grain = largest > 0 ? largest : 1};
    }
    return DC_OK;
}

void ledger_add(ledger *book, int32_t site)
{
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        book->lines[entry->constraint].sum += entry->coefficient;
    }
}

void ledger_take(ledger *book, const int32_t *sites, int32_t count)
{
    for (int32_t row = 0; row < book->rows->count; row++) {
        book->lines[row].sum = 0;
    }
    for (int32_t i = 0; book->rows->count > 0 && i < count; i++) {
        ledger_add(book, sites[i]);
    }
    book->excess = 0;
    for (int32_t row = 0; row < book->rows->count; row++) {
        book->excess += excess_at(book, row, book->lines[row].sum);
    }
}

bool ledger_has_room(const ledger *book, int32_t site)
{
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        const linear_constraint *limits = &book->rows->items[entry->constraint];
        double sum = book->lines[entry->constraint].sum + entry->coefficient;
        if (entry->coefficient > 0 ? sum > limits->upper : sum < limits->lower) {
            return false;
        }
    }
    return true;
}

double ledger_share(const ledger *book, int32_t site)
{
    double share = 0;
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        double upper = book->rows->items[entry->constraint].upper;
        share += entry->coefficient > 0 && upper > 0 ? entry->coefficient / upper : 0;
    }
    return share;
}

double ledger_propose(ledger *book, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        relief += relief_from(book, entry->constraint, entry->coefficient);
        book->lines[entry->constraint].pending = entry->coefficient;
    }
    return relief;
}

void ledger_withdraw(ledger *book, int32_t site)
{
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        book->lines[entry->constraint].pending = 0;
    }
}

double ledger_closing_relief(const ledger *book, int32_t site)
{
    double relief = 0;
    for (const constraint_entry *entry = first_of(book, site); entry != NULL;
         entry = entry_at(book, entry->next)) {
        relief += relief_from(book, entry->constraint, -entry->coefficient);
    }
    return relief;
}
