/* From statements to loads, supports and gauges. */
#include "formats/case/case_builder.h"

#include "lib/base/memory.h"

/* Each point support costs the static solve a vector and a right-hand side. */
enum { MAX_PADS = 100 };

/* The ways to write a load. The first row that fits a statement is its meaning. */
static const struct load_form {
    enum keyword keyword;
    size_t numbers;
    const char *selector; /* a key that must be given, or NULL */
    const struct load_kind *kind;
    const char *force[2]; /* the keys of its components, if it can be a force */
} FORMS[] = {
    {KEYWORD_FIX, 4, NULL, &KIND_FIX, {NULL, NULL}},
    {KEYWORD_FIX, 2, NULL, &KIND_POINT, {NULL, NULL}},
    {KEYWORD_TRACTION, 4, NULL, &KIND_TRACTION, {"tx", "ty"}},
    {KEYWORD_FORCE, 4, NULL, &KIND_FORCE, {"fx", "fy"}},
    {KEYWORD_FORCE, 2, NULL, &KIND_POINT, {"fx", "fy"}},
    {KEYWORD_PIN, 2, NULL, &KIND_PIN, {"fx", "fy"}},
    {KEYWORD_BODY, 4, NULL, &KIND_BODY, {"bx", "by"}},
    {KEYWORD_BODY, 0, NULL, &KIND_BODY, {"bx", "by"}},
    {KEYWORD_PRESSURE, 4, NULL, &KIND_PRESSURE, {NULL, NULL}},
    {KEYWORD_PRESSURE, 0, "hole", &KIND_RIM_PRESSURE, {NULL, NULL}},
    {KEYWORD_PRESSURE, 0, "crack", &KIND_CRACK_PRESSURE, {NULL, NULL}},
    {KEYWORD_SYMMETRY, 4, NULL, &KIND_SYMMETRY, {NULL, NULL}},
};

static const struct load_form *form_of(const struct statement *s)
{
    for (const struct load_form *form = FORMS; form != FORMS + COUNT_OF(FORMS); form++)
        if (form->keyword == s->keyword && form->numbers == s->count &&
            (!form->selector || statement_has(s, form->selector)))
            return form;
    return NULL;
}

/* A pressure or a gauge names its place in just one way. */
static bool check_one_place(const struct statement *s, const char *choices, struct error *err)
{
    const int places = (s->count > 0) + statement_has(s, "hole") + statement_has(s, "crack");
    return places == 1 || FAIL(err, "%s takes either %s", keyword_name(s->keyword), choices);
}

static bool read_value(const struct statement *s, const struct load_form *form, struct load *load,
                       struct error *err)
{
    const char *name = keyword_name(s->keyword), *const *keys = form->force;
    if (s->keyword == KEYWORD_SYMMETRY)
        return true;
    if (s->keyword == KEYWORD_PRESSURE) {
        load->pressure = statement_get(s, "p", 0);
        return statement_has(s, "p") || FAIL(err, "pressure needs p=");
    }

    load->holds[0] = statement_has(s, "ux");
    load->holds[1] = statement_has(s, "uy");
    load->is_support = load->holds[0] || load->holds[1];
    const bool is_force = keys[0] && (statement_has(s, keys[0]) || statement_has(s, keys[1]));
    if (is_force && load->is_support)
        return FAIL(err, "%s takes a force or a displacement, not both", name);
    if (!is_force && !load->is_support)
        return FAIL(err, "%s needs %s= or %s=", name, keys[0] ? keys[0] : "ux",
                    keys[0] ? keys[1] : "uy");

    load->value = vec(statement_get(s, is_force ? keys[0] : "ux", 0),
                      statement_get(s, is_force ? keys[1] : "uy", 0));
    return true;
}

/* Completes the message of a kind that found no place: "fix at (0, 1)" and then its words. */
static bool fail_placing(const struct statement *s, struct error *err)
{
    const struct error cause = *err;
    const char *name = keyword_name(s->keyword);
    const double *n = s->numbers;
    if (s->count == 4)
        return FAIL(err, "%s from (%g, %g) to (%g, %g) %.500s", name, n[0], n[1], n[2], n[3],
                    cause.message);
    if (s->count == 2)
        return FAIL(err, "%s at (%g, %g) %.500s", name, n[0], n[1], cause.message);
    return FAIL(err, "%s %.500s", name, cause.message);
}

static bool has_edge_on(const struct polyline *line, const struct polyline *other, double tolerance)
{
    for (size_t k = 0; k + 1 < line->count; k++) {
        const struct segment edge = polyline_edge(line, k);
        if (polyline_distance(other, segment_at(edge, 1.0 / 3), NULL) <= tolerance &&
            polyline_distance(other, segment_at(edge, 2.0 / 3), NULL) <= tolerance)
            return true;
    }
    return false;
}

/* Whether a crack of the problem is the one that a statement's crack= names, is a part of it, or
 * holds it. Clipping may have made several of that one, and merging may have renumbered it. */
static bool is_named_crack(const struct builder *b, const struct statement *s, size_t crack)
{
    const size_t named = (size_t)statement_get(s, "crack", 0);
    const struct statement *drawn = builder_find(b, KEYWORD_CRACK, named);
    if (!drawn)
        return crack == named;

    const struct polyline *fitted = &b->problem->cracks.items[crack];
    const double tolerance = 2 * b->problem->body.tolerance;
    struct polyline line = statement_polyline(drawn);
    const bool shared =
        has_edge_on(fitted, &line, tolerance) || has_edge_on(&line, fitted, tolerance);
    free(line.points);
    return shared;
}

/* The next such crack from `start` on, or NONE. */
static size_t next_named_crack(const struct builder *b, const struct statement *s, size_t start)
{
    for (size_t c = start; c < b->problem->cracks.count; c++)
        if (is_named_crack(b, s, c))
            return c;
    return NONE;
}

