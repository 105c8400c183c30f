/* Every kind of load on random bodies: properties that hold whatever the answer is. */
#include "test/unit/check.h"

#include "formats/io/source.h"
#include "lib/pum/dynamics.h"
#include "lib/pum/statics.h"

#include <stdarg.h>

#define MATERIAL "material E=1e4 nu=0.3 Gc=1e-3 density=1 thickness=2\n"

enum { CORNERS = 5 };

/* A case as it is written, in a frame that is turned, shifted and perhaps flipped. */
struct draft {
    struct buffer text;
    struct vec axis, origin;
    bool flipped;
};

static struct vec turned(const struct draft *draft, struct vec v)
{
    return from_frame(vec(v.x, draft->flipped ? -v.y : v.y), draft->axis);
}

/* In the pattern, @ takes a point, f> and the like a vector as fx= and fy=, and % a number. Seven
 * digits are written, as a user might. */
static void put(struct draft *draft, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    for (const char *c = pattern; *c; c++) {
        char word[96] = {*c};
        if (*c == '@') {
            const struct vec p = add(draft->origin, turned(draft, va_arg(arguments, struct vec)));
            snprintf(word, sizeof word, "%.7g %.7g", p.x, p.y);
        } else if (*c == '>') {
            const struct vec v = turned(draft, va_arg(arguments, struct vec));
            snprintf(word, sizeof word, "x=%.7g %cy=%.7g", v.x, c[-1], v.y);
        } else if (*c == '%') {
            snprintf(word, sizeof word, "%.7g", va_arg(arguments, double));
        }
        buffer_add_text(&draft->text, word);
    }
    va_end(arguments);
}

static struct draft draft_at(double angle, struct vec origin)
{
    struct draft draft = {.axis = heading(angle), .origin = origin};
    put(&draft, MATERIAL);
    return draft;
}

/* Must stay in place. */
struct solved {
    struct problem problem;
    struct statics statics;
};

static void solve(struct solved *s, struct draft draft)
{
    struct error err;
    *s = (struct solved){.problem = problem_of("%s", draft.text.bytes)};
    free(draft.text.bytes);
    REQUIRE(space_build(&s->statics.solution.space, &s->problem, &s->problem.cracks, &err) &&
                statics_solve(&s->statics, &err),
            &err);
}

static void solved_free(struct solved *s)
{
    statics_free(&s->statics);
    problem_free(&s->problem);
}

static size_t trial_count(void)
{
    const char *text = getenv("PUMPD_TEST_BODIES");
    return text ? strtoul(text, NULL, 10) : 2;
}

/* The upper half of a body about the x axis, with a hole on that axis and one off it. */
struct shape_of_half {
    struct vec corners[CORNERS];
    struct vec bore, hole, kink, tip;
    double bore_radius, crack_end, angle;
    struct vec pull, push;
};

static struct shape_of_half draw_half(uint64_t *seed)
{
    struct shape_of_half s = {0};
    for (size_t k = 0; k < CORNERS; k++) {
        const bool inner = k > 0 && k + 1 < CORNERS;
        const double angle = (double)k * PI / 4 + (inner ? draw(seed, -0.1, 0.1) : 0);
        s.corners[k] = scale(heading(angle), draw(seed, 1, 1.2));
    }
    s.corners[CORNERS - 1].y = 0;
    s.bore.x = draw(seed, -0.5, -0.4);
    s.bore_radius = draw(seed, 0.1, 0.2);
    s.crack_end = draw(seed, -0.1, 0.2);
    s.hole.x = draw(seed, -0.2, 0);
    s.hole.y = draw(seed, 0.5, 0.6);
    s.kink.x = draw(seed, 0.5, 0.6);
    s.tip.x = s.kink.x + draw(seed, -0.1, 0.1);
    s.tip.y = draw(seed, 0.2, 0.3);
    s.angle = draw(seed, 0, 2 * PI);
    s.pull = heading(draw(seed, 0.5, 2.5));
    s.push = heading(draw(seed, 0, 2 * PI));
    return s;
}

static struct vec on_edge(const struct shape_of_half *s, size_t edge, double t)
{
    return blend(s->corners[edge], s->corners[edge + 1], t);
}

static struct vec image(struct vec p)
{
    return vec(p.x, -p.y);
}

/* Hole 0 is the bore, and hole 1 the upper one. Crack 0 runs from the bore along the axis, and
 * crack 1 across it. */
static struct draft draft_body(const struct shape_of_half *s, double angle, bool whole)
{
    struct draft d = draft_at(angle, vec(0.3, -0.2));
    put(&d, "polygon");
    for (size_t k = 0; k < CORNERS; k++)
        put(&d, " @", s->corners[k]);
    for (size_t k = CORNERS - 2; whole && k > 0; k--)
        put(&d, " @", image(s->corners[k]));
    put(&d, "\nhole circle @ %\nhole circle @ 0.12\n", s->bore, s->bore_radius, s->hole);
    put(&d, "crack @ @\n", s->bore, vec(s->crack_end, 0));
    put(&d, "crack @ @ @\n", s->tip, s->kink, image(s->tip));
    if (whole)
        put(&d, "hole circle @ 0.12\n", image(s->hole));
    else
        put(&d, "symmetry @ @\n", s->corners[0], s->corners[CORNERS - 1]);
    return d;
}

