/* An edge that one element alone has is free. Two free edges in the same place are the faces of a
 * slit, as Gmsh's Crack plugin leaves them; the other free edges are the boundary. */
#include "lib/outline/mesh.h"

#include "lib/base/memory.h"
#include "lib/base/sets.h"
#include "lib/outline/links.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Shares of the mesh's size: what is left of straightness after 16 printed digits, and how far
 * apart a mesher may put the two nodes of one point on a slit. */
static const double ROUND_OFF = 1e-10, SAME_PLACE = 1e-8;

/* The share of the body's area that overlapping elements must cover to be noticed. */
static const double OVERLAP = 1e-7;

struct edge {
    struct link link;
    size_t element;
};

/* Owns its arrays. */
struct mesh_survey {
    const struct mesh *mesh;
    const char *name;
    double size;
    struct link_set free_edges, boundary, cracks;
    size_t *place; /* for each node, the number that it shares with its doubles */
    struct vec *place_points;
    size_t place_count;
};

void mesh_free(struct mesh *mesh)
{
    free(mesh->points);
    free(mesh->elements);
    free(mesh->lines);
    free(mesh->groups);
    *mesh = (struct mesh){0};
}

double mesh_size(const struct mesh *mesh)
{
    struct box box = box_empty();
    for (size_t i = 0; i < mesh->point_count; i++)
        box = box_with(box, mesh->points[i]);
    return box_size(box);
}

static struct segment segment_of(const struct mesh *mesh, struct link link)
{
    return (struct segment){mesh->points[link.low], mesh->points[link.high]};
}

/* Sorted, so that the copies of an edge are neighbours. The caller frees them. */
static size_t list_edges(const struct mesh *mesh, struct edge **edges)
{
    size_t count = 0;
    *edges = NULL;
    for (size_t e = 0; e < mesh->element_count; e++) {
        const struct mesh_element *element = &mesh->elements[e];
        for (size_t k = 0; k < element->count; k++) {
            const size_t a = element->rim[k], b = element->rim[(k + 1) % element->count];
            if (a != b) /* a quadrangle may be collapsed into a triangle */
                APPEND(*edges, count, (struct edge){link_of(a, b), e});
        }
    }
    if (count)
        qsort(*edges, count, sizeof **edges, link_compare);
    return count;
}

static bool find_free_edges(struct mesh_survey *survey, struct error *err)
{
    const struct mesh *mesh = survey->mesh;
    struct edge *edges;
    const size_t count = list_edges(mesh, &edges);
    size_t *piece = sets_new(mesh->element_count);
    bool ok = true;

    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && link_compare(&edges[first], &edges[end]) == 0)
            sets_join(piece, edges[first].element, edges[end++].element);

        const struct vec middle = segment_at(segment_of(mesh, edges[first].link), 0.5);
        if (end - first == 1)
            link_set_add(&survey->free_edges, edges[first].link);
        if (end - first > 2)
            ok = FAIL(err, "elements overlap at (%g, %g); mesh each part of the body once",
                      middle.x, middle.y);
    }

    const size_t pieces = sets_number(piece, mesh->element_count);
    free(piece);
    free(edges);
    if (ok && pieces > 1)
        return FAIL(err,
                    "the mesh is in %zu pieces that share no edge, as surfaces are that overlap or "
                    "are not joined; subtract a hole with BooleanDifference, and join parts with "
                    "BooleanFragments",
                    pieces);
    return ok;
}

/* Joins the nodes of two edges if they are in the same place, and tells whether they are. */
static bool join_twins(struct mesh_survey *survey, struct link one, struct link other)
{
    const struct vec *points = survey->mesh->points;
    const double gap = SAME_PLACE * survey->size;
    const bool same_way = distance(points[one.low], points[other.low]) <= gap;
    const size_t at_low = same_way ? other.low : other.high;
    const size_t at_high = same_way ? other.high : other.low;
    if (distance(points[one.low], points[at_low]) > gap ||
        distance(points[one.high], points[at_high]) > gap)
        return false;

    sets_join(survey->place, one.low, at_low);
    sets_join(survey->place, one.high, at_high);
    return true;
}

