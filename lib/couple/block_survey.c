#include "lib/couple/block_survey.h"

#include "lib/base/memory.h"
#include "lib/crack/advance.h"
#include "lib/crack/obstacle.h"
#include "lib/geometry/mirror.h"
#include "lib/pd/law/horizon.h"
#include "lib/pum/results/sites.h"

/* K is good to about 0.1%, and a life is off by that times the slope of log rate over log K. Above
 * this slope, as at the knee of a table or in a ceramic, the cover is made finer. */
static const double STEEP = 8;

enum { LIGAMENT_POINTS = 32 };

/* That of the tip that grows fastest. */
static double leading_exponent(const struct fatigue_settings *law, const struct k_curves *curves)
{
    double fastest = 0, exponent = 0;
    for (size_t t = 0; t < curves->tip_count; t++) {
        const struct swings swings = swings_count(law, curves, t);
        const double rate = fatigue_block_rate(law, swings, 1, 1);
        if (rate > fastest) {
            fastest = rate;
            exponent = fatigue_block_exponent(law, swings);
        }
        free(swings.items);
    }
    return exponent;
}

/* The mean traction on the line from a tip straight on to an edge; zero if a crack or a mirror
 * comes first. Points at the squares of even steps take up the tip's singularity. */
static double net_stress_ahead(const struct field_reader *reader, const struct tip *tip)
{
    const struct space *space = &reader->solution->space;
    const struct body *body = &space->scene.problem->body;
    const struct vec from = scene_to_world(&space->scene, tip->point);
    const struct segment ray = {from, along(from, tip->ahead, 2 * body->size)};
    const struct segment ligament = {
        from, segment_at(ray, lower(obstacle_ahead(&space->cracks, body, ray), 1))};
    const struct nearest edge =
        mirror_nearest_other(body, mirror_along(body, ligament), ligament.b);
    if (edge.distance > body->tolerance ||
        mirror_along(body, body->edges.items[edge.index]) != NONE)
        return 0;

    double mean = 0;
    for (size_t k = 0; k < LIGAMENT_POINTS; k++) {
        const double root = ((double)k + 0.5) / LIGAMENT_POINTS;
        const struct vec p = segment_at(ligament, square(root));
        const struct stress stress = field_reader_at(reader, p, p).stress;
        mean += 2 * root / LIGAMENT_POINTS * norm(stress_on(stress, left_of(tip->ahead)));
    }
    return mean;
}

static double largest_net_stress(const struct solution *solution)
{
    const struct domain *domain = &solution->space.scene.domain;
    struct field_reader reader = field_reader_new(solution);
    double largest = 0;
    for (size_t t = 0; t < domain->tip_count; t++)
        largest = higher(largest, net_stress_ahead(&reader, &domain->tips[t]));
    field_reader_free(&reader);
    return largest;
}

bool block_survey(struct statics *statics, struct block_survey *survey, struct error *err)
{
    const struct fatigue_settings *law = &statics->solution.space.scene.problem->fatigue;
    const struct amplitude span = fatigue_block_span(law);
    *survey = (struct block_survey){statics_k_curves(statics, span.minimum, span.maximum), 0, 0};
    if (leading_exponent(law, &survey->curves) > STEEP) {
        if (!statics_check(statics, err) || !statics_sharpen_tips(statics, err))
            return false;
        k_curves_free(&survey->curves);
        survey->curves = statics_k_curves(statics, span.minimum, span.maximum);
    }

    survey->peak_load = survey->curves.loads[k_curves_peak(&survey->curves, NONE)];
    statics_set_load(statics, survey->peak_load);
    survey->net_stress = largest_net_stress(&statics->solution);
    return statics_check(statics, err);
}

void block_survey_warn(const struct statics *statics)
{
    const struct problem *problem = statics->solution.space.scene.problem;
    if (!(problem->material.strength > 0))
        return;

    const struct sites sites = sites_find(&statics->solution, problem_horizon(problem));
    if (sites.count)
        advance_warn_of_site(problem, sites.items[0].point, sites.items[0].stress);
    free(sites.items);
}
