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

bool pd_reflects(const struct pd_body *body, size_t mirror)
{
    return mirror < MAX_MIRRORS && (body->mirrors >> mirror & 1);
}

static void add_image(struct pd_body *body, size_t mirror, struct ghost source)
{
    const struct segment line = body->scene->domain.body.mirrors[mirror];
    const struct vec p = pd_point(body, source.slot);
    const size_t slot =
        mirror_depth(line, p) < body->law.horizon ? pd_slot_at(body, mirror_point(line, p)) : NONE;
    if (slot == NONE || pd_exists(body, slot))
        return;

    body->twins[slot] = source.twin;
    body->collar[slot] = body->collar[source.twin];
    APPEND(
        body->ghosts, body->ghost_count,
        (struct ghost){slot,
                       source.twin,
                       source.mirrors | 1U << mirror,
                       {mirror_vector(line, source.axes[0]), mirror_vector(line, source.axes[1])}});
}

/* Bond k + 1 of a lattice is the opposite of an even bond k. */
static void bond_ghost(const struct pd_body *body, size_t slot)
{
    for (size_t k = 0; k < body->bond_count; k++) {
        const size_t other = pd_neighbour(body, slot, k);
        if (!(body->share[other] > 0))
            continue;
        *pd_word(body, slot, k) |= (uint16_t)(1U << slot % BLOCK);
        *pd_word(body, other, k ^ 1) |= (uint16_t)(1U << other % BLOCK);
    }
}

void pd_add_ghosts(struct pd_body *body)
{
    const struct body *outline = &body->scene->domain.body;
    for (size_t m = 0; !body->points && m < least(outline->mirror_count, MAX_MIRRORS); m++)
        body->mirrors |= (unsigned)fits(&body->lattice, outline->mirrors[m]) << m;
    if (!body->mirrors)
        return;

    body->twins = allocate(body->slots, sizeof *body->twins);
    for (size_t slot = 0; slot < body->slots; slot++)
        body->twins[slot] = slot;
    for (size_t m = 0; m < outline->mirror_count; m++) {
        if (!pd_reflects(body, m))
            continue;
        for (size_t g = 0, earlier = body->ghost_count; g < earlier; g++)
            add_image(body, m, body->ghosts[g]);
        for (size_t slot = 0; slot < body->slots; slot++)
            if (body->share[slot] > 0)
                add_image(body, m, (struct ghost){slot, slot, 0, {{1, 0}, {0, 1}}});
    }
    for (size_t g = 0; g < body->ghost_count; g++)
        bond_ghost(body, body->ghosts[g].slot);
}

struct vec pd_anchor(const struct pd_body *body, size_t slot)
{
    const struct body *outline = &body->scene->domain.body;
    const struct vec p = pd_point(body, slot);
    struct vec anchor =
        node_anchor(outline, body->law.spacing, pd_point(body, pd_twin(body, slot)));
    for (size_t m = 0; pd_is_ghost(body, slot) && m < outline->mirror_count; m++)
        if (pd_reflects(body, m) && mirror_depth(outline->mirrors[m], p) < 0)
            anchor = mirror_point(outline->mirrors[m], anchor);
    return anchor;
}

struct segments pd_unfolded(const struct pd_body *body, const struct segments *set,
                            bool open_mirrors)
{
    const struct body *outline = &body->scene->domain.body;
    struct segments all = {0};
    for (size_t k = 0; k < set->count; k++)
        if (!open_mirrors || !pd_reflects(body, mirror_along(outline, set->items[k])))
            APPEND(all.items, all.count, set->items[k]);

    for (size_t m = 0; m < outline->mirror_count; m++)
        for (size_t k = 0, count = pd_reflects(body, m) ? all.count : 0; k < count; k++) {
            const struct segment s = all.items[k];
            if (mirror_along(outline, s) != m)
                APPEND(all.items, all.count,
                       (struct segment){mirror_point(outline->mirrors[m], s.b),
                                        mirror_point(outline->mirrors[m], s.a)});
        }
    segments_index(&all);
    return all;
}

struct vec pd_onto_twin(const struct pd_body *body, size_t slot, struct vec force)
{
    const struct body *outline = &body->scene->domain.body;
    for (size_t m = 0; pd_is_ghost(body, slot) && m < outline->mirror_count; m++)
        if (pd_reflects(body, m) && mirror_depth(outline->mirrors[m], pd_point(body, slot)) < 0)
            force = mirror_vector(outline->mirrors[m], force);
    return force;
}
