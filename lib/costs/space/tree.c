/* Builds a k-d tree, and finds nearest neighbours in it. */
#include "costs/space/tree.h"

#include "core/random.h"
#include "core/tuning.h"

static int32_t leaf_count(int32_t point_count)
{
    int32_t leaves = 1;
    while ((int64_t)leaves * tuning.space_leaf_points < point_count) {
        leaves *= 2;
    }
    return leaves;
}

int32_t tree_node_room(int32_t capacity)
{
    return 2 * leaf_count(capacity);
}

void tree_open(point_tree *tree, arena *memory, int32_t capacity)
{
    *tree = (point_tree){.points = ARENA_NEW(memory, tree_point, capacity)};
    tree->nodes = ARENA_NEW(memory, tree_node, tree_node_room(capacity));
}

/* Hoare's selection: no point before `middle` lies further along the axis than one from it on. */
static void select_middle(tree_point *points, int32_t first, int32_t last, int32_t middle, int axis)
{
    random_source random = {(uint64_t)middle};
    while (first < last) {
        double pivots[3];
        for (int i = 0; i < 3; i++) {
            pivots[i] = points[first + random_below(&random, last - first + 1)].at[axis];
        }
        double pivot =
            greater(lesser(pivots[0], pivots[1]), lesser(greater(pivots[0], pivots[1]), pivots[2]));
        int32_t left = first;
        int32_t right = last;
        while (left <= right) {
            while (points[left].at[axis] < pivot) {
                left++;
            }
            while (points[right].at[axis] > pivot) {
                right--;
            }
            if (left <= right) {
                tree_point moved = points[left];
                points[left++] = points[right];
                points[right--] = moved;
            }
        }
        first = middle > right ? left : first;
        last = middle < left ? right : last;
    }
}

void tree_begin(point_tree *tree, int32_t count)
{
    tree->count = count;
    tree->first_leaf = leaf_count(count);
    tree->nodes[1] = (tree_node){.end = count};
}

tree_node tree_box(const point_tree *tree, int32_t begin, int32_t end)
{
    tree_node box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, begin, end};
    for (int32_t place = begin; place < end; place++) {
        for (int axis = 0; axis < 3; axis++) {
            box.low[axis] = lesser(box.low[axis], tree->points[place].at[axis]);
            box.high[axis] = greater(box.high[axis], tree->points[place].at[axis]);
        }
    }
    return box;
}

int64_t tree_split(point_tree *tree, int32_t node)
{
    tree_node box = tree->nodes[node] =
        tree_box(tree, tree->nodes[node].begin, tree->nodes[node].end);
    int longest = 0;
    for (int axis = 1; axis < 3; axis++) {
        if (box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]) {
            longest = axis;
        }
    }
    int32_t count = box.end - box.begin;
    int32_t groups = (count + TREE_GROUP - 1) / TREE_GROUP;
    int32_t middle = box.begin + (groups > 1 ? groups / 2 * TREE_GROUP : count / 2);
    select_middle(tree->points, box.begin, box.end - 1, middle, longest);
    if (!tree_is_leaf(tree, node)) {
        tree_node *children = &tree->nodes[2 * (size_t)node];
        children[0] = (tree_node){.begin = box.begin, .end = middle};
        children[1] = (tree_node){.begin = middle, .end = box.end};
    }
    return 16 + 32 * (int64_t)count;
}

void tree_gather_highest(const point_tree *tree, double *by_node)
{
    for (size_t node = (size_t)tree->first_leaf - 1; node > 0; node--) {
        by_node[node] = greater(by_node[2 * node], by_node[2 * node + 1]);
    }
}

void tree_build(point_tree *tree, int32_t count)
{
    tree_begin(tree, count);
    for (int32_t node = 1; node < 2 * tree->first_leaf; node++) {
        tree_split(tree, node);
    }
}

/* Returns the squared distance that a further point must beat. */
static double admit(tree_nearest *found, int32_t place, double square, double limit)
{
    int32_t rank = found->count < found->wanted ? found->count++ : found->count - 1;
    for (; rank > 0 && found->squares[rank - 1] > square; rank--) {
        found->squares[rank] = found->squares[rank - 1];
        found->places[rank] = found->places[rank - 1];
    }
    found->squares[rank] = square;
    found->places[rank] = place;
    return found->count == found->wanted ? found->squares[found->count - 1] : limit;
}

void tree_find_nearest(const point_tree *tree, const double at[3], double limit,
                       tree_nearest *found)
{
    int32_t waiting[TREE_STACK];
    double distances[TREE_STACK];
    waiting[0] = 1;
    distances[0] = 0;
    found->count = 0;
    for (int32_t count = 1; count > 0;) {
        int32_t node = waiting[--count];
        double distance = distances[count];
        while (distance < limit && !tree_is_leaf(tree, node)) {
            node *= 2;
            double left = square_to_node(&tree->nodes[node], at);
            double right = square_to_node(&tree->nodes[node + 1], at);
            waiting[count] = node + (left <= right);
            distances[count] = greater(left, right);
            count += distances[count] < limit;
            node += left > right;
            distance = lesser(left, right);
        }
        const tree_node *leaf = &tree->nodes[node];
        for (int32_t place = leaf->begin; distance < limit && place < leaf->end; place++) {
            double square = square_between(tree->points[place].at, at);
            if (square < limit) {
                limit = admit(found, place, square, limit);
            }
        }
    }
}

int32_t tree_nearest_place(const point_tree *tree, const double at[3], int32_t guess)
{
    double square = square_between(tree->points[guess].at, at);
    tree_find_nearest(tree, at, square, &(tree_nearest){1, 0, &guess, &square});
    return guess;
}
