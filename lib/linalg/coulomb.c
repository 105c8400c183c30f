/* An active set method, which is Newton's on these piecewise linear equations: guess each node's
 * state, solve the linear equations that the states stand for, and change the states that the
 * result contradicts. That takes about ten rounds, but with much friction it may go round in a
 * circle. Lemke's pivoting, which is slower and does not, then finds the states. */
#include "lib/linalg/coulomb.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/linalg/lemke.h"

#include <math.h>
#include <string.h>

/* A condition holds if it is missed by less than these shares of the largest force and free gap. */
static const double OF_FORCE = 1e-9, OF_GAP = 1e-13;

enum { MAX_ROUNDS = 40 };

/* An unknown of a linear system: a node's force in one direction, and `drag` times as much along
 * its tangent. Its equation is the gap or the slip in that direction. */
struct unknown {
    size_t node, direction;
    double drag;
};

static size_t index_of(struct unknown unknown)
{
    return PER_NODE * unknown.node + unknown.direction;
}

/* The gaps and slips of the unknowns under a unit of each, as the first rows and columns of a
 * matrix with `stride` rows. */
static void fill_responses(const struct coulomb *problem, const struct unknown *unknowns,
                           size_t count, size_t stride, double *matrix)
{
    const size_t size = PER_NODE * problem->count;
    for (size_t j = 0; j < count; j++) {
        const double *own = problem->compliance + size * index_of(unknowns[j]);
        const double *dragged =
            problem->compliance + size * (PER_NODE * unknowns[j].node + TANGENT);
        for (size_t i = 0; i < count; i++)
            matrix[j * stride + i] =
                own[index_of(unknowns[i])] + unknowns[j].drag * dragged[index_of(unknowns[i])];
    }
}

/* Gauss elimination with row pivoting on n columns and the right-hand side after them, which
 * becomes the solution. */
static void eliminate(size_t n, double *matrix)
{
    for (size_t j = 0; j < n; j++) {
        double *column = matrix + j * n;
        size_t best = j;
        for (size_t i = j; i < n; i++)
            best = fabs(column[i]) > fabs(column[best]) ? i : best;

        for (size_t k = j; k <= n; k++) {
            double *other = matrix + k * n;
            const double top = other[best];
            other[best] = other[j];
            other[j] = top;
            if (k > j)
                dense_add_block(n - j - 1, 1, -top / column[j], column + j + 1, n, other + j + 1,
                                n);
        }
    }

    double *x = matrix + n * n;
    for (size_t j = n; j-- > 0;) {
        x[j] /= matrix[j * n + j];
        dense_add(j, -x[j], matrix + j * n, x);
    }
}

/* The forces that close the nodes that touch, and hold those that stick. */
static void solve_states(const struct coulomb *problem, const enum touch *states, double *forces)
{
    static const double drags[] = {[TOUCH_FORWARDS] = -1, [TOUCH_BACKWARDS] = 1};
    struct unknown *unknowns = allocate(PER_NODE * problem->count, sizeof *unknowns);
    size_t n = 0;
    for (size_t k = 0; k < problem->count; k++) {
        if (states[k] != TOUCH_OPEN)
            unknowns[n++] = (struct unknown){k, NORMAL, drags[states[k]] * problem->friction[k]};
        if (states[k] == TOUCH_STUCK)
            unknowns[n++] = (struct unknown){k, TANGENT, 0};
    }

    double *matrix = allocate(n * (n + 1), sizeof *matrix), *amounts = matrix + n * n;
    fill_responses(problem, unknowns, n, n, matrix);
    for (size_t i = 0; i < n; i++)
        amounts[i] = -problem->free_gaps[index_of(unknowns[i])];
    eliminate(n, matrix);

    memset(forces, 0, PER_NODE * problem->count * sizeof *forces);
    for (size_t i = 0; i < n; i++) {
        forces[index_of(unknowns[i])] += amounts[i];
        forces[PER_NODE * unknowns[i].node + TANGENT] += unknowns[i].drag * amounts[i];
    }
    free(matrix);
    free(unknowns);
}

static enum touch sliding(double direction)
{
    return direction < 0 ? TOUCH_BACKWARDS : TOUCH_FORWARDS;
}

