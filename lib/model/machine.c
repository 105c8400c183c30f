/* Every force passes in at one grip and out at another, or at the supports. So
 *
 *     force = (sum of the grips' forces + their resultant, which the supports take) / 2
 *
 * A grip is a smooth run of loaded boundary, and its force is the resultant of its tractions: the
 * sideways parts of a pin's pressure never reach the machine. Where the tractions mostly cancel, as
 * round a bore under pressure, there is no such machine, and their magnitudes count. */
#include "lib/model/machine.h"

#include "lib/base/memory.h"
#include "lib/base/sets.h"
#include "lib/geometry/mirror.h"

/* A grip ends where the boundary or the traction turns by more. */
static const double SMOOTH = 40 * DEGREE;

/* Tractions cancel if their resultant is below this share of their magnitudes. */
static const double CANCELLED = 0.5;

struct grip {
    struct vec resultant;
    double magnitude;
};

static bool continues(const struct traction *in, const struct traction *out, double tolerance)
{
    return in->group == out->group && distance(in->where.b, out->where.a) <= tolerance &&
           fabs(angle_from(segment_direction(in->where), segment_direction(out->where))) < SMOOTH &&
           fabs(angle_from(in->value, out->value)) < SMOOTH;
}

/* The number of each traction's grip; the caller frees the array. */
static size_t *find_grips(const struct scene *scene, size_t *count)
{
    const struct actions *loads = &scene->loads;
    const double tolerance = scene->domain.body.tolerance;
    struct segments spans = {0};
    for (size_t t = 0; t < loads->traction_count; t++)
        APPEND(spans.items, spans.count, loads->tractions[t].where);
    segments_index(&spans);

    size_t *grip_of = sets_new(spans.count);
    struct hits hits = {0};
    for (size_t t = 0; t < spans.count; t++) {
        segments_near(&spans, box_around(spans.items[t].b, tolerance), &hits);
        for (size_t h = 0; h < hits.count; h++)
            if (continues(&loads->tractions[t], &loads->tractions[hits.items[h]], tolerance))
                sets_join(grip_of, t, hits.items[h]);
    }
    *count = sets_number(grip_of, spans.count);
    free(hits.items);
    segments_free(&spans);
    return grip_of;
}

/* A grip that goes on in a mirror's image has no force across the line. */
static void join_image(const struct domain *domain, struct vec end, struct grip *grip)
{
    const size_t mirror = mirror_at(&domain->body, end);
    if (mirror == NONE || mirror_intact_at(&domain->body, &domain->cracks, end) == NONE)
        return;
    const struct vec image = mirror_vector(domain->body.mirrors[mirror], grip->resultant);
    grip->resultant = blend(grip->resultant, image, 0.5);
}

double machine_force(const struct scene *scene)
{
    const struct actions *loads = &scene->loads;
    size_t count;
    size_t *grip_of = find_grips(scene, &count);
    struct grip *grips = allocate(count, sizeof *grips);
    for (size_t t = 0; t < loads->traction_count; t++) {
        const struct traction *traction = &loads->tractions[t];
        const double length = traction->group == GROUP_SCALED ? segment_length(traction->where) : 0;
        grips[grip_of[t]].resultant = along(grips[grip_of[t]].resultant, traction->value, length);
        grips[grip_of[t]].magnitude += length * norm(traction->value);
    }

    double total = 0;
    struct vec resultant = {0, 0};
    for (size_t p = 0; p < scene->part_count; p++) {
        total += scene->parts[p].forces[GROUP_SCALED];
        resultant = add(resultant, scene->parts[p].resultant);
    }
    for (size_t g = 0; g < count; g++)
        resultant = sub(resultant, grips[g].resultant);

    for (size_t t = 0; t < loads->traction_count; t++) {
        join_image(&scene->domain, loads->tractions[t].where.a, &grips[grip_of[t]]);
        join_image(&scene->domain, loads->tractions[t].where.b, &grips[grip_of[t]]);
    }
    for (size_t g = 0; g < count; g++) {
        resultant = add(resultant, grips[g].resultant);
        if (norm(grips[g].resultant) > CANCELLED * grips[g].magnitude)
            total -= grips[g].magnitude - norm(grips[g].resultant);
    }
    free(grips);
    free(grip_of);
    return (total + norm(resultant)) / 2;
}

static struct vec scaled_displacement(const struct load *load)
{
    return load->group == GROUP_SCALED ? load->value : vec(0, 0);
}

double machine_stroke(const struct problem *problem)
{
    double relative = 0, absolute = 0;
    for (const struct load *a = problem->loads; a != problem->loads + problem->load_count; a++) {
        if (!a->is_support)
            continue;
        absolute = higher(absolute, norm(scaled_displacement(a)));
        for (const struct load *b = problem->loads; b != a; b++)
            if (b->is_support)
                relative =
                    higher(relative, distance(scaled_displacement(a), scaled_displacement(b)));
    }
    return relative > 0 ? relative : absolute;
}
