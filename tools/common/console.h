/* A program's side of the machine: standard error, and the memory and vector code it may use. */
#ifndef PUMPD_TOOLS_CONSOLE_H
#define PUMPD_TOOLS_CONSOLE_H

#include "lib/base/report.h"

/* Borrows the name. */
void console_start(const char *program, bool quiet);

/* Honours the environment's PUMPD_ISA. */
bool console_choose_isa(struct error *err);

/* Clears the progress line, and prints the error unless it is NULL or empty. */
void console_end(const struct error *err);

#endif
