#include "lib/pd/body/ghosts.h"

#include "lib/geometry/mirror.h"

/* A mirror fits a lattice if it maps the far corners onto sites within this share of a spacing. */
static const double OFF_SITE = 1e-3;

/* A rectangle of mirrors has four; more than that cannot all fit a lattice. */
enum { MAX_MIRRORS = 4 };

static bool fits(const struct lattice *lattice, struct segment mirror)
{
    const struct box sites = {{0, 0}, {(double)lattice->columns, (double)lattice->rows}};
    for (size_t k = 0; k < 4; k++) {
        const struct vec site = box_corner(sites, k);
        const struct vec image =
            lattice_place(lattice, mirror_point(mirror, lattice_point(lattice, site.x, site.y)));
        const struct vec step = {round(image.x - site.x), round(image.y - site.y)};
        const bool between_lines = step.x * step.y == 0 && fmod(fabs(step.x + step.y), 2) == 1;
        if (!between_lines || distance(add(site, step), image) > OFF_SITE)
            return false;
    }
    return true;
}

bool pd_reflects(const struct pd *pd, size_t mirror)
{
    return mirror < MAX_MIRRORS && (pd->mirrors >> mirror & 1);
}

/* The slot of a lattice site, or NONE beyond the rows that are here. */
static size_t slot_at(const struct pd *pd, struct vec p)
{
    const struct vec place = lattice_place(&pd->lattice, p);
    const double column = round(place.x), row = round(place.y) - (double)pd->first_row;
    if (column < 0 || row < 0 || column >= (double)pd->lattice.columns || row >= (double)pd->rows)
        return NONE;
    return ((size_t)row + pd->pad) * pd->stride + (size_t)column;
}

static void add_image(struct pd *pd, size_t mirror, struct ghost source)
{
    const struct segment line = pd->scene->domain.body.mirrors[mirror];
    const struct vec p = pd_point(pd, source.slot);
    const size_t slot =
        mirror_depth(line, p) < pd->law.horizon ? slot_at(pd, mirror_point(line, p)) : NONE;
    if (slot == NONE || pd_exists(pd, slot))
        return;

    pd->twins[slot] = source.twin;
    pd->collar[slot] = pd->collar[source.twin];
    APPEND(
        pd->ghosts, pd->ghost_count,
        (struct ghost){slot,
                       source.twin,
                       source.mirrors | 1U << mirror,
                       {mirror_vector(line, source.axes[0]), mirror_vector(line, source.axes[1])}});
}

/* Bond k + 1 of a lattice is the opposite of an even bond k. */
static void bond_ghost(const struct pd *pd, size_t slot)
{
    for (size_t k = 0; k < pd->bond_count; k++) {
        const size_t other = pd_neighbour(pd, slot, k);
        if (!(pd->share[other] > 0))
            continue;
        *pd_word(pd, slot, k) |= (uint16_t)(1U << slot % BLOCK);
        *pd_word(pd, other, k ^ 1) |= (uint16_t)(1U << other % BLOCK);
    }
}

void pd_add_ghosts(struct pd *pd)
{
    const struct body *body = &pd->scene->domain.body;
    for (size_t m = 0; !pd->points && m < least(body->mirror_count, MAX_MIRRORS); m++)
        pd->mirrors |= (unsigned)fits(&pd->lattice, body->mirrors[m]) << m;
    if (!pd->mirrors)
        return;

    pd->twins = allocate(pd->slots, sizeof *pd->twins);
    for (size_t slot = 0; slot < pd->slots; slot++)
        pd->twins[slot] = slot;
    for (size_t m = 0; m < body->mirror_count; m++) {
        if (!pd_reflects(pd, m))
            continue;
        for (size_t g = 0, earlier = pd->ghost_count; g < earlier; g++)
            add_image(pd, m, pd->ghosts[g]);
        for (size_t slot = 0; slot < pd->slots; slot++)
            if (pd->share[slot] > 0)
                add_image(pd, m, (struct ghost){slot, slot, 0, {{1, 0}, {0, 1}}});
    }
    for (size_t g = 0; g < pd->ghost_count; g++)
        bond_ghost(pd, pd->ghosts[g].slot);
    pd_mirror_motion(pd);
}

struct vec pd_anchor(const struct pd *pd, size_t slot)
{
    const struct body *body = &pd->scene->domain.body;
    const struct vec p = pd_point(pd, slot);
    struct vec anchor = node_anchor(body, pd->law.spacing, pd_point(pd, pd_twin(pd, slot)));
    for (size_t m = 0; pd_is_ghost(pd, slot) && m < body->mirror_count; m++)
        if (pd_reflects(pd, m) && mirror_depth(body->mirrors[m], p) < 0)
            anchor = mirror_point(body->mirrors[m], anchor);
    return anchor;
}

struct segments pd_unfolded(const struct pd *pd, const struct segments *set, bool open_mirrors)
{
    const struct body *body = &pd->scene->domain.body;
    struct segments all = {0};
    for (size_t k = 0; k < set->count; k++)
        if (!open_mirrors || !pd_reflects(pd, mirror_along(body, set->items[k])))
            APPEND(all.items, all.count, set->items[k]);

    for (size_t m = 0; m < body->mirror_count; m++)
        for (size_t k = 0, count = pd_reflects(pd, m) ? all.count : 0; k < count; k++) {
            const struct segment s = all.items[k];
            if (mirror_along(body, s) != m)
                APPEND(all.items, all.count,
                       (struct segment){mirror_point(body->mirrors[m], s.b),
                                        mirror_point(body->mirrors[m], s.a)});
        }
    segments_index(&all);
    return all;
}

static struct vec image_of(const struct ghost *ghost, struct vec v)
{
    return along(scale(ghost->axes[0], v.x), ghost->axes[1], v.y);
}

struct vec pd_onto_twin(const struct pd *pd, size_t slot, struct vec force)
{
    const struct body *body = &pd->scene->domain.body;
    for (size_t m = 0; pd_is_ghost(pd, slot) && m < body->mirror_count; m++)
        if (pd_reflects(pd, m) && mirror_depth(body->mirrors[m], pd_point(pd, slot)) < 0)
            force = mirror_vector(body->mirrors[m], force);
    return force;
}

void pd_mirror_motion(struct pd *pd)
{
    const bool shifted = pd->removed.turn != 0 || !same_point(pd->removed.shift, vec(0, 0));
    for (const struct ghost *ghost = pd->ghosts; ghost && ghost != pd->ghosts + pd->ghost_count;
         ghost++) {
        struct vec u = image_of(ghost, pd_displacement(pd, ghost->twin));
        if (shifted)
            u = add(u, sub(image_of(ghost, motion_at(pd->removed, pd_point(pd, ghost->twin))),
                           motion_at(pd->removed, pd_point(pd, ghost->slot))));
        for (size_t axis = 0; axis < 2; axis++) {
            pd->u[axis][ghost->slot] = component(u, axis);
            pd->v[axis][ghost->slot] = 0;
        }
        if (pd->frail)
            pd->frail[ghost->slot] = pd->frail[ghost->twin];
    }
}

void pd_mirror_dilatation(const struct pd *pd)
{
    for (size_t g = 0; g < pd->ghost_count; g++) {
        const struct ghost *ghost = &pd->ghosts[g];
        if (pd->dilatation)
            pd->dilatation[ghost->slot] = pd->dilatation[ghost->twin];
        if (pd->plain_dilatation)
            pd->plain_dilatation[ghost->slot] = pd->plain_dilatation[ghost->twin];
    }
}
