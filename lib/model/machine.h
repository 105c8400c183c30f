/* The force and the displacement that a test machine would show. */
#ifndef PUMPD_MODEL_MACHINE_H
#define PUMPD_MODEL_MACHINE_H

#include "lib/model/scene.h"

/* The force per thickness that the scaled loads put through the body at load factor 1; zero if only
 * supports move it. */
double machine_force(const struct scene *scene);

/* The largest displacement of one support against another at load factor 1. */
double machine_stroke(const struct problem *problem);

#endif
