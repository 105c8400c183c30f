#include "formats/tables/released.h"

/* Each table's are listed from left to right. */
static const struct constant_column {
    const char *table, *name;
    size_t place; /* from 0 */
    double value;
} CONSTANT_COLUMNS[] = {
    {"windows", "drive", 8, 1},        {"windows", "by_stress", 9, 0},
    {"status", "boost", 5, 1},         {"status", "push", 8, 1},
    {"exchange", "push", 4, 1},        {"exchange", "released", 5, 0},
    {"seeds,zones", "bridged", 8, 0},  {"seeds,zones", "taken", 9, 0},
    {"seeds,zones", "breadth", 10, 0}, {"seeds,zones", "leads", 11, 0},
    {"seeds,zones", "stride", 12, 0},  {"seeds,zones", "advance", 13, 0},
};

static void insert_column(struct table *table, const struct constant_column *constant)
{
    double *values = table_add_column(table, constant->name);
    for (size_t r = 0; r < table->rows; r++)
        values[r] = constant->value;

    const struct column added = table->columns[table->column_count - 1];
    for (size_t c = table->column_count - 1; c > constant->place; c--)
        table->columns[c] = table->columns[c - 1];
    table->columns[constant->place] = added;
}

void released_add_columns(struct table *table)
{
    for (size_t k = 0; k < COUNT_OF(CONSTANT_COLUMNS); k++)
        if (list_holds(CONSTANT_COLUMNS[k].table, table->name))
            insert_column(table, &CONSTANT_COLUMNS[k]);

    if (list_holds("opening", table->name))
        table_set(table, "leads", 0);
    if (list_holds("windows", table->name) && table_get(table, "coupling", 0) != 0) {
        table_set(table, "prescribed", 0);
        table_set(table, "tolerance", 0);
    }
}

/* The length that a table `zones` has as bridged at an end of a crack. Its place tells, as cracks
 * that meet are numbered anew. */
static double bridged_at(const struct table *zones, struct vec end, double tolerance)
{
    enum { X, Y, EX, EY, ADVANCE, BRIDGED, COLUMN_COUNT };
    const double *c[COLUMN_COUNT];
    struct error absent;

    for (size_t r = 0;
         zones && r < zones->rows && table_require(zones, "x,y,ex,ey,advance,bridged", c, &absent);
         r++)
        if (distance(along(vec(c[X][r], c[Y][r]), vec(c[EX][r], c[EY][r]), c[ADVANCE][r]), end) <=
            2 * tolerance)
            return fabs(c[BRIDGED][r]);
    return 0;
}

void released_damage(const struct table_list *tables, const struct problem *problem,
                     const struct polylines *cracks, struct damage *damage)
{
    const struct table *zones = table_list_get(tables, "zones"),
                       *status = table_list_get(tables, "status");
    const double *forces = table_column(table_list_get(tables, "curve"), "force");
    bool is_bridged = false;

    for (const struct polyline *crack = cracks->items; crack != cracks->items + cracks->count;
         crack++) {
        struct polyline notch = polyline_copy(crack);
        for (size_t end = 2; end-- > 0 && notch.count; polyline_reverse(&notch)) {
            const double bridged =
                bridged_at(zones, polyline_from_end(crack, end, 0), problem->body.tolerance);
            const double left = polyline_length(&notch) - bridged;
            is_bridged |= bridged > 0;
            if (left <= problem->body.tolerance)
                notch.count = 0;
            else if (bridged > 0)
                polyline_truncate(&notch, left);
        }

        if (notch.count)
            polylines_add(&damage->notches, notch);
        else
            free(notch.points);
    }

    struct path_point *point = &damage->point;
    point->fracture = table_last(status, "fracture", 0);
    point->released = is_bridged ? table_last(status, "released", 0) : point->fracture;
    damage->begun = point->fracture > 0;
    point->factors[GROUP_SCALED] = damage->begun ? table_last(status, "load", 0) : 0;
    point->factors[GROUP_CONSTANT] = damage->begun && problem_has_group(problem, GROUP_CONSTANT);
    for (size_t r = 0; forces && r < table_list_get(tables, "curve")->rows; r++)
        damage->peak = higher(damage->peak, forces[r]);
}
