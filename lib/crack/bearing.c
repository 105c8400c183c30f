/* The path's tangent is the direction of the largest hoop stress. With the curvature c and its
 * slope c' at the tip, from the last three tangents, a step of length h leaves the tangent by the
 * angle
 *
 *     c h / 2 + c' h^2 / 6
 *
 * The next tangent shows by how much that missed the path, and later steps make up for it.
 *
 * The solve sees the chord rather than the arc. By Cotterell and Rice (1980), a crack whose slope
 * differs by s(r) at the distance r behind its tip has the additional
 *
 *     K_II = K_I s(0) / 2 - sqrt(2 / pi) T integral of s / sqrt(r) dr
 *
 * The hoop-stress rule undoes the first term. The second is undone here, over the last step; left
 * in, it would lower the order to 3/2, and make a path zigzag where T < 0. */
#include "lib/crack/bearing.h"

/* The most that a path turns in a step; and the turn at a tip that is a kink rather than a curve.
 */
static const double MOST_TURN = 4 * DEGREE, KINK = 10 * DEGREE;

/* The most that the change of curvature turns a step. */
static const double MOST_TWIST = 1 * DEGREE;

/* The term in T is a first approximation, which holds while |T| sqrt(h) / K is below this. Where
 * T < 0 it is kept beyond, since it then only damps the turn: wings in compression get there. */
static const double MOST_BENDING = 0.2;

/* A step makes up this share of the tip's distance from the path; all of it would overshoot. */
static const double MAKING_UP = 0.5;

static double bending_of(double length, struct intensity k)
{
    const double equivalent = intensity_equivalent(k);
    return equivalent > 0 ? k.t_stress * sqrt(length) / equivalent : 0;
}

/* The angle from a chord to the tangent at its end, from the hoop-stress rule's. `start` is the
 * angle from the chord to the tangent at its start, so s is linear from -end to -start. */
static double end_angle(double kink, double start, double length, struct intensity k)
{
    const double weight = 2 * sqrt(2 / PI) * lower(bending_of(length, k), MOST_BENDING);
    return (kink + weight * start * 2 / 3) / (1 - weight * 4 / 3);
}

struct bearing bearing_after(struct bearing before, struct segment step, struct vec hoop_direction,
                             struct intensity k)
{
    const struct vec chord = segment_direction(step);
    const double length = segment_length(step), kink = angle_from(chord, hoop_direction);

    /* Under a strong T < 0 the hoop-stress rule overshoots, even at what looks like a kink. */
    const bool overshoots = bending_of(length, k) < -MOST_BENDING && k.opening > fabs(k.sliding);
    const struct vec fresh =
        overshoots ? from_frame(heading(end_angle(kink, 0, length, k)), chord) : hoop_direction;
    if (fabs(angle_from(chord, fresh)) > KINK)
        return (struct bearing){.tangent = fresh};

    /* The first step may follow a kink, beyond which the curvature has no limit. */
    if (before.last_step == 0)
        return (struct bearing){.tangent = fresh, .last_step = length};

    const double start = angle_from(chord, before.tangent), end = end_angle(kink, start, length, k);
    struct bearing bearing = {.tangent = from_frame(heading(end), chord),
                              .curvature = (end - start) / length,
                              .last_step = length};
    if (before.curvature != 0)
        bearing.curvature_slope =
            2 * (bearing.curvature - before.curvature) / (length + before.last_step);

    const double mean_angle = (start + end) / 2 - bearing.curvature_slope * square(length) / 12;
    bearing.aside = before.aside + length * mean_angle;
    return bearing;
}

struct bearing bearing_at_rest(struct vec hoop_direction, struct bearing before)
{
    const double turn = fabs(angle_from(before.tangent, hoop_direction));
    if (turn > MOST_TWIST)
        return (struct bearing){.tangent = hoop_direction};
    before.tangent = hoop_direction;
    return before;
}

/* By how much the change of curvature turns a step. */
static double twist(struct bearing bearing, double length)
{
    return bearing.curvature_slope * length * (bearing.last_step / 4 + length / 6);
}

struct vec bearing_chord(struct bearing bearing, double length)
{
    const double curve = clamp(bearing.curvature * length / 2, -KINK, KINK);
    const double mending = MAKING_UP * bearing.aside / length;
    const double rest = clamp(twist(bearing, length) + mending, -MOST_TURN / 2, MOST_TURN / 2);
    return from_frame(heading(curve + rest), bearing.tangent);
}

double bearing_longest_step(struct bearing bearing, struct intensity k)
{
    double longest = INFINITY;
    if (bearing.curvature != 0)
        longest = MOST_TURN / fabs(bearing.curvature);
    if (bearing.curvature_slope != 0)
        longest = lower(longest, bearing.last_step *
                                     sqrt(MOST_TWIST / fabs(twist(bearing, bearing.last_step))));
    if (k.t_stress != 0)
        longest = lower(longest, square(MOST_BENDING * intensity_equivalent(k) / k.t_stress));
    return longest;
}
