#include "lib/pd/law/cohesion.h"

/* The energy along the envelope, up to x w0 past the yield point. */
static double envelope_energy(double yield, double decay, double x)
{
    return square(yield) + 2 * yield / decay * (-expm1(-x) - x * TAIL_END) / (1 - TAIL_END);
}

struct bond_state cohesion_state(const struct bond_memory *memory, size_t half, double t)
{
    const double yield = memory->yield, furthest = higher(t, memory->reached[half]);
    struct bond_state state = {
        .stretch = furthest / yield, .force = t, .slope = 1, .energy = t * t};
    if (furthest <= yield)
        return state;

    const double x = lower((furthest - yield) * memory->decay, TAIL_LENGTH);
    const double fade = exp(-x), height = yield / (1 - TAIL_END);
    state.lost = x == TAIL_LENGTH;
    const double envelope = state.lost ? 0 : height * (fade - TAIL_END);

    if (t > 0) {
        state.slope = envelope / furthest;
        state.force = state.slope * t;
    }
    if (t == furthest && !state.lost) {
        state.slope = -height * memory->decay * fade;
        state.dissipation.rate = t * (envelope - state.slope * t);
    }
    state.dissipation.dissipated = envelope_energy(yield, memory->decay, x) - envelope * furthest;
    state.energy = state.dissipation.dissipated + state.force * t;
    return state;
}

double cohesion_capacity(double yield, double decay)
{
    return envelope_energy(yield, decay, TAIL_LENGTH);
}

double cohesion_opening(const struct bond_memory *memory)
{
    const double beyond = higher(memory->reached[0] - memory->yield, 0) +
                          higher(memory->reached[1] - memory->yield, 0);
    return beyond / 2 * memory->decay;
}
