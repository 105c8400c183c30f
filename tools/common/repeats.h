/* Warnings that differ only in their numbers are of one kind. They are held back for a moment, so
 * that many of a kind can be told as one. Nothing here allocates. */
#ifndef PUMPD_TOOLS_REPEATS_H
#define PUMPD_TOOLS_REPEATS_H

#include "lib/base/report.h"

/* False if there is no room for it until the others are released. */
bool repeats_hold(const char *warning);

/* Tells all that are held: a few of a kind each by itself, and more as the first with the count. */
void repeats_release(void (*tell)(const char *warning));

#endif
