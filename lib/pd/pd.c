#include "lib/pd/pd.h"

#include "lib/pd/body/cut.h"
#include "lib/pd/body/ghosts.h"

void pd_lay_rows(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                 size_t first, size_t end)
{
    *pd = (struct pd){0};
    pd_place_rows(&pd->body, &pd->state, scene, lattice, first, end);
}

bool pd_lay_lattice(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                    const struct node_columns *nodes)
{
    *pd = (struct pd){0};
    return pd_place_on_lattice(&pd->body, &pd->state, scene, lattice, nodes);
}

void pd_lay_cloud(struct pd *pd, const struct scene *scene, const struct node_columns *nodes)
{
    *pd = (struct pd){.scratch.plain = true};
    pd_place_cloud(&pd->body, &pd->state, scene, nodes);
}

/* Gathers the bonds that cracks cut into the facets of contact. */
struct face_maker {
    struct facets *facets;
    struct facet_ruler cracks, grown;
};

static void add_to_face(void *context, const struct cut_bond *bond)
{
    struct face_maker *maker = context;
    facets_add_cut(maker->facets, bond->cause == CUT_CRACKS ? &maker->cracks : &maker->grown,
                   bond->near, (struct parted_bond){.slot = bond->slot, .k = bond->k}, bond->path);
}

static void cut_bonds(struct pd *pd)
{
    struct pd_body *body = &pd->body;
    struct pd_cuts cuts = pd_cuts_of(body);
    struct face_maker maker = {pd->contact ? &pd->contact->facets : NULL,
                               facet_ruler_of(body, &cuts.cracks, &cuts.edges, FACET_NOTCH),
                               facet_ruler_of(body, &cuts.grown, &cuts.edges, FACET_COLLAR)};

    pd_cut(body, &cuts, (struct cut_listener){pd->contact ? add_to_face : NULL, &maker});
    pd->state.noted = duplicate(body->intact, pd_word_count(body), sizeof *body->intact);
    pd_gather_facets(pd->contact);

    free(maker.cracks.spans);
    free(maker.grown.spans);
    pd_cuts_free(&cuts);
}

bool pd_connect(struct pd *pd, const struct segments *grown, struct error *err)
{
    pd->body.grown = grown;
    if (!pd_bond(&pd->body, err))
        return false;

    pd_add_ghosts(&pd->body);
    pd_mirror_motion(&pd->body, &pd->state);
    pd->contact = pd_contact_new(&pd->body, &pd->state);
    cut_bonds(pd);

    if (!pd_load(&pd->body, err))
        return false;
    pd_reseat_ties(pd);
    return true;
}

void pd_free(struct pd *pd)
{
    pd_free_contact(pd->contact);
    pd_scratch_free(&pd->scratch);
    pd_state_free(&pd->state);
    pd_body_free(&pd->body);
    *pd = (struct pd){0};
}
