/* The interaction integral. With the auxiliary field a, the tip's direction e, and a weight q that
 * falls from 1 at the tip to 0 at the domain's rim,
 *
 *     P = sigma a_e + sigma(a) u_e - (sigma(a) : grad u) e
 *     2 K / E' = area integral of P . grad q + q (rho u'' - b) . a_e  -  face integral of q P . n
 *
 * The face term vanishes where the crack runs straight into the tip. The auxiliary fields
 * have unit K_I and unit K_II; a third, of a unit force along e at the tip, gives T / E' instead.
 *
 * A pressure p in the crack is its faces' share of the even stress -p I, which has no K. So that
 * field is taken out of u, which leaves the faces free, and -p is added to T.
 *
 * The tractions t of contact stay in the face term, as t . a_e, right up to the tip. The third
 * integral is blind to an even stress, so the contact pressure at the tip is taken off T too.
 *
 * On a mirror the domain is half a disc. The image doubles K_I and T and cancels K_II, and P . n
 * vanishes on the line. */
#include "lib/pum/results/results.h"

#include "lib/base/memory.h"

/* The domain's radius is at most this share of the clearance, and this many of the tip's cells.
 * Inside the plateau's share of it q is 1, so the least accurate stresses do not count. */
static const double OF_CLEARANCE = 0.8, IN_CELLS = 12, PLATEAU = 0.2;

/* Gauss points follow q only on a tile that is at most this share of the radius wide. */
static const double WIDEST_TILE = 0.5;

enum intensity_mode { OPENING, SLIDING, T_STRESS, MODE_COUNT };

struct integral {
    const struct solution *solution;
    const struct material *material;
    const struct tip *tip;
    double radius, sums[MODE_COUNT];
    double dilatation; /* what cancels the strain of the even stress */
    struct rule rule;
};

static double weight_at(const struct integral *in, struct vec p, struct vec *slope)
{
    const struct vec out = sub(p, in->tip->point);
    const double width = (1 - PLATEAU) * in->radius,
                 s = clamp((in->radius - norm(out)) / width, 0, 1);
    *slope = s > 0 && s < 1 ? scale(unit(out), -30 * square(s * (1 - s)) / width) : vec(0, 0);
    return s * s * s * (10 - 15 * s + 6 * s * s);
}

/* Flamant's field of a unit force along the crack, in the tip's frame and with r and t polar:
 *
 *     8 pi mu a = ( -(1 + kappa) log r - 2 sin^2 t,  (1 - kappa) t + sin 2t ) */
static struct gradient point_force_field(const struct tip *tip, double shear, double kappa,
                                         struct vec p)
{
    const struct vec out = sub(p, tip->point), radial = to_frame(unit(out), tip->ahead);
    const struct vec doubled = from_frame(radial, radial); /* cos 2t, sin 2t */
    const double factor = 1 / (8 * PI * shear * dot(out, out));
    const struct vec by_radius = scale(tip->ahead, -(1 + kappa) * factor);
    const struct vec by_angle =
        scale(from_frame(vec(-2 * doubled.y, 1 - kappa + 2 * doubled.x), tip->ahead), factor);
    return (struct gradient){along(scale(by_radius, out.x), by_angle, -out.y),
                             along(scale(by_radius, out.y), by_angle, out.x)};
}

/* The gradients of the auxiliary fields. */
static void auxiliary(const struct integral *in, struct vec root, struct vec p,
                      struct gradient fields[MODE_COUNT])
{
    const double shear = material_shear(in->material), kappa = material_kappa(in->material);
    const double factor = 1 / (2 * shear * sqrt(2 * PI));
    double value[BRANCH_TERMS], d[2][BRANCH_TERMS];
    branch_functions(in->tip, root, p, value, d[0], d[1]);
    for (size_t axis = 0; axis < 2; axis++) {
        const double *f = d[axis];
        const struct vec modes[2] = {{(kappa - 1) * f[0] + f[3], (kappa + 1) * f[1] - f[2]},
                                     {(kappa + 1) * f[1] + f[2], (1 - kappa) * f[0] + f[3]}};
        for (size_t m = 0; m < 2; m++)
            *(axis ? &fields[m].dy : &fields[m].dx) =
                scale(from_frame(modes[m], in->tip->ahead), factor);
    }
    fields[T_STRESS] = same_point(p, in->tip->point) ? (struct gradient){0}
                                                     : point_force_field(in->tip, shear, kappa, p);
}

