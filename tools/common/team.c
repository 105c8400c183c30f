#include "tools/common/team.h"

void team_start(void)
{
}

void team_end(bool abandon)
{
    (void)abandon;
}

size_t team_rank(void)
{
    return 0;
}

size_t team_size(void)
{
    return 1;
}

void team_share(struct buffer *buffer)
{
    (void)buffer;
}

void team_reduce(double *values, size_t count, enum reduction how)
{
    (void)values;
    (void)count;
    (void)how;
}

void team_gather(struct table *table)
{
    (void)table;
}

void team_shift(const double *out, double *in, size_t count, int offset)
{
    (void)out;
    (void)in;
    (void)count;
    (void)offset;
}
