/* The cracks to show of a stream. */
#ifndef PUMPD_TOOLS_NEWEST_H
#define PUMPD_TOOLS_NEWEST_H

#include "formats/tables/crack_tables.h"

/* The later of `cracks` and `solved-cracks`, else the case's. The caller frees them. */
static inline bool cracks_newest(const struct shelf *shelf, const struct problem *problem,
                                 struct polylines *cracks, struct error *err)
{
    const char *name = shelf_newer(shelf, "solved-cracks", "cracks") ? "solved-cracks" : "cracks";
    return cracks_from_table(shelf_get(shelf, name), problem, cracks, err);
}

#endif