static enum touch next_state(enum touch state, double friction, const double force[PER_NODE],
                             const double gap[PER_NODE], double tolerance)
{
    if (state == TOUCH_OPEN && gap[NORMAL] >= -tolerance)
        return TOUCH_OPEN;
    if (state != TOUCH_OPEN && force[NORMAL] < -tolerance)
        return TOUCH_OPEN;
    if (friction == 0)
        return TOUCH_FORWARDS;

    if (state == TOUCH_OPEN)
        return fabs(gap[TANGENT]) > -friction * gap[NORMAL] ? sliding(gap[TANGENT]) : TOUCH_STUCK;
    if (state == TOUCH_STUCK)
        return fabs(force[TANGENT]) > friction * force[NORMAL] + tolerance
                   ? sliding(-force[TANGENT])
                   : TOUCH_STUCK;
    return fabs(gap[TANGENT]) > tolerance && sliding(gap[TANGENT]) != state ? TOUCH_STUCK : state;
}

/* Returns whether all states were right. */
static bool revise_states(const struct coulomb *problem, const double *forces, enum touch *states)
{
    const size_t size = PER_NODE * problem->count;
    double *gaps = duplicate(problem->free_gaps, size, sizeof *gaps), tolerance = 0;
    for (size_t i = 0; i < size; i++)
        tolerance = fmax(tolerance, fmax(OF_FORCE * fabs(forces[i]), OF_GAP * fabs(gaps[i])));
    dense_apply(size, size, problem->compliance, forces, gaps, NULL, NULL);

    bool right = isfinite(dense_dot(size, forces, gaps));
    for (size_t k = 0; k < problem->count; k++) {
        const enum touch next = next_state(states[k], problem->friction[k], forces + PER_NODE * k,
                                           gaps + PER_NODE * k, tolerance);
        right = right && next == states[k];
        states[k] = next;
    }
    free(gaps);
    return right;
}

static bool iterate(const struct coulomb *problem, double *forces, enum touch *states)
{
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        solve_states(problem, states, forces);
        if (revise_states(problem, forces, states))
            return true;
    }
    return false;
}

/* The law as complementary pairs, after Anitescu and Potra. With t = f - b, and a for the size of
 * the slip, they are
 *
 *     p and g,      f and a + s,      b and a - s,      a and friction p - f - b
 *
 * The last three are left out where there is no friction. */
static bool pivot_to_states(const struct coulomb *problem, enum touch *states)
{
    struct unknown *unknowns = allocate(PER_NODE * problem->count, sizeof *unknowns);
    size_t count = 0;
    for (size_t k = 0; k < problem->count; k++)
        unknowns[count++] = (struct unknown){k, NORMAL, 0};
    for (size_t k = 0; k < problem->count; k++)
        if (problem->friction[k] > 0)
            unknowns[count++] = (struct unknown){k, TANGENT, 0};

    const size_t rough = count - problem->count, n = count + 2 * rough;
    double *matrix = allocate(n * (n + 2), sizeof *matrix), *q = matrix + n * n, *z = q + n;
    fill_responses(problem, unknowns, count, n, matrix);
    for (size_t i = 0; i < count; i++)
        q[i] = problem->free_gaps[index_of(unknowns[i])];

    /* The columns and rows of b are those of f, reversed. */
    for (size_t f = problem->count; f < count; f++) {
        dense_add(n, -1, matrix + f * n, matrix + (f + rough) * n);
        for (size_t j = 0; j < n; j++)
            matrix[j * n + f + rough] = -matrix[j * n + f];
        q[f + rough] = -q[f];
    }
    for (size_t f = problem->count; f < count; f++) {
        const size_t p = unknowns[f].node, b = f + rough, a = b + rough;
        matrix[a * n + f] = matrix[a * n + b] = 1;
        matrix[f * n + a] = matrix[b * n + a] = -1;
        matrix[p * n + a] = problem->friction[p];
    }
    const bool found = lemke_solve(n, matrix, q, z);

    for (size_t k = 0; k < problem->count; k++)
        states[k] = z[k] > 0 ? TOUCH_FORWARDS : TOUCH_OPEN;
    for (size_t f = problem->count; f < count; f++) {
        const size_t p = unknowns[f].node, b = f + rough, a = b + rough;
        if (z[p] > 0)
            states[p] = z[a] > 0 ? sliding(z[b] - z[f]) : TOUCH_STUCK;
    }
    free(matrix);
    free(unknowns);
    return found;
}

bool coulomb_solve(const struct coulomb *problem, double *forces, enum touch *states)
{
    for (size_t k = 0; k < problem->count; k++)
        states[k] = TOUCH_OPEN;
    return iterate(problem, forces, states) ||
           (pivot_to_states(problem, states) && iterate(problem, forces, states));
}
