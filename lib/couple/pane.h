/* What the parts of an exchange share: pane.c runs one window, settle.c finds the state in which
 * PD and the PUM agree, and stride.c goes on from it. */
#ifndef PUMPD_COUPLE_PANE_H
#define PUMPD_COUPLE_PANE_H

#include "lib/couple/front.h"
#include "lib/couple/plan.h"

/* A follower may bear this share less than the leader's load before it must take more energy. If it
 * holds its energy at up to the second share more, it may be the leader's equal. */
static const double SLACK = 0.005, TOGETHER = 0.03;

/* A window has reached an uptake if it is within this share of a stride. */
static const double REACHED = 0.05;

/* A change of uptake below this share of the window's elastic energy is lost in the residual. */
static const double TELLING = 0.005;

/* A window in the course of an exchange. Energies are per thickness. */
struct pane {
    struct pd *pd;
    double held, stride;  /* of its zones */
    double taken, stored; /* by its bonds: for good, and elastically */
    double factor;        /* on the PUM's load */
    struct vec *forces;   /* of its bonds when last measured, scaled to the PUM's load */
    double measured;      /* the uptake then */
};

struct exchanger {
    struct plan *plan;
    const struct polylines *cracks;
    struct pane *panes;
    struct zone_front *fronts; /* for each seed */
    size_t leader;
    double load;
};

void pane_open(struct exchanger *x, size_t w, struct pd *pd);

/* The restraint's factors are on the PUM's load. */
bool pane_relax(struct exchanger *x, size_t w, struct path_constraint restraint, struct error *err);

/* Notes the forces of the bonds, which the pane owns, and the energy that they store. */
void pane_measure(struct pane *pane);

/* Shares the window's uptake among its seeds. */
void pane_read_fronts(struct exchanger *x, size_t w);

double pane_first_uptake(const struct pd *pd);
bool pane_has_reached(const struct pane *pane, double uptake);
bool pane_seed_grows(const struct seed *seed, const struct zone_front *front, const struct pd *pd);

/* Relaxes the leader at its uptake, and the others at its load. Where the load is prescribed, that
 * goes for all. No window takes more than a stride, and a large load step does not carry one past
 * the start of its growth. */
bool settle_windows(struct exchanger *x, struct error *err);

/* The window that bears least takes the lead, or one whose crack runs ahead of the leader's. At a
 * prescribed load, the one whose zones have changed most has it. */
void settle_choose_leader(struct exchanger *x);
struct agreement settle_judge(const struct exchanger *x);

/* Takes one window to an uptake. */
bool stride_window(struct exchanger *x, size_t w, double uptake, struct error *err);

/* From a settled state, the leader takes a stride, and so do its equals. */
bool stride_on(struct exchanger *x, struct error *err);

#endif
