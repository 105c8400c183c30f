/* A problem with its present cracks, laid out for a solver: the loads as spans of the cracked
 * outline, and the separate parts with the rigid motions that no support holds.
 *
 * Coordinates are (p - origin) / length. Tractions and body forces are scaled by length and its
 * square, so that their integrals over the scene are the physical forces per thickness. */
#ifndef PUMPD_MODEL_SCENE_H
#define PUMPD_MODEL_SCENE_H

#include "lib/geometry/domain.h"
#include "lib/geometry/slabs.h"
#include "lib/model/problem.h"

struct part {
    double area, polar; /* the second moment about the centroid */
    struct vec centroid;
    size_t free_count;
    struct motion free[3]; /* orthonormal over the part's area */
    double work[3];        /* of the loads on each free motion */
    double force;          /* the sum of the loads' magnitudes */
};

/* Owns everything but the problem. */
struct scene {
    const struct problem *problem;
    struct vec origin;
    double length;
    struct domain domain;
    struct loads loads; /* an entry per span; `line` is the index of the case's own entry */
    struct slabs slabs;
    size_t *part_of_region;
    size_t part_count;
    struct part *parts;
};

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

/* Fails if the loads would accelerate a part. */
bool scene_check_balance(const struct scene *scene, struct error *err);

#endif
