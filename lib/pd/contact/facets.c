#include "lib/pd/contact/facets.h"

#include "lib/base/sort.h"

#include <string.h>

/* In horizons: the length of a facet on a given crack, and how far round a cell lost bonds tell the
 * crack's direction. */
static const double FACET_LENGTH = 0.5, NORMAL_REACH = 1.5;

/* A face may pivot on the crack's mouth, and then presses there with nearly a point force. It would
 * tilt within a whole facet, and sink into one that is only as stiff as the material. So the facet
 * at a mouth is halved, and its outer half presses this many times as hard. The nodes there lie in
 * a corner and have few bonds, so the time step stays. */
static const double MOUTH_STIFFNESS = 2;

/* No facet reaches round a corner that is sharper than this. */
static const double SHARP_CORNER = 10 * DEGREE;

/* In spacings. A lattice has its bonds' midpoints at halves, so none lies on a cell's border. */
static const double CELL_SHIFT = 0.26;

/* This share of the trace keeps A regular where all bonds are parallel. */
static const double REGULAR = 1e-9;

static bool precedes(struct facet_key a, struct facet_key b)
{
    if (a.origin != b.origin)
        return a.origin < b.origin;
    return a.row != b.row ? a.row < b.row : a.column < b.column;
}

/* Where the facet with this key is, or would be. */
static size_t place_of(const struct facets *facets, struct facet_key key)
{
    size_t low = 0, high = facets->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (precedes(facets->items[middle].key, key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct facet *find(const struct facets *facets, struct facet_key key)
{
    const size_t place = place_of(facets, key);
    const bool found = place < facets->count && !precedes(key, facets->items[place].key);
    return found ? &facets->items[place] : NULL;
}

static struct facet *add_bond(struct facets *facets, struct facet_key key, struct parted_bond bond)
{
    const size_t place = place_of(facets, key);
    if (!find(facets, key)) {
        facets->items = memory_room(facets->items, facets->count, sizeof *facets->items);
        memmove(facets->items + place + 1, facets->items + place,
                (facets->count++ - place) * sizeof *facets->items);
        facets->items[place] = (struct facet){.key = key};
    }

    /* In order, so that no sum depends on when a bond was lost. */
    struct facet *facet = &facets->items[place];
    APPEND(facet->bonds, facet->bond_count, bond);
    for (size_t b = facet->bond_count - 1; b > 0; b--) {
        const struct parted_bond before = facet->bonds[b - 1];
        if (before.slot < bond.slot || (before.slot == bond.slot && before.k < bond.k))
            break;
        facet->bonds[b] = before;
        facet->bonds[b - 1] = bond;
    }
    facet->stale = true;
    return facet;
}

static bool goes_on(struct segment before, struct segment after)
{
    return same_point(before.b, after.a) &&
           fabs(angle_from(sub(before.b, before.a), sub(after.b, after.a))) < SHARP_CORNER;
}

static bool is_mouth(const struct pd_body *body, const struct segments *edges, struct vec end)
{
    return segments_nearest(edges, end).distance <= body->scene->domain.body.tolerance;
}

/* Each smooth run of segments gets a whole number of equal facets. */
struct facet_ruler facet_ruler_of(const struct pd_body *body, const struct segments *cuts,
                                  const struct segments *edges, enum facet_origin origin)
{
    const struct facet_ruler ruler = {cuts, origin, allocate(cuts->count, sizeof *ruler.spans)};
    double start = 0;
    for (size_t first = 0, end = 0; first < cuts->count; first = end) {
        double length = segment_length(cuts->items[first]);
        for (end = first + 1; end < cuts->count && goes_on(cuts->items[end - 1], cuts->items[end]);
             end++)
            length += segment_length(cuts->items[end]);

        const double count = higher(round(length / (FACET_LENGTH * body->law.horizon)), 1);
        const double first_mouth = is_mouth(body, edges, cuts->items[first].a) ? start : -HUGE_VAL;
        const double last_mouth =
            is_mouth(body, edges, cuts->items[end - 1].b) ? start + count : HUGE_VAL;
        double at = start;
        for (size_t s = first; s < end && length > 0; s++) {
            const double to = at + count * segment_length(cuts->items[s]) / length;
            ruler.spans[s] = (struct facet_span){at, to, {first_mouth, last_mouth}};
            at = to;
        }
        start += count + 1;
    }
    return ruler;
}

void facets_add_cut(struct facets *facets, const struct facet_ruler *ruler, const struct hits *near,
                    struct parted_bond bond, struct segment path)
{
    size_t crossings = 0;
    double place = 0, to_mouth = 0;
    for (size_t h = 0; h < near->count; h++) {
        const struct segment cut = ruler->cuts->items[near->items[h]];
        const struct facet_span span = ruler->spans[near->items[h]];
        double t;
        if (!segments_cross(path, cut, &t))
            continue;
        crossings++;
        place = span.from + (span.to - span.from) * segment_nearest(cut, segment_at(path, t));
        to_mouth = lower(place - span.mouths[0], span.mouths[1] - place);
        bond.normal = left_of(segment_direction(cut));
    }
    if (crossings != 1)
        return;

    const long half = to_mouth < 1 ? (long)(2 * place) : 2 * (long)place;
    struct facet *facet = add_bond(facets, (struct facet_key){ruler->origin, 0, half}, bond);
    facet->at_mouth |= to_mouth < 0.5;
}

static struct segment ends_of(const struct pd_body *body, struct parted_bond bond)
{
    return (struct segment){pd_point(body, bond.slot),
                            pd_point(body, pd_neighbour(body, bond.slot, bond.k))};
}

/* The cell itself and its eight neighbours. */
enum { CELLS_ROUND = 9 };

static struct facet *cell_round(const struct facets *facets, struct facet_key key, long which)
{
    return find(facets, (struct facet_key){FACET_LOST, key.row + which / 3 - 1,
                                           key.column + which % 3 - 1});
}

void facets_add_lost(struct facets *facets, const struct pd_body *body, struct parted_bond bond)
{
    const struct vec place = lattice_place(&body->lattice, segment_at(ends_of(body, bond), 0.5));
    const double cell = body->law.horizon / body->lattice.spacing;
    const struct facet_key key = {FACET_LOST, lround(floor((place.y + CELL_SHIFT) / cell)),
                                  lround(floor((place.x + CELL_SHIFT) / cell))};
    add_bond(facets, key, bond);

    for (long which = 0; which < CELLS_ROUND; which++) {
        struct facet *neighbour = cell_round(facets, key, which);
        if (neighbour)
            neighbour->stale = true;
    }
}

/* A bond to a ghost and its image are both listed, and are one bond of this side of the mirror. */
static double stiffness_of(const struct pd_body *body, struct parted_bond bond)
{
    const struct law *law = &body->law;
    const struct vec gauge = pd_kind(body, bond.slot, bond.k)->gauge;
    const double share = pd_is_ghost(body, pd_neighbour(body, bond.slot, bond.k)) ? 0.5 : 1;
    return share * law->force_unit * square(law->spacing) * law->gauge * dot(gauge, gauge) *
           pd_bond_weight(body, bond.slot, bond.k);
}

static bool is_own(const struct pd_body *body, size_t slot)
{
    const size_t row = pd_twin(body, slot) / body->stride;
    return row >= body->own[0] && row < body->own[1];
}

/* Sets the point, the own share, and on a given crack the normal. Returns the trace of A. */
static double locate(const struct pd_body *body, struct facet *facet)
{
    struct vec point = {0, 0}, normal = {0, 0};
    double total = 0, own = 0;
    for (size_t b = 0; b < facet->bond_count; b++) {
        const struct parted_bond bond = facet->bonds[b];
        const size_t other = pd_neighbour(body, bond.slot, bond.k);
        const double stiffness = stiffness_of(body, bond);
        point = along(point, segment_at(ends_of(body, bond), 0.5), stiffness);
        normal = along(normal, bond.normal, stiffness);
        own += stiffness * (is_own(body, bond.slot) + is_own(body, other)) / 2;
        total += stiffness;
    }
    if (!(total > 0))
        return 0;

    facet->point = scale(point, 1 / total);
    facet->own_share = own / total;
    if (facet->key.origin != FACET_LOST)
        facet->normal = unit(normal);
    return total;
}

/* The midpoints of lost bonds scatter along their crack, and the bonds point mostly across it. So
 * the crack runs along the major axis of the first scatter less the second. */
static struct vec normal_of_lost(const struct facets *facets, const struct pd_body *body,
                                 const struct facet *facet)
{
    const double reach = NORMAL_REACH * body->law.horizon;
    struct tensor scatter = {0};
    struct vec first_moment = {0, 0};
    double total = 0;
    for (long which = 0; which < CELLS_ROUND; which++) {
        const struct facet *cell = cell_round(facets, facet->key, which);
        for (size_t b = 0; cell && b < cell->bond_count; b++) {
            const struct segment ends = ends_of(body, cell->bonds[b]);
            const struct vec offset = sub(segment_at(ends, 0.5), facet->point);
            const double weight = higher(1 - dot(offset, offset) / square(reach), 0);
            scatter = tensor_with(scatter, offset, weight);
            scatter = tensor_with(scatter, sub(ends.b, ends.a), -weight);
            first_moment = along(first_moment, offset, weight);
            total += weight;
        }
    }
    scatter = tensor_with(scatter, first_moment, -1 / total);
    return left_of(heading(atan2(2 * scatter.xy, scatter.xx - scatter.yy) / 2));
}

/* A bond's d, with x along the facet's normal and y along its slip. */
static struct vec direction_across(const struct pd_body *body, const struct facet *facet,
                                   struct parted_bond bond)
{
    const struct vec direction = unit(pd_kind(body, bond.slot, bond.k)->gauge);
    const struct vec normal = facet->key.origin == FACET_LOST ? facet->normal : bond.normal;
    return to_frame(scale(direction, copysign(1, dot(direction, normal))), facet->normal);
}

/* Leaves one term for each node. */
static void merge_terms(struct facet *facet)
{
    struct facet_term *terms = facet->terms;
    size_t kept = 0;
    sort_by_index(terms, facet->term_count, sizeof *terms);
    for (size_t t = 0; t < facet->term_count; t++) {
        if (kept && terms[kept - 1].slot == terms[t].slot) {
            terms[kept - 1].opening = add(terms[kept - 1].opening, terms[t].opening);
            terms[kept - 1].slip = add(terms[kept - 1].slip, terms[t].slip);
        } else {
            terms[kept++] = terms[t];
        }
    }
    facet->term_count = kept;
    facet->terms = reallocate(terms, kept, sizeof *terms);
}

static void weigh_nodes(const struct pd_body *body, struct facet *facet, struct tensor fan)
{
    facet->term_count = 2 * facet->bond_count;
    facet->terms = reallocate(facet->terms, facet->term_count, sizeof *facet->terms);
    for (size_t b = 0; b < facet->bond_count; b++) {
        const struct parted_bond bond = facet->bonds[b];
        const struct vec direction = unit(pd_kind(body, bond.slot, bond.k)->gauge);
        const struct vec weight =
            tensor_solve(fan, scale(direction_across(body, facet, bond), stiffness_of(body, bond)));
        facet->terms[2 * b] = (struct facet_term){bond.slot, scale(direction, -weight.x),
                                                  scale(direction, -weight.y)};
        facet->terms[2 * b + 1] =
            (struct facet_term){pd_neighbour(body, bond.slot, bond.k), scale(direction, weight.x),
                                scale(direction, weight.y)};
    }
    merge_terms(facet);
}

void facets_fit(const struct facets *facets, const struct pd_body *body, struct facet *facet)
{
    const double trace = locate(body, facet);
    facet->stale = false;
    if (trace == 0)
        return;
    if (facet->key.origin == FACET_LOST)
        facet->normal = normal_of_lost(facets, body, facet);

    struct tensor fan = {REGULAR * trace, REGULAR * trace, 0};
    for (size_t b = 0; b < facet->bond_count; b++)
        fan = tensor_with(fan, direction_across(body, facet, facet->bonds[b]),
                          stiffness_of(body, facet->bonds[b]));

    /* Each is the stiffness with the other component free, so a lopsided fan is soft in both. */
    facet->normal_stiffness = fan.xx - square(fan.xy) / fan.yy;
    facet->shear_stiffness = fan.yy - square(fan.xy) / fan.xx;
    if (facet->at_mouth)
        facet->normal_stiffness *= MOUTH_STIFFNESS;
    weigh_nodes(body, facet, fan);
}

void facets_free(struct facets *facets)
{
    for (size_t f = 0; f < facets->count; f++) {
        free(facets->items[f].bonds);
        free(facets->items[f].terms);
    }
    free(facets->items);
    *facets = (struct facets){0};
}
