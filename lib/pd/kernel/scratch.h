/* What the kernels keep between steps to be fast. All of it follows from the body and its state. */
#ifndef PUMPD_PD_KERNEL_SCRATCH_H
#define PUMPD_PD_KERNEL_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

/* A power of two by which the lattice kernel scales s. */
#define STRETCH_SCALE 4.0

/* Sums over a row in one step, weighted by volume share. Held components do not count. */
struct row_sums {
    double power_before, power_after; /* force . velocity, before and after the kick */
    double speed2, force2;
    double supplied; /* power of loads and supports */
};

/* The lattice kernel's constants for a bond and its opposite. */
struct pair {
    ptrdiff_t offset;
    float gauge[2], force[2], dilatation, lever;
    float weight, decay, capacity;
    float twice[2]; /* the cosine and the sine of twice its angle */

    /* For a stretch in units of the gauge's first component that is not zero; see stencil.simd.c.
     */
    struct {
        float unit, slant, force[2], dilatation, lever;
    } reduced;
};

/* Whether threads pay at present; see step.c. */
struct thread_pace {
    double alone; /* seconds per step on one thread */
    double lag;   /* seconds by which all threads together are behind that */
    double solo_until, spell;
    size_t steps;
};

/* Owns its arrays; a zeroed struct may be freed. */
struct pd_scratch {
    bool plain, precise;
    bool reversible;    /* bonds neither remember this state, nor are lost in it */
    bool usual_stencil; /* that of ratio 4, on a lattice along x and y */
    struct pair *pairs;
    unsigned char *hot;
    unsigned char *pending_dilatation, *pending_force; /* per block; see stencil.simd.c */
    float *scaled[2][4]; /* gauge * u, now and next: x, y, and with `precise` their remainders */
    float *dilatation;   /* halved, and scaled as s is */
    double *plain_dilatation;
    float *stress[3];      /* in the cohesive law; see yield.h */
    unsigned char *fitted; /* per block: whether that is the present stress */
    struct row_sums *sums;
    struct thread_pace pace;
};

void pd_scratch_free(struct pd_scratch *scratch);

#endif
