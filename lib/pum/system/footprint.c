/* The matrices are counted from the refined cover: a block for each two pieces of overlapping
 * patches. The factor's size is known only once the matrix is ordered, so here it is taken at the
 * low end of what bodies need; the solver checks its true size before it starts. */
#include "lib/pum/system/footprint.h"

#include "lib/base/memory.h"
#include "lib/pum/system/system.h"

/* A patch of a balanced tree overlaps at most twelve others. */
enum { MAX_NEAR = 16 };

/* Nine in an even cover; more where levels meet and at edges. */
static const double TILES_PER_PIECE = 14;

/* Entries of the factor for each one of the matrix. */
static const double LEAST_FILL = 2;

static double coefficients_of(const struct space *space, size_t patch)
{
    const struct patch *own = &space->patches[patch];
    return own->piece_count ? 2 * (double)space->pieces[own->first_piece].terms : 0;
}

static double unknowns_of(const struct space *space, size_t patch)
{
    const struct patch *own = &space->patches[patch];
    const size_t left_out = (own->hole == NONE ? 0 : 2 * RIM_TERMS - RIM_FIELDS) +
                            own->powers.count * (2 * POWER_TERMS - POWER_FIELDS);
    return own->piece_count ? coefficients_of(space, patch) - (double)left_out : 0;
}

/* Of the lower triangle. A piece meets one piece of each neighbour: that on its side of a crack. */
static double count_entries(const struct space *space,
                            double (*size_of)(const struct space *, size_t))
{
    double entries = 0;
    for (size_t p = 0; p < space->patch_count; p++) {
        const size_t pieces = space->patches[p].piece_count;
        if (!pieces)
            continue;

        size_t near[MAX_NEAR];
        const size_t count =
            cover_near(&space->cover, cell_patch(space->cover.leaves[p]), near, MAX_NEAR);
        for (size_t n = 0; n < count && near[n] <= p; n++)
            entries += (double)most(pieces, space->patches[near[n]].piece_count) *
                       size_of(space, p) * size_of(space, near[n]);
    }
    return entries;
}

/* Each piece's mass and basis. */
static double count_local_entries(const struct space *space)
{
    double entries = 0;
    for (size_t p = 0; p < space->piece_count; p++) {
        const double terms = (double)space->pieces[p].terms;
        entries += terms * (terms + 2 * unknowns_of(space, space->pieces[p].patch));
    }
    return entries;
}

double pum_footprint(const struct space *space)
{
    const struct problem *problem = space->scene.problem;
    const double pieces = (double)space->piece_count;
    const double tiles = pieces * TILES_PER_PIECE * sizeof(struct tile);
    const double locals =
        pieces * sizeof(struct local) + count_local_entries(space) * sizeof(double);

    const double stiffness = count_entries(space, coefficients_of) * sizeof(double);
    const double reduced = count_entries(space, unknowns_of) * sizeof(double);
    const double factor = mode_traits(problem)->has_inertia ? 0 : LEAST_FILL * reduced;
    const double beside_reduced =
        system_drops_stiffness(problem, stiffness) ? higher(stiffness, factor) : stiffness + factor;
    return tiles + locals + reduced + beside_reduced;
}
