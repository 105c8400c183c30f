/* Continue any elastic state outside a ring to its inside, with the same displacement on the ring.
 * The result is the whole body's response to the line load
 *
 *     q = (stress inside - stress outside) . outward normal
 *
 * which is smooth but at corners, edges and cracks. Between those it is taken as piecewise linear.
 * What that misses fades within about a spacing of the hats. */
#include "lib/pum/exterior/ring.h"

#include "lib/base/memory.h"
#include "lib/linalg/bordered.h"
#include "lib/pum/system/system.h"

/* In horizons: from the border to the ring, and from hat to hat. The collar ends one spacing short
 * of the ring, which is also more than a cell: a response has a kink on the ring, and the patches
 * there cannot follow it. */
static const double INSET = 4, SPACING = 3;

/* In horizons: less material than this is round-off, of a border that was put on an edge. */
static const double SLIVER = 1e-3;

/* Long rings get wider hats, to keep to about so many loads: each is a dense unknown beside PD's.
 */
static const double MOST_LOADS = 150;

/* A part of a ring in the material, with the horizon of its cutout. */
struct ring_run {
    struct segment where;
    double horizon;
};

size_t ring_runs(const struct domain *domain, struct segment line, struct segment **runs)
{
    const struct vec nudge = scale(left_of(segment_direction(line)), SPACE_NUDGE);
    size_t count = 0;
    double from = 0;
    *runs = NULL;
    while (from < 1) {
        const double to = lower(segments_first_crossing(&domain->barriers, line, from), 1);
        const struct segment run = {segment_at(line, from), segment_at(line, to)};
        if (segment_length(run) > SPACE_NUDGE &&
            body_contains(&domain->body, add(segment_at(run, 0.5), nudge)))
            APPEND(*runs, count, run);
        from = to;
    }
    return count;
}

struct ring ring_of(const struct domain *domain, const struct cutout *cutout)
{
    struct ring ring = {.within = *cutout};
    struct cutout beyond = *cutout;
    beyond.box = box_grown(cutout->box, SLIVER * cutout->horizon);

    const struct vec span = box_span(cutout->box);
    double insets[4];
    for (size_t k = 0; k < 4; k++) {
        struct segment *runs;
        ring.open[k] = !ring_runs(domain, cutout_side(&beyond, k), &runs);
        free(runs);

        const double room = (k % 2 ? span.x : span.y) / 3; /* a narrow cutout still gets a ring */
        insets[k] = ring.open[k] ? 0 : lower(INSET * cutout->horizon, room);
    }
    ring.within.box = (struct box){add(cutout->box.low, vec(insets[3], insets[0])),
                                   sub(cutout->box.high, vec(insets[1], insets[2]))};
    return ring;
}

static size_t list_runs(const struct domain *domain, struct cutouts cutouts, struct ring_run **all)
{
    size_t count = 0;
    *all = NULL;
    for (size_t c = 0; c < cutouts.count; c++) {
        const struct ring ring = ring_of(domain, &cutouts.items[c]);
        for (size_t k = 0; k < 4; k++) {
            if (ring.open[k])
                continue;
            struct segment *runs;
            const size_t run_count = ring_runs(domain, cutout_side(&ring.within, k), &runs);
            for (size_t r = 0; r < run_count; r++)
                APPEND(*all, count, (struct ring_run){runs[r], ring.within.horizon});
            free(runs);
        }
    }
    return count;
}

/* In horizons. A run has one hat more than it has gaps, and a hat is two loads. */
static double choose_spacing(const struct ring_run *runs, size_t count)
{
    double length = 0;
    for (size_t r = 0; r < count; r++)
        length += segment_length(runs[r].where) / runs[r].horizon;
    const double gaps = higher(MOST_LOADS / 2 - (double)count, 2 * (double)count);
    return higher(SPACING, length / gaps);
}

static size_t count_gaps(const struct ring_run *run, double spacing)
{
    return (size_t)ceil(segment_length(run->where) / (spacing * run->horizon));
}

/* Adds the halves of the hats at a gap's two ends to four loads, from the `first` on. */
static void load_gap(const struct space *space, struct segment gap, struct columns loads,
                     size_t first)
{
    struct rule rule = {0};
    struct stretch *stretches;
    const size_t count = stretches_build(space, gap, &stretches);
    for (size_t s = 0; s < count; s++) {
        rule_for_stretch(space, &stretches[s], &rule);
        for (size_t q = 0; q < rule.count; q++) {
            const struct node node = rule.nodes[q];
            const double rising = node.weight * segment_nearest(gap, node.point),
                         falling = node.weight - rising;
            const struct vec forces[4] = {{falling, 0}, {0, falling}, {rising, 0}, {0, rising}};
            for (size_t k = 0; k < 4; k++)
                system_add_force(space, &stretches[s].spot, node.point, forces[k],
                                 columns_at(loads, first + k));
        }
    }
    free(stretches);
    free(rule.nodes);
}

struct columns ring_loads(const struct space *space, struct cutouts cutouts)
{
    struct ring_run *runs;
    const size_t run_count = list_runs(&space->scene.domain, cutouts, &runs);
    const double spacing = choose_spacing(runs, run_count);
    size_t hats = 0;
    for (size_t r = 0; r < run_count; r++)
        hats += count_gaps(&runs[r], spacing) + 1;

    const struct columns loads = columns_new(space->coefficient_count, 2 * hats);
    for (size_t r = 0, hat = 0; r < run_count; r++) {
        const size_t gaps = count_gaps(&runs[r], spacing);
        for (size_t g = 0; g < gaps; g++) {
            const struct segment gap = {segment_at(runs[r].where, (double)g / (double)gaps),
                                        segment_at(runs[r].where, (double)(g + 1) / (double)gaps)};
            load_gap(space, gap, loads, 2 * (hat + g));
        }
        hat += gaps + 1;
    }
    free(runs);
    return loads;
}
