#include "lib/pd/contact/contact.h"

#include "lib/geometry/mirror.h"
#include "lib/pd/body/ghosts.h"

/* Without ghosts, a crack along a mirror has no second face. */
static void warn_of_bare_mirrors(const struct pd_body *body)
{
    const struct domain *domain = &body->scene->domain;
    struct hits near = {0};
    for (size_t edge = 0; edge < domain->edge_count && !near.count; edge++) {
        const struct segment face = domain->barriers.items[edge];
        if (domain->crack_of[edge] == NONE || pd_reflects(body, mirror_along(&domain->body, face)))
            continue;
        pd_near(body, segment_at(face, 0.5), segment_length(face) / 2 + body->law.spacing, &near);
        if (near.count)
            report_warning("these nodes do not line up with the mirror line, so crack %zu has no "
                           "contact along it; model the whole body",
                           domain->crack_of[edge]);
    }
    free(near.items);
}

struct pd_contact *pd_contact_new(const struct pd_body *body, const struct pd_state *state)
{
    if (!body->scene->problem->has_contact)
        return NULL;

    struct pd_contact *contact = allocate(1, sizeof *contact);
    *contact =
        (struct pd_contact){.body = body,
                            .state = state,
                            .forces = allocate(body->slots, sizeof *contact->forces),
                            .pressed = allocate(body->slots / BLOCK, sizeof *contact->pressed)};
    warn_of_bare_mirrors(body);
    return contact;
}

void pd_free_contact(struct pd_contact *contact)
{
    if (!contact)
        return;
    facets_free(&contact->facets);
    free(contact->gathered);
    free(contact->forces);
    free(contact->pressed);
    free(contact);
}

static void read_jump(const struct pd_contact *contact, struct facet *facet, double factor)
{
    double opening = 0, slip = 0;
    for (size_t t = 0; t < facet->term_count; t++) {
        const struct vec u = pd_displacement(contact->state, facet->terms[t].slot);
        opening += dot(facet->terms[t].opening, u);
        slip += dot(facet->terms[t].slip, u);
    }
    facet->opening = factor * opening;
    facet->slip = factor * slip;
}

/* Sets the forces from the jump. Returns the energy that friction takes on the way from the last
 * state, by the trapezoidal rule. */
static double apply_law(struct facet *facet, double friction)
{
    const double shear_before = facet->shear, slid_before = facet->slid;
    facet->sunk = higher(facet->sunk, lower(facet->opening, 0));
    facet->pressure = facet->normal_stiffness * higher(facet->sunk - facet->opening, 0);

    const double limit = friction * facet->pressure;
    const double stuck = facet->shear_stiffness * (facet->slip - facet->slid);
    facet->shear = clamp(stuck, -limit, limit);
    if (facet->shear != stuck)
        facet->slid = facet->slip - facet->shear / facet->shear_stiffness;
    return (shear_before + facet->shear) / 2 * (facet->slid - slid_before);
}

static void forget(struct facet *facet)
{
    facet->shear = facet->slid = facet->sunk = 0;
}

static void update_facets(struct pd_contact *contact, double factor)
{
    if (!contact->remembers)
        contact->dissipated = 0;
    for (size_t f = 0; f < contact->facets.count; f++) {
        struct facet *facet = &contact->facets.items[f];
        if (!contact->remembers)
            forget(facet);
        read_jump(contact, facet, factor);
        contact->dissipated +=
            facet->own_share * apply_law(facet, contact->body->scene->problem->friction);
    }
}

/* A new fit must not make energy: the springs keep at most what they held. */
static void refit(struct pd_contact *contact, struct facet *facet)
{
    const struct facet before = *facet;
    facets_fit(&contact->facets, contact->body, facet);
    if (!contact->remembers || !facet->term_count)
        return;

    read_jump(contact, facet, 1);
    const bool was_shut = before.pressure > 0;
    const double depth =
        was_shut ? before.pressure / sqrt(before.normal_stiffness * facet->normal_stiffness) : 0;
    const double stretch =
        was_shut ? before.shear / sqrt(before.shear_stiffness * facet->shear_stiffness) : 0;
    facet->sunk = lower(facet->opening + depth, 0);
    facet->slid = facet->slip - stretch;
    facet->shear = facet->shear_stiffness * stretch;
    contact->dissipated +=
        facet->own_share * apply_law(facet, contact->body->scene->problem->friction);
}

