/* Nested dissection of a graph whose nodes have coordinates: the symbolic half of the solver. */
#ifndef PUMPD_LINALG_DISSECTION_H
#define PUMPD_LINALG_DISSECTION_H

#include "lib/linalg/blocks.h"

/* Two space coordinates and a refinement level: a cut in the third is a ring round a fine spot. */
enum { CUT_AXES = 3 };

struct position {
    double along[CUT_AXES];
};

/* A separator or a leaf: the ranks [begin, end), eliminated together after both children. */
struct dissection_front {
    size_t begin, end;
    size_t children[2];  /* or NONE */
    struct links border; /* the later ranks that the elimination couples */
};

/* Owns its arrays. Children precede parents; the last front is the root. */
struct dissection {
    size_t *node_of_rank, *rank_of_node;
    size_t front_count;
    struct dissection_front *fronts;
};

struct dissection dissect(const struct block_graph *graph, const struct position *positions);
void dissection_free(struct dissection *dissection);

#endif
