/* Loads and supports, as the case gives them.
 *
 * A kind of load finds its place on the body once, and lays itself into each scene as tractions,
 * body forces, supports and pads. The solvers know those four and nothing else, so a new kind is
 * a file here and a row of the grammar. */
#ifndef PUMPD_MODEL_LOAD_H
#define PUMPD_MODEL_LOAD_H

#include "lib/geometry/boundary.h"
#include "lib/model/model.h"

struct load;
struct problem;
struct scene;

struct load_kind {
    /* Finds where the typed load acts, unless NULL. The message of a failure continues the load's
     * name. */
    bool (*place)(struct load *load, const struct problem *problem, struct error *err);
    void (*lay)(const struct load *load, struct scene *scene);
};

extern const struct load_kind KIND_FIX, KIND_TRACTION, KIND_FORCE, KIND_PRESSURE; /* on a stretch */
extern const struct load_kind KIND_RIM_PRESSURE, KIND_CRACK_PRESSURE;
extern const struct load_kind KIND_POINT, KIND_PIN; /* either loaded or held */
extern const struct load_kind KIND_BODY, KIND_SYMMETRY;

/* Owns the parts of its path. */
struct load {
    const struct load_kind *kind;
    size_t line; /* of the case file */
    enum load_group group;

    /* As typed; a kind uses those that it needs. */
    struct segment points; /* the same twice, if there is only one */
    size_t index;          /* of a hole or a crack */
    struct vec value;      /* a displacement, a force, or a force per area or volume */
    double pressure, width;
    bool is_support, holds[2];
    bool oneway; /* a support that pushes, but lifts off rather than pull */

    /* As placed. */
    struct boundary_path path;
    size_t mirror;   /* that the load is, or that halves it; else NONE */
    struct vec push; /* of a one-way support: the held axis, pointing into the material */
};

/* The mean normal into the material; zero for a load that is on no edge, or all round a hole. */
struct vec load_inward(const struct load *load);

/* Whether a support holds the whole of its path, and so keeps it from turning. */
static inline bool load_clamps(const struct load *load)
{
    return load->kind == &KIND_FIX;
}

/* Whether it is a one-way support that pushes in just this direction. */
static inline bool load_pushes_along(const struct load *load, struct vec direction)
{
    return load->oneway && dot(load->push, direction) > 0;
}

/* Whether it acts between its two typed points. */
static inline bool load_has_ends(const struct load *load)
{
    return load->kind->place == KIND_FIX.place;
}

bool load_ends_on_mirror(const struct problem *problem, const struct load *load);

/* Places a load, whose typed fields are set, and adds it to the problem, also when it fails. */
bool problem_add_load(struct problem *problem, struct load load, struct error *err);

/* Checks that supports agree and that something loads the body, and drops what one support repeats
 * of another. On failure `line` is the line at fault, or 0. */
bool problem_check_loads(struct problem *problem, size_t *line, struct error *err);

#endif