static struct vec derivative(struct gradient g, struct vec direction)
{
    return along(scale(g.dx, direction.x), g.dy, direction.y);
}

/* Adds P . direction and source . a_e at a point. A free face has no traction of its own. */
static void add_point(struct integral *in, const struct spot *spot, struct vec root, struct vec p,
                      struct vec direction, struct vec source, bool face)
{
    struct gradient u =
        reading_gradient(space_read(&in->solution->space, spot, p, in->solution->displacement));
    u.dx.x += in->dilatation;
    u.dy.y += in->dilatation;

    const struct vec e = in->tip->ahead;
    const struct vec force =
        face ? source : add(source, stress_on(material_stress(in->material, u), direction));
    struct gradient fields[MODE_COUNT];
    auxiliary(in, root, p, fields);
    for (size_t m = 0; m < MODE_COUNT; m++) {
        const struct stress stress = material_stress(in->material, fields[m]);
        in->sums[m] += dot(force, derivative(fields[m], e)) +
                       dot(stress_on(stress, direction), derivative(u, e)) -
                       stress_work(stress, u) * dot(e, direction);
    }
}

/* Per area of the scene. */
static struct vec inertia_at(const struct solution *solution, const struct spot *spot, struct vec p)
{
    const struct scene *scene = &solution->space.scene;
    if (!solution->acceleration)
        return vec(0, 0);
    return scale(space_read(&solution->space, spot, p, solution->acceleration).value,
                 scene->problem->material.density * square(scene->length));
}

/* Adds the terms at the nodes of the present rule, which lie on the tile: those of a body force, or
 * if that is NULL those of stress and inertia. */
static void add_nodes(struct integral *in, const struct tile *tile, const struct body_force *force)
{
    const struct solution *solution = in->solution;

    /* A tile may reach beyond the clearance, where the root means nothing. */
    struct vec root = {0, 0};
    for (size_t q = 0; q < in->rule.count; q++) {
        const struct node node = in->rule.nodes[q];
        struct vec slope;
        const double weight = weight_at(in, node.point, &slope);
        if (weight <= 0)
            continue;
        if (same_point(root, vec(0, 0)))
            root = branch_root(&solution->space.scene.domain, in->tip, node.point);

        const struct vec source =
            force ? scale(force->value, -group_factor(force->group, solution->load))
                  : inertia_at(solution, &tile->spot, node.point);
        add_point(in, &tile->spot, root, node.point, scale(slope, force ? 0 : node.weight),
                  scale(source, weight * node.weight), false);
    }
}

static void add_tile(struct integral *in, const struct tile *tile)
{
    const struct space *space = &in->solution->space;
    const struct box box = trapezoid_box(&tile->shape);
    const double gap = box_distance(box, in->tip->point);
    const bool sources = in->solution->acceleration || space->scene.loads.body_force_count;
    if (gap >= in->radius || (!sources && gap + norm(box_span(box)) < PLATEAU * in->radius))
        return;

    if (box_size(box) > WIDEST_TILE * in->radius) {
        struct trapezoid halves[2];
        tile_halve(&tile->shape, halves);
        for (size_t k = 0; k < 2; k++)
            add_tile(in, &(struct tile){halves[k], tile->spot});
        return;
    }

    rule_for_tile(space, tile, box_size(box) > in->radius / 6 ? 3 : 0, &in->rule);
    add_nodes(in, tile, NULL);

    /* The box of a body force may be thinner than the gaps between those nodes. */
    for (size_t b = 0; b < space->scene.loads.body_force_count; b++) {
        const struct body_force *force = &space->scene.loads.body_forces[b];
        rule_for_clipped(space, tile, force->where, &in->rule);
        add_nodes(in, tile, force);
    }
}

