/* The processes that share a pd-run. team.c is the one process of the default build, and
 * team.mpi.c, built by `make MPI=1`, the ranks of mpirun. */
#ifndef PUMPD_TOOLS_TEAM_H
#define PUMPD_TOOLS_TEAM_H

#include "formats/io/source.h"
#include "lib/base/table.h"

void team_start(void);

/* A member that fails while the others may be waiting for it must end them all. */
void team_end(bool abandon);
size_t team_rank(void);
size_t team_size(void);

/* Gives every member the first one's bytes. */
void team_share(struct buffer *buffer);

enum reduction { TEAM_SUM, TEAM_LEAST };

/* Every member gets the result. */
void team_reduce(double *values, size_t count, enum reduction how);

/* Appends the other members' rows, in order, to the first one's table, and empties theirs. */
void team_gather(struct table *table);

/* Sends `count` values to the member `offset` away, and receives as many from the one as far on the
 * other side. Members that do not exist send and receive nothing. */
void team_shift(const double *out, double *in, size_t count, int offset);

#endif
