/* Of the combinations of a Griffith crack's functions in ux and uy, one in four is an elastic
 * field. Only those are kept as unknowns. A piece on a support keeps all that the support allows.
 */
#include "lib/pum/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

/* Functions as rows of 2 * terms coefficients: the polynomials of ux and uy, then the fields. */
static size_t list_functions(const struct space *space, const struct piece *piece,
                             double (*functions)[MAX_LOCAL])
{
    const struct powers *powers = &space->patches[piece->patch].powers;
    const double kappa = material_kappa(&space->scene.problem->material);
    const size_t terms = piece->terms, polynomials = terms - powers->count * POWER_TERMS;

    size_t count = 0;
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t t = 0; t < polynomials; t++)
            functions[count++][axis * terms + t] = 1;
    for (size_t k = 0; k < powers->count; k++)
        for (size_t f = 0; f < POWER_FIELDS; f++) {
            double *ux = functions[count++] + polynomials + k * POWER_TERMS;
            griffith_field(&space->griffiths[powers->cracks[k]], kappa, f, ux, ux + terms);
        }
    return count;
}

/* Makes the piece's basis an orthonormal one of these functions. */
static void span(const struct system *system, size_t piece, size_t count,
                 double (*functions)[MAX_LOCAL])
{
    const size_t size = 2 * system->space->pieces[piece].terms;
    double gram[MAX_LOCAL * MAX_LOCAL], mixes[MAX_LOCAL * MAX_LOCAL];
    for (size_t j = 0; j < count; j++) {
        double weighted[MAX_LOCAL];
        system_weigh(system, piece, functions[j], weighted);
        for (size_t i = 0; i < count; i++)
            gram[j * count + i] = dense_dot(size, functions[i], weighted);
    }

    struct local *local = &system->locals[piece];
    local->unknowns = dense_orthonormal(count, gram, SYSTEM_DEPENDENT, mixes);
    free(local->basis);
    local->basis = allocate(local->unknowns * size, sizeof(double));
    for (size_t k = 0; k < local->unknowns; k++)
        for (size_t j = 0; j < count; j++)
            for (size_t c = 0; c < size; c++)
                local->basis[c * local->unknowns + k] += mixes[k * count + j] * functions[j][c];
}

void system_narrow_cracks(struct system *system)
{
    const struct space *space = system->space;
    bool *supported = system_supported(system);
    OMP(parallel for schedule(dynamic, 16))
    for (size_t p = 0; p < space->piece_count; p++)
        if (space->patches[space->pieces[p].patch].powers.count && !supported[p]) {
            double functions[MAX_LOCAL][MAX_LOCAL] = {{0}};
            span(system, p, list_functions(space, &space->pieces[p], functions), functions);
        }
    free(supported);
}
