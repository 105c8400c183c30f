/* From statements to a problem. */
#include "formats/case/case.h"

#include "formats/case/case_builder.h"
#include "lib/base/memory.h"
#include "lib/outline/curves.h"

enum { MAX_VERTICES = 100000, MAX_OF_A_KIND = 1000 };

/* Whether a statement has the right count of numbers, and what that is. */
static bool has_its_numbers(const struct statement *s, const char **wanted)
{
    switch (s->circle ? KEYWORD_CIRCLE : s->keyword) {
    case KEYWORD_CIRCLE:
    case KEYWORD_FILLET:
        *wanted = "X Y and a positive radius";
        return s->count == 3 && s->numbers[2] > 0;
    case KEYWORD_POLYGON:
    case KEYWORD_HOLE:
        *wanted = "three or more pairs X Y";
        return s->count % 2 == 0 && s->count >= 6;
    case KEYWORD_FATIGUE:
        if (statement_get(s, "ratios", 0) != 0) {
            *wanted = "with ratios=yes two or more triples of dK, rate and R";
            return s->count % 3 == 0 && s->count >= 6;
        }
        *wanted = "two or more pairs of dK and rate, or no numbers";
        return s->count % 2 == 0 && s->count != 2;
    case KEYWORD_BLOCK:
        *wanted = "file=, or triples of maximum, minimum and count";
        return s->count % 3 == 0 && s->count >= 3;
    case KEYWORD_CRACK:
    case KEYWORD_PATH:
        *wanted = "two or more pairs X Y";
        return s->count % 2 == 0 && s->count >= 4;
    case KEYWORD_ARC:
        *wanted = "three pairs X Y";
        return s->count == 6;
    case KEYWORD_PROBE:
    case KEYWORD_PIN:
        *wanted = "two numbers, X Y";
        return s->count == 2;
    case KEYWORD_FIX:
    case KEYWORD_FORCE:
        *wanted = "four numbers, X0 Y0 X1 Y1, or a point, X Y";
        return s->count == 4 || s->count == 2;
    case KEYWORD_BODY:
    case KEYWORD_PRESSURE:
    case KEYWORD_GAUGE:
        *wanted = "four numbers, X0 Y0 X1 Y1, or none";
        return s->count == 4 || s->count == 0;
    case KEYWORD_RECTANGLE:
    case KEYWORD_SYMMETRY:
    case KEYWORD_TRACTION:
    case KEYWORD_STOP:
    case KEYWORD_WINDOW:
        *wanted = "four numbers, X0 Y0 X1 Y1";
        return s->count == 4;
    default:
        *wanted = "only key=value pairs";
        return s->count == 0;
    }
}

static bool check_numbers(const struct statement *s, struct error *err)
{
    const char *wanted;
    return has_its_numbers(s, &wanted) ||
           FAIL(err, "%s takes %s, but has %zu number%s", keyword_name(s->keyword), wanted,
                s->count, s->count == 1 ? "" : "s");
}

static size_t count_vertices(const struct statement *s)
{
    if (s->keyword == KEYWORD_FATIGUE || s->keyword == KEYWORD_BLOCK)
        return 0;
    if (s->circle || s->keyword == KEYWORD_CIRCLE || s->keyword == KEYWORD_ARC)
        return CIRCLE_SIDES;
    return s->keyword == KEYWORD_FILLET ? CIRCLE_SIDES / 4 : s->count / 2;
}

static bool check_form(const struct builder *b, struct error *err)
{
    size_t first_line[KEYWORD_NONE] = {0}, counts[KEYWORD_NONE] = {0}, vertices = 0;
    for (const struct statement *s = b->statements; s != b->end; s++) {
        const enum keyword role = statement_role(s);
        if (role == KEYWORD_NONE)
            continue;
        *b->line = s->line;
        vertices += count_vertices(s);
        if (vertices > MAX_VERTICES)
            return FAIL(err, "a case has at most %d points, a circle or an arc counting as 360",
                        MAX_VERTICES);
        if (++counts[role] > MAX_OF_A_KIND)
            return FAIL(err, "a case has at most %d lines '%s'", MAX_OF_A_KIND, keyword_name(role));
        if (!check_numbers(s, err))
            return false;
        if (first_line[role] && (role <= KEYWORD_POLYGON || role >= KEYWORD_LOAD))
            return FAIL(err, "a second %s; the first is on line %zu",
                        role == KEYWORD_POLYGON ? "outline" : keyword_name(role), first_line[role]);
        first_line[role] = s->line;
    }
    return true;
}

