/* One step of all tips: pace.c says how far each goes, and bearing.c in which direction.
 *
 * K has no limit where a ligament vanishes, so a tip nears an obstacle in shrinking steps and
 * crosses the last of the ligament in one. */
#include "lib/crack/advance.h"

#include "lib/base/memory.h"
#include "lib/crack/extent.h"
#include "lib/crack/pace.h"
#include "lib/crack/trends.h"
#include "lib/geometry/mirror.h"

/* The last of a ligament: this share of the crack's length, or so many of the body's tolerances. */
static const double LAST_OF_LENGTH = 0.005, LAST_IN_TOLERANCES = 4;

/* A critical tip in fatigue links up with a crack that is nearer than this share of the longer's
 * length. That may be its own image in a mirror. */
static const double LINKING_REACH = 0.5;

/* A step that would go this share of the way to the end of its course goes all of it. */
static const double NEARLY_THERE = 0.98;

/* The working state of a step. Owns its arrays, which have an item for each tip. */
struct stepper {
    const struct loaded_cracks *now;
    struct step_record *step;
    struct growth *growth;
    struct course *courses;
    double *shares, *dues;
};

static double length_of(const struct loaded_cracks *now, size_t crack)
{
    return polyline_length(&now->cracks->items[crack]);
}

static double last_ligament(const struct loaded_cracks *now, size_t tip)
{
    return higher(LAST_OF_LENGTH * length_of(now, now->tips[tip].crack),
                  LAST_IN_TOLERANCES * now->problem->body.tolerance);
}

/* The ligament from a tip to another crack; for one that cannot turn, only along its course. */
static struct nearest ligament_to(const struct stepper *s, size_t tip, size_t crack)
{
    const struct loaded_cracks *now = s->now;
    const struct polyline *other = &now->cracks->items[crack];
    if (crack == now->tips[tip].crack)
        return (struct nearest){.distance = INFINITY};
    if (tip_is_free(now->problem, &now->tips[tip]))
        return ligament_to_crack(other, &now->tips[tip], s->step->tips[tip].bearing.tangent);

    const struct vec end = polyline_from_end(&s->courses[tip].line, 1, 0);
    const bool meets = polyline_distance(other, end, NULL) <= now->problem->body.tolerance;
    return (struct nearest){NONE, end, meets ? s->courses[tip].length : HUGE_VAL};
}

static void lay_course(struct stepper *s, size_t tip)
{
    const struct loaded_cracks *now = s->now;
    s->courses[tip] = course_ahead(now->problem, now->cracks, &now->tips[tip],
                                   s->step->tips[tip].bearing.tangent);
    if (!tip_is_free(now->problem, &now->tips[tip]))
        return;

    for (size_t c = 0; c < now->cracks->count; c++) {
        const struct nearest ligament = ligament_to(s, tip, c);
        if (ligament.distance <= last_ligament(now, tip))
            course_redirect(&s->courses[tip], ligament.point);
    }
}

static bool is_landing(const struct stepper *s, size_t tip)
{
    return s->courses[tip].end == COURSE_OBSTACLE &&
           s->courses[tip].length <= last_ligament(s->now, tip);
}

/* Moves a tip along its course, by at most all of it. */
static void move(struct stepper *s, size_t tip, double advance)
{
    const struct course *course = &s->courses[tip];
    struct tip_record *record = &s->step->tips[tip];
    struct branch branch = {.crack = record->crack,
                            .end = record->end,
                            .parent = NONE,
                            .path = polyline_copy(&course->line)};
    if (advance < course->length)
        polyline_truncate(&branch.path, advance);
    else
        s->step->lands |= course->end == COURSE_OBSTACLE;

    record->to = polyline_from_end(&branch.path, 1, 0);
    record->advance = polyline_length(&branch.path);
    APPEND(s->growth->branches, s->growth->count, branch);
}

/* Whether another tip has landed on or beside this one, which then stays where it is. */
static bool is_met(const struct stepper *s, size_t tip)
{
    for (size_t t = 0; t < s->step->tip_count; t++) {
        const struct tip_record *other = &s->step->tips[t];
        const bool landed = other->advance > 0 && other->advance >= s->courses[t].length;
        if (landed && distance(other->to, s->now->tips[tip].point) <= other->advance / 2)
            return true;
    }
    return false;
}

/* The ligament from a tip to its own image in a mirror; the point is where it crosses the line. */
static struct nearest ligament_to_image(const struct stepper *s, size_t tip, size_t index)
{
    const struct loaded_cracks *now = s->now;
    const struct segment mirror = now->problem->body.mirrors[index];
    const struct tip *own = &now->tips[tip];
    const double tolerance = now->problem->body.tolerance;
    if (mirror_depth(mirror, own->point) <= tolerance)
        return (struct nearest){.distance = INFINITY};