/* The largest differences of K and T at the first two tips, as shares of the largest K, and of the
 * stress that it makes at the crack's scale. */
struct gaps {
    double k, t, gauge;
};

static void compare_tips(const struct intensity *a, const struct intensity *b, struct gaps *worst)
{
    double largest = 0;
    for (size_t t = 0; t < 2; t++)
        largest = higher(largest, norm(vec(b[t].opening, b[t].sliding)));
    for (size_t t = 0; t < 2; t++) {
        const struct intensity gap = intensity_along(a[t], b[t], -1);
        worst->k = higher(worst->k, norm(vec(gap.opening, gap.sliding)) / largest);
        worst->t = higher(worst->t, fabs(gap.t_stress) * sqrt(PI * 0.25) / largest);
    }
}

static void compare(const struct solved *a, const struct solved *b, struct gaps *worst)
{
    compare_tips(a->statics.results.intensities, b->statics.results.intensities, worst);
    const double reading = solution_gauge(&a->statics.solution, &a->problem.gauges[0]);
    worst->gauge =
        higher(worst->gauge,
               fabs(reading / solution_gauge(&b->statics.solution, &b->problem.gauges[0]) - 1));
}

static void check_gaps(const char *name, struct gaps worst, struct gaps limit)
{
    char label[96];
    CHECK_BELOW(worst.k, limit.k);
    CHECK_BELOW(worst.t, limit.t);
    CHECK_BELOW(worst.gauge, limit.gauge);
    snprintf(label, sizeof label, "%s, K", name);
    figure(label, worst.k);
    snprintf(label, sizeof label, "%s, T", name);
    figure(label, worst.t);
}

static void even_pressure_gives_no_k(void)
{
    uint64_t seed = 1;
    struct gaps worst = {0};
    for (size_t trial = 0; trial < trial_count(); trial++) {
        const struct shape_of_half s = draw_half(&seed);
        const bool whole = trial % 2;
        struct draft d = draft_body(&s, s.angle, whole);
        for (size_t side = 0; side <= whole; side++) {
            d.flipped = side;
            for (size_t k = 0; k + 1 < CORNERS; k++)
                put(&d, "pressure @ @ p=3\n", s.corners[k], s.corners[k + 1]);
            put(&d, "pressure hole=% p=3\n", 1.0 + (double)side);
        }
        put(&d, "pressure hole=0 p=3\npressure crack=0 p=3\npressure crack=1 p=3\n");

        struct solved solved;
        solve(&solved, d);
        CU_ASSERT_EQUAL_FATAL(solved.statics.solution.space.scene.domain.tip_count, 2 + whole);
        for (size_t t = 0; t < 2U + whole; t++) {
            const struct intensity k = solved.statics.results.intensities[t];
            worst.k = higher(worst.k, norm(vec(k.opening, k.sliding)) / (3 * sqrt(PI * 0.25)));
            worst.t = higher(worst.t, fabs(k.t_stress / -3 - 1));
        }
        solved_free(&solved);
    }
    check_gaps("even pressure", worst, (struct gaps){1e-5, 1e-5, 0});
}

/* Loads on one side of the axis. */
static void put_side(struct draft *d, const struct shape_of_half *s, const char *pin_suffix)
{
    put(d, "pin @ f>", s->hole, s->pull);
    put(d, pin_suffix);
    put(d, "\nforce @ f>\n", on_edge(s, 1, 0.4), scale(s->push, 0.3));
    put(d, "fix @ u>\n", on_edge(s, 0, 0.5), scale(s->push, 1e-5));
    put(d, "pressure @ @ p=-1\n", on_edge(s, 2, 0.2), on_edge(s, 2, 0.7));
}

static struct draft draft_loaded(const struct shape_of_half *s, double angle, bool whole)
{
    struct draft d = draft_body(s, angle, whole);
    put(&d, "pressure crack=0 p=2\ngauge crack=0\n");
    put(&d, "pin @ f>\n", s->bore, vec(whole ? -1 : -0.5, 0));
    put_side(&d, s, "");
    d.flipped = true;
    if (whole)
        put_side(&d, s, "");
    return d;
}

static void a_half_equals_the_whole(void)
{
    uint64_t seed = 2;
    struct gaps worst = {0};
    for (size_t trial = 0; trial < trial_count(); trial++) {
        const struct shape_of_half s = draw_half(&seed);
        struct solved half, whole;
        solve(&half, draft_loaded(&s, s.angle, false));
        solve(&whole, draft_loaded(&s, s.angle, true));
        compare(&half, &whole, &worst);
        CHECK_CLOSE(2 * half.statics.results.strain_energy, whole.statics.results.strain_energy,
                    0.002);
        solved_free(&half);
        solved_free(&whole);
    }
    check_gaps("half against whole", worst, (struct gaps){0.002, 0.003, 0.002});
}

