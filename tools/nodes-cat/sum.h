/* The checksum by which a run's folder knows the tables that it started from. */
#ifndef PUMPD_TOOLS_SUM_H
#define PUMPD_TOOLS_SUM_H

#include "tools/common/cli.h"

/* Prints what cksum would for a text stream from its first table on. Not every system has cksum. */
bool sum_print(const char *path, const char *output, struct error *err);

#endif