    if (!tip_is_free(now->problem, own)) {
        const struct course *course = &s->courses[tip];
        const struct vec end = polyline_from_end(&course->line, 1, 0);
        const bool meets = course->end == COURSE_OBSTACLE && mirror_depth(mirror, end) <= tolerance;
        return (struct nearest){NONE, end, meets ? 2 * course->length : HUGE_VAL};
    }

    struct nearest ligament = ligament_to_point(mirror_point(mirror, own->point), own,
                                                s->step->tips[tip].bearing.tangent);
    ligament.point = blend(own->point, ligament.point, 0.5);
    return ligament;
}

/* The shortest ligament ahead of a tip that is within reach; else its distance is infinite. */
static struct nearest find_link(const struct stepper *s, size_t tip)
{
    const struct loaded_cracks *now = s->now;
    const struct body *body = &now->problem->body;
    const double own =
        crack_extent(now->cracks, body, now->tips[tip].crack, now->tips[tip].end).length;
    struct nearest link = {.distance = INFINITY};
    for (size_t c = 0; c < now->cracks->count; c++) {
        const struct nearest ligament = ligament_to(s, tip, c);
        if (!(ligament.distance < link.distance))
            continue;
        const double other = higher(crack_extent(now->cracks, body, c, 0).length,
                                    crack_extent(now->cracks, body, c, 1).length);
        if (ligament.distance < LINKING_REACH * higher(own, other))
            link = ligament;
    }

    for (size_t m = 0; m < body->mirror_count; m++) {
        const struct nearest ligament = ligament_to_image(s, tip, m);
        if (ligament.distance < lower(LINKING_REACH * own, link.distance))
            link = ligament;
    }
    return link;
}

/* Points a critical tip's course at the nearest crack within reach; false if there is none. */
static bool aim_at_link(struct stepper *s, size_t tip)
{
    const struct loaded_cracks *now = s->now;
    const struct body *body = &now->problem->body;
    const struct nearest link = find_link(s, tip);
    if (isinf(link.distance))
        return false;
    if (!tip_is_free(now->problem, &now->tips[tip]))
        return true;

    const struct segment way = {now->tips[tip].point, link.point};
    const double nearly_all = 1 - body->tolerance / segment_length(way);
    const bool barred = segments_first_crossing(&body->edges, way, 0) < nearly_all;
    if (!barred)
        course_redirect(&s->courses[tip], link.point);
    return !barred;
}

static void note_fracture(struct stepper *s)
{
    const struct tip_record *worst = step_worst_tip(s->step);
    s->step->halt = HALT_FRACTURE;
    s->step->critical_size =
        crack_extent(s->now->cracks, &s->now->problem->body, worst->crack, worst->end).size;
}

/* In fatigue, a critical tip is fracture, unless it only breaks the ligament to a crack nearby.
 * That takes no cycles. Returns whether any tip is critical. */
static bool break_critical_tips(struct stepper *s)
{
    const double toughness = critical_intensity(s->now->problem);
    bool critical = false;
    for (size_t t = 0; t < s->step->tip_count; t++) {
        if (s->step->tips[t].peak.value < toughness)
            continue;
        critical = true;
        if (!aim_at_link(s, t))
            note_fracture(s);
    }

    for (size_t t = 0; s->step->halt == HALT_NONE && t < s->step->tip_count; t++) {
        struct tip_record *record = &s->step->tips[t];
        if (record->peak.value < toughness || is_met(s, t))
            continue;
        move(s, t, INFINITY);
        report_warning(
            "after %.6g cycles, K reaches the toughness at (%g, %g), and the ligament to "
            "the next crack breaks; the life goes on with the linked crack",
            s->step->life, record->from.x, record->from.y);
    }
    return critical;
}

/* The sum of the tips' advances. */
static double choose_length(const struct stepper *s, double last_cycles)
{
    const struct loaded_cracks *now = s->now;
    double shortest = INFINITY, longest = INFINITY;
    for (size_t t = 0; t < now->tip_count; t++) {
        const struct tip_record *record = &s->step->tips[t];
        if (!(s->shares[t] > 0))
            continue;
        const double way = s->courses[t].length;
        const double least = is_landing(s, t) ? way : lower(pace_least_advance(now, t), way);
        const double most = is_landing(s, t) ? way : lower(pace_most_advance(now, record, t), way);
        shortest = lower(shortest, least / s->shares[t]);
        longest = lower(longest, higher(most - record->owed, least) / s->shares[t]);
    }
    return clamp(pace_longest_step(now, s->step, last_cycles), shortest, longest);
}

