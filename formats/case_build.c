/* From statements to a problem. */
#include "formats/case.h"

#include "lib/base/memory.h"
#include "lib/geometry/cracks.h"

enum { DEFAULT_STEPS = 100, FOLLOW_STEPS = 10000, MAX_VERTICES = 100000, MAX_OF_A_KIND = 1000 };

/* Doubles must still resolve 1e-9 of the body at its place, and its area must not underflow. */
static const double FARTHEST = 1e7, TINIEST = 1e-20;

struct builder {
    const struct statement *statements, *end;
    struct problem *problem;
    size_t *line;
};

static struct vec point_at(const struct statement *s, size_t k)
{
    return vec(s->numbers[2 * k], s->numbers[2 * k + 1]);
}

static struct segment segment_of(const struct statement *s)
{
    return (struct segment){point_at(s, 0), point_at(s, 1)};
}

static struct polyline polyline_of(const struct statement *s)
{
    struct polyline line = {0};
    for (size_t k = 0; k < s->count / 2; k++)
        polyline_add(&line, point_at(s, k));
    return line;
}

static bool check_numbers(const struct statement *s, struct error *err)
{
    const char *name = keyword_name(s->keyword), *wanted = "four numbers, X0 Y0 X1 Y1";
    bool ok = s->count == 4;
    if (s->keyword == KEYWORD_HOLE && s->circle) {
        ok = s->count == 3 && s->numbers[2] > 0;
        wanted = "X Y and a positive radius";
    } else if (s->keyword == KEYWORD_HOLE || s->keyword == KEYWORD_POLYGON ||
               s->keyword == KEYWORD_CRACK) {
        ok = s->count % 2 == 0 && s->count >= (s->keyword == KEYWORD_CRACK ? 4 : 6);
        wanted = s->keyword == KEYWORD_CRACK ? "two or more pairs X Y" : "three or more pairs X Y";
    } else if (s->keyword == KEYWORD_PROBE) {
        ok = s->count == 2;
        wanted = "two numbers, X Y";
    } else if (s->keyword == KEYWORD_MATERIAL || s->keyword == KEYWORD_LOAD ||
               s->keyword >= KEYWORD_PUM) {
        ok = s->count == 0;
        wanted = "only key=value pairs";
    } else if (s->keyword == KEYWORD_BODY) {
        ok = ok || s->count == 0;
    }
    return ok || FAIL(err, "%s takes %s, but has %zu number%s", name, wanted, s->count,
                      s->count == 1 ? "" : "s");
}

static enum keyword role_of(const struct statement *s)
{
    return s->keyword == KEYWORD_RECTANGLE ? KEYWORD_POLYGON : s->keyword;
}

/* The first statement in a role, or an empty one. */
static struct statement first_of(const struct builder *b, enum keyword role)
{
    struct statement found = {.keyword = role};
    for (const struct statement *s = b->end; s != b->statements;)
        if (role_of(--s) == role)
            found = *s;
    *b->line = found.line;
    return found;
}