/* Sorts the free edges into the boundary and the cracks, and numbers the places of the nodes. */
static void find_slits(struct mesh_survey *survey)
{
    const struct mesh *mesh = survey->mesh;
    const struct link_set *edges = &survey->free_edges;
    struct segments set = {0};
    for (size_t i = 0; i < edges->count; i++)
        APPEND(set.items, set.count, segment_of(mesh, edges->items[i]));
    segments_index(&set);

    struct hits hits = {0};
    survey->place = sets_new(mesh->point_count);
    for (size_t i = 0; i < edges->count; i++) {
        const struct vec middle = segment_at(set.items[i], 0.5);
        segments_near(&set, box_around(middle, SAME_PLACE * survey->size), &hits);
        bool has_twin = false;
        for (size_t h = 0; !has_twin && h < hits.count; h++)
            has_twin = hits.items[h] != i &&
                       join_twins(survey, edges->items[i], edges->items[hits.items[h]]);
        link_set_add(has_twin ? &survey->cracks : &survey->boundary, edges->items[i]);
    }
    free(hits.items);
    segments_free(&set);

    survey->place_count = sets_number(survey->place, mesh->point_count);
    survey->place_points = allocate(survey->place_count, sizeof *survey->place_points);
    for (size_t node = 0; node < mesh->point_count; node++)
        survey->place_points[survey->place[node]] = mesh->points[node];
}

/* Such as crack, Cracks or crack_2. */
static bool is_named_crack(const char *name)
{
    if (strncasecmp(name, "crack", strlen("crack")) != 0)
        return false;
    const char *rest = name + strlen("crack");
    rest += tolower((unsigned char)*rest) == 's';
    return !rest[strspn(rest, " _-.0123456789")];
}

static bool has_lines(const struct mesh *mesh, size_t group)
{
    for (size_t i = 0; i < mesh->line_count; i++)
        if (mesh->lines[i].group == group)
            return true;
    return false;
}

/* A file may name a group and yet not say which lines are in it. A crack would then be lost, unless
 * it is one of the slits. */
static bool check_empty_groups(const struct mesh_survey *survey, struct error *err)
{
    static const char cure[] = "save the mesh without -save_all (Mesh.SaveAll), which in MSH 2.2 "
                               "empties every group, or with -format msh41";
    const struct mesh *mesh = survey->mesh;
    for (size_t g = 0; g < mesh->group_count; g++) {
        const char *name = mesh->groups[g].name;
        if (has_lines(mesh, g))
            continue;

        if (!is_named_crack(name))
            report_note("%s: the physical line '%s' is empty, and is not used", survey->name, name);
        else if (survey->cracks.count)
            report_warning("%s: the physical line '%s' is empty, so only the slits are cracks; %s",
                           survey->name, name, cure);
        else
            return FAIL(err, "the physical line '%s' is empty, so its crack would be lost; %s",
                        name, cure);
    }
    return true;
}

/* Lines on free edges are part of the boundary or of a slit already. */
static void take_inner_lines(struct mesh_survey *survey)
{
    const struct mesh *mesh = survey->mesh;
    bool *noted = allocate(mesh->group_count, sizeof *noted);
    for (size_t i = 0; i < mesh->line_count; i++) {
        const struct mesh_line *line = &mesh->lines[i];
        const struct link link = link_of(line->ends[0], line->ends[1]);
        const char *name = mesh->groups[line->group].name;
        if (link_set_holds(&survey->free_edges, link) || noted[line->group])
            continue;

        if (is_named_crack(name)) {
            link_set_add(&survey->cracks, link);
        } else {
            noted[line->group] = true;
            report_note("%s: the physical line '%s' lies inside the body, and is not taken as a "
                        "crack; name it crack to make it one",
                        survey->name, name);
        }
    }
    free(noted);
}

