/* Any consistent units will do, so a mix of them shows only in ratios that no material has. */
#ifndef PUMPD_MODEL_UNITS_H
#define PUMPD_MODEL_UNITS_H

#include "lib/model/problem.h"

/* Warns of such ratios, given the body's mean strain at the present load and at load factor 1. */
void units_warn(const struct problem *problem, double strain, double nominal_strain);

/* The spacing of atoms in a solid: in mm if the model looks to be in mm and MPa, else in m. */
double units_atom(const struct problem *problem);

/* A stress that no metal bears without yielding: a hundredth of E. */
static inline double units_highest_yield(const struct problem *problem)
{
    return problem->material.young / 100;
}

#endif
