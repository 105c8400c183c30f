/* The files that the lines `fatigue` and `block` name, under the headings that their users know.
 * Each sets the statement's numbers as they would stand on its line. See pumpd-case(5). */
#ifndef PUMPD_FORMATS_CASE_FATIGUE_FILES_H
#define PUMPD_FORMATS_CASE_FATIGUE_FILES_H

#include "formats/case/statement.h"

/* Pairs of dK and rate; or, if the file tells R, triples with that and the key ratios=yes. */
bool rates_file_read(const char *path, struct statement *statement, struct error *err);

/* Triples of maximum, minimum and count. A long block is gathered into classes, with a note. */
bool block_file_read(const char *path, struct statement *statement, struct error *err);

#endif
