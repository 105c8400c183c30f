/* The stable basis of each piece, and supports without a penalty (Schweitzer's algebraic
 * treatment): the piece's terms split into those that vanish on the support, which stay unknown,
 * and the rest, which are fitted to the prescribed value. */
#include "lib/pum/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/base/sort.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* Shares of a squared norm: a term this close to the others is dropped, and a trace this small
 * vanishes. Both stay four digits or so above round-off. */
static const double DEPENDENT = 1e-10, VANISHING = 1e-13;

static void add_contacts(struct system *system, size_t support, const struct stretch *stretch)
{
    struct shape shapes[MAX_OVERLAP];
    space_shapes(system->space, &stretch->spot, segment_at(stretch->where, 0.5), shapes);
    for (size_t k = 0; k < stretch->spot.count; k++)
        if (shapes[k].phi > 1e-9) /* else the support runs along the patch's border */
            APPEND(system->contacts, system->contact_count,
                   (struct contact){stretch->spot.pieces[k], support, *stretch,
                                    shapes[k].phi * segment_length(stretch->where)});
}

static void find_contacts(struct system *system)
{
    const struct loads *loads = &system->space->scene.loads;
    for (size_t s = 0; s < loads->support_count; s++) {
        struct stretch *stretches;
        for (size_t k = 0,
                    count = stretches_build(system->space, loads->supports[s].where, &stretches);
             k < count; k++)
            add_contacts(system, s, &stretches[k]);
        free(stretches);
    }
    sort_by_index(system->contacts, system->contact_count, sizeof *system->contacts);
}

/* A piece's orthonormal functions, as columns of coefficients. */
struct frame {
    size_t piece, terms, count;
    double columns[MAX_TERMS * MAX_TERMS];
    const struct contact *contacts, *end;
};

/* The frame's Gram matrix on the supports of one component, and its moments against the prescribed
 * value less `offset`, which becomes the first such value. False if nothing holds the component. */
static bool integrate_trace(const struct system *system, const struct frame *frame, size_t axis,
                            double *gram, double *moments, double *offset)
{
    struct rule rule = {0};
    bool held = false;
    for (const struct contact *c = frame->contacts; c != frame->end; c++) {
        const struct support *support = &system->space->scene.loads.supports[c->support];
        if (!support->holds[axis])
            continue;
        *offset = held ? *offset : component(support->value, axis);
        held = true;
        size_t own = 0;
        while (c->stretch.spot.pieces[own] != frame->piece)
            own++;
        rule_for_segment(c->stretch.where, &rule);
        for (size_t q = 0; q < rule.count; q++) {
            struct shape shapes[MAX_OVERLAP];
            double trace[MAX_TERMS] = {0};
            space_shapes(system->space, &c->stretch.spot, rule.nodes[q].point, shapes);
            dense_apply(frame->terms, frame->count, frame->columns, NULL, NULL, shapes[own].value,
                        trace);
            for (size_t k = 0; k < frame->count; k++)
                dense_add(frame->count, rule.nodes[q].weight * trace[k], trace,
                          gram + k * frame->count);
            dense_add(frame->count,
                      rule.nodes[q].weight * (component(support->value, axis) - *offset), trace,
                      moments);
        }
    }
    free(rule.nodes);
    return held;
}

/* The functions of one component that stay unknown, as columns; sets that component's lift. */
static size_t split_component(const struct system *system, const struct frame *frame, size_t axis,
                              double *unknown)
{
    const size_t terms = frame->terms, n = frame->count;
    double gram[MAX_TERMS * MAX_TERMS] = {0}, moments[MAX_TERMS] = {0}, offset = 0;
    if (!integrate_trace(system, frame, axis, gram, moments, &offset)) {
        memcpy(unknown, frame->columns, n * terms * sizeof *unknown);
        return n;
    }
    double values[MAX_TERMS], vectors[MAX_TERMS * MAX_TERMS], total = 0;
    double *lift = system->lift + system->space->pieces[frame->piece].offset + axis * terms;
    size_t count = 0;
    dense_eigen(n, gram, values, vectors);
    for (size_t k = 0; k < n; k++)
        total += values[k];
    lift[0] = offset;
    for (size_t k = 0; k < n; k++) {
        double function[MAX_TERMS] = {0};
        dense_apply(terms, n, frame->columns, vectors + k * n, function, NULL, NULL);
        if (values[k] > VANISHING * total) {
            dense_add(terms, dense_dot(n, vectors + k * n, moments) / values[k], function, lift);
            continue;
        }
        /* A lift that is orthogonal to the unknowns has no inertia against them. */
        dense_add(terms, -offset * dense_dot(terms, system->locals[frame->piece].mass, function),
                  function, lift);
        memcpy(unknown + count++ * terms, function, terms * sizeof *unknown);
    }
    return count;
}

static void constrain_piece(const struct system *system, struct frame *frame)
{
    struct local *local = &system->locals[frame->piece];
    const size_t terms = frame->terms;
    double unknown[2][MAX_TERMS * MAX_TERMS] = {{0}};
    frame->count = dense_orthonormal(terms, local->mass, DEPENDENT, frame->columns);
    const size_t counts[2] = {split_component(system, frame, 0, unknown[0]),
                              split_component(system, frame, 1, unknown[1])};
    local->unknowns = counts[0] + counts[1];
    local->basis = allocate(local->unknowns * 2 * terms, sizeof(double));
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t k = 0; k < counts[axis]; k++)
            for (size_t t = 0; t < terms; t++)
                local->basis[(axis * terms + t) * local->unknowns + axis * counts[0] + k] =
                    unknown[axis][k * terms + t];
}

void system_constrain(struct system *system)
{
    const size_t count = system->space->piece_count;
    size_t *first = allocate(count + 1, sizeof *first);
    find_contacts(system);
    for (size_t p = 0, c = 0; p < count; first[++p] = c)
        while (c < system->contact_count && system->contacts[c].piece == p)
            c++;
    OMP(parallel for schedule(dynamic, 16))
    for (size_t p = 0; p < count; p++) {
        struct frame frame = {.piece = p, .terms = system->space->pieces[p].terms};
        if (first[p] < first[p + 1]) {
            frame.contacts = system->contacts + first[p];
            frame.end = system->contacts + first[p + 1];
        }
        constrain_piece(system, &frame);
    }
    free(first);
}
