#include "lib/couple/damage.h"

#include "lib/crack/skeleton.h"
#include "lib/geometry/mirror.h"

/* In w0: the opening of a cohesive crack at the tip of the sharp one that is as compliant; and that
 * at which it has taken 97% of Gc. */
static const double AT_TIP = 0.45, NEARLY_FREE = 3.5;

/* In horizons: a ligament that is no more than a hinge to PD. */
static const double UNRESOLVED = 2;

void damage_free(struct damage *damage)
{
    polylines_free(&damage->notches);
    free(damage->bonds.items);
    *damage = (struct damage){0};
}

void damage_forget(struct damage *damage, const struct polylines *cracks)
{
    polylines_free(&damage->notches);
    damage->notches = polylines_copy(cracks);
    damage->bonds.count = 0;
    damage->point.released = damage->point.fracture;
}

bool damage_is_crack(const struct weakened_bond *bond)
{
    return weakened_opening(bond) >= AT_TIP;
}

bool damage_marks_crack(const struct weakened_bond *bond, double spacing)
{
    const double below_diagonal = 1.2 * spacing;
    return segment_length(bond->ends) < below_diagonal && damage_is_crack(bond);
}

static struct part_counts count_parts(const struct problem *problem)
{
    struct scene scene;
    scene_build(&scene, problem, &problem->cracks, problem->body.box.low, problem->body.size);
    const struct part_counts counts = scene_count_whole_parts(&scene);
    scene_free(&scene);
    return counts;
}

enum parting damage_parting(const struct scene *scene)
{
    const struct part_counts now = scene_count_whole_parts(scene);
    if (now.all == 1)
        return PARTING_NONE;
    const struct part_counts before = count_parts(scene->problem);
    if (now.all <= before.all)
        return PARTING_NONE;

    struct error unbalanced;
    const bool strained =
        scene_is_strained(scene, GROUP_SCALED) || scene_is_strained(scene, GROUP_CONSTANT);
    if (!strained || !scene_check_balance(scene, &unbalanced))
        return PARTING_SEVERED;
    return now.strained > 1 && now.strained > before.strained ? PARTING_SPLIT : PARTING_NONE;
}

/* A crack and its image in a mirror are one, if PD cannot tell them apart. */
static struct mark mark_of(const struct problem *problem, const struct weakened_bond *bond)
{
    struct mark mark = {bond->ends, bond->energy / problem->material.fracture_energy, 0};

    for (size_t m = 0; m < problem->body.mirror_count; m++) {
        const struct vec middle = mark_middle(&mark);
        const struct vec shift =
            scale(sub(mirror_point(problem->body.mirrors[m], middle), middle), 0.5);
        if (norm(shift) < bond->horizon / 2)
            mark.bond = (struct segment){add(mark.bond.a, shift), add(mark.bond.b, shift)};
    }
    return mark;
}

/* Without a strength, a process zone is only PD's way to find Griffith's load. It is a crack from
 * when it is nearly free where it starts. */
static bool is_growth(const struct problem *problem, const struct polyline *path,
                      struct weakened_bonds bonds, double horizon)
{
    if (path->count < 2 || polyline_length(path) <= horizon / problem->pd.ratio)
        return false;

    bool is_free = problem->material.strength > 0;
    for (const struct weakened_bond *bond = bonds.items;
         !is_free && bond != bonds.items + bonds.count; bond++)
        is_free = weakened_opening(bond) > NEARLY_FREE &&
                  polyline_distance(path, segment_at(bond->ends, 0.5), NULL) < horizon;
    return is_free;
}

static void straighten(struct growth *growth, const struct domain *domain)
{
    for (struct branch *branch = growth->branches; branch != growth->branches + growth->count;
         branch++)
        for (const struct tip *tip = domain->tips; tip != domain->tips + domain->tip_count; tip++)
            if (tip->crack == branch->crack && tip->end == branch->end && branch->path.count > 1) {
                const double reach =
                    dot(sub(polyline_from_end(&branch->path, 1, 0), tip->point), tip->ahead);
                branch->path.count = 1;
                polyline_add(&branch->path, along(tip->point, tip->ahead, higher(reach, 0)));
            }
}

/* From the bonds of one horizon. */
static struct growth trace_level(const struct problem *problem, const struct domain *domain,
                                 struct weakened_bonds bonds, double horizon)
{
    struct mark *items = NULL;
    size_t count = 0;
    for (const struct weakened_bond *bond = bonds.items; bond != bonds.items + bonds.count; bond++)
        if (same_horizon(bond->horizon, horizon) && damage_is_crack(bond))
            APPEND(items, count, mark_of(problem, bond));