/* The face on the left of a barrier. */
static void add_face(struct integral *in, struct segment face)
{
    const struct space *space = &in->solution->space;
    const struct vec inward = left_of(segment_direction(face));
    struct stretch *stretches;
    for (size_t s = 0, count = stretches_build(space, face, &stretches); s < count; s++) {
        const struct vec root =
            branch_root(&space->scene.domain, in->tip,
                        along(segment_at(stretches[s].where, 0.5), inward, SPACE_NUDGE));
        rule_for_segment(stretches[s].where, &in->rule);
        for (size_t q = 0; q < in->rule.count; q++) {
            const struct node node = in->rule.nodes[q];
            struct vec slope;
            add_point(in, &stretches[s].spot, root, node.point,
                      scale(inward, weight_at(in, node.point, &slope) * node.weight), vec(0, 0),
                      true);
        }
    }
    free(stretches);
}

/* The term of the tractions of contact on one side of a span. */
static void add_pressed_face(struct integral *in, const struct pressing *pressing,
                             const struct mortar_span *span, size_t side)
{
    const struct space *space = &in->solution->space;
    const double sign = side ? -1 : 1;
    const struct vec inside = along(segment_at(span->where, 0.5), span->normal, sign * SPACE_NUDGE);
    const struct vec root = branch_root(&space->scene.domain, in->tip, inside);
    rule_for_stretch(space, &(struct stretch){span->where, span->sides[side]}, &in->rule);
    for (size_t q = 0; q < in->rule.count; q++) {
        const struct node node = in->rule.nodes[q];
        struct vec slope;
        const double weight = sign * weight_at(in, node.point, &slope) * node.weight;
        const struct vec force = scale(pressing_traction(pressing, span, node.point), weight);

        struct gradient fields[MODE_COUNT];
        auxiliary(in, root, node.point, fields);
        for (size_t m = 0; m < MODE_COUNT; m++)
            in->sums[m] -= dot(force, derivative(fields[m], in->tip->ahead));
    }
}

static void add_contact(struct integral *in, const struct pressing *pressing)
{
    for (size_t s = 0; s < pressing->mortar->span_count; s++) {
        const struct mortar_span *span = &pressing->mortar->spans[s];
        if (segment_distance(span->where, in->tip->point) >= in->radius)
            continue;
        for (size_t side = 0; side < 2 && span->sides[side].count; side++)
            add_pressed_face(in, pressing, span, side);
    }
}

struct intensity results_intensity(const struct system *system, const struct solution *solution,
                                   const struct pressing *pressing, const struct tip *tip)
{
    const struct space *space = &solution->space;
    const struct segments *barriers = &space->scene.domain.barriers;
    size_t patch = 0;
    cover_near(&space->cover, (struct box){tip->point, tip->point}, &patch, 1);
    const struct material *material = &space->scene.problem->material;
    const double *pressures = space->scene.loads.crack_pressures[tip->crack];
    const double pressure = solution->load * pressures[GROUP_SCALED] + pressures[GROUP_CONSTANT];
    struct integral in = {.solution = solution,
                          .material = material,
                          .tip = tip,
                          .radius = lower(OF_CLEARANCE * tip->clearance,
                                          IN_CELLS * cell_size(space->cover.leaves[patch])),
                          .dilatation = pressure * space->scene.length /
                                        (2 * (material_lame(material) + material_shear(material)))};

    const struct box reach = box_around(tip->point, in.radius);
    for (size_t cell = 0; cell < space->patch_count; cell++)
        for (size_t t = system->tiles.first[cell];
             t < system->tiles.first[cell + 1] &&
             boxes_meet(cell_box(space->cover.leaves[cell]), reach);
             t++)
            add_tile(&in, &system->tiles.items[t]);
    for (size_t b = space->scene.domain.edge_count; b < barriers->count; b++) {
        struct segment face = barriers->items[b];
        if (segment_distance(face, tip->point) > 0 &&
            segment_distance(face, tip->point) < in.radius && segment_clip(&face, reach)) {
            add_face(&in, face);
            add_face(&in, (struct segment){face.b, face.a});
        }
    }
    if (pressing)
        add_contact(&in, pressing);
    free(in.rule.nodes);

    const double squeeze = pressing ? pressing_at_tip(pressing, tip) : 0;
    const double modulus = material_modulus(material) * (tip->on_mirror ? 2 : 1);
    const double factor = modulus / 2 / sqrt(space->scene.length);
    return (struct intensity){
        factor * in.sums[OPENING], tip->on_mirror ? 0 : factor * in.sums[SLIDING],
        (modulus * in.sums[T_STRESS] - squeeze) / space->scene.length - pressure};
}
