#include "lib/linalg/lbfgs.h"

#include "lib/base/memory.h"

struct lbfgs lbfgs_new(size_t length)
{
    struct lbfgs lbfgs = {.length = length};
    for (size_t k = 0; k < LBFGS_PAIRS; k++) {
        lbfgs.steps[k] = allocate_aligned(length, sizeof(float));
        lbfgs.changes[k] = allocate_aligned(length, sizeof(float));
    }
    return lbfgs;
}

void lbfgs_free(struct lbfgs *lbfgs)
{
    for (size_t k = 0; k < LBFGS_PAIRS; k++) {
        free(lbfgs->steps[k]);
        free(lbfgs->changes[k]);
    }
    *lbfgs = (struct lbfgs){0};
}

void lbfgs_learn(struct lbfgs *lbfgs, double amount, const float *direction, const float *before,
                 const float *after)
{
    const size_t place = (lbfgs->newest + 1) % LBFGS_PAIRS;
    float *step = lbfgs->steps[place], *change = lbfgs->changes[place];

    for (size_t i = 0; i < lbfgs->length; i++) {
        step[i] = (float)amount * direction[i];
        change[i] = after[i] - before[i];
    }

    lbfgs->count = least(lbfgs->count, LBFGS_PAIRS - 1); /* the oldest is overwritten */
    lbfgs->curvatures[place] = floats_dot(lbfgs->length, step, change);
    if (lbfgs->curvatures[place] > 0) {
        lbfgs->newest = place;
        lbfgs->count++;
    }
}

/* Nocedal's two loops, with each sum in the pass of the addition before it. */
double lbfgs_direction(const struct lbfgs *lbfgs, const float *gradient,
                       void (*precondition)(void *context, float *vector), void *context,
                       float *direction)
{
    add_and_dot_function *const pass = ISA_CHOOSE(add_and_dot);
    const size_t length = lbfgs->length;
    double amounts[LBFGS_PAIRS], factor = 0;
    const float *pending = NULL;

    for (size_t i = 0; i < length; i++)
        direction[i] = -gradient[i];
    for (size_t age = 0; age < lbfgs->count; age++) {
        const size_t k = (lbfgs->newest + LBFGS_PAIRS - age) % LBFGS_PAIRS;
        amounts[k] =
            pass(length, (float)factor, pending, direction, lbfgs->steps[k]) / lbfgs->curvatures[k];
        factor = -amounts[k];
        pending = lbfgs->changes[k];
    }
    pass(length, (float)factor, pending, direction, direction);

    precondition(context, direction);

    pending = NULL;
    for (size_t age = lbfgs->count; age-- > 0;) {
        const size_t k = (lbfgs->newest + LBFGS_PAIRS - age) % LBFGS_PAIRS;
        factor = amounts[k] - pass(length, (float)factor, pending, direction, lbfgs->changes[k]) /
                                  lbfgs->curvatures[k];
        pending = lbfgs->steps[k];
    }
    return pass(length, (float)factor, pending, direction, gradient);
}
