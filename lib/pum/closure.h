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
    struct error earlier_cause; /* likewise for any other value that was handed out */
};

/* For a factored equilibrium; NULL if nothing in the case can come into contact. */
struct closure *closure_new(const struct equilibrium *equilibrium);
void closure_free(struct closure *closure);

/* Sets the displacement at a load factor, with the added forces, and `present`. */
void closure_set_load(struct statics *statics, double load);

struct intensity closure_intensity(const struct statics *statics, size_t tip, double load);

/* The K that is the method's error at a tip whose faces are pressed together; else zero. */
double closure_noise(const struct statics *statics, const struct pressing *pressing, size_t tip);

/* As statics_tip_load, for one tip or, with NONE, for the first of all. */
double closure_tip_load(const struct statics *statics, size_t tip, double k_ratio);

/* The share of its toughness that the constant loads alone take a tip to. */
double closure_preload_k_ratio(const struct statics *statics, size_t tip);

#endif
