/* formats/pictures: files that are for looking at, and that no tool reads back.
 *
 * Start with png.h, which saves what lib/plot has drawn. vtu.h writes tables for ParaView. */
#ifndef PUMPD_FORMATS_PICTURES_PICTURES_H
#define PUMPD_FORMATS_PICTURES_PICTURES_H

#include "formats/pictures/png.h"
#include "formats/pictures/vtu.h"

#endif
