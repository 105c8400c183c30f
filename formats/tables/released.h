/* What the tables keep only for the scripts and the streams of earlier releases. */
#ifndef PUMPD_FORMATS_TABLES_RELEASED_H
#define PUMPD_FORMATS_TABLES_RELEASED_H

#include "formats/stream/table_list.h"
#include "lib/couple/damage.h"

/* Puts in, at their old places, the columns and attributes of a finished table that no longer vary
 * and that no tool reads. */
void released_add_columns(struct table *table);

/* Fills a zeroed struct for a stream without a table `path`. Earlier releases kept no bonds, but of
 * each process zone its length and its energy. The notches end where those begin, and the path owes
 * that energy, so that PD grows the zones again. */
void released_damage(const struct table_list *tables, const struct problem *problem,
                     const struct polylines *cracks, struct damage *damage);

#endif
