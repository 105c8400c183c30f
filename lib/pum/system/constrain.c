/* The stable basis of each piece, and supports without a penalty (Schweitzer's algebraic
 * treatment): the piece's terms split into those that vanish on the support, which stay unknown,
 * and the rest, which are fitted to the prescribed value.
 *
 * No polynomial vanishes on the polygon that stands for a curve, and holding them all would make
 * the support a patch thick. There, those that vanish on the curve itself stay unknown. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/base/sort.h"
#include "lib/geometry/tensor.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* A trace below this share of its squared norm vanishes: four digits or so above round-off. */
static const double VANISHING = 1e-13;

/* The same on a curve: above the square of what its polygon misses it by, over a patch's size. */
static const double VANISHING_ON_CURVE = 1e-6;

static void add_support_pieces(struct system *system, size_t support, const struct stretch *stretch)
{
    struct shape shapes[MAX_OVERLAP];
    space_shapes(system->space, &stretch->spot, segment_at(stretch->where, 0.5), shapes);
    for (size_t k = 0; k < stretch->spot.count; k++)
        if (shapes[k].phi > 1e-9) /* else the support runs along the patch's border */
            APPEND(system->support_pieces, system->support_piece_count,
                   (struct support_piece){stretch->spot.pieces[k], support, *stretch,
                                          shapes[k].phi * segment_length(stretch->where)});
}

static void find_support_pieces(struct system *system)
{
    const struct actions *loads = &system->space->scene.loads;
    for (size_t s = 0; s < loads->support_count; s++) {
        struct stretch *stretches;
        for (size_t k = 0,
                    count = stretches_build(system->space, loads->supports[s].where, &stretches);
             k < count; k++)
            add_support_pieces(system, s, &stretches[k]);
        free(stretches);
    }
    sort_by_index(system->support_pieces, system->support_piece_count,
                  sizeof *system->support_pieces);
}

/* A piece's orthonormal functions, as columns of coefficients: first `count` for ux, then for uy.
 */
struct piece_basis {
    size_t piece, terms, count;
    double columns[MAX_TERMS * MAX_TERMS];
    const struct support_piece *supported, *end;
};

/* The frame on its supports: its Gram matrix, and its moments against what each group prescribes
 * beyond a constant offset. The offset is met exactly, however the rest is fitted. */
struct trace {
    double gram[MAX_LOCAL * MAX_LOCAL], moments[GROUP_COUNT][MAX_LOCAL];
    struct vec offsets[GROUP_COUNT];
    bool curved;
};

static const struct support *support_of(const struct system *system,
                                        const struct support_piece *supported)
{
    return &system->space->scene.loads.supports[supported->support];
}

static struct vec prescribed(const struct support *support, enum load_group group)
{
    return support->group == group ? support->value : vec(0, 0);
}

static struct vec mean_prescribed(const struct system *system, const struct piece_basis *frame,
                                  enum load_group group)
{
    struct tensor held = {0};
    struct vec sum = {0, 0};
    for (const struct support_piece *c = frame->supported; c != frame->end; c++)
        for (size_t k = 0; k < 2; k++) {
            const struct support *support = support_of(system, c);
            const struct vec direction = support_direction(support, k);
            held = tensor_with(held, direction, support->holds[k]);
            sum = along(sum, direction,
                        support->holds[k] * dot(direction, prescribed(support, group)));
        }
    return tensor_solve(held, sum);
}

/* Adds a point at which the frame's scalar functions have these values. */
static void add_point(struct trace *trace, const struct support *support, size_t count,
                      const double *values, double weight)
{
    const size_t n = 2 * count;
    for (size_t k = 0; k < 2; k++) {
        if (!support->holds[k])
            continue;
        const struct vec direction = support_direction(support, k);
        double row[MAX_LOCAL] = {0};
        dense_add(count, direction.x, values, row);
        dense_add(count, direction.y, values, row + count);
        for (size_t j = 0; j < n; j++)
            dense_add(n, weight * row[j], row, trace->gram + j * n);
        for (enum load_group g = 0; g < GROUP_COUNT; g++)
            dense_add(n, weight * dot(direction, sub(prescribed(support, g), trace->offsets[g])),
                      row, trace->moments[g]);
    }
}

static void integrate_trace(const struct system *system, const struct piece_basis *frame,
                            struct trace *trace)
{
    struct rule rule = {0};
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        trace->offsets[g] = mean_prescribed(system, frame, g);

