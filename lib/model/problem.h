/* A case: body, material, cracks, loads and numerical settings. See pumpd-case(5). */
#ifndef PUMPD_MODEL_PROBLEM_H
#define PUMPD_MODEL_PROBLEM_H

#include "lib/model/gauge.h"
#include "lib/model/load.h"
#include "lib/model/material.h"
#include "lib/model/rate_table.h"

/* A whole-number setting that the tools choose. Real-valued ones are then zero. */
enum { AUTOMATIC = -1 };

enum load_mode { MODE_STATIC, MODE_FOLLOW, MODE_DYNAMIC, MODE_FATIGUE };
enum load_shape { SHAPE_RAMP, SHAPE_STEP };

/* What a load mode means outside the loop. The loop's own rules for it are in lib/couple. */
struct mode_traits {
    const char *name;
    size_t default_steps;
    bool has_inertia;
    bool is_cyclic;  /* the cracks grow by load cycles, so a run finds a life */
    bool finds_load; /* from the cracks; else the case prescribes it */
};

struct schedule {
    enum load_mode mode;
    enum load_shape shape;
    size_t steps;
    double time;
};

struct pum_settings {
    int level, degree, refine;
};

enum influence { INFLUENCE_CONSTANT, INFLUENCE_LINEAR };
enum softening { SOFTEN_TENSION, SOFTEN_BOTH };
enum placement { NODES_CENTRE, NODES_VERTEX };
enum alignment { ALIGN_KINK, ALIGN_TIP, ALIGN_AXES };
enum pd_form { FORM_AUTO, FORM_BOND, FORM_STATE };
enum pd_extent { EXTENT_AUTO, EXTENT_WINDOWS, EXTENT_BODY };
enum bond_law { LAW_AUTO, LAW_PAPER, LAW_COHESIVE };

struct pd_settings {
    double horizon, ratio, dt, breaking, c, beta;
    double room; /* from a process zone to its collar, in horizons */
    enum influence influence;
    enum softening soften;
    enum placement nodes;
    enum alignment align;
    enum pd_form form;
    enum bond_law law;
    enum pd_extent extent;
    bool correction;
};

enum growth_rule { GROWTH_BY_PD, GROWTH_BY_K };
enum growth_path { PATH_FREE, PATH_STRAIGHT };

struct growth_settings {
    enum growth_rule by;
    enum growth_path path;
    double step;             /* of growth by K; zero if the tools choose it */
    struct polylines routes; /* the case's `path` lines: a tip on one follows it */
};

enum fatigue_law { FATIGUE_PARIS, FATIGUE_WALKER, FATIGUE_FORMAN };

/* So many cycles between two load factors. With a count of zero, the loads must only be borne. */
struct amplitude {
    double maximum, minimum, count;
};

/* The crack's growth per load cycle. K is divided by `unit` before it enters the law. */
struct fatigue_settings {
    enum fatigue_law law;
    double c, m;      /* zero where the case omits them */
    double threshold; /* the range of K below which nothing grows */
    double unit;
    double gamma;            /* Walker's exponent */
    double kc;               /* Forman's toughness */
    struct rate_table table; /* in place of C dK^m, if it has curves */
    bool has_ratios;         /* the table says at which R it was measured; else that counts as 0 */
    size_t amplitude_count;
    struct amplitude *block; /* what repeats: without a `block` line, one cycle from 1 to ratio= */
};

/* Owns everything; a zeroed struct may be freed. */
struct problem {
    struct material material;
    struct body body;
    struct polylines cracks; /* fitted to the body */
    struct polylines holes;  /* as drawn, before they cut the outline or each other */
    size_t load_count, gauge_count;
    struct load *loads; /* supports too, in the case's order */
    struct gauge *gauges;
    struct polyline probes;
    struct schedule schedule;
    double friction;  /* Coulomb's coefficient between crack faces, */
    bool has_contact; /* if they press on each other rather than pass through */
    bool has_stop, has_window;
    struct box stop, window;
    struct pum_settings pum;
    struct pd_settings pd;
    struct growth_settings growth;
    struct fatigue_settings fatigue;
};

void problem_free(struct problem *problem);

/* Whether any load or support of the group is not zero. */
bool problem_has_group(const struct problem *problem, enum load_group group);

/* The share of the full load at a time, in dynamic mode. */
double schedule_load(const struct schedule *schedule, double time);
double schedule_time(const struct schedule *schedule, size_t step);

const struct mode_traits *mode_traits(const struct problem *problem);

#endif
