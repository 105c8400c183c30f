/* The fields that decay away from a Griffith crack: a straight one, with two tips, that nothing
 * touches. With z = x + iy from its middle and along it, over half its length, Joukowski's
 *
 *     w = z - sqrt(z^2 - 1)
 *
 * maps all but the crack into the unit disc. Whatever stress the rest of the body brings to the
 * crack, the displacement that frees its faces of it is a series in f = w^n (Muskhelishvili):
 *
 *     u = sum of  c (kappa f - conj f) - 2 i y conj(c f'),    c complex
 *
 * An even stress needs n = 1 alone, a linear one n = 2 as well, and so on. The series holds the
 * jump and both tips, so the patches that carry its first terms may be as large as the crack. */
#ifndef PUMPD_PUM_SPACE_GRIFFITH_H
#define PUMPD_PUM_SPACE_GRIFFITH_H

#include "lib/model/scene.h"
#include "lib/pum/space/cover.h"

/* A power of w gives four functions, the real and imaginary parts of f and of y f', and two elastic
 * fields, with c = 1 and c = i. A patch carries a few powers, of one crack or of several. */
enum { POWER_TERMS = 4, POWER_FIELDS = 2, MAX_POWERS = 4 };

struct griffith {
    struct segment line;
    struct vec middle, axis;
    double half_length; /* zero unless the crack is straight */
    double clearance;   /* to the nearest edge or other crack, up to a few lengths */
    bool enriched;      /* well clear of its neighbours, in a solve that gains by it */
};

/* The crack of each power that a patch carries. A run of the same crack is n = 1, 2 and so on. */
struct powers {
    size_t count, cracks[MAX_POWERS];
};

/* One for each crack of the scene; the caller frees the array. */
struct griffith *griffiths_find(const struct scene *scene);

struct cell_scale {
    double base;   /* the size of cell that the body's shape asks for */
    double shrink; /* below 1 when the user asks for a finer level than that */
};

/* Splits cells until each patch has room for all the powers that matter on it. */
void griffiths_attract(const struct domain *domain, const struct griffith *griffiths,
                       struct cell_scale scale, struct cover *cover);

/* The powers that a patch gains most by; none if polynomials do as well. */
struct powers griffiths_choose(const struct domain *domain, const struct griffith *griffiths,
                               struct box patch);

/* The values and gradients of POWER_TERMS functions for each power, at a point on the anchor's side
 * of the cracks. */
void griffith_functions(const struct griffith *griffiths, const struct powers *powers,
                        struct vec anchor, struct vec p, double *value, double *dx, double *dy);

/* One of a power's elastic fields, as the amount of each of its functions in ux and in uy. */
void griffith_field(const struct griffith *crack, double kappa, size_t field,
                    double ux[POWER_TERMS], double uy[POWER_TERMS]);

#endif
