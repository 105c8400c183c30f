/* The functions of a Griffith crack. With s = sqrt(z^2 - 1) and w = 1 / (z + s),
 *
 *     f = w^n,    f' = -n f / s,    f'' = -f' (n + z / s) / s */
#include "lib/pum/space/griffith.h"

#include "lib/geometry/complex.h"

/* A quadrature point in a sliver beside a tip can round onto it; its gradient must stay modest. */
static const double LEAST_SQUARE = 1e-15;

static struct vec local_point(const struct griffith *crack, struct vec p)
{
    return scale(to_frame(sub(p, crack->middle), crack->axis), 1 / crack->half_length);
}

static bool crack_lies_between(struct vec a, struct vec b)
{
    return (a.y < 0) != (b.y < 0) && fabs(blend(a, b, a.y / (a.y - b.y)).x) < 1;
}

/* The root that lies in the quadrant of z jumps on the crack alone. */
static struct vec root_of(struct vec z)
{
    const struct vec squared = {(z.x - 1) * (z.x + 1) - z.y * z.y, 2 * z.x * z.y};
    const double larger = sqrt((higher(norm(squared), LEAST_SQUARE) + fabs(squared.x)) / 2);
    const double smaller = fabs(squared.y) / (2 * larger);
    const struct vec root = squared.x >= 0 ? vec(larger, smaller) : vec(smaller, larger);
    return vec(z.x < 0 ? -root.x : root.x, z.y < 0 ? -root.y : root.y);
}

/* A complex function, with its derivatives along the crack and across it. */
struct power_term {
    struct vec value, by_x, by_y;
};

/* Those of the powers 1 to `count` of one crack. */
static void series_functions(const struct griffith *crack, size_t count, struct vec anchor,
                             struct vec p, double *value, double *dx, double *dy)
{
    const struct vec z = local_point(crack, p);
    const bool beyond = crack_lies_between(local_point(crack, anchor), z);
    const struct vec s = scale(root_of(z), beyond ? -1 : 1);
    const struct vec over_s = complex_inverse(s), w = complex_inverse(add(z, s));
    const struct vec z_over_s = complex_times(z, over_s);
    const struct vec to_scene = scale(crack->axis, 1 / crack->half_length);

    struct vec f = {1, 0};
    for (size_t power = 0, t = 0; power < count; power++) {
        const double n = (double)power + 1;
        f = complex_times(f, w);
        const struct vec first = scale(complex_times(f, over_s), -n);
        const struct vec y_second =
            scale(complex_times(complex_times(first, over_s), add(vec(n, 0), z_over_s)), -z.y);
        const struct power_term terms[] = {
            {f, first, left_of(first)},
            {scale(first, z.y), y_second, add(first, left_of(y_second))},
        };

        for (size_t k = 0; k < POWER_TERMS; k++, t++) {
            const struct power_term *term = &terms[k / 2];
            const struct vec gradient = from_frame(
                vec(component(term->by_x, k % 2), component(term->by_y, k % 2)), to_scene);
            value[t] = component(term->value, k % 2);
            dx[t] = gradient.x;
            dy[t] = gradient.y;
        }
    }
}

void griffith_functions(const struct griffith *griffiths, const struct powers *powers,
                        struct vec anchor, struct vec p, double *value, double *dx, double *dy)
{
    for (size_t first = 0, end = 0; first < powers->count; first = end) {
        while (end < powers->count && powers->cracks[end] == powers->cracks[first])
            end++;
        const size_t t = first * POWER_TERMS;
        series_functions(&griffiths[powers->cracks[first]], end - first, anchor, p, value + t,
                         dx + t, dy + t);
    }
}

void griffith_field(const struct griffith *crack, double kappa, size_t field,
                    double ux[POWER_TERMS], double uy[POWER_TERMS])
{
    /* In the crack's frame, what Re f, Im f, y Re f' and y Im f' each displace. */
    const struct vec opening[POWER_TERMS] = {{kappa - 1, 0}, {0, kappa + 1}, {0, -2}, {-2, 0}};
    const struct vec sliding[POWER_TERMS] = {{0, kappa - 1}, {-kappa - 1, 0}, {-2, 0}, {0, 2}};

    for (size_t k = 0; k < POWER_TERMS; k++) {
        const struct vec u = from_frame(field ? sliding[k] : opening[k], crack->axis);
        ux[k] = u.x;
        uy[k] = u.y;
    }
}