static void turning_changes_nothing(void)
{
    uint64_t seed = 3;
    struct gaps worst = {0};
    for (size_t trial = 0; trial < trial_count(); trial++) {
        const struct shape_of_half s = draw_half(&seed);
        struct solved plain, other;
        solve(&plain, draft_loaded(&s, 0, false));
        solve(&other, draft_loaded(&s, s.angle, false));
        compare(&other, &plain, &worst);
        CHECK_CLOSE(other.statics.results.force, plain.statics.results.force, 1e-3);
        CHECK_CLOSE(norm(other.statics.results.reactions.forces[5]),
                    norm(plain.statics.results.reactions.forces[5]), 0.003);
        solved_free(&plain);
        solved_free(&other);
    }
    check_gaps("turned", worst, (struct gaps){0.002, 0.003, 0.002});
}

/* A crack's pressure, a clamp's displacement and a body force beside a pin and a point support.
 * The first three are constant or not, and the others are multiplied by `factor`. */
static struct draft draft_preloaded(const struct shape_of_half *s, const char *suffix,
                                    double factor)
{
    struct draft d = draft_body(s, s->angle, false);
    put(&d, "pressure crack=0 p=0.3");
    put(&d, suffix);
    put(&d, "fix @ @ u>", on_edge(s, 3, 0.2), on_edge(s, 3, 0.8), scale(s->push, 1e-5));
    put(&d, suffix);
    put(&d, "body b>", scale(s->push, 0.2));
    put(&d, suffix);
    put(&d, "pin @ f>\n", s->hole, scale(s->pull, factor));
    put(&d, "fix @ u>\n", on_edge(s, 0, 0.5), vec(0, 1e-4 * factor));
    put(&d, "gauge crack=0\n");
    return d;
}

/* At its critical load, the case with constant loads must equal one with all loads typed out. */
static void constant_and_scaled_loads_add_up(void)
{
    uint64_t seed = 4;
    struct gaps worst = {0};
    for (size_t trial = 0; trial < trial_count(); trial++) {
        const struct shape_of_half s = draw_half(&seed);
        struct solved split, typed;
        solve(&split, draft_preloaded(&s, " constant=yes\n", 1));
        const double load = statics_critical_load(&split.statics);
        CHECK_BETWEEN(load, 1.2, 100);
        CU_ASSERT_EQUAL(statics_preloaded_tip(&split.statics), NONE);
        statics_set_load(&split.statics, load);
        solve(&typed, draft_preloaded(&s, "\n", load));
        compare(&split, &typed, &worst);
        CHECK_NEAR(statics_critical_load(&typed.statics), 1, 0.003);
        CHECK_CLOSE(split.statics.results.force, load, 1e-6);
        solved_free(&split);
        solved_free(&typed);
    }
    check_gaps("constant and scaled against their sum", worst, (struct gaps){0.002, 0.003, 0.002});
}

/* The run is stopped and resumed half way, as the loop does. */
static void a_slow_ramp_on_a_preload_is_static(void)
{
    static const char text[] =
        MATERIAL "rectangle 0 0 2 1\nhole circle 1.5 0.5 0.2\ncrack 0.8 0 0.8 0.4\n"
                 "fix 0 0.2 ux=0 uy=0 width=0.3\nfix 0 0.8 ux=-1e-4 width=0.3\n"
                 "fix 2 0 uy=1e-3 width=0.3 constant=yes\npressure crack=0 p=1 constant=yes\n"
                 "pin 1.5 0.5 fx=2\ngauge crack=0\npum level=3\n";
    struct solved still;
    struct draft draft = {0};
    buffer_add_text(&draft.text, text);
    solve(&still, draft);

    struct problem problem = problem_of("%sload mode=dynamic time=1.5\n", text);
    struct dynamics first, second;
    struct error err;
    REQUIRE(dynamics_start(&first, &problem, &problem.cracks, 1, NULL, (struct energy){0}, &err),
            &err);
    const double preloaded = solution_gauge(&first.solution, problem.gauges);
    REQUIRE(dynamics_advance(&first, 0.75, &err) &&
                dynamics_start(&second, &problem, &problem.cracks, 1, &first.solution, first.energy,
                               &err) &&
                dynamics_advance(&second, 1.5, &err),
            &err);
    CHECK_CLOSE(solution_gauge(&second.solution, problem.gauges),
                solution_gauge(&still.statics.solution, problem.gauges), 0.02);
    CHECK_CLOSE(second.energy.kinetic + second.energy.strain, second.energy.work, 1e-4);
    statics_set_load(&still.statics, 0);
    CHECK_CLOSE(preloaded, solution_gauge(&still.statics.solution, problem.gauges), 0.02);

    dynamics_free(&first);
    dynamics_free(&second);
    problem_free(&problem);
    solved_free(&still);
}

const struct test pum_load_tests[] = {
    {"even pressure on all edges and faces gives no K", even_pressure_gives_no_k},
    {"a half model equals the whole", a_half_equals_the_whole},
    {"turning the case changes nothing", turning_changes_nothing},
    {"constant and scaled loads add up", constant_and_scaled_loads_add_up},
    {"a slow ramp on a preload is static", a_slow_ramp_on_a_preload_is_static},
    {0},
};
