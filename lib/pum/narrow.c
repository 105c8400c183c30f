/* A hole's six functions, in two components, would add twelve unknowns to a piece. Only three of
 * their combinations are elastic fields that a free rim gives off, so only those are kept:
 *
 *     u = 1 / conj z,    u = kappa a / z + conj(a) (z / conj z^2 - 1 / conj z^3),  a = 1 or i
 *
 * That makes the factor half as large. A piece on a support keeps all that the support allows. */
#include "lib/pum/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* Functions as rows of 2 * terms coefficients: the polynomials of ux and uy, then the fields. */
static size_t list_functions(size_t terms, double kappa, double (*functions)[MAX_LOCAL])
{
    const double fields[RIM_FIELDS][2][RIM_TERMS] = {
        {{1, 0, 0, 0, 0, 0}, {0, -1, 0, 0, 0, 0}},
        {{kappa, 0, 1, 0, -1, 0}, {0, kappa, 0, -1, 0, 1}},
        {{0, -kappa, 0, -1, 0, 1}, {kappa, 0, -1, 0, 1, 0}},
    };
    const size_t polynomials = terms - RIM_TERMS;
    size_t count = 0;
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t t = 0; t < polynomials; t++)
            functions[count++][axis * terms + t] = 1;
    for (size_t f = 0; f < RIM_FIELDS; f++, count++)
        for (size_t axis = 0; axis < 2; axis++)
            memcpy(functions[count] + axis * terms + polynomials, fields[f][axis],
                   sizeof fields[f][axis]);
    return count;
}

static void narrow_piece(const struct system *system, size_t piece)
{
    const size_t size = 2 * system->space->pieces[piece].terms;
    double functions[MAX_LOCAL][MAX_LOCAL] = {{0}};
    const size_t count = list_functions(
        size / 2, material_kappa(&system->space->scene.problem->material), functions);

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

void system_narrow(struct system *system)
{
    const struct space *space = system->space;
    bool *supported = allocate(space->piece_count, sizeof *supported);
    for (size_t c = 0; c < system->contact_count; c++)
        supported[system->contacts[c].piece] = true;

    OMP(parallel for schedule(dynamic, 16))
    for (size_t p = 0; p < space->piece_count; p++)
        if (space->patches[space->pieces[p].patch].hole != NONE && !supported[p])
            narrow_piece(system, p);
    free(supported);
}
