/* With B the nodes' loads and f their forces, the displacement and the gaps are
 *
 *     u = u_free + K^-1 B f + R a,        g = B^T u - targets
 *
 * so the compliance B^T K^-1 B is found once from the factor of K, and the iteration on f is a
 * small dense one. R holds the rigid motions of the parts that only contact holds, on which the
 * loads must balance. They get very soft springs, which turns that condition into more compliance:
 *
 *     a = anchor + slack R^T (loads + B f)
 *
 * If the springs carry more than a trace of the loads, they are anchored where the parts came to
 * rest. If they still do after that, there is no equilibrium. */
#include "lib/pum/contact/contact.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* The springs' compliance over the largest of a node. */
static const double SLACK = 1e5;

/* A compliance, times E, that keeps the equations regular where a clamp holds a node. */
static const double LEAST_COMPLIANCE = 1e-9;

/* Contact cannot resist a motion if the sum of its squared gaps is below this. */
static const double UNRESISTED = 1e-10;

/* The springs are slack when they carry this share of the imbalance that is tolerated. */
static const double AIM = 1e-4;

enum { MAX_ANCHORINGS = 3 };

static const struct scene *scene_of(const struct contact_system *contact)
{
    return &contact->equilibrium->system->space->scene;
}

/* The parts' own free motions, one after another. */
static struct loose_motions list_motions(const struct contact_system *contact)
{
    const struct space *space = contact->equilibrium->system->space;
    const struct scene *scene = &space->scene;
    const double size = sqrt(scene->domain.body.area);
    size_t count = 0;
    for (size_t p = 0; p < scene->part_count; p++)
        count += scene->parts[p].free_count;
    struct loose_motions motions = {
        columns_new(space->coefficient_count, count),
        columns_new(contact->mortar.loads.column_count, count),
        {allocate(count, sizeof(double)), allocate(count, sizeof(double))},
        allocate(count, sizeof(bool))};

    for (size_t p = 0, k = 0; p < scene->part_count; p++)
        for (size_t m = 0; m < scene->parts[p].free_count; m++, k++) {
            double *shape = columns_at(motions.shapes, k);
            for (size_t piece = 0; piece < space->piece_count; piece++)
                if (contact->equilibrium->parts[piece] == p)
                    piece_rigid(&space->pieces[piece], scene->parts[p].free[m],
                                shape + space->pieces[piece].offset);
            for (size_t c = 0; c < space->coefficient_count; c++)
                shape[c] *= size;
            entries_apply_transposed(&contact->mortar.loads, shape, columns_at(motions.gaps, k));
            for (size_t g = 0; g < GROUP_COUNT; g++)
                motions.work[g][k] = size * scene->parts[p].work[g][m];
        }
    return motions;
}

/* Replaces the columns by their combinations. */
static void combine(size_t length, size_t count, double **columns, const double *combinations)
{
    double *combined = allocate(length * count, sizeof *combined);
    for (size_t k = 0; k < count; k++)
        dense_apply(length, count, *columns, combinations + k * count, combined + k * length, NULL,
                    NULL);
    free(*columns);
    *columns = combined;
}

/* Combines the motions into those that open or close a gap and those that do not, such as that of
 * all parts together. The latter get no spring. */
static void separate_motions(struct loose_motions *motions)
{
    const size_t count = motions->gaps.count, size = motions->gaps.length;
    double *gram = allocate(count * count, sizeof *gram);
    double *vectors = allocate(count * count, sizeof *vectors);
    double *values = allocate(count, sizeof *values);
    for (size_t k = 0; k < count; k++)
        dense_apply(size, count, motions->gaps.values, NULL, NULL, columns_at(motions->gaps, k),
                    gram + k * count);
    dense_eigen(count, gram, values, vectors);

    combine(motions->shapes.length, count, &motions->shapes.values, vectors);
    combine(size, count, &motions->gaps.values, vectors);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        combine(1, count, &motions->work[g], vectors);
    for (size_t k = 0; k < count; k++) {
        motions->resisted[k] = values[k] > UNRESISTED;
        for (size_t i = 0; !motions->resisted[k] && i < size; i++)
            columns_at(motions->gaps, k)[i] = 0;
    }
    free(gram);
    free(vectors);
    free(values);
}

void contact_begin(struct contact_system *contact, const struct equilibrium *equilibrium,
                   struct mortar mortar)
{
    *contact = (struct contact_system){.equilibrium = equilibrium, .mortar = mortar};
    contact->motions = list_motions(contact);
    separate_motions(&contact->motions);
}

void contact_free(struct contact_system *contact)
{
    mortar_free(&contact->mortar);
    free(contact->motions.shapes.values);
    free(contact->motions.gaps.values);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(contact->motions.work[g]);
    free(contact->motions.resisted);
    free(contact->compliance);
    *contact = (struct contact_system){0};
}

