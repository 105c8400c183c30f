/* The strength of the cohesive law: the peak stress of an endless strip on the lattice.
 *
 * The strip is pulled across its rows, and has the width that the elastic material round it has at
 * that stress. As in a window, only the rows within a horizon of the crack soften. The gap between
 * the two middle rows is opened step by step, and the others find their balance. */
#ifndef PUMPD_PD_LAW_STRIP_H
#define PUMPD_PD_LAW_STRIP_H

#include "lib/pd/law/law.h"

/* The peak over mu s0, with the rows along `axis`. `guess` is the peak that sets the width. */
double strip_peak(const struct law *law, struct vec axis, double guess);

#endif