    const struct marks marks = {count, items, horizon, horizon / problem->pd.ratio,
                                problem_loop_is_cohesive(problem)};
    struct growth growth = count ? growth_trace(&marks, domain) : (struct growth){0};
    if (problem->growth.path == PATH_STRAIGHT)
        straighten(&growth, domain);

    bool *keep = allocate(growth.count, sizeof *keep);
    for (size_t b = 0; b < growth.count; b++)
        keep[b] = is_growth(problem, &growth.branches[b].path, bonds, horizon);
    growth_keep(&growth, keep, domain->cracks.count);
    free(keep);

    growth_bridge(&growth, &domain->cracks, &problem->body, horizon / 2);

    free(items);
    return growth;
}

/* The least horizon above another; infinite if there is none. */
static double next_horizon(struct weakened_bonds bonds, double below)
{
    double next = INFINITY;
    for (const struct weakened_bond *bond = bonds.items; bond != bonds.items + bonds.count; bond++)
        if (bond->horizon > below && !same_horizon(bond->horizon, below))
            next = lower(next, bond->horizon);
    return next;
}

static enum parting parting_by(const struct problem *problem, const struct polylines *notches,
                               const struct growth *growth)
{
    struct polylines cracks = polylines_copy(notches);
    struct scene scene = {0};
    struct error unjoined;
    enum parting parting = PARTING_NONE;

    if (growth_join(&cracks, growth, &problem->body, 0, &unjoined)) {
        scene_build(&scene, problem, &cracks, problem->body.box.low, problem->body.size);
        parting = damage_parting(&scene);
        scene_free(&scene);
    }
    polylines_free(&cracks);
    return parting;
}

static void cross_last_ligament(const struct problem *problem, const struct polylines *notches,
                                struct growth *growth, double horizon)
{
    struct growth bridged = {0};
    for (const struct branch *branch = growth->branches; branch != growth->branches + growth->count;
         branch++)
        APPEND(bridged.branches, bridged.count,
               (struct branch){branch->crack, branch->end, branch->parent,
                               polyline_copy(&branch->path), 0, NULL});
    growth_bridge(&bridged, notches, &problem->body, UNRESOLVED * horizon);

    const bool crosses = parting_by(problem, notches, &bridged) != PARTING_NONE;
    growth_free(crosses ? growth : &bridged);
    *growth = crosses ? bridged : *growth;
}

struct growth damage_trace(const struct problem *problem, const struct polylines *notches,
                           struct weakened_bonds bonds, enum resistance resistance)
{
    struct growth all = {0};
    struct domain domain;
    double coarsest = 0;

    domain_build(&domain, &problem->body, notches, vec(0, 0), 1);
    while (isfinite(next_horizon(bonds, coarsest))) {
        coarsest = next_horizon(bonds, coarsest);
        growth_append(&all, trace_level(problem, &domain, bonds, coarsest), notches->count);
    }
    domain_free(&domain);

    if (resistance == RESISTANCE_FALLEN)
        cross_last_ligament(problem, notches, &all, coarsest);
    const bool bonds_bear = resistance == RESISTANCE_SOFTENS || resistance == RESISTANCE_FADES;
    while (bonds_bear && all.count && parting_by(problem, notches, &all) == PARTING_SEVERED)
        growth_shorten(&all, coarsest, notches->count);
    for (struct branch *branch = all.branches; branch != all.branches + all.count; branch++)
        APPEND(branch->milestones, branch->milestone_count,
               (struct milestone){0, polyline_length(&branch->path)});
    return all;
}

bool damage_severs(const struct problem *problem, const struct damage *damage)
{
    if (damage->resistance != RESISTANCE_FALLEN)
        return false;

    struct growth growth =
        damage_trace(problem, &damage->notches, damage->bonds, RESISTANCE_FALLEN);
    const bool severed = parting_by(problem, &damage->notches, &growth) != PARTING_NONE;
    growth_free(&growth);
    return severed;
}

bool damage_cracks(const struct problem *problem, const struct damage *damage,
                   struct polylines *cracks, struct error *err)
{
    struct growth growth =
        damage_trace(problem, &damage->notches, damage->bonds, damage->resistance);
    *cracks = polylines_copy(&damage->notches);
    const bool ok = growth_join(cracks, &growth, &problem->body, 0, err);
    growth_free(&growth);
    return ok;
}