/* Advances a tip by about so much. Less than the least advance stays owed. */
static void step_tip(struct stepper *s, size_t tip, double advance)
{
    const struct loaded_cracks *now = s->now;
    const struct tip_record *record = &s->step->tips[tip];
    struct course *course = &s->courses[tip];
    const bool landing = is_landing(s, tip);
    const double least =
        landing ? course->length : lower(pace_least_advance(now, tip), course->length);
    if (advance < NEARLY_THERE * least || is_met(s, tip))
        return;

    if (!landing && tip_is_free(now->problem, &now->tips[tip])) {
        free(course->line.points);
        *course = course_ahead(now->problem, now->cracks, &now->tips[tip],
                               bearing_chord(record->bearing, advance));
    }
    const bool arrives = advance >= NEARLY_THERE * course->length ||
                         course->length - advance <= now->problem->body.tolerance;
    move(s, tip, arrives ? HUGE_VAL : advance);
}

static void step_all(struct stepper *s, double last_cycles)
{
    struct step_record *step = s->step;
    const double length = choose_length(s, last_cycles);
    step->cycles = pace_divide(s->now, step, length, s->dues);

    size_t leader = 0;
    for (size_t t = 0; t < step->tip_count; t++) {
        step->tips[t].due = s->dues[t];
        leader = s->shares[t] > s->shares[leader] ? t : leader;
    }

    /* Landings come first, as they hold up the tips that they meet. */
    for (size_t t = 0; t < step->tip_count; t++)
        if (s->dues[t] > 0 && is_landing(s, t))
            step_tip(s, t, s->dues[t] + step->tips[t].owed);
    for (size_t t = 0; t < step->tip_count; t++)
        if (s->dues[t] > 0 && !is_landing(s, t))
            step_tip(s, t, s->dues[t] + step->tips[t].owed);
    if (!s->growth->count) /* all have run ahead of their rates */
        step_tip(s, leader,
                 is_landing(s, leader) ? s->courses[leader].length
                                       : pace_least_advance(s->now, leader));
    step->way_left = s->courses[leader].length / s->shares[leader];
}

/* Whether a tip has left the stop box or come to the end of its path. */
static bool has_arrived(struct stepper *s)
{
    const struct problem *problem = s->now->problem;
    bool stopped = false;
    for (size_t t = 0; t < s->step->tip_count; t++) {
        stopped |= problem->has_stop && !box_holds(problem->stop, s->now->tips[t].point);
        if (s->courses[t].end == COURSE_PATH_END && s->courses[t].length == 0)
            s->step->halt = HALT_PATH_END;
    }
    return stopped || s->step->halt != HALT_NONE;
}

static void decide(struct stepper *s, double last_cycles)
{
    const struct loaded_cracks *now = s->now;
    for (size_t t = 0; t < now->tip_count; t++)
        lay_course(s, t);
    if (has_arrived(s) || (in_fatigue(now) && break_critical_tips(s)))
        return;

    if (pace_shares(now, s->step, s->shares)) {
        step_all(s, last_cycles);
        return;
    }
    for (size_t t = 0; t < now->tip_count; t++)
        if (s->step->tips[t].range.value > 0)
            s->step->halt = HALT_THRESHOLD;
}

/* A rate must neither overflow, nor vanish by underflow and so pass for an arrest. */
static bool check_rates(const struct loaded_cracks *now, const struct step_record *step,
                        struct error *err)
{
    static const double LEAST_RATE = 1e-150, MOST_RATE = 1e150;
    const struct fatigue_settings *law = &now->problem->fatigue;
    double fastest = 0, range = 0;
    for (size_t t = 0; t < now->tip_count; t++) {
        fastest = higher(fastest, pace_rate(now, step, t, 0));
        range = higher(range, step->tips[t].range.value / law->unit);
    }
    const bool grows = range > 0 && range >= law->threshold;
    return !grows || (fastest > LEAST_RATE && fastest < MOST_RATE) ||
           FAIL(err, "the fatigue law gives a rate of %g at dK = %g; check its constants and unit=",
                fastest, range);
}

bool advance_tips(const struct loaded_cracks *now, const struct step_record *last,
                  struct step_record *step, struct growth *growth, struct error *err)
{
    *growth = (struct growth){0};
    const double last_cycles = step_begin(now, last, step);
    if (in_fatigue(now) && !check_rates(now, step, err))
        return false;

    const size_t count = now->tip_count;
    struct stepper s = {now,
                        step,
                        growth,
                        allocate(count, sizeof *s.courses),
                        allocate(count, sizeof *s.shares),
                        allocate(count, sizeof *s.dues)};
    decide(&s, last_cycles);
    for (size_t t = 0; t < count; t++)
        free(s.courses[t].line.points);
    free(s.courses);
    free(s.shares);
    free(s.dues);
    return true;
}
