/* A k-d tree (Bentley, 1975) over points of three coordinates; in the plane the third is 0. Each
   node is split near the median of its longest side, so the tree is complete: node 1 is the root,
   and node i has the children 2i and 2i + 1. Distances are squared and straight. */
#ifndef DC_COSTS_SPACE_TREE_H
#define DC_COSTS_SPACE_TREE_H

#include "core/memory.h"
#include "numeric/reals.h"

enum {
    TREE_GROUP = 8, /* a larger node is split after a multiple of so many points, as is a leaf */
    TREE_STACK = 64 /* has room for the nodes that wait in a descent */
};

typedef struct tree_point {
    double at[3];
    int32_t index; /* the caller's */
} tree_point;

typedef struct tree_node {
    double low[3]; /* the box around its points */
    double high[3];
    int32_t begin; /* their places */
    int32_t end;
} tree_node;

typedef struct point_tree {
    int32_t count;
    int32_t first_leaf; /* the nodes end before twice this */
    tree_point *points; /* by place */
    tree_node *nodes;
} point_tree;

/* Makes room for up to `capacity` points in `memory`, which the caller checks. */
void tree_open(point_tree *tree, arena *memory, int32_t capacity);

/* The length of an array by node, for a tree of up to `capacity` points. */
int32_t tree_node_room(int32_t capacity);

/* Reorders the first `count` points, which the caller has written, and makes the nodes. */
void tree_build(point_tree *tree, int32_t count);

/* The same in pieces: after tree_begin, tree_split takes each node in turn, and returns its work.
 */
void tree_begin(point_tree *tree, int32_t count);
int64_t tree_split(point_tree *tree, int32_t node);

/* The box around the points at some places. */
tree_node tree_box(const point_tree *tree, int32_t begin, int32_t end);

/* Gives each inner node the highest figure of its leaves. */
void tree_gather_highest(const point_tree *tree, double *by_node);

/* The places of the nearest points, nearest first, with their squared distances. */
typedef struct tree_nearest {
    int32_t wanted;
    int32_t count;
    int32_t *places;
    double *squares;
} tree_nearest;

/* Finds up to `wanted` points, of those nearer than the square root of `limit`. */
void tree_find_nearest(const point_tree *tree, const double at[3], double limit,
                       tree_nearest *found);

/* The place of a nearest point. `guess` is any place, best a near one. */
int32_t tree_nearest_place(const point_tree *tree, const double at[3], int32_t guess);

static inline bool tree_is_leaf(const point_tree *tree, int32_t node)
{
    return node >= tree->first_leaf;
}

static inline double square_between(const double from[3], const double to[3])
{
    double x = from[0] - to[0];
    double y = from[1] - to[1];
    double z = from[2] - to[2];
    return x * x + y * y + z * z;
}

/* At most square_between for each point of the node, even after rounding, which is monotone. */
static inline double square_to_node(const tree_node *node, const double at[3])
{
    double nearest[3];
    for (int axis = 0; axis < 3; axis++) {
        nearest[axis] = lesser(greater(at[axis], node->low[axis]), node->high[axis]);
    }
    return square_between(nearest, at);
}

/* The same for each two points of two nodes. */
static inline double square_between_nodes(const tree_node *one, const tree_node *other)
{
    double gaps[3];
    for (int axis = 0; axis < 3; axis++) {
        gaps[axis] =
            greater(one->low[axis], other->low[axis]) - lesser(one->high[axis], other->high[axis]);
        gaps[axis] = (gaps[axis] + fabs(gaps[axis])) / 2; /* 0 if they overlap, without a branch */
    }
    return gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2];
}

static inline void tree_node_centre(const tree_node *node, double centre[3])
{
    for (int axis = 0; axis < 3; axis++) {
        centre[axis] = (node->low[axis] + node->high[axis]) / 2;
    }
}

/* At least square_between for each point of the node. */
static inline double square_across_node(const tree_node *node, const double at[3])
{
    double sides[3];
    for (int axis = 0; axis < 3; axis++) {
        sides[axis] = greater(at[axis] - node->low[axis], node->high[axis] - at[axis]);
    }
    return sides[0] * sides[0] + sides[1] * sides[1] + sides[2] * sides[2];
}

/* Visits the leaves that come within a distance of a point. */
typedef struct tree_walk {
    int32_t count;
    int32_t waiting[TREE_STACK];
} tree_walk;

static inline void tree_walk_begin(tree_walk *walk)
{
    walk->count = 1;
    walk->waiting[0] = 1;
}

/* The next leaf whose squared distance is at most `square`, or null. */
static inline const tree_node *tree_walk_next(tree_walk *walk, const point_tree *tree,
                                              const double at[3], double square)
{
    while (walk->count > 0) {
        int32_t node = walk->waiting[--walk->count];
        if (square_to_node(&tree->nodes[node], at) > square) {
            continue;
        }
        if (tree_is_leaf(tree, node)) {
            return &tree->nodes[node];
        }
        walk->waiting[walk->count++] = 2 * node + 1;
        walk->waiting[walk->count++] = 2 * node;
    }
    return NULL;
}

/* The same with a squared distance for each node. Returns the leaf's number, or 0. */
static inline int32_t tree_walk_reaching(tree_walk *walk, const point_tree *tree,
                                         const double *squares, const double at[3])
{
    while (walk->count > 0) {
        int32_t node = walk->waiting[--walk->count];
        if (square_to_node(&tree->nodes[node], at) > squares[node]) {
            continue;
        }
        if (tree_is_leaf(tree, node)) {
            return node;
        }
        walk->waiting[walk->count++] = 2 * node + 1;
        walk->waiting[walk->count++] = 2 * node;
    }
    return 0;
}

#endif