    for (const struct support_piece *c = frame->supported; c != frame->end; c++) {
        const struct support *support = support_of(system, c);
        trace->curved |= system->space->scene.problem->loads[support->load].path.curved;
        size_t own = 0;
        while (c->stretch.spot.pieces[own] != frame->piece)
            own++;
        rule_for_segment(c->stretch.where, &rule);
        for (size_t q = 0; q < rule.count; q++) {
            struct shape shapes[MAX_OVERLAP];
            double values[MAX_TERMS] = {0};
            space_shapes(system->space, &c->stretch.spot, rule.nodes[q].point, shapes);
            dense_apply(frame->terms, frame->count, frame->columns, NULL, NULL, shapes[own].value,
                        values);
            add_point(trace, support, frame->count, values, rule.nodes[q].weight);
        }
    }
    free(rule.nodes);
}

/* The 2 * terms coefficients, zero so far, of a combination of the frame's functions. */
static void combine(const struct piece_basis *frame, const double *amounts, double *function)
{
    for (size_t axis = 0; axis < 2; axis++)
        dense_apply(frame->terms, frame->count, frame->columns, amounts + axis * frame->count,
                    function + axis * frame->terms, NULL, NULL);
}

/* Returns how many functions stay unknown, and sets them and the piece's lifts. */
static size_t split_frame(const struct system *system, const struct piece_basis *frame,
                          double (*unknown)[MAX_LOCAL])
{
    const size_t terms = frame->terms, n = 2 * frame->count,
                 offset = system->space->pieces[frame->piece].offset;
    const double *mass = system->locals[frame->piece].mass;
    struct trace trace = {0};
    double values[MAX_LOCAL], vectors[MAX_LOCAL * MAX_LOCAL], total = 0;
    integrate_trace(system, frame, &trace);
    dense_eigen(n, trace.gram, values, vectors);
    for (size_t k = 0; k < n; k++)
        total += values[k];
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        system->lift[g][offset] = trace.offsets[g].x;
        system->lift[g][offset + terms] = trace.offsets[g].y;
    }

    size_t count = 0;
    for (size_t k = 0; k < n; k++) {
        double function[MAX_LOCAL] = {0};
        combine(frame, vectors + k * n, function);
        const bool vanishes = values[k] <= (trace.curved ? VANISHING_ON_CURVE : VANISHING) * total;
        const struct vec mean = {dense_dot(terms, mass, function),
                                 dense_dot(terms, mass, function + terms)};
        for (size_t g = 0; g < GROUP_COUNT; g++) {
            /* A lift that is orthogonal to the unknowns has no inertia against them. */
            const double amount = vanishes
                                      ? -dot(trace.offsets[g], mean)
                                      : dense_dot(n, vectors + k * n, trace.moments[g]) / values[k];
            dense_add(2 * terms, amount, function, system->lift[g] + offset);
        }
        if (vanishes)
            memcpy(unknown[count++], function, sizeof function);
    }
    return count;
}

static size_t keep_frame(const struct piece_basis *frame, double (*unknown)[MAX_LOCAL])
{
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t k = 0; k < frame->count; k++)
            memcpy(unknown[axis * frame->count + k] + axis * frame->terms,
                   frame->columns + k * frame->terms, frame->terms * sizeof(double));
    return 2 * frame->count;
}

static void constrain_piece(const struct system *system, struct piece_basis *frame)
{
    struct local *local = &system->locals[frame->piece];
    double unknown[MAX_LOCAL][MAX_LOCAL] = {{0}};
    frame->count = dense_orthonormal(frame->terms, local->mass, SYSTEM_DEPENDENT, frame->columns);
    local->unknowns =
        frame->supported ? split_frame(system, frame, unknown) : keep_frame(frame, unknown);
    local->basis = allocate(local->unknowns * 2 * frame->terms, sizeof(double));
    for (size_t k = 0; k < local->unknowns; k++)
        for (size_t c = 0; c < 2 * frame->terms; c++)
            local->basis[c * local->unknowns + k] = unknown[k][c];
}

void system_constrain(struct system *system)
{
    const size_t count = system->space->piece_count;
    size_t *first = allocate(count + 1, sizeof *first);
    find_support_pieces(system);
    for (size_t p = 0, c = 0; p < count; first[++p] = c)
        while (c < system->support_piece_count && system->support_pieces[c].piece == p)
            c++;
    OMP(parallel for schedule(dynamic, 16))
    for (size_t p = 0; p < count; p++) {
        struct piece_basis frame = {.piece = p, .terms = system->space->pieces[p].terms};
        if (first[p] < first[p + 1]) {
            frame.supported = system->support_pieces + first[p];
            frame.end = system->support_pieces + first[p + 1];
        }
        constrain_piece(system, &frame);
    }
    free(first);
}
