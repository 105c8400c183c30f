/* The table of a sweep: its header names settings, and each row gives their values. See
 * pumpd-sweep(1). */
#ifndef PUMPD_FORMATS_CASE_SETTINGS_H
#define PUMPD_FORMATS_CASE_SETTINGS_H

#include "formats/io/source.h"

/* Parses text from text_read, which it changes. Adds to `list` a line for each cell, with the rows
 * counted from 1: "ROW keyword.key=value" for a setting, and "ROW #name=text" for a label. Numbers
 * get a decimal point. Values are not judged here, so that a bad one fails its own row alone. */
bool settings_parse(char *text, const char *name, struct buffer *list, struct error *err);

#endif
