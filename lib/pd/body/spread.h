/* How a force at a point of an edge or a crack's face reaches the nodes beneath it. */
#ifndef PUMPD_PD_BODY_SPREAD_H
#define PUMPD_PD_BODY_SPREAD_H

#include "lib/pd/body/body.h"

struct node_force {
    size_t slot;
    struct vec force;
};

/* A list that grows with each force. Start from zero but for `pd`, and free it. */
struct spreader {
    const struct pd_body *body;
    size_t count;
    struct node_force *items;
    struct hits hits;
};

/* Into how many equal lengths to cut a span, for so many forces a spacing. */
size_t spread_station_count(const struct pd_body *body, struct segment span, double per_spacing);

/* The length of edge over which the nodes feel one force of this load. */
double spread_width(const struct pd_body *body, const struct load *load);

/* Appends the nodes' shares of a force at the parameter t of a span. Returns their mean depth, or a
 * negative number if no node is there. */
double spread_force(struct spreader *spreader, struct segment span, double t, double width,
                    struct vec force);
void spreader_free(struct spreader *spreader);

/* Whether a node can be seen from the point of a span, past no edge or crack. */
bool span_sees(const struct pd_body *body, struct segment span, double t, size_t slot);

#endif
