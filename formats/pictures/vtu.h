/* VTK's XML files, for ParaView: a table as a cloud of vertices, and a collection over time. */
#ifndef PUMPD_FORMATS_PICTURES_VTU_H
#define PUMPD_FORMATS_PICTURES_VTU_H

#include "formats/io/sink.h"
#include "lib/base/table.h"

/* Both give back every double. Text can be read, and base64 is many times as quick to write. */
enum vtu_encoding { VTU_TEXT, VTU_BASE64 };

/* Needs the columns x and y. Every other column is point data, and ux,uy and vx,vy also form the
 * vectors `displacement` and `velocity`. With a column `crack`, each crack's rows are joined. */
bool vtu_write(struct sink *sink, const struct table *table, enum vtu_encoding encoding,
               struct error *err);

/* The name of the collection DIR/NAME.pvd, for the names of its files to start with. Bytes that a
 * collection cannot hold are spelled %XX. The caller frees it. */
char *pvd_stem(const char *path);

void pvd_begin(struct sink *sink);
void pvd_add(struct sink *sink, const char *file, double time, size_t part);
void pvd_end(struct sink *sink);

#endif
