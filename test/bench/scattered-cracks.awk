# Crack lines for a unit square: `count` straight cracks at random places and angles, the same on any
# machine. In units of their mean spacing they are 0.2 to 0.5 long, and at least 0.1 apart.

function draw() { # Park and Miller
    seed = seed * 16807 % 2147483647
    return seed / 2147483647
}

# From a point to crack k.
function distance(px, py, k,    t) {
    t = ((px - x[k]) * dx[k] + (py - y[k]) * dy[k]) / (dx[k] ^ 2 + dy[k] ^ 2)
    t = t < -1 ? -1 : t > 1 ? 1 : t
    return sqrt((x[k] + t * dx[k] - px) ^ 2 + (y[k] + t * dy[k] - py) ^ 2)
}

function is_clear(new,    k, t) {
    for (k = 0; k < new; k++) {
        if ((x[k] - x[new]) ^ 2 + (y[k] - y[new]) ^ 2 > spacing ^ 2) continue
        for (t = -10; t <= 10; t++)
            if (distance(x[new] + t / 10 * dx[new], y[new] + t / 10 * dy[new], k) < 0.1 * spacing) return 0
    }
    return 1
}

BEGIN {
    seed = 20261221
    spacing = 1 / sqrt(count)
    for (n = 0; n < count; n++) {
        do {
            half = spacing * (0.1 + 0.15 * draw())
            angle = atan2(0, -1) * draw()
            x[n] = spacing / 2 + (1 - spacing) * draw()
            y[n] = spacing / 2 + (1 - spacing) * draw()
            dx[n] = half * cos(angle)
            dy[n] = half * sin(angle)
        } while (!is_clear(n))
        printf "crack %.6f %.6f %.6f %.6f\n", x[n] - dx[n], y[n] - dy[n], x[n] + dx[n], y[n] + dy[n]
    }
}