/* Renumbers links from nodes to places, which closes the mouths of slits. */
static void move_to_places(const struct mesh_survey *survey, struct link_set *links)
{
    for (size_t i = 0; i < links->count; i++)
        links->items[i] =
            link_of(survey->place[links->items[i].low], survey->place[links->items[i].high]);
    link_set_sort_distinct(links);
}

/* Keeps the vertices at which a ring, given with its first vertex again at its end, turns. */
static struct polyline corners_of(const struct polyline *closed, double tolerance)
{
    struct polyline ring = {0};
    const size_t count = closed->count - 1;
    for (size_t k = 0; k < count; k++) {
        const struct segment chord = {closed->points[(k + count - 1) % count],
                                      closed->points[k + 1]};
        if (segment_distance(chord, closed->points[k]) > tolerance)
            polyline_add(&ring, closed->points[k]);
    }
    return ring;
}

static bool find_rings(struct mesh_survey *survey, struct polylines *rings, struct error *err)
{
    move_to_places(survey, &survey->boundary);
    struct polylines chains = {0};
    const size_t fork = link_set_chain(&survey->boundary, survey->place_points, &chains);

    for (size_t r = 0; fork == NONE && r < chains.count; r++) {
        const struct polyline ring = corners_of(&chains.items[r], ROUND_OFF * survey->size);
        polylines_add(rings, ring);
        if (fabs(polyline_area(&ring)) > fabs(polyline_area(&rings->items[0]))) {
            rings->items[r] = rings->items[0]; /* the outline leads */
            rings->items[0] = ring;
        }
    }
    polylines_free(&chains);

    if (fork != NONE)
        return FAIL(err, "the boundary touches itself at (%g, %g)", survey->place_points[fork].x,
                    survey->place_points[fork].y);
    return rings->count || FAIL(err, "the mesh has no boundary; is its surface meshed twice?");
}

static bool check_covered_once(const struct mesh *mesh, const struct polylines *rings,
                               struct error *err)
{
    double meshed = 0;
    for (size_t e = 0; e < mesh->element_count; e++) {
        struct vec rim[MAX_RIM];
        for (size_t k = 0; k < mesh->elements[e].count; k++)
            rim[k] = mesh->points[mesh->elements[e].rim[k]];
        meshed += fabs(polyline_area(&(struct polyline){mesh->elements[e].count, rim}));
    }

    double enclosed = fabs(polyline_area(&rings->items[0]));
    for (size_t r = 1; r < rings->count; r++)
        enclosed -= fabs(polyline_area(&rings->items[r]));
    return meshed - enclosed <= OVERLAP * meshed ||
           FAIL(err,
                "elements overlap: their areas sum to %.9g, but the boundary encloses %.9g; mesh "
                "each part of the body once",
                meshed, enclosed);
}

static void find_cracks(struct mesh_survey *survey, struct polylines *cracks)
{
    move_to_places(survey, &survey->cracks);
    link_set_chain(&survey->cracks, survey->place_points, cracks);
    for (size_t c = 0; c < cracks->count; c++)
        polyline_simplify(&cracks->items[c], SAME_PLACE * survey->size);
    if (cracks->count)
        report_note("%s: its slits and lines named crack give %zu crack%s", survey->name,
                    cracks->count, cracks->count == 1 ? "" : "s");
}

bool mesh_shape(const struct mesh *mesh, const char *name, struct polylines *rings,
                struct polylines *cracks, struct error *err)
{
    struct mesh_survey survey = {.mesh = mesh, .name = name, .size = mesh_size(mesh)};

    bool ok = find_free_edges(&survey, err);
    if (ok) {
        find_slits(&survey);
        ok = find_rings(&survey, rings, err) && check_covered_once(mesh, rings, err) &&
             check_empty_groups(&survey, err);
    }
    if (ok) {
        take_inner_lines(&survey);
        find_cracks(&survey, cracks);
    }

    free(survey.free_edges.items);
    free(survey.boundary.items);
    free(survey.cracks.items);
    free(survey.place);
    free(survey.place_points);
    return ok;
}
