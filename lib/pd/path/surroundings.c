#include "lib/pd/path/surroundings.h"

#include <stdlib.h>

void surroundings_free(struct surroundings *outside)
{
    free(outside->stiffness);
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        free(outside->work[group]);
    free(outside->collar);
    free(outside->readings);
    *outside = (struct surroundings){0};
}