static bool build_material(const struct builder *b, struct error *err)
{
    const struct statement s = builder_first(b, KEYWORD_MATERIAL);
    struct material *m = &b->problem->material;
    if (!statement_has(&s, "E") || !statement_has(&s, "nu"))
        return FAIL(err, "a case needs a line 'material' with E= and nu=");
    *m = (struct material){.young = statement_get(&s, "E", 0),
                           .poisson = statement_get(&s, "nu", 0),
                           .density = statement_get(&s, "density", 0),
                           .thickness = statement_get(&s, "thickness", 1),
                           .strength = statement_get(&s, "strength", 0),
                           .plane = (enum plane)statement_get(&s, "plane", 0)};
    m->fracture_energy =
        statement_get(&s, "Gc", square(statement_get(&s, "KIc", 0)) / material_modulus(m));
    return m->strength == 0 || m->fracture_energy > 0 ||
           FAIL(err, "strength= needs Gc= or KIc= too");
}

static bool build_settings(const struct builder *b, struct error *err)
{
    struct problem *p = b->problem;
    const struct statement pum = builder_first(b, KEYWORD_PUM), pd = builder_first(b, KEYWORD_PD);
    p->pum = (struct pum_settings){(int)statement_get(&pum, "level", AUTOMATIC),
                                   (int)statement_get(&pum, "degree", 3),
                                   (int)statement_get(&pum, "refine", AUTOMATIC)};
    p->pd = (struct pd_settings){
        .horizon = statement_get(&pd, "horizon", 0),
        .ratio = statement_get(&pd, "ratio", 4),
        .dt = statement_get(&pd, "dt", 0),
        .breaking = statement_get(&pd, "break", 3),
        .c = statement_get(&pd, "C", 0),
        .beta = statement_get(&pd, "beta", 0),
        .room = statement_get(&pd, "room", 0),
        .extent = (enum pd_extent)statement_get(&pd, "extent", 0),
        .law = (enum bond_law)statement_get(&pd, "law", 0),
        .influence = (enum influence)statement_get(&pd, "influence", 0),
        .soften = (enum softening)statement_get(&pd, "soften", 0),
        .nodes = statement_get(&pd, "nodes", 0) == NODES_VERTEX ? NODES_VERTEX : NODES_CENTRE,
        .align = (enum alignment)statement_get(&pd, "align", 0),
        .form = (enum pd_form)statement_get(&pd, "model", 0),
        .correction = statement_get(&pd, "correction", 0) == 0};
    if (p->pd.law == LAW_COHESIVE && !(p->material.strength > 0))
        return FAIL(err, "law=cohesive needs strength= in the material");
    if (p->pd.law == LAW_COHESIVE &&
        (p->pd.c != 0 || p->pd.beta != 0 || p->pd.soften == SOFTEN_BOTH))
        return FAIL(err, "C=, beta= and soften=both belong to law=paper");

    const struct statement contact = builder_first(b, KEYWORD_CONTACT);
    p->has_contact = builder_find(b, KEYWORD_CONTACT, 0) != NULL;
    p->friction = statement_get(&contact, "friction", 0);

    const struct statement load = builder_first(b, KEYWORD_LOAD);
    p->schedule = (struct schedule){.mode = (enum load_mode)statement_get(&load, "mode", 0),
                                    .shape = (enum load_shape)statement_get(&load, "shape", 0),
                                    .time = statement_get(&load, "time", 0)};
    p->schedule.steps =
        (size_t)statement_get(&load, "steps", (double)mode_traits(p)->default_steps);
    if (mode_traits(p)->has_inertia && !(p->schedule.time > 0 && p->material.density > 0))
        return FAIL(err, "mode=dynamic needs time= here, and density= in the material");
    if (!statement_has(&load, "mode") && statement_has(&load, "time"))
        return FAIL(err, "time= needs mode=dynamic");
    return true;
}

static bool build_rest(const struct statement *s, struct problem *p, struct error *err)
{
    if (s->keyword == KEYWORD_PROBE) {
        APPEND(p->probes.points, p->probes.count, statement_point(s, 0));
        return body_touches(&p->body, statement_point(s, 0)) ||
               FAIL(err, "the probe at (%g, %g) lies outside the body", s->numbers[0],
                    s->numbers[1]);
    }
    if (s->keyword != KEYWORD_STOP && s->keyword != KEYWORD_WINDOW)
        return true;
    const struct box box = segment_box(statement_segment(s));
    *(s->keyword == KEYWORD_STOP ? &p->has_stop : &p->has_window) = true;
    *(s->keyword == KEYWORD_STOP ? &p->stop : &p->window) = box;
    return (boxes_overlap(box, p->body.box) && box_span(box).x > 0 && box_span(box).y > 0) ||
           FAIL(err, "the %s box holds no part of the body", keyword_name(s->keyword));
}

bool case_build(const struct statement *statements, size_t count, const char *name,
                struct problem *problem, size_t *line, struct error *err)
{
    const struct builder b = {statements, count ? statements + count : statements, problem, line,
                              name};
    if (!check_form(&b, err) || !build_material(&b, err) || !build_settings(&b, err) ||
        !build_body(&b, err) || !build_loads(&b, err) || !build_growth(&b, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        *line = statements[i].line;
        if (!build_rest(&statements[i], problem, err))
            return false;
    }
    return true;
}
