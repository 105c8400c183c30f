/* What the loads come to on a cracked body: all that a solver needs to know of them.
 *
 * Spans are straight, have the material on their left, and pass no crack's mouth. Each entry has
 * the group of its load, and that load's index in the problem. */
#ifndef PUMPD_MODEL_ACTIONS_H
#define PUMPD_MODEL_ACTIONS_H

#include "lib/geometry/segment.h"
#include "lib/model/model.h"

/* On an edge, or on one face of a crack. */
struct traction {
    struct segment where;
    struct vec value; /* force per area */
    enum load_group group;
    size_t load;
};

struct body_force {
    struct box where;
    struct vec value; /* force per volume */
    enum load_group group;
    size_t load;
};

/* Every point of the span moves as `value` does, along `axis` or across it or both.
 * A one-way support holds only along `axis`, which is the way it pushes: a point may move further
 * that way than `value` does, and is then free. */
struct support {
    struct segment where;
    struct vec axis;
    bool holds[2];
    struct vec value;
    enum load_group group;
    size_t load;
    bool oneway;
};

static inline struct vec support_direction(const struct support *support, size_t k)
{
    return k ? left_of(support->axis) : support->axis;
}

/* A support that prescribes only a mean displacement, and so is free to turn. Its reaction is
 * a multiple of the tractions, which are those of a unit force along `direction`:
 *
 *     integral of traction . u = target
 *
 * A one-way pad pushes along `direction`; the integral may exceed the target, and it is then free.
 * A pad lies on one part of the body; a crack that parts the body under it makes two. */
struct pad {
    size_t count;
    struct traction *tractions;
    struct vec direction;
    double target;
    size_t part;
    enum load_group group;
    size_t load;
    bool oneway;
};

/* Owns its arrays, and those of its pads. */
struct actions {
    size_t support_count, traction_count, body_force_count, pad_count;
    struct support *supports;
    struct traction *tractions;
    struct body_force *body_forces;
    struct pad *pads;
    double (*crack_pressures)[GROUP_COUNT]; /* of each crack, unscaled; also among the tractions */
};

/* The sum of a pad's tractions. */
static inline struct vec pad_resultant(const struct pad *pad)
{
    struct vec sum = {0, 0};
    for (size_t k = 0; k < pad->count; k++)
        sum = along(sum, pad->tractions[k].value, segment_length(pad->tractions[k].where));
    return sum;
}

#endif
