#include "lib/model/material.h"

double material_shear(const struct material *material)
{
    return material->young / (2 * (1 + material->poisson));
}

double material_lame(const struct material *material)
{
    const double nu = material->poisson;
    return 2 * material_shear(material) * nu /
           (material->plane == PLANE_STRAIN ? 1 - 2 * nu : 1 - nu);
}

double material_kappa(const struct material *material)
{
    const double shear = material_shear(material), lame = material_lame(material);
    return (lame + 3 * shear) / (lame + shear);
}

double material_modulus(const struct material *material)
{
    return material->young / (material->plane == PLANE_STRAIN ? 1 - square(material->poisson) : 1);
}

double material_wave_speed(const struct material *material)
{
    return sqrt((material_lame(material) + 2 * material_shear(material)) / material->density);
}

struct stress material_stress(const struct material *material, struct gradient g)
{
    const double shear = material_shear(material);
    const double pressure = material_lame(material) * (g.dx.x + g.dy.y);
    return (struct stress){pressure + 2 * shear * g.dx.x, pressure + 2 * shear * g.dy.y,
                           shear * (g.dx.y + g.dy.x)};
}

double stress_principal(struct stress s)
{
    return (s.xx + s.yy) / 2 + norm(vec((s.xx - s.yy) / 2, s.xy));
}

double stress_principal_angle(struct stress s)
{
    return atan2(2 * s.xy, s.xx - s.yy) / 2;
}

double intensity_release_rate(const struct material *material, struct intensity k)
{
    return (square(k.opening) + square(k.sliding)) / material_modulus(material);
}

double intensity_kink(struct intensity k)
{
    return 2 * atan2(-2 * k.sliding, k.opening + sqrt(square(k.opening) + 8 * square(k.sliding)));
}

double intensity_equivalent(struct intensity k)
{
    if (k.opening < -fabs(k.sliding))
        return 0;
    const double t = intensity_kink(k);
    const double hoop = cos(t / 2) * (k.opening * square(cos(t / 2)) - 1.5 * k.sliding * sin(t));
    return higher(hoop, 0);
}

double intensity_over_toughness(const struct material *material, struct intensity k)
{
    return intensity_equivalent(k) / sqrt(material_modulus(material) * material->fracture_energy);
}
