/* The statics of a body with contact, which is not linear in the load. This is the part of
 * statics.h that takes the place of superposition there, and only its files need it. */
#ifndef PUMPD_PUM_CLOSURE_H
#define PUMPD_PUM_CLOSURE_H

#include "lib/pum/contact/contact.h"
#include "lib/pum/superposition.h"

/* The solution at one load factor, without added forces. */
struct trial {
    double load;
    double *displacement; /* NULL until it is solved */
    struct pressing pressing;
    struct intensity *intensities; /* NULL until they are asked for */
    enum contact_outcome outcome;
    struct error cause;
};

/* Owns everything. */
struct closure {
    struct contact_system contact;
    struct trial trials[2];     /* the last at a positive load, and at a negative one */
    struct pressing present;    /* at the statics' present load */
    double *added_loads;        /* as they were given; NULL without any */
    struct error present_cause; /* why that is no solution; empty if it is one */
};

/* For a factored equilibrium; NULL if nothing in the case can come into contact. */
struct closure *closure_new(const struct equilibrium *equilibrium);
void closure_free(struct closure *closure);

/* Sets the displacement at a load factor, with the added forces, and `present`. */
void closure_set_load(struct statics *statics, double load);

struct intensity closure_intensity(struct statics *statics, size_t tip, double load);

/* The K that is the method's error at a tip whose faces are pressed together; else zero. */
double closure_noise(const struct statics *statics, const struct pressing *pressing, size_t tip);

/* The largest share of its toughness that a tip is at, or with NONE any; infinite without an
 * equilibrium. */
double closure_k_ratio(struct statics *statics, size_t tip, double load);

/* The load factor at which the scaled loads would open or close the gaps as much as the constant
 * ones do, if nothing touched. */
double closure_even_load(const struct statics *statics);

#endif
