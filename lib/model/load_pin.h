/* Pins, as contact: all pin lines in one hole are one pin, which bears on the side that their net
 * force pushes. Its tractions are therefore linear in the load only while it keeps to that side. */
#ifndef PUMPD_MODEL_LOAD_PIN_H
#define PUMPD_MODEL_LOAD_PIN_H

#include "lib/model/problem.h"

/* Where a solver cannot turn a pin, its force may be this far off the middle of its bearing. */
#define PIN_LEEWAY (10 * DEGREE)

bool problem_has_pins(const struct problem *problem);

/* Whether any line in this pin's hole prescribes a displacement. */
bool pin_is_held(const struct problem *problem, const struct load *pin);

/* The net force in this pin's hole at a load factor. `reactions` has an item for each of the
 * problem's loads; with NULL the given forces count alone. */
struct vec pin_force(const struct problem *problem, const struct load *pin, double load,
                     const struct vec *reactions);

/* Whether the hole has the half of its rim on that side, or for a zero vector all of it. */
bool pin_has_rim(const struct load *pin, struct vec bearing);

/* Whether one bearing serves a force that goes straight from `first` to `last`: it must not stray
 * from that side by more than PIN_LEEWAY allows the larger of the two. */
bool pin_keeps_side(struct vec bearing, struct vec first, struct vec last);

/* For a solver that lays the pins once, for load factor 1, and goes from the constant loads alone
 * to `load`. Fails, with the pin's line, if given forces would turn one. */
bool pins_check_given_forces(const struct problem *problem, double load, size_t *line,
                             struct error *err);

/* Warns of each held pin, for such a solver that does not know their reactions beforehand. */
void pins_warn_of_held(const struct problem *problem);

#endif
