/* Mirror lines: beyond each lie ghosts, which move as the images of the nodes.
 *
 * Bonds cross the line, soften and break as they do in the whole body. That needs a lattice with
 * the line half way between two of its rows or columns. On any other, and in a cloud, the line is a
 * support like a roller, along which no crack can run. */
#ifndef PUMPD_PD_BODY_GHOSTS_H
#define PUMPD_PD_BODY_GHOSTS_H

#include "lib/pd/body/body.h"

/* Puts ghosts into empty slots, and bonds them to the nodes. */
void pd_add_ghosts(struct pd_body *body);

/* Whether ghosts stand for what lies beyond a mirror of the body, which may be NONE. */
bool pd_reflects(const struct pd_body *body, size_t mirror);

/* The node_anchor of a node, or its image for a ghost. */
struct vec pd_anchor(const struct pd_body *body, size_t slot);

/* The segments and their images, indexed. With `open_mirrors`, those along a mirror are left out.
 * The caller frees them. */
struct segments pd_unfolded(const struct pd_body *body, const struct segments *set,
                            bool open_mirrors);

/* The mirror image of a force on a ghost; a force on a node stays as it is. */
struct vec pd_onto_twin(const struct pd_body *body, size_t slot, struct vec force);

#endif