static bool fail_no_crack(const struct builder *b, const struct statement *s, struct error *err)
{
    return FAIL(err, "%s names crack %g, but the case has %zu, which count from 0",
                keyword_name(s->keyword), statement_get(s, "crack", 0), b->problem->cracks.count);
}

/* The pressure of each group that all the lines with one crack= give. */
struct named_pressure {
    const struct statement *line; /* one of them */
    double sums[GROUP_COUNT];
};

static bool is_crack_pressure(const struct statement *s)
{
    return s->keyword == KEYWORD_PRESSURE && statement_has(s, "crack");
}

static bool name_same_crack(const struct statement *s, const struct statement *other)
{
    return statement_get(s, "crack", 0) == statement_get(other, "crack", 0);
}

static struct named_pressure pressure_named_by(const struct builder *b,
                                               const struct statement *line)
{
    struct named_pressure pressure = {.line = line};
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (is_crack_pressure(s) && name_same_crack(s, line))
            pressure.sums[(size_t)statement_get(s, "constant", GROUP_SCALED)] +=
                statement_get(s, "p", 0);
    return pressure;
}

static double full_pressure(struct named_pressure pressure)
{
    return pressure.sums[GROUP_SCALED] + pressure.sums[GROUP_CONSTANT];
}

/* Drawn cracks that have merged are one cavity with one pressure: the highest of theirs, and
 * of equal ones the first. `line` is one that names the crack. */
static struct named_pressure pressure_in(const struct builder *b, const struct statement *line,
                                         size_t crack)
{
    struct named_pressure highest = pressure_named_by(b, line);
    for (const struct statement *s = b->statements; s != b->end; s++) {
        if (!is_crack_pressure(s) || !is_named_crack(b, s, crack))
            continue;
        const struct named_pressure next = pressure_named_by(b, s);
        const double excess = full_pressure(next) - full_pressure(highest);
        if (excess > 0 || (excess == 0 && s < highest.line))
            highest = next;
    }
    return highest;
}

static void warn_of_merged_pressure(const struct builder *b, const struct statement *s,
                                    struct named_pressure taken)
{
    const struct named_pressure own = pressure_named_by(b, s);
    bool agree = true;
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        agree &= fabs(own.sums[g] - taken.sums[g]) <= TYPING_TOLERANCE * fabs(taken.sums[g]);
    if (!agree && b->name)
        report_warning("%s:%zu: this pressure is not used, as its crack is one with that of line "
                       "%zu, whose pressure is no lower and fills both",
                       b->name, s->line, taken.line->line);
}

static bool add_to_cracks(const struct builder *b, const struct statement *s, struct load load,
                          struct error *err)
{
    load.index = next_named_crack(b, s, 0);
    if (load.index == NONE)
        return fail_no_crack(b, s, err);

    for (; load.index != NONE; load.index = next_named_crack(b, s, load.index + 1)) {
        const struct named_pressure taken = pressure_in(b, s, load.index);
        if (!name_same_crack(s, taken.line))
            warn_of_merged_pressure(b, s, taken);
        else if (!problem_add_load(b->problem, load, err))
            return false;
    }
    return true;
}

static bool build_load(const struct builder *b, const struct statement *s,
                       const struct load_form *form, struct error *err)
{
    const struct body *body = &b->problem->body;
    const struct box everywhere = box_grown(body->box, body->size);
    struct load load = {.kind = form->kind,
                        .line = s->line,
                        .group = (enum load_group)statement_get(s, "constant", GROUP_SCALED),
                        .points = s->count ? statement_segment(s)
                                           : (struct segment){everywhere.low, everywhere.high},
                        .index = (size_t)statement_get(s, "hole", 0),
                        .width = statement_get(s, "width", 0),
                        .oneway = statement_get(s, "oneway", 0) != 0};
    if (load.width > 0 && form->kind != &KIND_POINT)
        return FAIL(err, "width= belongs to a %s at a point, X Y", keyword_name(s->keyword));
    if (!read_value(s, form, &load, err))
        return false;
    if (statement_has(s, "crack"))
        return add_to_cracks(b, s, load, err);
    return problem_add_load(b->problem, load, err) || fail_placing(s, err);
}

static bool build_gauge(const struct builder *b, const struct statement *s, struct error *err)
{
    struct problem *p = b->problem;
    struct gauge gauge;
    if (!check_one_place(s, "two points or crack=", err))
        return false;

    if (s->count) {
        if (!gauge_between(&p->body, statement_segment(s), &gauge, err))
            return false;
    } else {
        const size_t crack = next_named_crack(b, s, 0);
        if (crack == NONE)
            return fail_no_crack(b, s, err);
        gauge = gauge_of_mouth(&p->body, &p->cracks.items[crack]);
    }
    APPEND(p->gauges, p->gauge_count, gauge);
    return true;
}

bool build_loads(const struct builder *b, struct error *err)
{
    size_t pads = 0;
    for (const struct statement *s = b->statements; s != b->end; s++) {
        const struct load_form *form = form_of(s);
        *b->line = s->line;
        if (s->keyword == KEYWORD_PRESSURE &&
            !check_one_place(s, "two points, hole= or crack=", err))
            return false;
        if (s->keyword == KEYWORD_GAUGE && !build_gauge(b, s, err))
            return false;
        if (form && !build_load(b, s, form, err))
            return false;

        pads += s->count == 2 && (statement_has(s, "ux") || statement_has(s, "uy"));
        if (pads > MAX_PADS)
            return FAIL(err, "a case has at most %d supports at points or pins", MAX_PADS);
    }
    return problem_check_loads(b->problem, b->line, err);
}
