/* The space that the next static solve starts from. */
#ifndef PUMPD_COUPLE_ENRICHMENT_H
#define PUMPD_COUPLE_ENRICHMENT_H

#include "lib/pum/space/space.h"

/* Adds the cells of the last solve's cover, which its error estimate had called for, so that the
 * next solve need not find them again. Those round a tip that has moved on are left out. */
void enrichment_inherit(struct space *space, const struct space *solved);

#endif
