#include "lib/pum/field/annulus.h"

#include "lib/base/memory.h"
#include "lib/geometry/complex.h"

enum { LOWEST_POWER = 2 - HIGHEST_POWER, STATIONS = 48 };

/* The circle lies within this many radii of the rim, and this share of the way to a neighbour. */
static const double WIDEST = 1.25, OF_CLEARANCE = 0.7;

/* The share of the annulus's width, at its outside, in which the solution's own stress takes over.
 */
static const double HANDOVER = 0.3;

/* The circle's radius over the hole's. */
static double rho_of(const struct rim *rim)
{
    return 1 + lower(WIDEST, OF_CLEARANCE * rim->clearance / rim->radius);
}

size_t annulus_at(const struct space *space, const struct spot *spot, struct vec p)
{
    size_t best = NONE;
    double least_depth = 1; /* as a share of the width */
    for (size_t k = 0; k < spot->count; k++) {
        const size_t hole = space->patches[space->pieces[spot->pieces[k]].patch].hole;
        if (hole == NONE || !space->rims[hole].enriched)
            continue;
        const struct rim *rim = &space->rims[hole];
        const double depth = (distance(p, rim->centre) / rim->radius - 1) / (rho_of(rim) - 1);
        if (depth < least_depth) {
            least_depth = depth;
            best = hole;
        }
    }
    return best;
}

/* The Fourier coefficients of the displacement on the circle, by rising n. */
static void analyse(const struct space *space, const struct rim *rim, const double *coefficients,
                    struct vec waves[ANNULUS_TERMS])
{
    for (size_t s = 0; s < STATIONS; s++) {
        const double angle = 2 * PI * ((double)s + 0.5) / STATIONS;
        const struct vec turn = heading(angle);
        const struct vec p = along(rim->centre, turn, rho_of(rim) * rim->radius);
        const struct spot spot = space_spot(space, p);
        const struct vec u = space_read(space, &spot, p, coefficients).value;

        struct vec share = scale(complex_times(u, heading(-LOWEST_POWER * angle)), 1.0 / STATIONS);
        for (size_t k = 0; k < ANNULUS_TERMS; k++) {
            waves[k] = add(waves[k], share);
            share = complex_times(share, complex_conjugate(turn));
        }
    }
}

static double swelling_of(const struct solution *solution, const struct rim *rim)
{
    const struct material *material = &solution->space.scene.problem->material;
    double pressure = 0;
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        pressure += group_factor(group, solution->load) * rim->pressure[group];
    return -pressure / (2 * (material_lame(material) + material_shear(material)));
}

/* With m = 2 - n, wave n is  direct(n) a_n - crossed(m) conj a_m. */
struct annulus annulus_solve(const struct solution *solution, size_t hole)
{
    const struct space *space = &solution->space;
    const struct rim *rim = &space->rims[hole];
    const double rho = rho_of(rim);
    struct annulus annulus = {.rim = rim,
                              .kappa = material_kappa(&space->scene.problem->material),
                              .dilatation = swelling_of(solution, rim)};
    struct vec waves[ANNULUS_TERMS] = {{0, 0}};
    analyse(space, rim, solution->displacement, waves);
    waves[1 - LOWEST_POWER].x -= annulus.dilatation * rho * rim->radius;

    double direct[ANNULUS_TERMS], crossed[ANNULUS_TERMS];
    for (size_t k = 0; k < ANNULUS_TERMS; k++) {
        const double n = LOWEST_POWER + (double)k, power = pow(rho, n);
        direct[k] = annulus.kappa * power + 1 / power;
        crossed[k] = (1 - 1 / square(rho)) * n * power;
    }

    for (size_t k = 0; k < ANNULUS_TERMS; k++) {
        const size_t mate = ANNULUS_TERMS - 1 - k;
        const double determinant = direct[k] * direct[mate] - crossed[k] * crossed[mate];
        annulus.series[k] = scale(
            along(scale(waves[k], direct[mate]), complex_conjugate(waves[mate]), crossed[mate]),
            1 / determinant);
    }
    return annulus;
}

/* f' and f''. */
struct derivatives {
    struct vec first, second;
};

/* Horner's rule, which leaves the lowest power of z to be multiplied in. */
static struct derivatives derivatives_at(const struct annulus *annulus, struct vec z)
{
    struct vec first = {0, 0}, second = {0, 0};
    for (size_t k = ANNULUS_TERMS; k-- > 0;) {
        const double n = LOWEST_POWER + (double)k;
        first = along(complex_times(first, z), annulus->series[k], n);
        second = along(complex_times(second, z), annulus->series[k], n * (n - 1));
    }

    const struct vec w = complex_inverse(z);
    struct vec power = w;
    for (int n = 0; n > LOWEST_POWER; n--)
        power = complex_times(power, w);
    return (struct derivatives){complex_times(first, power),
                                complex_times(second, complex_times(power, w))};
}

struct gradient annulus_gradient(const struct annulus *annulus, struct vec p, struct gradient own)
{
    const struct rim *rim = annulus->rim;
    const struct vec z = scale(sub(p, rim->centre), 1 / rim->radius),
                     image = complex_inverse(complex_conjugate(z));
    const struct derivatives f = derivatives_at(annulus, z);
    const struct vec of_image = derivatives_at(annulus, image).first;

    const struct vec even = {annulus->dilatation * rim->radius, 0};
    const struct vec by_z =
        add(even, sub(scale(f.first, annulus->kappa), complex_conjugate(f.first)));
    const struct vec by_conjugate = scale(
        add(complex_times(add(of_image, complex_conjugate(f.first)), complex_times(image, image)),
            complex_times(sub(z, image), complex_conjugate(f.second))),
        -1);
    const struct gradient exact = {scale(add(by_z, by_conjugate), 1 / rim->radius),
                                   scale(left_of(sub(by_z, by_conjugate)), 1 / rim->radius)};

    const double rho = rho_of(rim);
    const double weight = clamp((rho - norm(z)) / (HANDOVER * (rho - 1)), 0, 1);
    return (struct gradient){blend(own.dx, exact.dx, weight), blend(own.dy, exact.dy, weight)};
}
