/* The forces that supports exert on the body, and what they say about the set-up. */
#ifndef PUMPD_PUM_RESULTS_REACTIONS_H
#define PUMPD_PUM_RESULTS_REACTIONS_H

#include "lib/pum/contact/pressing.h"

/* For the whole thickness, and for each of the problem's loads: zero for one that is no support.
 * The moment is that of a clamp about its middle, in the case's units. Owns its arrays. */
struct reactions {
    struct vec *forces;
    double *moments;
};

/* From the stiffness times the displacement, less any inner forces, which it destroys. `pressing`
 * may be NULL. */
struct reactions reactions_find(const struct system *system, double load,
                                const struct pressing *pressing, double *elastic_forces);
void reactions_free(struct reactions *reactions);

/* Its steps, from a residual: the stiffness times the displacement, less all loads. The pads come
 * first, and take their forces out of it. */
struct reactions reactions_new(const struct problem *problem);
void reactions_add_pads(const struct system *system, double *residual, struct reactions *reactions);
void reactions_add_spans(const struct system *system, const double *residual,
                         struct reactions *reactions);

/* Warns of pins that do not bear where their force goes. */
void reactions_warn_of_pins(const struct scene *scene, const struct reactions *reactions,
                            double load);

/* Warns of short clamps that take a moment. */
void reactions_warn_of_clamps(const struct scene *scene, const struct reactions *reactions);

/* What a support has done so far in a dynamic run: its largest push, and whether it has pulled. */
struct bearing_record {
    double push;
    bool pulled;
};

/* Brings a record for each load up to date. `work` is that of all loads so far. With `warn`, it
 * warns where a support that has only pushed begins to pull. */
void reactions_watch(const struct scene *scene, const struct reactions *reactions, double load,
                     double work, bool warn, struct bearing_record *records);

#endif
