/* The static solve. With K the stiffness, and forces that the load factor leaves alone,
 *
 *     u = load * u_unit + u_constant + K^-1 forces
 *
 * u_constant is the response to the loads and supports with constant=yes. The forces are what PD
 * finds that the elastic body lacks. The stress intensity factors leave them out: they are those of
 * the cracks alone, at the same load.
 *
 * Crack faces under a `contact` line, and one-way supports, add the response to their own forces,
 * which depend on all of the above; see contact.h. The solution is then not linear in the load.
 *
 * Nor is it with pins. The sum above holds while each keeps to its side of its hole. Where a load
 * turns one, u_unit and u_constant are solved anew, with the same factor of K. */
#ifndef PUMPD_PUM_STATICS_H
#define PUMPD_PUM_STATICS_H

#include "lib/model/forces.h"
#include "lib/model/k_curves.h"
#include "lib/pum/superposition.h"

/* Solves at load factor 1. Unless `refine` is set, it refines the cover until the estimated error
 * is small, and it warns if that stays large, or if nothing strains the body. */
bool statics_solve(struct statics *statics, struct error *err);
void statics_free(struct statics *statics);

/* Solves once more, on cells of half the size round the tips, unless the cover is the case's own or
 * large. That takes most of the error out of K. */
bool statics_sharpen_tips(struct statics *statics, struct error *err);

/* Fails if contact has no equilibrium at the present load or at one given to statics_intensity or
 * statics_k_curves, or if for any value that a function below has given its iteration did not
 * converge, or a pin had nothing to bear on. Call it before using those. */
bool statics_check(const struct statics *statics, struct error *err);

/* Warns of what is doubtful at the present load, and returns whether crack faces overlap. */
bool statics_warn(const struct statics *statics);

/* The forces of contact at the present load; NULL where there can be none. */
const struct pressing *statics_pressing(const struct statics *statics);

/* Turns the pins to where they bear at a load factor. Call statics_set_load before reading the
 * solution again. */
void statics_turn_pins(struct statics *statics, double load);

/* Lays the pins as for load factor 1, and turns them no more: that is how PD has them. */
void statics_keep_pins(struct statics *statics);

/* Sets the forces, after statics_keep_pins, or scales them. They count from the next
 * statics_set_load on. */
bool statics_add_forces(struct statics *statics, struct point_forces forces, struct error *err);
void statics_scale_forces(struct statics *statics, double factor);
void statics_set_load(struct statics *statics, double load);

/* The load factor at which a tip has K over KIc at `k_ratio`, by the hoop-stress rule; and the
 * least at which any has it at 1. Each is infinite if there is none, and zero if the constant
 * loads reach it alone. A load under which contact has no equilibrium counts as reaching it. */
double statics_tip_load(struct statics *statics, size_t tip, double k_ratio);
double statics_critical_load(struct statics *statics);

/* The load factor at which the most stressed site (sites.h) is at the strength, which is infinite
 * if there is none. It leaves the solution at some other load. */
double statics_strength_load(struct statics *statics, double horizon);

/* The load factor that would strain the body as much as the constant loads do, or 0 without those.
 * It too changes the load. */
double statics_preload(struct statics *statics);

/* The tip that the constant loads alone take furthest past its toughness, or NONE. */
size_t statics_preloaded_tip(struct statics *statics);

/* A tip's K and T at any load factor, with the pins as they are turned. */
struct intensity statics_intensity(struct statics *statics, size_t tip, double load);

/* K of all tips from one load factor to another; the caller frees the curves. It too changes the
 * load. */
struct k_curves statics_k_curves(struct statics *statics, double low, double high);

#endif
