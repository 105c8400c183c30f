#include "lib/crack/growth.h"

#include "lib/base/memory.h"
#include "lib/crack/skeleton.h"
#include "lib/geometry/mirror.h"

/* In horizons: the stretch before a branch's end whose energy places the tip. */
static const double TIP_ZONE = 3;

/* The guide weighs as much as marks this many horizons from the tip. */
static const double GUIDE_LEVER = 0.5;

static void branch_free(struct branch *branch)
{
    free(branch->path.points);
    free(branch->milestones);
}

void growth_free(struct growth *growth)
{
    for (size_t b = 0; b < growth->count; b++)
        branch_free(&growth->branches[b]);
    free(growth->branches);
    *growth = (struct growth){0};
}

double cracks_length(const struct polylines *cracks)
{
    double length = 0;
    for (size_t c = 0; c < cracks->count; c++)
        length += polyline_length(&cracks->items[c]);
    return length;
}

static double drawn_length(const struct body *body, const struct polylines *cracks)
{
    double length = 0;
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t k = 0; k + 1 < cracks->items[c].count; k++) {
            const struct segment edge = polyline_edge(&cracks->items[c], k);
            length += segment_length(edge) / (mirror_along(body, edge) == NONE ? 1 : 2);
        }
    return length;
}

double griffith_energy(const struct problem *problem, const struct polylines *cracks)
{
    const double grown =
        drawn_length(&problem->body, cracks) - drawn_length(&problem->body, &problem->cracks);
    return problem->material.fracture_energy * problem->material.thickness * higher(grown, 0);
}

void growth_straighten(struct branch *branch, const struct marks *marks, struct vec guide,
                       double leeway, double longest)
{
    const struct vec tip = branch->path.points[0];
    const double length = lower(polyline_length(&branch->path), longest);
    struct vec sum = {0, 0};
    for (size_t m = 0; m < marks->count; m++) {
        const struct vec middle = mark_middle(&marks->items[m]),
                         offset = to_frame(sub(middle, tip), guide);
        if (!mark_is_short(marks, &marks->items[m]) || norm(offset) > length + marks->horizon / 2 ||
            polyline_distance(&branch->path, middle, NULL) > marks->horizon)
            continue;
        sum = add(sum, along(vec(square(GUIDE_LEVER * marks->horizon), 0), offset, norm(offset)));
    }
    branch->path.count = 1;
    polyline_add(&branch->path,
                 along(tip, from_frame(heading(clamp(atan2(sum.y, sum.x), -leeway, leeway)), guide),
                       length));
}

/* Where a mark lies along the growth. */
struct mark_place {
    size_t branch;
    double arc;
};

static struct mark_place place_of(const struct growth *growth, struct vec p, double reach)
{
    struct mark_place place = {NONE, 0};
    for (size_t b = 0; b < growth->count; b++) {
        double arc;
        const double gap = polyline_distance(&growth->branches[b].path, p, &arc);
        if (gap < reach) {
            reach = gap;
            place = (struct mark_place){b, arc};
        }
    }
    return place;
}

static double length_at(const struct marks *marks, const struct mark_place *places, size_t branch,
                        double time, double full)
{
    double reached = 0, paid = 0;
    for (size_t m = 0; m < marks->count; m++)
        if (places[m].branch == branch && marks->items[m].time <= time &&
            mark_is_short(marks, &marks->items[m]))
            reached = higher(reached, places[m].arc + marks->spacing);
    const double from = higher(reached - TIP_ZONE * marks->horizon, 0);
    for (size_t m = 0; m < marks->count; m++)
        if (places[m].branch == branch && marks->items[m].time <= time && places[m].arc >= from)
            paid += marks->items[m].length;
    return lower(lower(from + paid, reached), full);
}

void growth_measure(struct growth *growth, const struct marks *marks, const double *times,
                    size_t time_count)
{
    struct mark_place *places = allocate(marks->count, sizeof *places);
    for (size_t m = 0; m < marks->count; m++)
        places[m] = place_of(growth, mark_middle(&marks->items[m]), marks->horizon);
    for (size_t b = 0; b < growth->count; b++) {
        struct branch *branch = &growth->branches[b];
        const double length = length_at(marks, places, b, INFINITY, polyline_length(&branch->path));
        double so_far = 0;
        polyline_truncate(&branch->path, length);
        for (size_t t = 0; t < time_count; t++) {
            so_far = higher(so_far, length_at(marks, places, b, times[t], length));
            APPEND(branch->milestones, branch->milestone_count,
                   (struct milestone){times[t], so_far});
        }
    }
    free(places);
}

