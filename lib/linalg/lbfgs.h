/* The limited-memory method of Broyden, Fletcher, Goldfarb and Shanno. From the last few steps s
 * and the changes y of the gradient along them, it corrects a preconditioner M towards the inverse
 * of the Hessian. Vectors are in single precision, as a direction need not be exact. */
#ifndef PUMPD_LINALG_LBFGS_H
#define PUMPD_LINALG_LBFGS_H

#include "lib/base/isa.h"

#include <stddef.h>

/* The steps that are kept, and a number that divides the length of all vectors. */
enum { LBFGS_PAIRS = 8, LBFGS_MULTIPLE = 16 };

/* Owns its vectors; a zeroed struct may be freed. */
struct lbfgs {
    size_t length, count, newest;
    float *steps[LBFGS_PAIRS], *changes[LBFGS_PAIRS];
    double curvatures[LBFGS_PAIRS]; /* s . y */
};

struct lbfgs lbfgs_new(size_t length);
void lbfgs_free(struct lbfgs *lbfgs);

/* Keeps the step `amount` times `direction`, between two gradients, unless it found no curvature.
 */
void lbfgs_learn(struct lbfgs *lbfgs, double amount, const float *direction, const float *before,
                 const float *after);

/* Sets the direction of descent. `precondition` replaces a vector v by M v. Returns the slope along
 * the direction, which is negative. */
double lbfgs_direction(const struct lbfgs *lbfgs, const float *gradient,
                       void (*precondition)(void *context, float *vector), void *context,
                       float *direction);

/* y += factor * x, unless x is NULL. Returns y . z. */
typedef double add_and_dot_function(size_t length, float factor, const float *x, float *y,
                                    const float *z);
ISA_DECLARE(add_and_dot_function, add_and_dot);

static inline double floats_dot(size_t length, float *a, const float *b)
{
    return (*ISA_CHOOSE(add_and_dot))(length, 0, NULL, a, b);
}

#endif
