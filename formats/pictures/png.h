/* PNG pictures, still or animated (APNG): 8-bit RGB, through zlib. */
#ifndef PUMPD_FORMATS_PICTURES_PNG_H
#define PUMPD_FORMATS_PICTURES_PNG_H

#include "formats/io/sink.h"
#include "lib/plot/canvas.h"

/* Several frames, all of one size, play in a loop. A viewer without APNG shows the last. */
bool png_write(struct sink *sink, const struct canvas *frames, size_t count, struct error *err);

#endif
