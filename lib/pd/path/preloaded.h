/* One equilibrium under constant loads and a load that is unknown. A descent scales all loads
 * alike, so it takes several to find the load at which the constant ones stay as they are. */
#ifndef PUMPD_PD_PATH_PRELOADED_H
#define PUMPD_PD_PATH_PRELOADED_H

#include "lib/pd/path/descent.h"

/* What one search leaves to the next. */
struct load_search {
    double reference;   /* a load factor of the size that matters */
    double sensitivity; /* of the stress that counts to the load, in shares of both; at first 1 */
};

/* As descent_run, from the descent's own factor on the load, which stays at or below `ceiling`. */
bool preloaded_descend(struct load_search *search, struct descent *descent,
                       struct descent_goal goal, double ceiling);

#endif
