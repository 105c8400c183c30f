/* Where a tip goes, if it grows by K and nothing turns it further. */
#ifndef PUMPD_CRACK_COURSE_H
#define PUMPD_CRACK_COURSE_H

#include "lib/geometry/cracks.h"
#include "lib/model/problem.h"

enum course_end {
    COURSE_OBSTACLE, /* an edge, a hole or a crack */
    COURSE_STOP_BOX, /* by round-off beyond it, so that the tip has left it */
    COURSE_PATH_END,
};

/* Owns its line, which starts at the tip. */
struct course {
    struct polyline line;
    double length;
    enum course_end end;
};

/* Whether K chooses the tip's direction: it is not held straight, on a mirror or on a given path.
 */
bool tip_is_free(const struct problem *problem, const struct tip *tip);

/* Along the tip's given path if it has one, else straight in a direction, up to the first end. */
struct course course_ahead(const struct problem *problem, const struct polylines *cracks,
                           const struct tip *tip, struct vec direction);

/* The point of a crack at which the ligament ahead of a tip ends: one of its ends, or else its
 * nearest point. The distance is infinite if that does not lie ahead. */
struct nearest ligament_to_crack(const struct polyline *crack, const struct tip *tip,
                                 struct vec direction);

/* The same for a point. */
struct nearest ligament_to_point(struct vec p, const struct tip *tip, struct vec direction);

/* Makes the course a straight one to a point of an obstacle. */
void course_redirect(struct course *course, struct vec target);

#endif