double growth_speed_span(const struct problem *problem, double horizon)
{
    const struct material *material = &problem->material;
    return mode_traits(problem)->has_inertia
               ? TIP_ZONE * horizon * sqrt(material->density / material_shear(material))
               : 0;
}

double branch_speed(const struct branch *branch, size_t milestone, double span)
{
    const struct milestone now = branch->milestones[milestone];
    size_t k = milestone;
    while (k > 0 && branch->milestones[k - 1].time > now.time - span)
        k--;

    const struct milestone before = k ? branch->milestones[k - 1] : (struct milestone){0, 0};
    const double way =
        distance(polyline_at(&branch->path, before.length), polyline_at(&branch->path, now.length));
    return now.time > before.time ? way / (now.time - before.time) : 0;
}

/* Viktorov's formula, with the Poisson's ratio that gives these moduli in plane strain. */
static double rayleigh_speed(const struct material *material)
{
    const double lame = material_lame(material), shear = material_shear(material);
    const double poisson = lame / (2 * (lame + shear));
    return (0.87 + 1.12 * poisson) / (1 + poisson) * sqrt(shear / material->density);
}

void growth_warn_of_speeds(const struct growth *growth, const struct material *material,
                           double span)
{
    for (const struct branch *branch = growth->branches; branch != growth->branches + growth->count;
         branch++)
        for (size_t k = 0; k < branch->milestone_count; k++) {
            if (!(branch_speed(branch, k, span) > rayleigh_speed(material)))
                continue;
            report_warning("crack %zu seems to outrun the Rayleigh wave at time %g; it has more "
                           "likely joined damage ahead of its tip, so that speed is no tip's",
                           branch->crack, branch->milestones[k].time);
            break;
        }
}

void growth_keep(struct growth *growth, bool *keep, size_t crack_count)
{
    size_t *renamed = allocate(growth->count, sizeof *renamed), kept = 0, next = crack_count;
    for (size_t b = 0; b < growth->count; b++) {
        struct branch *branch = &growth->branches[b];
        size_t parent = NONE;
        for (size_t other = 0; other < b; other++)
            if (keep[other] && growth->branches[other].crack == branch->parent)
                parent = renamed[other];
        keep[b] = keep[b] && (branch->parent == NONE || parent != NONE);
        branch->parent = parent;
        renamed[b] = branch->crack < crack_count || !keep[b] ? branch->crack : next++;
    }
    for (size_t b = 0; b < growth->count; b++) {
        growth->branches[b].crack = renamed[b];
        if (keep[b])
            growth->branches[kept++] = growth->branches[b];
        else
            branch_free(&growth->branches[b]);
    }
    growth->count = kept;
    free(renamed);
}

struct growth growth_at(const struct growth *growth, double time, size_t crack_count)
{
    struct growth then = {0};
    bool *keep = allocate(growth->count, sizeof *keep);
    for (size_t b = 0; b < growth->count; b++) {
        const struct branch *branch = &growth->branches[b];
        struct branch copy = {
            branch->crack, branch->end, branch->parent, polyline_copy(&branch->path), 0, NULL};
        double length = 0;
        for (size_t k = 0;
             k < branch->milestone_count && branch->milestones[k].time <= time * (1 + 1e-12); k++)
            length = branch->milestones[k].length;
        keep[b] = length > 0;
        polyline_truncate(&copy.path, length);
        APPEND(then.branches, then.count, copy);
    }
    growth_keep(&then, keep, crack_count);
    free(keep);
    return then;
}

void growth_shorten(struct growth *growth, double length, size_t crack_count)
{
    bool *keep = allocate(growth->count, sizeof *keep);

    for (size_t b = 0; b < growth->count; b++) {
        struct polyline *path = &growth->branches[b].path;
        const double left = polyline_length(path) - length;
        keep[b] = left > 0;
        if (keep[b] && length > 0)
            polyline_truncate(path, left);
    }
    growth_keep(growth, keep, crack_count);
    free(keep);
}

void growth_append(struct growth *growth, struct growth more, size_t crack_count)
{
    size_t new_cracks = 0;
    for (size_t b = 0; b < growth->count; b++)
        new_cracks += growth->branches[b].crack >= crack_count;

    for (struct branch *branch = more.branches; branch != more.branches + more.count; branch++) {
        branch->crack += branch->crack >= crack_count ? new_cracks : 0;
        branch->parent += branch->parent != NONE && branch->parent >= crack_count ? new_cracks : 0;
        APPEND(growth->branches, growth->count, *branch);
    }
    free(more.branches);
}
