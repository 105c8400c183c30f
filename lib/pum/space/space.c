#include "lib/pum/space/space.h"

#include "lib/base/memory.h"
#include "lib/pum/space/sizing.h"

/* Patches within this share of a tip's clearance carry its branch functions. The radius does not
 * shrink with the cells, or the order of convergence would fall to 1/2. */
static const double ENRICHED_SHARE = 0.1;

/* A hole's functions go to the patches on its rim, and to those within this many radii of it that
 * are at least this share of the radius wide. On smaller ones polynomials do as well. */
static const double RIM_REACH = 1, RIM_LEAST_PATCH = 0.25;

void space_begin(struct space *space, const struct problem *problem, const struct polylines *cracks)
{
    *space = (struct space){.cracks = polylines_copy(cracks)};
    scene_build(&space->scene, problem, cracks, problem->body.box.low, problem->body.size);
    space->rims = rims_find(&space->scene);
    space->griffiths = griffiths_find(&space->scene);
}

static size_t choose_tip(const struct space *space, struct box box)
{
    const struct domain *domain = &space->scene.domain;
    for (size_t t = 0; t < domain->tip_count; t++) {
        const struct tip *tip = &domain->tips[t];
        if (space->griffiths[tip->crack].enriched)
            continue;
        const double gap = box_distance(box, tip->point);
        const double radius = ENRICHED_SHARE * tip->clearance;
        if (gap <= radius &&
            distance(box_centre(box), tip->point) <= higher(radius, 1.5 * box_size(box)) &&
            gap + norm(box_span(box)) < tip->clearance)
            return t;
    }
    return NONE;
}

/* The hole whose rim is nearest, in its own radii. */
static size_t choose_hole(const struct space *space, struct box box)
{
    size_t best = NONE;
    double nearest = 1 + RIM_REACH;
    for (size_t h = 0; h < rims_count(&space->scene); h++) {
        const struct rim *rim = &space->rims[h];
        if (!rim->enriched)
            continue;
        const double radii = box_distance(box, rim->centre) / rim->radius;
        const bool gains = radii <= 1 || box_size(box) >= RIM_LEAST_PATCH * rim->radius;
        if (gains && radii < nearest) {
            nearest = radii;
            best = h;
        }
    }
    return best;
}

static bool crack_is_nearer(const struct space *space, const struct powers *powers,
                            const struct rim *rim, struct box box)
{
    const double to_rim = box_distance(box, rim->centre) - rim->radius;
    for (size_t k = 0; k < powers->count; k++)
        if (segment_box_distance(space->griffiths[powers->cracks[k]].line, box) < to_rim)
            return true;
    return false;
}

static struct carried choose_carried(const struct space *space, struct box box)
{
    const size_t tip = choose_tip(space, box);
    if (tip != NONE)
        return (struct carried){.tip = tip, .hole = NONE};

    const struct domain *domain = &space->scene.domain;
    const size_t hole = choose_hole(space, box);
    const struct powers powers = griffiths_choose(domain, space->griffiths, box);
    if (hole != NONE && !crack_is_nearer(space, &powers, &space->rims[hole], box))
        return (struct carried){.tip = NONE, .hole = hole};
    return (struct carried){NONE, NONE, powers};
}

static size_t add_piece(struct space *space, size_t patch, struct box box, struct vec sample)
{
    if (!body_contains(&space->scene.domain.body, sample))
        return NONE;
    const size_t terms = (space->degree + 1) * (space->degree + 2) / 2 +
                         (space->patches[patch].tip == NONE ? 0 : BRANCH_TERMS) +
                         (space->patches[patch].hole == NONE ? 0 : RIM_TERMS) +
                         space->patches[patch].powers.count * POWER_TERMS;
    APPEND(space->pieces, space->piece_count,
           (struct piece){patch, terms, space->coefficient_count, box, sample});
    space->coefficient_count += 2 * terms;
    space->patches[patch].piece_count++;
    return space->piece_count - 1;
}

static void cut_patch(struct space *space, size_t index, struct box box)
{
    struct patch *patch = &space->patches[index];
    const struct slabs *slabs = &patch->slabs;
    patch->first_piece = space->piece_count;
    if (!slabs_build(&patch->slabs, &space->scene.domain.barriers, box, SPACE_RESOLUTION)) {
        add_piece(space, index, box, box_centre(box));
        return;
    }
    struct vec *samples = slabs_samples(slabs);
    patch->piece_of_region = allocate(slabs->region_count, sizeof(size_t));
    for (size_t r = 0; r < slabs->region_count; r++)
        patch->piece_of_region[r] = add_piece(space, index, box_empty(), samples[r]);
    for (size_t k = 0; k < slabs->count; k++) {
        const size_t piece = patch->piece_of_region[slabs->region[k]];
        if (piece != NONE)
            space->pieces[piece].box =
                box_union(space->pieces[piece].box, trapezoid_box(&slabs->cells[k]));
    }
    free(samples);
}

static void free_patches(struct space *space)
{
    for (size_t p = 0; p < space->patch_count; p++) {
        slabs_free(&space->patches[p].slabs);
        free(space->patches[p].piece_of_region);
    }
    free(space->patches);
}

void space_cut(struct space *space, size_t degree, const struct carried *carried)
{
    free_patches(space);
    space->degree = degree;
    space->piece_count = 0;
    space->coefficient_count = 0;
    space->patch_count = space->cover.leaf_count;
    space->patches = allocate(space->patch_count, sizeof *space->patches);
    for (size_t p = 0; p < space->patch_count; p++) {
        const struct box box = cell_patch(space->cover.leaves[p]);
        const struct carried chosen = carried ? carried[p] : choose_carried(space, box);
        space->patches[p].tip = chosen.tip;
        space->patches[p].hole = chosen.hole;
        space->patches[p].powers = chosen.powers;
        cut_patch(space, p, box);
    }
}

bool space_build(struct space *space, const struct problem *problem, const struct polylines *cracks,
                 struct error *err)
{
    space_begin(space, problem, cracks);
    if (!pum_choose_cover(&space->scene, space->rims, space->griffiths, &space->cover, err))
        return false;
    space_cut(space, (size_t)problem->pum.degree, NULL);
    return true;
}

void space_free(struct space *space)
{
    free_patches(space);
    free(space->pieces);
    free(space->rims);
    free(space->griffiths);
    cover_free(&space->cover);
    polylines_free(&space->cracks);
    scene_free(&space->scene);
    *space = (struct space){0};
}

struct spot space_spot(const struct space *space, struct vec anchor)
{
    const struct domain *domain = &space->scene.domain;
    struct spot spot = {0};
    struct vec root = {0, 0};
    size_t near[MAX_OVERLAP], rooted = NONE;
    const size_t count = cover_near(&space->cover, (struct box){anchor, anchor}, near, MAX_OVERLAP);
    for (size_t k = 0; k < count; k++) {
        const struct patch *patch = &space->patches[near[k]];
        if (!patch->piece_count)
            continue;
        const size_t piece = patch->piece_of_region
                                 ? patch->piece_of_region[slabs_region_at(&patch->slabs, anchor)]
                                 : patch->first_piece;
        if (piece == NONE)
            continue;
        if (patch->tip != NONE && patch->tip != rooted) {
            rooted = patch->tip;
            root = branch_root(domain, &domain->tips[rooted], anchor);
        }
        spot.roots[spot.count] = patch->powers.count ? anchor : root;
        spot.pieces[spot.count++] = piece;
    }
    return spot;
}
