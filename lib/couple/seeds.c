#include "lib/couple/seeds.h"

#include "lib/base/memory.h"
#include "lib/couple/couple.h"
#include "lib/pd/law/horizon.h"

/* Bazant's size effect: by the peak, a crack is as good as longer by about Irwin's length l, and
 * K^2 has gained up to this many times l over the tip's clearance. */
static const double SIZE_EFFECT = 5;

static double head_start(const struct problem *problem, double clearance)
{
    const double process = problem_is_cohesive(problem) ? problem_process_length(problem) : 0;
    return sqrt(1 + SIZE_EFFECT * process / clearance);
}

void seed_warn_if_confined(const struct seed *seed)
{
    if (seed->crack != NONE && seed->urgency >= 1)
        report_warning("the tip of crack %zu at (%g, %g) is critical, but outside the fixed "
                       "window, so it cannot grow",
                       seed->crack, seed->point.x, seed->point.y);
}

void seed_warn_if_on_pad(const struct seed *seed, const struct problem *problem)
{
    for (const struct load *load = problem->loads; load != problem->loads + problem->load_count;
         load++)
        if (seed->crack == NONE && load->width > 0 && load->width < seed->horizon &&
            distance(seed->point, load->points.a) < 2 * seed->horizon)
            report_warning("the first crack may start under the point load of line %zu, whose pad "
                           "is narrower than the horizon, so the load at which it does is rough; "
                           "give that line a width=, or lower pd horizon",
                           load->line);
}

bool seeds_check(struct seeds seeds, size_t window_count, struct error *err)
{
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].window != NONE && seeds.items[s].window >= window_count)
            return FAIL(err, "seed %zu names a window that the stream lacks", s + 1);
    return true;
}

/* Of a crack with two tips, each has half. */
static double horizon_for(const struct survey *survey, const struct tip *tip)
{
    const struct problem *problem = survey->scene->problem;
    const struct domain *domain = &survey->scene->domain;
    const double length = polyline_length(&survey->cracks->items[tip->crack]);
    const double given = tip->crack < problem->cracks.count
                             ? lower(polyline_length(&problem->cracks.items[tip->crack]), length)
                             : 0;
    double tips = 0;

    for (size_t t = 0; t < domain->tip_count; t++)
        tips += domain->tips[t].crack == tip->crack;
    return problem_tip_horizon(problem, given / tips, (length - given) / tips,
                               tip->clearance * survey->scene->length);
}

static struct seed seed_of_tip(const struct survey *survey, size_t index)
{
    const struct problem *problem = survey->scene->problem;
    const struct tip *tip = &survey->scene->domain.tips[index];
    const struct intensity k = survey->intensities[index];
    const bool is_free = !tip->on_mirror && problem->growth.path == PATH_FREE;
    struct seed seed = {.point = polyline_from_end(&survey->cracks->items[tip->crack], tip->end, 0),
                        .guide = is_free && problem->pd.align == ALIGN_KINK
                                     ? from_frame(heading(intensity_kink(k)), tip->ahead)
                                     : tip->ahead,
                        .crack = tip->crack,
                        .end = tip->end,
                        .window = NONE,
                        .horizon = horizon_for(survey, tip),
                        .clearance = tip->clearance * survey->scene->length};

    seed.head_start = head_start(problem, seed.clearance);
    if (problem->material.fracture_energy > 0)
        seed.urgency = intensity_over_toughness(&problem->material, k) * seed.head_start;
    if (seed.urgency > PD_THRESHOLD && is_free && intensity_veers(k, seed.clearance))
        report_warning(
            "the straight path of crack %zu is unstable at (%g, %g), so round-off decides "
            "where it turns; for a grooved specimen add 'growth path=straight'",
            seed.crack, seed.point.x, seed.point.y);
    return seed;
}

struct seeds seeds_find(const struct survey *survey)
{
    const struct problem *problem = survey->scene->problem;
    struct seeds seeds = {0};

    for (size_t t = 0; t < survey->scene->domain.tip_count; t++)
        APPEND(seeds.items, seeds.count, seed_of_tip(survey, t));

    for (const struct site *site = survey->sites.items;
         problem->material.strength > 0 && site != survey->sites.items + survey->sites.count;
         site++)
        APPEND(seeds.items, seeds.count,
               (struct seed){.point = site->point,
                             .guide = site->ahead,
                             .urgency = site->stress / problem->material.strength,
                             .crack = NONE,
                             .window = NONE,
                             .horizon = problem_horizon(problem)});
    return seeds;
}
