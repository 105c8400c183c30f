/* Cracks as people draw them: as slits in an outline, or more than once. */
#include "test/unit/check.h"

#include "lib/geometry/cracks.h"

#define LOADED "material E=1 nu=0.3\nbody by=1\n"
#define SQUARE "rectangle 0 0 1 1\n"
#define CORNERS "polygon 0 0 1 0 1 1 0 1 "

/* A case's geometry, and the body and cracks that it must give. */
struct drawing {
    const char *text;
    size_t edges, cracks, tips;
    double length;  /* of all cracks */
    struct vec tip; /* the last one */
};

static void check_drawing(const struct drawing *wanted, double gap)
{
    struct problem p = problem_of(LOADED "%s\n", wanted->text);
    struct tip *tips;
    const size_t tip_count = cracks_tips(&p.cracks, &p.body, &tips);
    const struct vec tip = tip_count ? tips[tip_count - 1].point : vec(0, 0);
    double length = 0;
    for (size_t c = 0; c < p.cracks.count; c++)
        length += polyline_length(&p.cracks.items[c]);

    struct polylines again = polylines_copy(&p.cracks);
    cracks_fit(&again, &p.body);
    const bool is_right = p.body.edges.count == wanted->edges && p.cracks.count == wanted->cracks &&
                          tip_count == wanted->tips && fabs(length - wanted->length) <= gap &&
                          distance(tip, wanted->tip) <= gap && polylines_equal(&again, &p.cracks);
    struct error err;
    REQUIRE(is_right || FAIL(&err, "%s: %zu edges, %zu cracks of length %g, %zu tips, (%g, %g)",
                             wanted->text, p.body.edges.count, p.cracks.count, length, tip_count,
                             tip.x, tip.y),
            &err);
    polylines_free(&again);
    free(tips);
    problem_free(&p);
}

static void overlapping_cracks_are_one(void)
{
    static const struct drawing drawings[] = {
        {SQUARE "crack 0 .5 .5 .5\ncrack .5 .5 0 .5", 4, 1, 1, 0.5, {0.5, 0.5}},
        {SQUARE "crack 0 .5 .5 .5\ncrack 0 .5 .5 .5 .8 .9", 4, 1, 1, 1, {0.8, 0.9}},
        {SQUARE "crack 0 .5 .5 .5 .8 .9\ncrack 0 .5 .5 .5", 4, 1, 1, 1, {0.8, 0.9}},
        {SQUARE "crack .4 .5 .6 .5\ncrack .9 .500001 .1 .500001", 4, 1, 2, 0.8, {0.9, 0.5}},
        {SQUARE "crack .1 .5 .3 .5\ncrack .6 .5 .8 .5\ncrack .2 .5 .7 .5",
         4,
         1,
         2,
         0.7,
         {0.8, 0.5}},
        {SQUARE "crack 0 .5 .5 .5 .3 .5", 4, 1, 1, 0.5, {0.5, 0.5}},
        {SQUARE "crack 0 .5 .5 .5\ncrack 0 .5 .49995 .5 .5 .5", 4, 1, 1, 0.5, {0.5, 0.5}},
        {SQUARE "crack 0 .5 .5 .5\ncrack 0 .5 .3 .5 .3 .7", 4, 2, 2, 0.7, {0.3, 0.7}},
        /* These only come near, or cross. */
        {SQUARE "crack 0 .5 .5 .5\ncrack 0 .501 .5 .501", 4, 2, 2, 1, {0.5, 0.501}},
        {SQUARE "crack .1 .5 .9 .5\ncrack .1 .499 .9 .501", 4, 2, 4, 1.6, {0.9, 0.501}}};
    for (size_t k = 0; k < COUNT_OF(drawings); k++)
        check_drawing(&drawings[k], 1e-5);
}

static void slits_are_cracks(void)
{
    static const struct drawing drawings[] = {
        {CORNERS "0 .5 .5 .5 0 .5", 4, 1, 1, 0.5, {0.5, 0.5}},
        {"polygon 0 .5 .5 .5 0 .5 0 1 1 1 1 0 0 0 0 .5", 4, 1, 1, 0.5, {0.5, 0.5}},
        {CORNERS "0 .499999 .5 .5 0 .500001", 4, 1, 1, 0.5, {0.5, 0.5}},
        {CORNERS "0 .501 .5 .501 .5 .499 0 .499", 4, 1, 1, 0.5, {0.5, 0.5}},
        {CORNERS "0 .503 0 .501 .2 .501 .499 .501 .4997 .5007 .5 .5 .4997 .4993 .499 .499 0 .499",
         5,
         1,
         1,
         0.5,
         {0.5, 0.5}},
        {CORNERS "0 .201 .4 .501 .4 .499 0 .199", 4, 1, 1, 0.5, {0.4, 0.5}},
        {CORNERS "0 .5 .2 .5 .5 .9 .2 .5 .1 .5 0 .5", 4, 1, 1, 0.7, {0.5, 0.9}},
        {CORNERS "0 .5 .2 .5 .5 .9 .2 .5 .5 .1 .2 .5 0 .5", 4, 2, 2, 1.2, {0.5, 0.1}},
        {CORNERS "0 .6 .2 .5 .5 .5 .2 .5 0 .4", 7, 1, 1, 0.3, {0.5, 0.5}},
        {CORNERS "0 .501 .5 .501 .5 .499 0 .499\ncrack .5 .501 .5 .7", 4, 2, 1, 0.7, {0.5, 0.7}},
        {SQUARE "hole polygon .3 .5 .5 .501 .7 .5 .5 .499", 4, 1, 2, 0.4, {0.3, 0.5}},
        {SQUARE "hole polygon .3 .499 .7 .499 .7 .501 .3 .501", 4, 1, 2, 0.4, {0.3, 0.5}},
        {SQUARE "hole polygon .2 .2 .4 .2 .4 .4 .7 .8 .4 .4 .2 .4", 8, 1, 1, 0.5, {0.7, 0.8}},
        /* A slit between two arcs, and a crescent whose chords alone would be one. */
        {SQUARE "hole polygon .3 .5 .5 .7005 .7 .5 .5 .6995\narc .3 .5 .5 .7005 .7 .5\n"
                "arc .3 .5 .5 .6995 .7 .5",
         4,
         1,
         2,
         0.2 * PI,
         {0.3, 0.5}},
        {SQUARE "hole polygon .3 .5 .5 .7005 .7 .5 .5 .6995\narc .3 .5 .5 .7005 .7 .5",
         4 + 182 + 2,
         0,
         0,
         0,
         {0, 0}},
        /* A notch, a fin of material, a thin strip, and a slit with a load on its face. */
        {CORNERS "0 .51 .5 .5 0 .49", 7, 0, 0, 0, {0, 0}},
        {CORNERS "0 .501 -.5 .5 0 .499", 7, 0, 0, 0, {0, 0}},
        {"polygon 0 0 1 0 1 .001 .9995 .0008 .999 .001 0 .001", 6, 0, 0, 0, {0, 0}},
        {CORNERS "0 .501 .5 .5 0 .499\ntraction 0 .501 .5 .5 ty=1", 7, 0, 0, 0, {0, 0}}};
    take_warnings();
    for (size_t k = 0; k < COUNT_OF(drawings); k++)
        check_drawing(&drawings[k], 1e-3);
    CU_ASSERT_EQUAL(take_warnings(), 1);
}

const struct test outline_tests[] = {
    {"overlapping cracks are one", overlapping_cracks_are_one},
    {"slits are cracks", slits_are_cracks},
    {0},
};
