/* A problem with its present cracks, laid out for a solver: the loads as spans of the cracked
 * outline, and the separate parts with the rigid motions that no support holds.
 *
 * Coordinates are (p - origin) / length. Tractions and body forces are scaled by length and its
 * square, so that their integrals over the scene are the physical forces per thickness. */
#ifndef PUMPD_MODEL_SCENE_H
#define PUMPD_MODEL_SCENE_H

#include "lib/geometry/domain.h"
#include "lib/geometry/slabs.h"
#include "lib/model/actions.h"
#include "lib/model/problem.h"

struct part {
    double area, polar; /* the second moment about the centroid */
    struct vec centroid;
    size_t free_count;           /* the first of `free`, which nothing holds */
    size_t unclamped_count;      /* those and the ones that only pads hold */
    struct motion free[3];       /* orthonormal over the part's area */
    double work[GROUP_COUNT][3]; /* of the loads on each free motion */
    double forces[GROUP_COUNT];  /* the sum of the loads' magnitudes */
    struct vec resultant;        /* of the scaled loads */
    bool strained[GROUP_COUNT];  /* by loads or supports, rather than only carried along */
};

/* Owns everything but the problem. */
struct scene {
    const struct problem *problem;
    struct vec origin;
    double length;
    struct domain domain;
    struct actions loads;
    bool releases_oneway;  /* see scene_release_oneway */
    struct actions oneway; /* the supports and pads that it has set apart */
    struct vec *bearings;  /* for each of the problem's loads that is a pin, where it pushes */
    double pin_load;       /* the load factor for which the pins are laid */
    struct slabs slabs;
    size_t *part_of_region;
    size_t part_count;
    struct part *parts;
};

/* Lays the pins for load factor 1. */
void scene_build(struct scene *scene, const struct problem *problem, const struct polylines *cracks,
                 struct vec origin, double length);
void scene_free(struct scene *scene);

static inline struct vec scene_point(const struct scene *scene, struct vec p)
{
    return vec((p.x - scene->origin.x) / scene->length, (p.y - scene->origin.y) / scene->length);
}

static inline struct vec scene_to_world(const struct scene *scene, struct vec p)
{
    return along(scene->origin, p, scene->length);
}

/* The part at p, or NONE outside the material. */
size_t scene_part_at(const struct scene *scene, struct vec p);

/* The part that borders a span of the outline. */
size_t scene_part_beside(const struct scene *scene, struct segment span);

/* Moves the one-way supports and pads from `loads` to `oneway`, for a solver that treats them as
 * contact. The motions that only they hold then count as free. */
void scene_release_oneway(struct scene *scene);

/* Whether there are such supports, or crack faces that press on each other. */
bool scene_has_contact(const struct scene *scene);

/* Loads balance if their resultant is below this share of their magnitudes: typing's round-off. */
#define SCENE_IMBALANCE 1e-4

/* Fails if the loads would accelerate a part. */
bool scene_check_balance(const struct scene *scene, struct error *err);

/* Whether the loads and supports of a group strain any part. */
bool scene_is_strained(const struct scene *scene, enum load_group group);

/* The parts of the whole body: one that is not joined to its image in a mirror counts twice. */
struct part_counts {
    size_t all, strained;
};

struct part_counts scene_count_whole_parts(const struct scene *scene);

/* Lays the pins for another load factor. Held ones go by an estimate of their reactions. */
void scene_lay_pins(struct scene *scene, double load);

/* Here and below, `reactions` has that of each of the problem's loads at the load factor. A held
 * pin that takes less than this force may bear on any side. */
double scene_idle_force(const struct scene *scene, double load, const struct vec *reactions);

/* Whether the load of that index is a pin whose force is off the middle of its bearing by more than
 * an angle. */
bool scene_pin_misses(const struct scene *scene, size_t index, double load,
                      const struct vec *reactions, double tolerated);

/* Turns such pins towards their forces at `pin_load`, and lays the loads anew. A pin stays if its
 * hole has no rim on that side. False if none turned. */
bool scene_turn_pins(struct scene *scene, const struct vec *reactions, double tolerated);

/* Fails if a pin has stayed for that reason. */
bool scene_check_pins(const struct scene *scene, double load, const struct vec *reactions,
                      struct error *err);

/* For the kinds of load, which lay themselves with these. The caller frees the spans. */
struct segments scene_spans(const struct scene *scene, const struct boundary_path *path);
void scene_add_traction(struct scene *scene, const struct load *load, struct segment span,
                        struct vec value);
void scene_add_pressure(struct scene *scene, const struct load *load, struct segment span);
void scene_add_support(struct scene *scene, const struct load *load, struct segment span,
                       struct vec axis, const bool holds[2]);

static inline size_t scene_load_index(const struct scene *scene, const struct load *load)
{
    return (size_t)(load - scene->problem->loads);
}

#endif
