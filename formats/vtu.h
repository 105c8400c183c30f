/* VTK's XML files, for ParaView: a table as a cloud of vertices, and a collection over time. */
#ifndef PUMPD_FORMATS_VTU_H
#define PUMPD_FORMATS_VTU_H

#include "formats/sink.h"
#include "lib/base/table.h"

/* Needs the columns x and y. Every other column is point data, and ux,uy and vx,vy also form the
 * vectors `displacement` and `velocity`. With a column `crack`, each crack's rows are joined. */
bool vtu_write(struct sink *sink, const struct table *table, struct error *err);

void pvd_begin(struct sink *sink);
void pvd_add(struct sink *sink, const char *file, double time);
void pvd_end(struct sink *sink);

#endif
