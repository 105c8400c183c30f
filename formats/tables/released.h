/* What the tables keep only for the scripts of earlier releases. */
#ifndef PUMPD_FORMATS_TABLES_RELEASED_H
#define PUMPD_FORMATS_TABLES_RELEASED_H

#include "lib/base/table.h"

/* Puts in, at their old places, the columns of a finished table that no longer vary and that no
 * tool reads. */
void released_add_columns(struct table *table);

#endif
