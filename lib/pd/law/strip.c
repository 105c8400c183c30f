#include "lib/pd/law/strip.h"

#include "lib/base/memory.h"

#include <string.h>

/* The middle gap's strain rises by this factor, until the stress falls. */
static const double OPENING_STEP = 1.25;

/* The rows are in balance when the stress between them is within this share of the middle's. */
static const double BALANCED = 1e-3;

enum { MAX_REACH = 16, MAX_ROWS = 3 * MAX_REACH, MAX_ROUNDS = 200, MAX_OPENINGS = 40 };

/* A bond to a row `rise` above; it stands for its mirror image along the row too. */
struct strip_bond {
    struct bond_kind kind;
    int rise;
    double facing; /* the squared cosine of its angle to the pull */
};

/* The upper half of the strip, from row 0 next to the crack. Gap k lies below row k. Strains are
 * over s0, and stresses over mu s0. */
struct strip {
    const struct law *law;
    size_t rung_count;
    struct strip_bond *rungs;
    int frail_rows, rows;
    double moment, lengthwise;
    double strain[MAX_ROWS + MAX_REACH], dilatation[MAX_ROWS], stress[MAX_ROWS + MAX_REACH];
};

static void find_rungs(struct strip *strip, struct vec axis)
{
    const struct law *law = strip->law;
    const int reach = (int)lower(law->horizon / law->spacing + 1e-6, MAX_REACH);
    for (int rise = -reach; rise <= reach; rise++)
        for (int run = rise ? 0 : 1; run <= reach; run++) {
            const struct vec xi = scale(from_frame(vec(run, rise), axis), law->spacing);
            if (!within_horizon(xi, law->horizon))
                continue;
            struct strip_bond rung = {law_bond(law, xi), rise, square(rise / norm(vec(run, rise)))};
            rung.kind.weight *= run ? 2 : 1;
            strip->moment += rung.kind.weight;
            APPEND(strip->rungs, strip->rung_count, rung);
        }
    strip->frail_rows = reach;
    strip->rows = 3 * reach;
}

/* Adds the half bonds of a row's node to the stress in each gap that they span, and improves its
 * dilatation. A gap below the crack counts as its mirror image. */
static void add_row(struct strip *strip, int row)
{
    const struct law *law = strip->law;
    double force = 0, slope = 0;
    for (const struct strip_bond *r = strip->rungs; r != strip->rungs + strip->rung_count; r++) {
        const int other = row + r->rise, first = (r->rise > 0 ? row : other) + 1,
                  span = abs(r->rise);
        double across = 0;
        for (int gap = first; gap < first + span; gap++)
            across += strip->strain[abs(gap)] / span;

        const bool damageable = row < strip->frail_rows && other < strip->frail_rows;
        const double s = across * r->facing + strip->lengthwise * (1 - r->facing);
        const struct bond_state state =
            (damageable ? law_state : law_linear)(law, &r->kind, s, strip->dilatation[row]);
        force += r->kind.weight * state.force;
        slope += r->kind.weight * state.slope;
        for (int gap = first; gap < first + span; gap++)
            strip->stress[abs(gap)] +=
                (gap ? 8 : 16) * r->kind.weight * state.force * r->facing / span / strip->moment;
    }
    const double rate = law_dilatation_rate(law, law->moment) * law->moment / strip->moment;
    strip->dilatation[row] += dilatation_step(rate, strip->dilatation[row], force, slope);
}

/* Returns the stress. The outermost gaps miss bonds, and just follow the last whole one. */
static double balance(struct strip *strip)
{
    const int whole = strip->rows - strip->frail_rows;
    const double stiffness = 3 + higher(strip->law->dilatation_stiffness, 0);
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        memset(strip->stress, 0, sizeof strip->stress);
        for (int row = 0; row < strip->rows; row++)
            add_row(strip, row);

        double worst = 0;
        for (int gap = 1; gap < strip->rows + strip->frail_rows; gap++) {
            const double lack = gap <= whole ? strip->stress[0] - strip->stress[gap] : 0;
            strip->strain[gap] =
                gap <= whole ? strip->strain[gap] + lack / stiffness : strip->strain[whole];
            worst = higher(worst, fabs(lack));
        }
        if (round > 1 && worst < BALANCED * strip->stress[0])
            break;
    }
    return strip->stress[0];
}

double strip_peak(const struct law *law, struct vec axis, double guess)
{
    const double lame = 1 + law->dilatation_stiffness; /* over mu */
    struct strip strip = {.law = law, .lengthwise = -guess * lame / (4 * (lame + 1))};
    find_rungs(&strip, axis);
    for (size_t gap = 0; gap < COUNT_OF(strip.strain); gap++)
        strip.strain[gap] = guess / (2 + lame) - strip.lengthwise * lame / (2 + lame);

    double peak = 0;
    for (size_t k = 0; k < MAX_OPENINGS; k++) {
        const double stress = balance(&strip);
        if (stress < peak * (1 - 2 * BALANCED))
            break;
        peak = higher(peak, stress);
        strip.strain[0] *= OPENING_STEP;
    }
    free(strip.rungs);
    return peak;
}
