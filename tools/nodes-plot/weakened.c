/* A stream's table `weakened` in a frame: its shading, and the view that holds it. */
#include "tools/nodes-plot/drawing.h"

#include "lib/plot/damage.h"

enum { BOND_X0, BOND_Y0, BOND_X1, BOND_Y1, BOND_HORIZON, BOND_OPENING, BOND_COLUMNS };
static const char BOND_NAMES[] = "x0,y0,x1,y1,horizon,opening";

/* The opening at which a bond is lost, in the table's unit. */
static const double LOST_OPENING = 5;

/* In horizons. Midpoints are half a spacing apart, so these discs join at ratios down to 3. */
static const double SPOT_RADIUS = 0.125;

/* The zoomed view has this share of its size on each side, to show where in the body it is. */
static const double SURROUNDINGS = 0.15;

/* An edge that is this near an initial crack, as a share of the view, is part of that crack. */
static const double ON_CRACK = 1e-6;

static bool read_bonds(const struct table *weakened, const double **bonds, struct error *err)
{
    return table_require(weakened, BOND_NAMES, bonds, err) && table_check_finite(weakened, err);
}

static struct vec midpoint(const double *const *bonds, size_t row)
{
    return blend(vec(bonds[BOND_X0][row], bonds[BOND_Y0][row]),
                 vec(bonds[BOND_X1][row], bonds[BOND_Y1][row]), 0.5);
}

static bool lies_on(const struct segments *lines, struct vec p, double tolerance)
{
    for (size_t k = 0; k < lines->count; k++)
        if (segment_distance(lines->items[k], p) <= tolerance)
            return true;
    return false;
}

static struct box growth_box(const struct plot_frame *frame)
{
    struct segments now = polylines_segments(&frame->cracks);
    struct segments initial = polylines_segments(&frame->initial_cracks);
    const double tolerance = ON_CRACK * box_size(frame->view);

    struct box box = box_empty();
    for (size_t k = 0; k < now.count; k++)
        if (!lies_on(&initial, now.items[k].a, tolerance) ||
            !lies_on(&initial, now.items[k].b, tolerance))
            box = box_union(box, segment_box(now.items[k]));
    segments_free(&now);
    segments_free(&initial);
    return box;
}

bool weakened_zoom(struct plot_frame *frame, const struct table *weakened, struct error *err)
{
    const double *bonds[BOND_COLUMNS];
    if (weakened && !read_bonds(weakened, bonds, err))
        return false;

    struct box box = growth_box(frame);
    for (size_t r = 0; weakened && r < weakened->rows; r++)
        box = box_union(box, box_around(midpoint(bonds, r), bonds[BOND_HORIZON][r]));
    if (box.low.x > box.high.x)
        return true;

    const struct box body = frame->view;
    box = box_grown(box, SURROUNDINGS * box_size(box));
    box = (struct box){{higher(box.low.x, body.low.x), higher(box.low.y, body.low.y)},
                       {lower(box.high.x, body.high.x), lower(box.high.y, body.high.y)}};
    if (box.low.x < box.high.x && box.low.y < box.high.y)
        frame->view = box;
    return true;
}

bool weakened_shade(struct plot_frame *frame, const struct table *weakened, struct figure figure,
                    struct error *err)
{
    const double *bonds[BOND_COLUMNS];
    if (!weakened || !weakened->rows)
        return true;
    if (!read_bonds(weakened, bonds, err))
        return false;

    const struct raster *field = &frame->raster;
    frame->damage = raster_new(
        field->view, vec((double)field->width - 1, (double)field->height - 1), field->stretch);
    for (size_t r = 0; r < weakened->rows; r++) {
        /* The root shows the first of the opening, in which a bond loses most of its force. */
        const double damage = sqrt(clamp(bonds[BOND_OPENING][r] / LOST_OPENING, 0, 1));
        damage_mark(&frame->damage, figure, midpoint(bonds, r),
                    SPOT_RADIUS * bonds[BOND_HORIZON][r], damage);
    }
    return true;
}
