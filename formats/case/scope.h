/* What a case gives, but its mode or its other settings leave unused. */
#ifndef PUMPD_FORMATS_CASE_SCOPE_H
#define PUMPD_FORMATS_CASE_SCOPE_H

#include "formats/case/script.h"
#include "lib/model/problem.h"

/* Reports each line and key of the script that has no effect on the problem built from it. `name`
 * is the case's; if it is NULL, only overrides are reported. */
void scope_tell_unused(const struct script *script, const struct problem *problem,
                       const char *name);

#endif
