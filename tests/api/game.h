/* A game is a random sequence of calls on one small specimen, with a model of what each handle
   should hold. After every move, all solvers are held against the census. */
#ifndef DC_TESTS_API_GAME_H
#define DC_TESTS_API_GAME_H

#include "census.h"

#include <stdatomic.h>

enum {
    SEATS = 3,
    PARCELS = 3,
    PARCEL_ROOM = 1 << 15
};

typedef struct seat {
    dc_solver *solver; /* null if the seat is empty */
    scope within;
    double optimum;
    double best_seen; /* a merit, since the search started */
    bool stepped;
    bool has_job;
} seat;

/* A checkpoint, a job or a result, on its way. */
typedef struct parcel {
    int64_t size;
    bool is_job;
    char bytes[PARCEL_ROOM];
} parcel;

/* What a callback does besides its work. */
typedef enum prank {
    PRANK_FAIL,
    PRANK_REENTER,
    PRANK_READ,
    PRANK_INTERRUPT,
    PRANK_FREE,
    PRANKS
} prank;

typedef struct game {
    random_source random;
    specimen problem;
    bool holds_oracle;
    census all;
    scope common; /* what most solvers are given, so that they can exchange parcels */

    seat seats[SEATS];
    parcel parcels[PARCELS];
    dc_interval *interval;
    scope interval_scope;
    dc_reducer *reducer;
    dc_bounder *bounder;
    dc_brancher *brancher;

    /* The present move. */
    seat *active; /* never empty at the start of a move that needs a solver */
    bool inside_solver;
    prank prank;
    int32_t calls_to_prank; /* of callbacks; 0 for none */
    bool callback_failed;
    atomic_int polls_to_interrupt; /* 0 or less for none */
} game;

/* Returns the status of its last call. If that is a refusal, no solver may have changed. */
typedef dc_status (*move_fn)(game *play);

typedef struct move {
    move_fn make;
    int32_t weight;
    bool needs_solver;
} move;

/* Each list ends with a null function. */
extern const move setup_moves[];
extern const move search_moves[];
extern const move part_moves[];
extern const move wrong_moves[];

/* Plays one game. */
void game_play(int32_t seed);

/* Makes a solver in the active seat. */
dc_status game_open_seat(game *play);

/* Runs the active seat's search to its end, if its method can. */
void game_finish_seat(game *play);

/* Holds a seat against the census. */
void game_judge(game *play, seat *place);

/* Every callback calls this, and returns what it returns. */
int32_t game_visit(void *user);

/* Tries every call that a callback may not make. */
void game_reenter(game *play, dc_solver *solver);

static inline int32_t roll(game *play, int32_t limit)
{
    return random_below(&play->random, limit);
}

#define PICK(play, array) ((array)[roll(play, (int32_t)(sizeof(array) / sizeof *(array)))])

/* A random constraint that some set of the census meets. */
demand game_demand(game *play);
dc_status add_demand(const demand *row, dc_solver *solver, dc_interval *interval, int32_t n);

#endif
