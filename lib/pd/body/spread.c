/* With correction, a force goes to the nodes in proportion to the pull of the bonds that the edge
 * took from them, plus the couple that puts its line of action back on the edge. Without, it goes
 * evenly to the layer within a horizon, as in the paper. */
#include "lib/pd/body/spread.h"

#include "lib/pd/body/ghosts.h"

/* In spacings: the nodes of a cloud are not in columns, so they need a wider strip. */
static const double IN_CLOUD = 1.5;

/* The nodes take a couple if their spread about their centre exceeds this share of a spacing. */
static const double LEAST_LEVER = 0.1;

/* A point of a span, a hair inside the material and short of the span's ends. */
static struct vec inside_span(struct segment span, double t, double spacing)
{
    const double margin = lower(1e-3 * spacing / segment_length(span), 0.5);
    return along(segment_at(span, clamp(t, margin, 1 - margin)), left_of(segment_direction(span)),
                 1e-5 * spacing);
}

bool span_sees(const struct pd_body *body, struct segment span, double t, size_t slot)
{
    const struct segment sight = {inside_span(span, t, body->law.spacing), pd_anchor(body, slot)};
    return segments_first_crossing(&body->scene->domain.barriers, sight, 0) > 1;
}

/* The normal pull of the bonds that reach past an edge at this depth, in horizons. */
static double missing_pull(double depth)
{
    enum { STEPS = 16 };
    double sum = 0;
    for (size_t k = 0; depth < 1 && k < STEPS; k++) {
        const double c = cos(PI / 2 * ((double)k + 0.5) / STEPS);
        sum += c * c * c * higher(1 - square(higher(depth, 0) / c), 0);
    }
    return sum;
}

size_t spread_station_count(const struct pd_body *body, struct segment span, double per_spacing)
{
    return (size_t)higher(ceil(per_spacing * segment_length(span) / body->law.spacing - 1e-6), 1);
}

/* PD resolves no pad that is narrower than a horizon, and one column of nodes would tear. */
double spread_width(const struct pd_body *body, const struct load *load)
{
    const double least = body->points ? IN_CLOUD * body->law.spacing : body->law.spacing;
    return load->width > 0 ? higher(least, (body->law.horizon - load->width) / 2) : least;
}

/* `at` is along the span and into the material. */
static double weight_at(const struct pd_body *body, struct vec at, double width)
{
    const double horizon = body->law.horizon;
    if (fabs(at.x) >= width || at.y < -body->law.spacing || at.y > horizon * (1 + 1e-9))
        return 0;
    return (1 - fabs(at.x) / width) *
           (body->scene->problem->pd.correction ? missing_pull(at.y / horizon) : 1);
}

double spread_force(struct spreader *spreader, struct segment span, double t, double width,
                    struct vec force)
{
    const struct pd_body *body = spreader->body;
    const struct vec p = segment_at(span, t), tangent = segment_direction(span);
    struct hits *hits = &spreader->hits;
    pd_near(body, p, body->law.horizon + width, hits);

    double *weights = allocate(hits->count, sizeof *weights), total = 0, polar = 0;
    struct vec centre = {0, 0};
    for (size_t h = 0; h < hits->count; h++) {
        const size_t slot = hits->items[h];
        const struct vec arm = sub(pd_point(body, slot), p);
        const double weight =
            (double)body->share[slot] * weight_at(body, to_frame(arm, tangent), width);
        weights[h] = weight > 0 && span_sees(body, span, t, slot) ? weight : 0;
        total += weights[h];
        centre = along(centre, arm, weights[h]);
        polar += weights[h] * dot(arm, arm);
    }
    if (!(total > 0)) {
        free(weights);
        return -1;
    }
    centre = scale(centre, 1 / total);
    polar -= total * dot(centre, centre);

    const bool has_couple = body->scene->problem->pd.correction &&
                            polar > total * square(LEAST_LEVER * body->law.spacing);
    const struct motion pattern = {add(p, centre), scale(force, 1 / total),
                                   has_couple ? -cross(centre, force) / polar : 0};
    for (size_t h = 0; h < hits->count; h++)
        if (weights[h] > 0)
            APPEND(spreader->items, spreader->count,
                   (struct node_force){
                       hits->items[h],
                       scale(motion_at(pattern, pd_point(body, hits->items[h])), weights[h])});
    free(weights);
    return higher(cross(tangent, centre), 0);
}

void spreader_free(struct spreader *spreader)
{
    free(spreader->items);
    free(spreader->hits.items);
}
