/* Crack growth as polylines, found from the bonds that PD lost. */
#ifndef PUMPD_CRACK_GROWTH_H
#define PUMPD_CRACK_GROWTH_H

#include "lib/crack/crack.h"
#include "lib/model/problem.h"

void growth_free(struct growth *growth);

double cracks_length(const struct polylines *cracks);

/* Gc times the area by which the cracks have grown. One along a mirror counts half. */
double griffith_energy(const struct problem *problem, const struct polylines *cracks);

/* Every crack that the marks outline: continued tips, forks, and cracks that began elsewhere. */
struct growth growth_trace(const struct marks *marks, const struct domain *domain);

/* Replaces a tip's branch by one straight step of at most `longest`, fitted to the marks and, as
 * far as they are too few to tell, along `guide`. It leaves the guide by at most the angle
 * `leeway`. */
void growth_straighten(struct branch *branch, const struct marks *marks, struct vec guide,
                       double leeway, double longest);

/* Where one branch ends on another, gives the way beyond to the one that was there first. */
void growth_order_junctions(struct growth *growth, const struct marks *marks);

/* The time over which a tip's speed means something: what a shear wave takes to cross the stretch
 * whose energy places the tip. It is 0 without inertia. */
double growth_speed_span(const struct problem *problem, double horizon);

/* At a milestone: the straight way from the latest one that is at least `span` before it, or from
 * the start, over the time. A traced path zigzags at forks, which the tip did not. */
double branch_speed(const struct branch *branch, size_t milestone, double span);

/* Warns of each tip that seems to outrun the Rayleigh wave, which no opening crack does. */
void growth_warn_of_speeds(const struct growth *growth, const struct material *material,
                           double span);

/* Pulls each branch's end back to where the fracture energy runs out, as short bonds break ahead of
 * the long ones that still bridge the faces. Sets a milestone for each of the ascending times. */
void growth_measure(struct growth *growth, const struct marks *marks, const double *times,
                    size_t time_count);

/* Keeps the flagged branches whose parents are kept too, and renumbers the new cracks. */
void growth_keep(struct growth *growth, bool *keep, size_t crack_count);

/* Takes a length off the end of each branch, and drops those that are left with none. */
void growth_shorten(struct growth *growth, double length, size_t crack_count);

/* Takes over more growth of the same cracks, whose new ones it numbers on. */
void growth_append(struct growth *growth, struct growth more, size_t crack_count);

/* Carries the branches on as growth_join would with this reach, so that it needs none. */
void growth_bridge(struct growth *growth, const struct polylines *cracks, const struct body *body,
                   double reach);

/* The growth as it stood at a time, by its milestones. */
struct growth growth_at(const struct growth *growth, double time, size_t crack_count);

/* Joins the growth to the cracks. A branch ends where it meets an edge or a crack, and is carried
 * on to one that lies within `reach` before it, or twice that straight ahead. */
bool growth_join(struct polylines *cracks, const struct growth *growth, const struct body *body,
                 double reach, struct error *err);

#endif