static void gather_block(struct pd_contact *contact, size_t block)
{
    for (size_t k = 0, word = block * contact->body->bond_count; k < contact->body->bond_count;
         k++, word++) {
        unsigned fresh = contact->gathered[word] ^ contact->body->intact[word];
        contact->gathered[word] = contact->body->intact[word];
        for (size_t slot = block * BLOCK; fresh; fresh >>= 1, slot++)
            if (fresh & 1 && pd_lists_bond(contact->body, slot, k))
                facets_add_lost(&contact->facets, contact->body,
                                (struct parted_bond){slot, k, {0, 0}});
    }
}

void pd_gather_facets(struct pd_contact *contact)
{
    if (!contact)
        return;
    const size_t blocks = contact->body->slots / BLOCK;
    if (!contact->gathered)
        contact->gathered = duplicate(contact->body->intact, pd_word_count(contact->body),
                                      sizeof *contact->body->intact);
    if (contact->remembers)
        update_facets(contact, 1);

    for (size_t block = 0; block < blocks; block++)
        if (contact->body->block_kinds[block] == BLOCK_MIXED)
            gather_block(contact, block);
    for (size_t f = 0; f < contact->facets.count; f++)
        if (contact->facets.items[f].stale)
            refit(contact, &contact->facets.items[f]);
}

void pd_regather_facets(struct pd_contact *contact)
{
    if (!contact)
        return;

    /* The facets of lost bonds come last. Each is dropped, as if its bonds had not been seen. */
    struct facets *facets = &contact->facets;
    while (facets->count && facets->items[facets->count - 1].key.origin == FACET_LOST) {
        const struct facet *facet = &facets->items[--facets->count];
        for (size_t b = 0; b < facet->bond_count; b++) {
            const struct parted_bond bond = facet->bonds[b];
            contact->gathered[bond.slot / BLOCK * contact->body->bond_count + bond.k] |=
                (uint16_t)(1U << bond.slot % BLOCK);
        }
        free(facet->bonds);
        free(facet->terms);
    }
    pd_gather_facets(contact);
}

/* What acts on a ghost acts, mirrored, on its twin. */
static void spread_forces(const struct pd_contact *contact, const struct facet *facet, double sign,
                          struct vec *forces)
{
    for (size_t t = 0; t < facet->term_count; t++) {
        const struct facet_term *term = &facet->terms[t];
        const struct vec force =
            along(scale(term->opening, facet->pressure), term->slip, -facet->shear);
        const size_t twin = pd_twin(contact->body, term->slot);
        forces[twin] = along(forces[twin], pd_onto_twin(contact->body, term->slot, force), sign);
    }
}

void pd_press_faces(struct pd_contact *contact, double factor)
{
    if (!contact)
        return;
    update_facets(contact, factor);

    for (size_t f = 0; f < contact->facets.count; f++) {
        const struct facet *facet = &contact->facets.items[f];
        if (facet->pressure == 0)
            continue;
        spread_forces(contact, facet, 1, contact->forces);
        for (size_t t = 0; t < facet->term_count; t++)
            contact->pressed[pd_twin(contact->body, facet->terms[t].slot) / BLOCK] = true;
    }
}

void pd_take_contact_row(const struct pd_contact *contact, size_t row, double *fx, double *fy)
{
    if (!contact)
        return;

    const size_t first = row * contact->body->stride;
    for (size_t block = first / BLOCK; block < (first + contact->body->stride) / BLOCK; block++) {
        if (!contact->pressed[block])
            continue;
        contact->pressed[block] = false;
        for (size_t slot = block * BLOCK; slot < (block + 1) * BLOCK; slot++) {
            const double density =
                contact->body->share[slot] > 0 ? pd_load_density(contact->body, slot) : 0;
            fx[slot - first] += density * contact->forces[slot].x;
            fy[slot - first] += density * contact->forces[slot].y;
            contact->forces[slot] = vec(0, 0);
        }
    }
}

void pd_add_facet_forces(const struct pd_contact *contact, struct facet facet, double sign,
                         struct vec *forces)
{
    forget(&facet);
    read_jump(contact, &facet, 1);
    apply_law(&facet, contact->body->scene->problem->friction);
    spread_forces(contact, &facet, sign, forces);
}

void pd_remember_sliding(struct pd_contact *contact)
{
    if (!contact || contact->remembers)
        return;
    update_facets(contact, 1);
    contact->remembers = true;
}

double pd_contact_energy(struct pd_contact *contact)
{
    if (!contact)
        return 0;
    update_facets(contact, 1);

    double energy = contact->dissipated;
    for (size_t f = 0; f < contact->facets.count; f++) {
        const struct facet *facet = &contact->facets.items[f];
        if (facet->pressure > 0)
            energy += facet->own_share / 2 *
                      (square(facet->pressure) / facet->normal_stiffness +
                       square(facet->shear) / facet->shear_stiffness);
    }
    return energy;
}
