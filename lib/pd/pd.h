/* lib/pd: peridynamics, in which nodes are joined by bonds that weaken and break. This header puts
 * a body together, and the folders below it build on each other:
 *
 *     law/      what one bond does, and its constants from the material
 *     body/     nodes, bonds, loads and supports; how they have moved
 *     contact/  crack faces that press on each other
 *     kernel/   the forces, and one step of the motion
 *     solve/    statics, dynamics and measurements
 *     path/     the equilibrium path, through peaks and snap-backs
 *
 * Start with law/law.h and body/body.h. To use a body, lay it, connect it, and see solve/solve.h
 * or path/path.h. */
#ifndef PUMPD_PD_PD_H
#define PUMPD_PD_PD_H

#include "lib/pd/body/build.h"
#include "lib/pd/path/path.h"

/* Fills the rows [first, end) of a lattice with the nodes that lie in the body. */
void pd_lay_rows(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                 size_t first, size_t end);

/* Fills a lattice with the given nodes. Returns false if one is off its sites. */
bool pd_lay_lattice(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                    const struct node_columns *nodes);
void pd_lay_cloud(struct pd *pd, const struct scene *scene, const struct node_columns *nodes);

/* Calibrates, bonds the nodes, cuts bonds at edges and the scene's cracks, and applies loads and
 * supports. `grown`, which is borrowed, is the cracks as PUM has them. They also cut the bonds of
 * collar nodes, which move as PUM says. */
bool pd_connect(struct pd *pd, const struct segments *grown, struct error *err);
void pd_free(struct pd *pd);

#endif
