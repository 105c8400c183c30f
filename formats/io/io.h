/* formats/io: bytes, text and numbers, beneath every format.
 *
 * Start with source.h, for reading, and sink.h, for writing; intake.h and gzip.h are their
 * compression. text.h takes text files in any encoding, and number.h reads and prints numbers. */
#ifndef PUMPD_FORMATS_IO_IO_H
#define PUMPD_FORMATS_IO_IO_H

#include "formats/io/sink.h"
#include "formats/io/source.h"

#endif
