/* lib/linalg: solvers of equations, which know nothing of bodies.
 *
 * Start with dense.h. A sparse matrix (blocks.h) is ordered (dissection.h), factored (cholesky.h)
 * and solved under constraints (bordered.h). Contact condenses it to a few nodes (condense.h), and
 * solves for their forces (coulomb.h, lemke.h). batch.h takes many vectors at once, and root.h is
 * for one unknown.
 *
 * This header has the dense matrix in which they hand each other vectors. */
#ifndef PUMPD_LINALG_LINALG_H
#define PUMPD_LINALG_LINALG_H

#include <stddef.h>

/* Vectors of one length, one after another. */
struct columns {
    size_t length, count;
    double *values;
};

#endif
