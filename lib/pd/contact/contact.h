/* lib/pd/contact: contact with Coulomb friction between the faces of cracks. Start here, and see
 * facets.h for how parted bonds make a face. On each facet,
 *
 *     pressure = normal stiffness * max(sunk - opening, 0)
 *     shear    = shear stiffness * (slip - slid),   but no more than friction * pressure.
 *
 * In dynamics `slid` is how far the faces have slid so far. `sunk` is zero, but where a facet
 * gains lost bonds while it is shut: it then takes up what the new fit would add to the pressure.
 *
 * In statics both count as zero. That is Coulomb's law for loads that have risen in proportion from
 * rest, as the PUM has it, and makes the forces scale with the displacements.
 *
 * The forces are found on one thread before a step, and the kernel knows nothing of them. */
#ifndef PUMPD_PD_CONTACT_CONTACT_H
#define PUMPD_PD_CONTACT_CONTACT_H

#include "lib/pd/body/state.h"
#include "lib/pd/contact/facets.h"

/* Borrows the body and its state, and owns the rest. */
struct pd_contact {
    const struct pd_body *body;
    const struct pd_state *state;
    struct facets facets;
    bool remembers;     /* in dynamics */
    double dissipated;  /* by friction, per thickness */
    uint16_t *gathered; /* `intact`, as it was when lost bonds were last gathered */
    struct vec *forces; /* per slot and thickness, in the present step */
    bool *pressed;      /* per block: whether it has any */
};

/* NULL unless the case has contact. The other functions do nothing with that. */
struct pd_contact *pd_contact_new(const struct pd_body *body, const struct pd_state *state);
void pd_free_contact(struct pd_contact *contact);

/* Brings the facets up to date with the bonds. The first call takes those as the ones at the start.
 */
void pd_gather_facets(struct pd_contact *contact);

/* The same after lost bonds have been made whole. Their facets start without a history. */
void pd_regather_facets(struct pd_contact *contact);

/* Finds the forces for a step, with the displacements taken as `factor` times what they are. */
void pd_press_faces(struct pd_contact *contact, double factor);

/* Moves a row's part of those forces into the kernel's. */
void pd_take_contact_row(const struct pd_contact *contact, size_t row, double *fx, double *fy);

/* Adds `sign` times the static forces of a fitted facet to `forces`, per slot and thickness. */
void pd_add_facet_forces(const struct pd_contact *contact, struct facet facet, double sign,
                         struct vec *forces);

/* Ends a static start: from now on friction has a history. */
void pd_remember_sliding(struct pd_contact *contact);

/* Brings the facets' state up to the present displacements. Returns the energy per thickness that
 * they store and that friction has taken, in the rows that results cover. */
double pd_contact_energy(struct pd_contact *contact);

#endif