/* Appends the inertia of a motion that a unit of work on it accelerates, as a further load. */
static void add_inertia(const struct system *system, const double *shape, struct entries *loads)
{
    const struct space *space = system->space;
    double *weighted = allocate(space->coefficient_count, sizeof *weighted);
    double *unknowns = allocate(blocks_order(&system->reduced), sizeof *unknowns);
    for (size_t p = 0; p < space->piece_count; p++)
        system_weigh(system, p, shape + space->pieces[p].offset,
                     weighted + space->pieces[p].offset);
    system_restrict(system, weighted, unknowns);
    for (size_t i = 0; i < blocks_order(&system->reduced); i++)
        APPEND(loads->items, loads->count,
               (struct matrix_entry){i, loads->column_count,
                                     unknowns[i] / space->scene.domain.body.area});
    loads->column_count++;
    free(weighted);
    free(unknowns);
}

/* The nodes' compliance as equilibrium_respond has it, which balances a load on a loose part by
 * that part's inertia. The caller frees it. */
static double *elastic_compliance(const struct contact_system *contact)
{
    const struct loose_motions *motions = &contact->motions;
    const struct system *system = contact->equilibrium->system;
    const size_t size = motions->gaps.length;
    struct entries loads = mortar_restrict(&contact->mortar, system);
    for (size_t k = 0; k < motions->gaps.count; k++)
        if (motions->resisted[k])
            add_inertia(system, columns_at(motions->shapes, k), &loads);
    const size_t order = loads.column_count;
    double *matrix = condense(&contact->equilibrium->bordered, &loads);
    free(loads.items);

    /* Each node's column, and then its row, loses its share of each inertia's. */
    for (size_t k = 0, inertia = size; k < motions->gaps.count; k++) {
        const double *gaps = columns_at(motions->gaps, k);
        if (!motions->resisted[k])
            continue;
        for (size_t j = 0; j < size; j++)
            dense_add(order, -gaps[j], matrix + inertia * order, matrix + j * order);
        for (size_t j = 0; j < order; j++)
            dense_add(size, -matrix[j * order + inertia], gaps, matrix + j * order);
        inertia++;
    }

    double *compliance = allocate(size * size, sizeof *compliance);
    dense_add_block(size, size, scene_of(contact)->problem->material.young, matrix, order,
                    compliance, size);
    free(matrix);
    return compliance;
}

static void find_compliance(struct contact_system *contact)
{
    enum { DENSE_MATRICES = 4 }; /* the most that are held at once */
    const struct columns gaps = contact->motions.gaps;
    const size_t size = gaps.length;
    memory_require(DENSE_MATRICES * square((double)size) * sizeof(double), "the contact of faces",
                   "lower pum level, degree or refine");
    contact->compliance = elastic_compliance(contact);

    double softest = 1;
    for (size_t i = 0; i < size; i++) {
        double *own = &contact->compliance[i * size + i];
        *own += LEAST_COMPLIANCE + contact->mortar.nodes[i / PER_NODE].give;
        softest = higher(softest, *own);
    }
    contact->slack = SLACK * softest;
    dense_product(&(struct product){size, size, gaps.count, gaps.values, gaps.values,
                                    contact->compliance, size, size, size, contact->slack, false});
}

/* One solve. Its gaps and amounts are multiplied by E, which makes them forces. */
struct balance {
    double *gaps;     /* without the nodes' forces */
    double *work;     /* of the loads on each loose motion */
    double *amounts;  /* of those motions */
    double tolerated; /* imbalance */
};

static struct balance begin_balance(const struct contact_system *contact,
                                    struct contact_loads loads, const double *displacement)
{
    const struct scene *scene = scene_of(contact);
    const struct loose_motions *motions = &contact->motions;
    const size_t count = motions->gaps.count;
    struct balance balance = {mortar_gaps(&contact->mortar, loads.factors, displacement),
                              allocate(count, sizeof(double)), allocate(count, sizeof(double)), 0};
    for (size_t i = 0; i < motions->gaps.length; i++)
        balance.gaps[i] *= scene->problem->material.young;

    for (size_t g = 0; g < GROUP_COUNT; g++) {
        dense_add(count, loads.factors[g], motions->work[g], balance.work);
        for (size_t p = 0; p < scene->part_count; p++)
            balance.tolerated +=
                SCENE_IMBALANCE * fabs(loads.factors[g]) * scene->parts[p].forces[g];
    }
    for (size_t k = 0; loads.added && k < count; k++)
        if (motions->resisted[k])
            balance.work[k] +=
                dense_dot(motions->shapes.length, loads.added, columns_at(motions->shapes, k));
    return balance;
}

