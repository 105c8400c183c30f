/* The cracks to show of a stream. */
#ifndef PUMPD_TOOLS_NEWEST_H
#define PUMPD_TOOLS_NEWEST_H

#include "formats/tables/crack_tables.h"

/* The later of `cracks` and `solved-cracks`, else the case's. The caller frees them. */
static inline bool cracks_newest(const struct table_list *tables, const struct problem *problem,
                                 struct polylines *cracks, struct error *err)
{
    const char *name =
        table_list_newer(tables, "solved-cracks", "cracks") ? "solved-cracks" : "cracks";
    return cracks_from_table(table_list_get(tables, name), problem, cracks, err);
}

#endif