static bool check_form(const struct builder *b, struct error *err)
{
    size_t first_line[KEYWORD_NONE] = {0}, counts[KEYWORD_NONE] = {0}, vertices = 0;
    for (const struct statement *s = b->statements; s != b->end; s++) {
        const enum keyword role = role_of(s);
        if (role == KEYWORD_NONE)
            continue;
        *b->line = s->line;
        vertices += s->circle ? 360 : s->count / 2;
        if (vertices > MAX_VERTICES)
            return FAIL(err, "a case has at most %d points, a circle counting as 360",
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
    const struct statement s = first_of(b, KEYWORD_MATERIAL);
    struct material *m = &b->problem->material;
    if (!statement_has(&s, "E") || !statement_has(&s, "nu"))
        return FAIL(err, "a case needs a line 'material' with E= and nu=");
    *m = (struct material){.young = statement_get(&s, "E", 0),
                           .poisson = statement_get(&s, "nu", 0),
                           .density = statement_get(&s, "density", 0),
                           .thickness = statement_get(&s, "thickness", 1),
                           .strength = statement_get(&s, "strength", 0),
                           .plane = (enum plane)statement_get(&s, "plane", 0)};
    m->toughness =
        statement_get(&s, "Gc", square(statement_get(&s, "KIc", 0)) / material_modulus(m));
    return m->strength == 0 || m->toughness > 0 || FAIL(err, "strength= needs Gc= or KIc= too");
}

static bool build_settings(const struct builder *b, struct error *err)
{
    struct problem *p = b->problem;
    const struct statement pum = first_of(b, KEYWORD_PUM), pd = first_of(b, KEYWORD_PD);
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
    const struct statement load = first_of(b, KEYWORD_LOAD);
    const enum load_mode mode = (enum load_mode)statement_get(&load, "mode", 0);
    const bool follows_crack = mode == MODE_FOLLOW || mode == MODE_FATIGUE;
    p->schedule = (struct schedule){
        mode, (enum load_shape)statement_get(&load, "shape", 0),
        (size_t)statement_get(&load, "steps", follows_crack ? FOLLOW_STEPS : DEFAULT_STEPS),
        statement_get(&load, "time", 0)};
    if (mode == MODE_DYNAMIC && !(p->schedule.time > 0 && p->material.density > 0))
        return FAIL(err, "mode=dynamic needs time= here, and density= in the material");
    if (!statement_has(&load, "mode") && statement_has(&load, "time"))
        return FAIL(err, "time= needs mode=dynamic");
    return true;
}

static bool build_growth(const struct builder *b, struct error *err)
{
    const struct statement s = first_of(b, KEYWORD_GROWTH);
    const bool fatigue = b->problem->schedule.mode == MODE_FATIGUE;
    b->problem->growth = (struct growth_settings){
        .by = (enum growth_rule)statement_get(&s, "by", fatigue ? GROWTH_BY_K : GROWTH_BY_PD),
        .path = (enum growth_path)statement_get(&s, "path", PATH_FREE),
        .step = statement_get(&s, "step", 0)};
    if (fatigue && b->problem->growth.by != GROWTH_BY_K)
        return FAIL(err, "a fatigue crack grows by K; omit by=pd");
    return true;
}

static bool build_fatigue(const struct builder *b, struct error *err)
{
    const struct statement s = first_of(b, KEYWORD_FATIGUE);
    struct fatigue_settings *fatigue = &b->problem->fatigue;
    *fatigue =
        (struct fatigue_settings){.law = (enum fatigue_law)statement_get(&s, "law", FATIGUE_PARIS),
                                  .c = statement_get(&s, "C", 0),
                                  .m = statement_get(&s, "m", 0),
                                  .ratio = statement_get(&s, "ratio", 0),
                                  .threshold = statement_get(&s, "threshold", 0),
                                  .unit = statement_get(&s, "unit", 1),
                                  .gamma = statement_get(&s, "gamma", 0),
                                  .kc = statement_get(&s, "Kc", 0),
                                  .file = s.rates_file ? duplicate_text(s.rates_file) : NULL,
                                  .line = s.line};
    if (b->problem->schedule.mode != MODE_FATIGUE)
        return true;

    if (!fatigue->file && !(fatigue->c > 0 && fatigue->m > 0))
        return FAIL(err, "mode=fatigue needs a line 'fatigue' with C= and m=, or with file=");
    if (fatigue->law == FATIGUE_WALKER && !statement_has(&s, "gamma"))
        return FAIL(err, "law=walker needs gamma=");
    if (fatigue->law == FATIGUE_FORMAN && !statement_has(&s, "Kc"))
        return FAIL(err, "law=forman needs Kc=");
    return true;
}

static struct polyline ring_of(const struct statement *s)
{
    if (s->circle)
        return ring_of_circle(point_at(s, 0), s->numbers[2]);
    if (s->keyword != KEYWORD_RECTANGLE)
        return polyline_of(s);
    struct polyline ring = {0};
    for (size_t k = 0; k < 4; k++)
        polyline_add(&ring, box_corner(segment_box(segment_of(s)), k));
    return ring;
}

/* The line of the statement with this keyword that has `skip` others before it. */
static size_t line_of(const struct builder *b, enum keyword keyword, size_t skip)
{
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == keyword && skip-- == 0)
            return s->line;
    return 0;
}

static bool build_body(const struct builder *b, struct error *err)
{
    const struct statement outline = first_of(b, KEYWORD_POLYGON);
    struct body *body = &b->problem->body;
    struct polylines rings = {0};
    size_t culprit;
    if (!outline.count)
        return FAIL(err, "a case needs an outline: a line 'rectangle', 'polygon' or 'mesh'");
    polylines_add(&rings, ring_of(&outline));
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == KEYWORD_HOLE)
            polylines_add(&rings, ring_of(s));
    if (!body_build(body, rings, &culprit, err)) {
        *b->line = culprit ? line_of(b, KEYWORD_HOLE, culprit - 1) : outline.line;
        return false;
    }
    if (norm(body->box.low) > FARTHEST * body->size || body->size < TINIEST)
        return FAIL(err, "the body is too small for its coordinates; move it nearer the origin, or "
                         "choose other units");
    return true;
}

