/* The forces of contact in one solution, and what can be read off them. */
#ifndef PUMPD_PUM_CONTACT_PRESSING_H
#define PUMPD_PUM_CONTACT_PRESSING_H

#include "lib/pum/contact/mortar.h"
#include "lib/pum/field/solution.h"

/* Borrows the mortar, and owns the rest. A zeroed struct may be freed. */
struct pressing {
    const struct mortar *mortar;
    double *forces;     /* p and t of each node, per thickness */
    enum touch *states; /* of each node */
    double *loads;      /* the forces as a load vector */
    double rigid_work;  /* of the scaled loads at factor 1, on motions that only contact holds */
};

/* With no force, and every node open. */
struct pressing pressing_new(const struct mortar *mortar, size_t coefficient_count);
struct pressing pressing_scaled(const struct pressing *pressing, size_t coefficient_count,
                                double factor);
void pressing_free(struct pressing *pressing);

bool pressing_touches(const struct pressing *pressing);

/* The traction on a span's left face at a point of it, and the pressure at a tip. Like the scene's
 * tractions, both are multiplied by its length. */
struct vec pressing_traction(const struct pressing *pressing, const struct mortar_span *span,
                             struct vec p);
double pressing_at_tip(const struct pressing *pressing, const struct tip *tip);

/* Adds what the one-way supports push with to the force of each of the problem's loads. */
void pressing_add_reactions(const struct pressing *pressing, double thickness,
                            struct vec *reactions);

#endif
