/* Which cracks get the fields of a Griffith crack, which powers each patch carries, and how large
 * it may be.
 *
 * What a patch does not carry, its polynomials must follow. For a patch of width h at a distance d
 * from a crack of half-length a and clearance c, what they miss of the power n is weighed as
 *
 *     |w|^n  (h / (h + d))^4  (UNEVENNESS a / (a + c) * h / (h + a))^(n - 1)
 *
 * The first factor is the power's decay, and the second the error of a cubic. The last is its
 * amount: only near neighbours make the stress along a crack uneven, and only a wide patch sees
 * much of that. A patch carries its heaviest powers, and is split if a heavy one finds no room. */
#include "lib/pum/space/griffith.h"

#include "lib/base/memory.h"
#include "lib/pum/space/rim.h"

/* Fine cells suit any crack, however it grows, and cost some megabytes for each. So the fields are
 * kept for a body with at least this many cracks that can use them. */
enum { LEAST_CRACKS = 10 };

/* In lengths of a crack: nearer than the first to another crack or an edge, it needs fine cells;
 * beyond the second, the distance no longer matters. */
static const double LEAST_CLEARANCE = 0.05, FAR = 4;

/* A power below the first weight is not worth its unknowns, and one above the second must be
 * carried. With these, K among scattered cracks is within about 0.03% in the mean, as with fine
 * cells. */
static const double WORTH_CARRYING = 0.01, TOLERATED = 0.03, UNEVENNESS = 0.8;

/* In widths of a patch: a crack or an edge within the first is at the patch, and beyond the second
 * it weighs too little to be looked at. */
static const double MARGIN = 0.5, REACH = 1.5;

/* A cell at a crack is at most this many of its lengths wide. It is also at most this share of
 * the body's own cells, since K is only as accurate as the stress that reaches the crack. */
static const double WIDEST_CELL = 100, OF_BASE = 0.5;

/* Barriers do not cross, so the least distance between two is at an end of one. */
static double barrier_distance(struct segment a, struct segment b)
{
    return lower(lower(segment_distance(a, b.a), segment_distance(a, b.b)),
                 lower(segment_distance(b, a.a), segment_distance(b, a.b)));
}

static double clearance_of(const struct domain *domain, size_t barrier)
{
    const struct segment line = domain->barriers.items[barrier];
    double nearest = FAR * segment_length(line);
    struct hits hits = {0};
    segments_near(&domain->barriers, box_grown(segment_box(line), nearest), &hits);
    for (size_t h = 0; h < hits.count; h++)
        if (hits.items[h] != barrier)
            nearest = lower(nearest, barrier_distance(line, domain->barriers.items[hits.items[h]]));
    free(hits.items);
    return nearest;
}

/* The tractions of contact are not smooth along a crack, so the series does not hold for them. */
static bool gains_by_fields(const struct problem *problem)
{
    return coarse_cells_suffice(problem) && !problem->has_contact;
}

struct griffith *griffiths_find(const struct scene *scene)
{
    const struct domain *domain = &scene->domain;
    struct griffith *griffiths = allocate(domain->cracks.count, sizeof *griffiths);
    size_t clear_count = 0;
    for (size_t b = domain->edge_count; b < domain->barriers.count; b++) {
        const struct polyline *crack = &domain->cracks.items[domain->crack_of[b]];
        if (crack->count != 2)
            continue;

        /* A barrier ends wherever another touches it, so one that is clear is its whole crack. */
        const struct segment line = {crack->points[0], crack->points[1]};
        const double clearance = clearance_of(domain, b);
        const bool clear = clearance >= LEAST_CLEARANCE * segment_length(line);
        griffiths[domain->crack_of[b]] = (struct griffith){line,
                                                           segment_at(line, 0.5),
                                                           segment_direction(line),
                                                           segment_length(line) / 2,
                                                           clearance,
                                                           clear};
        clear_count += clear;
    }

    const bool gains = clear_count >= LEAST_CRACKS && gains_by_fields(scene->problem);
    for (size_t c = 0; c < domain->cracks.count; c++)
        griffiths[c].enriched &= gains;
    return griffiths;
}

/* A crack near a patch, and the weight there of the lowest power that the patch does not carry. */
struct candidate {
    size_t crack, carried;
    double weight;
    double decay; /* of the weight, from one power to the next */
};

/* What lies round a patch, and what it should carry. */
struct choice {
    struct powers powers;
    double left_out; /* the greatest weight of a power that finds no room */
    double shortest; /* the least length of an enriched crack at the patch; INFINITY if none */
    bool at_other;   /* an edge, or a crack that is not enriched, is at the patch */
};

