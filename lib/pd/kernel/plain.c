/* The laws in double precision, bond by bond. */
#include "lib/pd/kernel/kernel.h"
#include "lib/pd/kernel/node_sums.h"

/* At `factor` times the stretches. */
static double dilatation_at(const struct pd *pd, size_t slot, double factor)
{
    const struct pd_body *body = &pd->body;
    double dilatation = 0;

    for (size_t round = 0; body->law.chi != 0 && round < MAX_DILATATION_ROUNDS; round++) {
        double force = 0, slope = 0;
        for (size_t k = 0; k < body->bond_count; k++) {
            if (!pd_is_bonded(body, &pd->state, slot, k))
                continue;
            const struct bond_state state =
                pd_half_state(pd, slot, k, 0, factor * pd_stretch(pd, slot, k), dilatation);
            force += pd_weight_from(body, slot, k) * pd_kind(body, slot, k)->lever * state.force;
            slope += pd_weight_from(body, slot, k) * state.slope;
        }
        if (!body->law.cohesive)
            return 2 * body->law.chi * (double)body->gain[slot] * force;

        const double step = dilatation_step(body->dilatation_rate[slot], dilatation, force, slope);
        dilatation += step;
        if (fabs(step) < 1e-9 || !pd_block_memory(&pd->state, slot))
            break;
    }
    return dilatation;
}

double pd_dilatation(const struct pd *pd, size_t slot)
{
    return dilatation_at(pd, slot, 1);
}

void plain_dilatation(const struct pd *pd, size_t row)
{
    for (size_t slot = row * pd->body.stride; slot < (row + 1) * pd->body.stride; slot++)
        pd->scratch.plain_dilatation[slot] = pd_dilatation(pd, slot);
}

/* `t` is each half's stretch with its dilatation. */
static void remember(const struct pd *pd, size_t slot, size_t k, const double t[2])
{
    struct bond_lanes *lanes = &pd->state.memory[slot / BLOCK].bonds[k];
    for (size_t half = 0; half < 2; half++) {
        float *reached = &lanes->reached[half][slot % BLOCK];
        if ((float)t[half] > lanes->yield[slot % BLOCK] && (float)t[half] > *reached)
            *reached = (float)t[half];
    }
}

static double bond_force(const struct pd *pd, size_t slot, size_t k)
{
    const double s = pd_stretch(pd, slot, k);
    const double q[2] = {pd_last_dilatation(pd, slot),
                         pd_last_dilatation(pd, pd_neighbour(&pd->body, slot, k))};
    const struct bond_state own = pd_half_state(pd, slot, k, 0, s, q[0]);
    const struct bond_state other =
        pd->body.law.chi != 0 ? pd_half_state(pd, slot, k, 1, s, q[1]) : own;

    if (!pd->scratch.reversible && pd_is_armed(&pd->state, slot, k))
        remember(pd, slot, k, (const double[]){s + q[0], s + q[1]});
    if (!pd->scratch.reversible && own.lost && other.lost)
        pd_sever(&pd->body, slot, k);
    return (own.force + other.force) / 2;
}

void plain_forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const struct pd_body *body = &pd->body;

    for (size_t i = 0, slot = row * body->stride; i < body->stride; i++, slot++) {
        struct vec sum = {0, 0};
        for (size_t k = 0; k < body->bond_count; k++)
            if (pd_is_bonded(body, &pd->state, slot, k))
                sum = along(sum, pd_kind(body, slot, k)->gauge,
                            pd_weight_from(body, slot, k) * bond_force(pd, slot, k));
        fx[i] = (double)body->gain[slot] * sum.x;
        fy[i] = (double)body->gain[slot] * sum.y;
    }
}

/* It goes by the curve of a bond that is never lost, and so reaches the capacity without a jump. */
static struct dissipation papers_dissipation(const struct law *law, const struct bond_kind *kind,
                                             double s)
{
    const double t = square(higher(s, law->floor)), fade = exp(-t);
    const double dissipated = 1 - fade - t * fade, capacity = law_capacity(law, kind);
    return dissipated < capacity ? (struct dissipation){dissipated, 2 * t * t * fade}
                                 : (struct dissipation){capacity, 0};
}

struct dissipation plain_dissipation(const struct pd *pd, size_t row, double factor)
{
    const struct pd_body *body = &pd->body;
    struct dissipation sum = {0, 0};

    for (size_t slot = row * body->stride; slot < (row + 1) * body->stride; slot++) {
        if (!(body->share[slot] > 0) || (body->law.cohesive && !pd_block_memory(&pd->state, slot)))
            continue;

        const double q = body->law.cohesive ? dilatation_at(pd, slot, factor) : 0;
        for (size_t k = 0; k < body->bond_count; k++) {
            const size_t other = pd_neighbour(body, slot, k);
            const bool may_soften =
                body->law.cohesive ? pd_is_armed(&pd->state, slot, k)
                                   : pd_is_intact(body, slot, k) &&
                                         (!body->damageable ||
                                          body->damageable[slot] * body->damageable[other] > 0);
            if (!may_soften)
                continue;

            const double s = factor * pd_stretch(pd, slot, k);
            const struct dissipation half =
                body->law.cohesive ? pd_half_state(pd, slot, k, 0, s, q).dissipation
                                   : papers_dissipation(&body->law, pd_kind(body, slot, k), s);
            sum.dissipated += pd_bond_weight(body, slot, k) * half.dissipated / 2;
            sum.rate += pd_bond_weight(body, slot, k) * half.rate / 2;
        }
    }
    return sum;
}

struct node_state pd_node_state(const struct pd *pd, size_t slot)
{
    const struct law *law = &pd->body.law;
    const struct bond_kind *kinds = pd_kind(&pd->body, slot, 0);
    const uint16_t *words = pd_word(&pd->body, slot, 0);
    const double dilatation = law->cohesive ? pd_dilatation(pd, slot) : 0;
    double worst = 0, energy = 0, theta = 0;
    size_t intact = 0;
    for (size_t k = 0, count = pd->body.bond_count; k < count; k++) {
        if (!pd_is_bonded(&pd->body, &pd->state, slot, k))
            continue;
        const struct bond_state state = pd_bond_state(pd, slot, k, dilatation);
        const double weight =
            (double)pd->body.weight[pd_neighbour(&pd->body, slot, k)] * kinds[k].weight;
        theta += weight * kinds[k].lever * state.force;
        if (!(words[k] >> slot % BLOCK &
              1)) { /* it is lost, and holds energy only while it is shut */
            energy += weight * square(state.force);
            continue;
        }

        energy += weight * state.energy;
        worst = higher(fabs(higher(state.stretch, law->floor)), worst);
        intact++;
    }

    return pd_state_of_sums(pd, slot,
                            (struct node_sums){worst, energy, theta, dilatation, (double)intact});
}
