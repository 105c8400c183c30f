/* The steps that make a body, in their order. lib/pd/pd.c takes them. */
#ifndef PUMPD_PD_BODY_BUILD_H
#define PUMPD_PD_BODY_BUILD_H

#include "lib/pd/body/state.h"

/* Borrowed columns of equal length; all but x, y and volume may be NULL. */
struct node_columns {
    size_t count;
    const double *x, *y, *volume, *u[2], *v[2], *collar;
    const double *target[2]; /* in dynamics, where collar nodes are at the end */
};

/* Each starts a body and its state; see pd_lay_rows and its kin in lib/pd/pd.h. */
void pd_place_rows(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                   const struct lattice *lattice, size_t first, size_t end);
bool pd_place_on_lattice(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                         const struct lattice *given, const struct node_columns *nodes);
void pd_place_cloud(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                    const struct node_columns *nodes);

/* Calibrates the law, and bonds each node to those within a horizon. The ghosts follow; see
 * ghosts.h. */
bool pd_bond(struct pd_body *body, struct error *err);

/* Turns the scene's loads and supports into forces on nodes, ties and holds. The bonds have been
 * cut; see cut.h. */
bool pd_load(struct pd_body *body, struct error *err);

#endif
