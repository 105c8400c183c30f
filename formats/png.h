/* PNG pictures: 8-bit RGB, through zlib. */
#ifndef PUMPD_FORMATS_PNG_H
#define PUMPD_FORMATS_PNG_H

#include "formats/sink.h"
#include "lib/plot/canvas.h"

bool png_write(struct sink *sink, const struct canvas *canvas, struct error *err);

#endif
