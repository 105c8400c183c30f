/* Contact with Coulomb friction at the nodes of an elastic body. Each node has a normal and a
 * tangential force, p and t, and likewise a gap g and a slip s:
 *
 *     (g, s) = free gaps + compliance * (p, t)
 *
 *     g >= 0,  p >= 0,  p g = 0;      |t| <= friction p,  and  t = -friction p sign(s)  if s != 0
 */
#ifndef PUMPD_LINALG_COULOMB_H
#define PUMPD_LINALG_COULOMB_H

#include <stdbool.h>
#include <stddef.h>

/* The two values of a node follow each other in every vector. */
enum { NORMAL, TANGENT, PER_NODE };

/* Without friction, a node that touches counts as sliding forwards. */
enum touch { TOUCH_OPEN, TOUCH_STUCK, TOUCH_FORWARDS, TOUCH_BACKWARDS };

/* Borrows everything. The compliance is symmetric and positive definite, and scaled so that a
 * node's own is of the order of 1 or more. */
struct coulomb {
    size_t count;
    const double *friction; /* of each node */
    const double *compliance, *free_gaps;
};

/* Sets the forces and the state of each node. Returns whether it found a solution; where friction
 * allows several, it is the same one each time. */
bool coulomb_solve(const struct coulomb *problem, double *forces, enum touch *states);

#endif
