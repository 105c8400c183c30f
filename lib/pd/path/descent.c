#include "lib/pd/path/descent.h"

#include "lib/pd/kernel/yield.h"

/* All bonds of a node are armed from this share of the stress at which they yield. */
static const float ARMED_FROM = 0.8F;

/* The scale is found when Newton's step in its logarithm is below the first number, and no step is
 * longer than the second. */
static const double SCALE_FOUND = 3e-4, LONGEST_RESCALING = 0.3;

/* A step along a direction counts if the slope there is within this share of the first one. */
static const double FLATTENED = 0.9;

/* A scale that falls to this share has found a piece that comes loose. */
static const double COLLAPSED = 1e-3;

enum { MAX_ITERATIONS = 600, MAX_SCALINGS = 80, MAX_TRIALS = 8, ARM_EVERY = 25, RENEW_EVERY = 75 };

struct descent descent_new(struct assembly *assembly)
{
    const size_t length = assembly->length;
    return (struct descent){.assembly = assembly,
                            .lbfgs = lbfgs_new(length),
                            .gradient = allocate_aligned(length, sizeof(float)),
                            .next_gradient = allocate_aligned(length, sizeof(float)),
                            .direction = allocate_aligned(length, sizeof(float)),
                            .unknowns = allocate_aligned(length, sizeof(double)),
                            .scale = 1};
}

void descent_free(struct descent *descent)
{
    two_level_free(descent->levels);
    lbfgs_free(&descent->lbfgs);
    free(descent->gradient);
    free(descent->next_gradient);
    free(descent->direction);
    free(descent->unknowns);
    *descent = (struct descent){0};
}

/* Bonds open and close on the way, and a long descent needs to know that. */
static bool renew_levels(struct descent *descent, struct error *err)
{
    two_level_free(descent->levels);
    descent->levels = two_level_new(descent->assembly, err);
    descent->lbfgs.count = 0;
    return descent->levels != NULL;
}

bool descent_begin(struct descent *descent, struct error *err)
{
    assembly_place(descent->assembly, descent->unknowns, descent->factors, descent->scale);
    return renew_levels(descent, err);
}

static size_t arm(const struct assembly *assembly, bool renews)
{
    size_t beyond = 0;
    for (size_t b = 0; b < assembly->body_count; b++)
        beyond += pd_arm(assembly->bodies[b].pd,
                         (struct arming){ARMED_FROM, -INFINITY, .renews = renews});
    return beyond;
}

void descent_arm(struct descent *descent)
{
    for (size_t b = 0; b < descent->assembly->body_count; b++) {
        struct pd *pd = descent->assembly->bodies[b].pd;
        pd_disarm(&pd->body, &pd->state);
        pd_dissipation(pd, 1);
        pd_find_dilatation(pd);
    }
    arm(descent->assembly, true);
}

void descent_absorb_scale(struct descent *descent)
{
    for (size_t i = 0; i < descent->assembly->length; i++)
        descent->unknowns[i] *= descent->scale;
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        descent->factors[group] *= descent->scale;
    descent->scale = 1;
}

/* The logarithm of the factor on what is placed, by Newton's method within a bracket. The
 * dissipation never falls as the factor rises. */
static double find_scale(struct descent *descent, struct descent_goal goal)
{
    const double top = log(goal.largest_scale / descent->scale);
    double low = -INFINITY, high = INFINITY, now = lower(0, top);

    for (size_t round = 0; round < MAX_SCALINGS; round++) {
        const struct dissipation at = assembly_dissipation(descent->assembly, exp(now));
        const double lack = goal.dissipated - at.dissipated;
        descent->dissipated = at.dissipated;
        if (lack >= 0 && now == top)
            break;
        *(lack > 0 ? &low : &high) = now;

        const double step = at.rate > 0 ? lack / at.rate : copysign(LONGEST_RESCALING, lack);
        double next = lower(now + clamp(step, -LONGEST_RESCALING, LONGEST_RESCALING), top);
        next = next < low || next > high ? (low + high) / 2 : next;

        const bool found = fabs(next - now) < SCALE_FOUND;
        descent->dissipated += at.rate * (next - now);
        now = next;
        if (found)
            break;
    }
    return now;
}

static void evaluate(struct descent *descent, struct descent_goal goal, float *gradient)
{
    assembly_place(descent->assembly, descent->unknowns, descent->factors, descent->scale);
    const double change = exp(find_scale(descent, goal));
    if (change != 1)
        assembly_scale(descent->assembly, change);

    descent->scale *= change;
    assembly_gradient(descent->assembly, descent->scale, gradient);
    descent->evaluations++;
}

/* Moves along the direction to where the slope has flattened. The function's own values would be
 * lost in round-off, so only slopes tell. Returns how far it went. */
static double search_line(struct descent *descent, struct descent_goal goal, double first_slope)
{
    const size_t length = descent->assembly->length;
    double amount = 0, next = 1;
    double low = 0, low_slope = first_slope, high = INFINITY, high_slope = 0;

    for (size_t trial = 0; trial < MAX_TRIALS; trial++) {
        for (size_t i = 0; i < length; i++)
            descent->unknowns[i] += (next - amount) * (double)descent->direction[i];
        amount = next;
        evaluate(descent, goal, descent->next_gradient);

        const double slope = floats_dot(length, descent->next_gradient, descent->direction);
        if (!(fabs(slope) > -FLATTENED * first_slope))
            break;
        *(slope < 0 ? &low : &high) = amount;
        *(slope < 0 ? &low_slope : &high_slope) = slope;
        next = isinf(high)
                   ? 3 * amount
                   : low + (high - low) * clamp(low_slope / (low_slope - high_slope), 0.1, 0.9);
    }
    return amount;
}

bool descent_run(struct descent *descent, struct descent_goal goal, bool arms)
{
    evaluate(descent, goal, descent->gradient);
    const double first_scale = descent->scale;

    for (size_t n = 1; n <= MAX_ITERATIONS; n++) {
        struct error too_large;
        if (n % RENEW_EVERY == 0 && !renew_levels(descent, &too_large))
            return false;

        const double slope = lbfgs_direction(&descent->lbfgs, descent->gradient, two_level_apply,
                                             descent->levels, descent->direction);
        const double residual = -slope * square(descent->scale) * descent->assembly->energy_unit;
        if (!isfinite(residual) || descent->scale < COLLAPSED * first_scale)
            return false;

        const bool is_small = residual <= goal.residual;
        if (arms && (is_small || n % ARM_EVERY == 0) && arm(descent->assembly, false)) {
            evaluate(descent, goal, descent->gradient);
            continue;
        }
        if (is_small)
            return true;

        const double amount = search_line(descent, goal, slope);
        lbfgs_learn(&descent->lbfgs, amount, descent->direction, descent->gradient,
                    descent->next_gradient);

        float *const spare = descent->gradient;
        descent->gradient = descent->next_gradient;
        descent->next_gradient = spare;
    }
    return false;
}
