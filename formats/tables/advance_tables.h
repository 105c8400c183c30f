/* The tables of growth by K. See crack-advance(1), and pum-solve(1) for `levels` and `knots`.
 * Each function that returns a table gives it to the caller. */
#ifndef PUMPD_FORMATS_TABLES_ADVANCE_TABLES_H
#define PUMPD_FORMATS_TABLES_ADVANCE_TABLES_H

#include "formats/stream/input.h"
#include "lib/couple/block_survey.h"
#include "lib/crack/advance.h"

/* K of each tip at load factor 1, and then at the maximum and the minimum of each amplitude. In
 * fatigue, the curves span those. `critical` is the load of that name, and may be infinite. */
struct table *levels_table(const struct scene *scene, const struct intensity *nominal,
                           const struct k_curves *curves, double critical);

struct table *knots_table(const struct scene *scene, const struct block_survey *survey);

/* What a solve's tables say of each tip. Owns everything; a zeroed struct may be freed. */
struct tip_intensities {
    struct k_curves curves;    /* over the block; in the static modes, at the load of the solve */
    struct intensity *nominal; /* at load factor 1; NULL without `levels` */
};

/* Fails unless the tables are for these very tips. They must be freed also after a failure. */
bool tip_intensities_from_tables(const struct table_list *tables,
                                 const struct loaded_cracks *cracks,
                                 struct tip_intensities *intensities, struct error *err);
void tip_intensities_free(struct tip_intensities *intensities);

struct table *advance_table(const struct step_record *step);

/* The start of a run if the table is NULL. The caller frees `step->tips`, also after a failure. */
bool step_from_table(const struct table *table, struct step_record *step, struct error *err);

/* The rows of the earlier table `intensity`, which may be NULL, and those of these cracks. */
struct table *intensity_table(const struct table *earlier, const struct step_record *step,
                              const struct intensity *nominal, bool fatigue);

#endif