static bool needs_forces(const struct contact_system *contact, const struct balance *balance)
{
    for (size_t n = 0; n < contact->mortar.node_count; n++)
        if (balance->gaps[PER_NODE * n + NORMAL] < 0)
            return true;
    for (size_t k = 0; k < contact->motions.gaps.count; k++)
        if (contact->motions.resisted[k] && balance->work[k] != 0)
            return true;
    return false;
}

/* Solves for the forces, with the springs anchored at the present amounts. */
static bool find_forces(struct contact_system *contact, const struct balance *balance,
                        struct pressing *pressing)
{
    const struct mortar *mortar = &contact->mortar;
    const struct columns motions = contact->motions.gaps;
    if (!contact->compliance)
        find_compliance(contact);

    double *gaps = duplicate(balance->gaps, motions.length, sizeof *gaps);
    double *friction = allocate(mortar->node_count, sizeof *friction);
    for (size_t k = 0; k < motions.count; k++)
        dense_add(motions.length, balance->amounts[k] + contact->slack * balance->work[k],
                  columns_at(motions, k), gaps);
    for (size_t n = 0; n < mortar->node_count; n++)
        friction[n] = mortar->nodes[n].friction;

    const struct coulomb problem = {mortar->node_count, friction, contact->compliance, gaps};
    const bool found = coulomb_solve(&problem, pressing->forces, pressing->states);
    free(gaps);
    free(friction);
    return found;
}

/* What the loads and the nodes' forces leave unbalanced on a loose motion. */
static double imbalance(const struct contact_system *contact, const struct balance *balance,
                        const double *forces, size_t motion)
{
    const struct columns gaps = contact->motions.gaps;
    return balance->work[motion] + dense_dot(gaps.length, columns_at(gaps, motion), forces);
}

/* Moves the amounts by what the springs carry. Returns whether that was next to nothing. */
static bool stretch_springs(const struct contact_system *contact, const struct balance *balance,
                            const double *forces)
{
    bool slack = true;
    for (size_t k = 0; k < contact->motions.gaps.count; k++) {
        const double carried =
            contact->motions.resisted[k] ? imbalance(contact, balance, forces, k) : 0;
        balance->amounts[k] += contact->slack * carried;
        slack = slack && fabs(carried) <= AIM * balance->tolerated;
    }
    return slack;
}

static enum contact_outcome settle(struct contact_system *contact, const struct balance *balance,
                                   struct pressing *pressing)
{
    bool settled = !needs_forces(contact, balance);
    for (size_t round = 0; !settled && round < MAX_ANCHORINGS; round++) {
        if (!find_forces(contact, balance, pressing))
            return CONTACT_FAILED;
        settled = stretch_springs(contact, balance, pressing->forces);
    }

    /* Where only supports move the body, it is in equilibrium wherever they leave it. */
    for (size_t k = 0; balance->tolerated > 0 && k < contact->motions.gaps.count; k++)
        if (fabs(imbalance(contact, balance, pressing->forces, k)) > balance->tolerated)
            return CONTACT_NO_EQUILIBRIUM;
    return CONTACT_SOLVED;
}

static bool displace(const struct contact_system *contact, const struct balance *balance,
                     double *displacement, struct pressing *pressing, struct error *err)
{
    const struct loose_motions *motions = &contact->motions;
    const size_t count = motions->shapes.length;
    for (size_t k = 0; k < motions->shapes.count; k++) {
        const double amount = balance->amounts[k] / scene_of(contact)->problem->material.young;
        dense_add(count, amount, columns_at(motions->shapes, k), displacement);
        pressing->rigid_work += amount * motions->work[GROUP_SCALED][k];
    }
    if (!pressing_touches(pressing))
        return true;

    double *response = allocate(count, sizeof *response);
    entries_apply(&contact->mortar.loads, pressing->forces, pressing->loads);
    const bool ok = equilibrium_respond(contact->equilibrium, pressing->loads, response, err);
    dense_add(count, 1, response, displacement);
    free(response);
    return ok;
}

enum contact_outcome contact_solve(struct contact_system *contact, struct contact_loads loads,
                                   double *displacement, struct pressing *pressing,
                                   struct error *err)
{
    const struct balance balance = begin_balance(contact, loads, displacement);
    pressing_free(pressing);
    *pressing = pressing_new(&contact->mortar, contact->motions.shapes.length);

    enum contact_outcome outcome = settle(contact, &balance, pressing);
    if (outcome == CONTACT_FAILED)
        error_set(err, "the contact iteration did not converge; try another pum level or refine, "
                       "or less friction");
    else if (!displace(contact, &balance, displacement, pressing, err))
        outcome = CONTACT_FAILED;
    else if (outcome == CONTACT_NO_EQUILIBRIUM)
        error_set(err,
                  "the loads do not balance, and contact cannot hold them: the body or a piece "
                  "of it slides, tips or lifts off; balance them or add a fix");

    free(balance.gaps);
    free(balance.work);
    free(balance.amounts);
    return outcome;
}