static bool build_cracks(const struct builder *b, struct error *err)
{
    struct polylines *cracks = &b->problem->cracks;
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == KEYWORD_CRACK)
            polylines_add(cracks, polyline_of(s));
    const size_t lost = cracks_fit(cracks, &b->problem->body);
    *b->line = line_of(b, KEYWORD_CRACK, lost);
    return lost == NONE ||
           FAIL(err, "the crack lies outside the body or along its edge, or is shorter than %g",
                2 * b->problem->body.tolerance);
}

static bool build_load(const struct statement *s, struct problem *p, struct error *err)
{
    static const char *const keys[][2] = {{"ux", "uy"}, {"tx", "ty"}, {"fx", "fy"}, {"bx", "by"}};
    const char *x = keys[s->keyword - KEYWORD_FIX][0], *y = keys[s->keyword - KEYWORD_FIX][1];
    struct loads *loads = &p->loads;
    struct vec value = vec(statement_get(s, x, 0), statement_get(s, y, 0));
    if (!statement_has(s, x) && !statement_has(s, y))
        return FAIL(err, "%s needs %s= or %s=", keyword_name(s->keyword), x, y);
    if (s->keyword == KEYWORD_FORCE)
        value = scale(value, 1 / (higher(segment_length(segment_of(s)), p->body.tolerance) *
                                  p->material.thickness));
    if (s->keyword == KEYWORD_FIX)
        APPEND(loads->supports, loads->support_count,
               (struct support){
                   segment_of(s), {statement_has(s, x), statement_has(s, y)}, value, s->line});
    else if (s->keyword == KEYWORD_BODY)
        APPEND(loads->body_forces, loads->body_force_count,
               (struct body_force){s->count ? segment_box(segment_of(s))
                                            : box_grown(p->body.box, p->body.size),
                                   value, s->line});
    else
        APPEND(loads->tractions, loads->traction_count,
               (struct traction){segment_of(s), value, s->line});
    return true;
}

static bool build_rest(const struct statement *s, struct problem *p, struct error *err)
{
    if (s->keyword >= KEYWORD_FIX && s->keyword <= KEYWORD_BODY)
        return build_load(s, p, err);
    if (s->keyword == KEYWORD_PROBE) {
        APPEND(p->probes.points, p->probes.count, point_at(s, 0));
        return body_touches(&p->body, point_at(s, 0)) ||
               FAIL(err, "the probe at (%g, %g) lies outside the body", s->numbers[0],
                    s->numbers[1]);
    }
    if (s->keyword != KEYWORD_STOP && s->keyword != KEYWORD_WINDOW)
        return true;
    const struct box box = segment_box(segment_of(s));
    *(s->keyword == KEYWORD_STOP ? &p->has_stop : &p->has_window) = true;
    *(s->keyword == KEYWORD_STOP ? &p->stop : &p->window) = box;
    return (boxes_overlap(box, p->body.box) && box_span(box).x > 0 && box_span(box).y > 0) ||
           FAIL(err, "the %s box holds no part of the body", keyword_name(s->keyword));
}

bool case_build(const struct statement *statements, size_t count, struct problem *problem,
                size_t *line, struct error *err)
{
    const struct builder b = {statements, count ? statements + count : statements, problem, line};
    if (!check_form(&b, err) || !build_material(&b, err) || !build_settings(&b, err) ||
        !build_growth(&b, err) || !build_fatigue(&b, err) || !build_body(&b, err) ||
        !build_cracks(&b, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        *line = statements[i].line;
        if (!build_rest(&statements[i], problem, err))
            return false;
    }
    return problem_check(problem, line, err);
}
