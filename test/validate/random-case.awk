# A random case for the given seed: a star-shaped outline between two flat ends, holes, cracks, and
# one of several loadings, in one of several systems of units.
function draw(low, high) {
    state = (state * 16807) % 2147483647
    return low + (high - low) * state / 2147483647
}
function point(x, y) { return sprintf(" %.9g %.9g", size * x, size * y) }
function clear(x, y, radius,    k) {
    for (k = 1; k <= holes; k++)
        if ((x - hx[k]) ^ 2 + (y - hy[k]) ^ 2 < (radius + hr[k] + 0.04) ^ 2) return 0
    return 1
}
BEGIN {
    state = 1 + seed * 7919
    for (k = 0; k < 5; k++) draw(0, 1)
    size = 10 ^ int(draw(-2, 4)); young = 10 ^ draw(3, 11); height = draw(0.7, 1.4)
    toughness = young * size * 1e-6; stress = sqrt(young * toughness / size)
    printf "material E=%g nu=%.2f Gc=%g plane=%s", young, draw(0.1, 0.4), toughness, seed % 2 ? "strain" : "stress"
    if (seed % 5 == 0) printf " strength=%g", 4.5 * stress
    print "\npolygon" point(0, 0) point(1, 0) point(draw(0.85, 1.1), height * draw(0.3, 0.7)) point(1, height) \
        point(0, height) point(draw(-0.1, 0.15), height * draw(0.3, 0.7))
    for (k = int(draw(seed % 5 == 0, 3.5)); k > 0; k--) {
        x = draw(0.3, 0.7); y = height * draw(0.25, 0.75); radius = draw(0.04, 0.09)
        if (!clear(x, y, radius)) continue
        holes++; hx[holes] = x; hy[holes] = y; hr[holes] = radius
        if (k % 2) printf "hole circle%s %.9g\n", point(x, y), size * radius
        else print "hole polygon" point(x - radius, y) point(x, y - radius) point(x + radius, y + radius / 3) point(x, y + radius)
    }
    for (k = seed % 10 ? int(draw(1, 3.6)) : 0; k > 0;) {
        x = draw(0.25, 0.75); y = height * draw(0.25, 0.75); angle = draw(-0.8, 0.8) + (draw(0, 1) < 0.5) * 3.14159
        reach = draw(0, 1) < 0.5 ? 2 : draw(0.1, 0.25)
        if (!clear(x, y, 0)) continue
        print "crack" point(x, y) point(x + reach * cos(angle), y + reach * sin(angle) * (reach > 1 ? 0.3 : 1))
        k--
    }
    if (seed % 3 == 0) {
        printf "traction%s ty=%g\ntraction%s ty=%g\n", point(0, 0) point(1, 0), -3 * stress, point(0, height) point(1, height), 3 * stress
    } else {
        print "fix" point(0, 0) point(1, 0) " ux=0 uy=0"
        if (seed % 3 == 1) printf "fix%s ux=%g uy=%g\n", point(0, height) point(1, height), size * draw(-1e-3, 1e-3), size * 3e-3
        else printf "traction%s tx=%g ty=%g\n", point(0, height) point(1, height), stress * draw(-0.3, 0.3), 3 * stress
    }
    print seed % 4 ? "load mode=follow" : "load steps=20"
}
