/* The forces of the supports; see lib/pd/body/ties.c. */
#include "lib/pd/kernel/kernel.h"

static double mean_displacement(const struct pd *pd, const struct tie *tie)
{
    double sum = dot(tie->resultant, motion_at(pd->state.removed, tie->point)) +
                 tie->moment * pd->state.removed.turn;
    for (size_t t = tie->first; t < tie->end; t++)
        sum += dot(pd->body.terms[t].weight, pd_displacement(&pd->state, pd->body.terms[t].slot));
    return sum;
}

void pd_pull_ties(struct pd *pd, const struct step *step)
{
    for (size_t l = 0; pd->body.tie_count && l < pd->body.load_count; l++)
        pd->body.loads[l].reaction = vec(0, 0);
    for (size_t k = 0; k < pd->body.tie_count; k++) {
        struct tie *tie = &pd->body.ties[k];
        tie->extension = step->load * tie->targets[GROUP_SCALED] +
                         step->constant * tie->targets[GROUP_CONSTANT] -
                         step->factor * mean_displacement(pd, tie);
        if (tie->oneway)
            tie->extension = higher(tie->extension, 0);
        for (const struct tie_term *term = pd->body.terms + tie->first;
             term != pd->body.terms + tie->end; term++) {
            struct vec *reaction = &pd->body.loads[term->load].reaction;
            *reaction =
                along(*reaction, term->weight, tie->stiffness * tie->extension * term->density);
        }
    }
}

void pd_reseat_ties(struct pd *pd)
{
    for (size_t k = 0; k < pd->body.tie_count; k++)
        if (pd->body.ties[k].follows)
            pd->body.ties[k].targets[GROUP_CONSTANT] =
                mean_displacement(pd, &pd->body.ties[k]) + pd->body.ties[k].extension;
}

void pd_place_supports(struct pd *pd, double load)
{
    for (size_t h = 0; h < pd->body.hold_count; h++)
        if (!pd->body.holds[h].collar)
            pd->state.u[pd->body.holds[h].axis][pd->body.holds[h].slot] =
                load * pd->body.holds[h].value + pd->body.holds[h].constant;
    pd_mirror_motion(&pd->body, &pd->state);
    pd_reseat_ties(pd);
}

void pd_note_held_forces(struct pd *pd, double *const forces[2])
{
    for (struct hold *hold = pd->body.holds; hold != pd->body.holds + pd->body.hold_count; hold++)
        hold->reaction = -pd_force_unit(&pd->body, hold->slot) * forces[hold->axis][hold->slot];
}

void pd_add_reactions(const struct pd *pd, struct vec *reactions)
{
    const struct pd_body *body = &pd->body;

    for (const struct tie *tie = body->ties; tie != body->ties + body->tie_count; tie++)
        reactions[tie->load] =
            along(reactions[tie->load], tie->resultant, tie->stiffness * tie->extension);
    for (const struct hold *hold = body->holds; hold != body->holds + body->hold_count; hold++)
        if (!hold->collar)
            reactions[hold->load] =
                along(reactions[hold->load], hold->axis ? vec(0, 1) : vec(1, 0), hold->reaction);
}
