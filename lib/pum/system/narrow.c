/* A hole's six functions, in two components, would add twelve unknowns to a piece. Only three of
 * their combinations are elastic fields that a free rim gives off, so only those are kept:
 *
 *     u = 1 / conj z,    u = kappa a / z + conj(a) (z / conj z^2 - 1 / conj z^3),  a = 1 or i
 *
 * That makes the factor half as large. Of the combinations of a straight crack's functions, one in
 * four is kept likewise. A piece on a support keeps all that the support allows. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* Functions, as rows of a piece's 2 * terms coefficients. */
struct functions {
    size_t count;
    double rows[MAX_LOCAL][MAX_LOCAL];
};

static void add_rim_fields(struct functions *functions, size_t terms, double kappa)
{
    const double fields[RIM_FIELDS][2][RIM_TERMS] = {
        {{1, 0, 0, 0, 0, 0}, {0, -1, 0, 0, 0, 0}},
        {{kappa, 0, 1, 0, -1, 0}, {0, kappa, 0, -1, 0, 1}},
        {{0, -kappa, 0, -1, 0, 1}, {kappa, 0, -1, 0, 1, 0}},
    };
    for (size_t f = 0; f < RIM_FIELDS; f++) {
        double *ux = functions->rows[functions->count++] + terms - RIM_TERMS;
        memcpy(ux, fields[f][0], sizeof fields[f][0]);
        memcpy(ux + terms, fields[f][1], sizeof fields[f][1]);
    }
}

/* The polynomials of ux and uy, then the fields. */
static void list_functions(const struct space *space, const struct piece *piece,
                           struct functions *functions)
{
    const struct patch *patch = &space->patches[piece->patch];
    const struct powers *powers = &patch->powers;
    const double kappa = material_kappa(&space->scene.problem->material);
    const size_t terms = piece->terms;
    const size_t polynomials =
        terms - (patch->hole == NONE ? powers->count * POWER_TERMS : RIM_TERMS);
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t t = 0; t < polynomials; t++)
            functions->rows[functions->count++][axis * terms + t] = 1;

    if (patch->hole != NONE)
        add_rim_fields(functions, terms, kappa);
    for (size_t k = 0; k < powers->count; k++)
        for (size_t f = 0; f < POWER_FIELDS; f++) {
            double *ux = functions->rows[functions->count++] + polynomials + k * POWER_TERMS;
            griffith_field(&space->griffiths[powers->cracks[k]], kappa, f, ux, ux + terms);
        }
}

/* Makes the piece's basis an orthonormal one of those functions. */
static void narrow_piece(const struct system *system, size_t piece)
{
    struct functions functions = {0};
    list_functions(system->space, &system->space->pieces[piece], &functions);
    const size_t size = 2 * system->space->pieces[piece].terms, count = functions.count;

    double gram[MAX_LOCAL * MAX_LOCAL], mixes[MAX_LOCAL * MAX_LOCAL];
    for (size_t j = 0; j < count; j++) {
        double weighted[MAX_LOCAL];
        system_weigh(system, piece, functions.rows[j], weighted);
        for (size_t i = 0; i < count; i++)
            gram[j * count + i] = dense_dot(size, functions.rows[i], weighted);
    }

    struct local *local = &system->locals[piece];
    local->unknowns = dense_orthonormal(count, gram, SYSTEM_DEPENDENT, mixes);
    free(local->basis);
    local->basis = allocate(local->unknowns * size, sizeof(double));
    for (size_t k = 0; k < local->unknowns; k++)
        for (size_t j = 0; j < count; j++)
            for (size_t c = 0; c < size; c++)
                local->basis[c * local->unknowns + k] +=
                    mixes[k * count + j] * functions.rows[j][c];
}

void system_narrow(struct system *system)
{
    const struct space *space = system->space;
    bool *supported = system_supported(system);
    OMP(parallel for schedule(dynamic, 16))
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct patch *patch = &space->patches[space->pieces[p].patch];
        if ((patch->hole != NONE || patch->powers.count) && !supported[p])
            narrow_piece(system, p);
    }
    free(supported);
}