static struct candidate candidate_of(const struct griffith *griffiths, size_t crack, double gap,
                                     double width)
{
    const double a = griffiths[crack].half_length;
    const double z = 1 + gap / a, w = 1 / (z + sqrt(z * z - 1));
    const double missed = square(square(width / (width + gap)));
    const double uneven = UNEVENNESS * a / (a + griffiths[crack].clearance) * width / (width + a);
    return (struct candidate){.crack = crack, .weight = w * missed, .decay = w * uneven};
}

/* Takes the heaviest powers while there is room, and returns the weight of the next that
 * is worth carrying, or 0. */
static double take_heaviest(struct candidate *candidates, size_t count)
{
    for (size_t taken = 0; count; taken++) {
        struct candidate *best = candidates;
        for (size_t k = 1; k < count; k++)
            if (candidates[k].weight > best->weight)
                best = &candidates[k];
        if (best->weight < WORTH_CARRYING)
            break;
        if (taken == MAX_POWERS)
            return best->weight;

        best->carried++;
        best->weight *= best->decay;
    }
    return 0;
}

static struct choice choose(const struct domain *domain, const struct griffith *griffiths,
                            struct box patch)
{
    const double width = box_size(patch);
    struct hits hits = {0};
    segments_near(&domain->barriers, box_grown(patch, REACH * width), &hits);

    struct choice choice = {.shortest = INFINITY};
    struct candidate *candidates = NULL;
    size_t count = 0;
    for (size_t h = 0; h < hits.count; h++) {
        const size_t crack = domain->crack_of[hits.items[h]];
        const double gap = segment_box_distance(domain->barriers.items[hits.items[h]], patch);
        const bool at_patch = gap <= MARGIN * width;
        if (crack == NONE || !griffiths[crack].enriched) {
            choice.at_other |= at_patch;
            continue;
        }
        if (at_patch)
            choice.shortest = lower(choice.shortest, 2 * griffiths[crack].half_length);
        APPEND(candidates, count, candidate_of(griffiths, crack, gap, width));
    }

    choice.left_out = take_heaviest(candidates, count);
    for (size_t k = 0; k < count; k++)
        for (size_t n = 0; n < candidates[k].carried; n++)
            choice.powers.cracks[choice.powers.count++] = candidates[k].crack;
    free(candidates);
    free(hits.items);
    return choice;
}

static bool any_enriched(const struct domain *domain, const struct griffith *griffiths)
{
    for (size_t c = 0; c < domain->cracks.count; c++)
        if (griffiths[c].enriched)
            return true;
    return false;
}

static bool needs_splitting(struct choice choice, double size, struct cell_scale scale)
{
    const bool crowded = choice.left_out > scale.shrink * TOLERATED;
    const bool at_crack = isfinite(choice.shortest);
    const double widest = scale.shrink * lower(WIDEST_CELL * choice.shortest, OF_BASE * scale.base);
    return crowded || (at_crack && (choice.at_other || size > widest));
}

static void attract_cell(const struct domain *domain, const struct griffith *griffiths,
                         struct cell_scale scale, struct cell cell, struct cover *cover)
{
    if (cell.level == MAX_LEVEL ||
        !needs_splitting(choose(domain, griffiths, cell_patch(cell)), cell_size(cell), scale))
        return;

    for (uint32_t k = 0; k < 4; k++) {
        const struct cell child = {cell.level + 1, 2 * cell.i + k % 2, 2 * cell.j + k / 2};
        cover_insert(cover, child);
        attract_cell(domain, griffiths, scale, child, cover);
    }
}

void griffiths_attract(const struct domain *domain, const struct griffith *griffiths,
                       struct cell_scale scale, struct cover *cover)
{
    if (!any_enriched(domain, griffiths))
        return;

    attract_cell(domain, griffiths, scale, (struct cell){0, 0, 0}, cover);

    /* Across a narrow ligament the stress varies faster than a few powers can follow. */
    for (const struct tip *tip = domain->tips; tip != domain->tips + domain->tip_count; tip++) {
        const struct griffith *crack = &griffiths[tip->crack];
        if (crack->enriched && tip->clearance < crack->half_length)
            cover_attract(cover, tip->point, scale.shrink * tip->clearance);
    }
}

struct powers griffiths_choose(const struct domain *domain, const struct griffith *griffiths,
                               struct box patch)
{
    return any_enriched(domain, griffiths) ? choose(domain, griffiths, patch).powers
                                           : (struct powers){0};
}
