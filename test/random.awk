# Seeded random numbers that are the same in every awk. A statement should draw at most one, since
# awks evaluate operands in different orders.

# Park and Miller's generator. All its products are exact in a double.
function draw(low, high) {
    random_state = (random_state * 16807) % 2147483647
    return low + (high - low) * random_state / 2147483647
}
function chance(share) { return draw(0, 1) < share }

# Squaring keeps neighbouring seeds from giving related numbers.
function start_drawing(seed,    k) {
    random_state = seed % 1000000
    for (k = 0; k < 6; k++) random_state = (random_state * random_state + 7919) % 67108859
    random_state++
}
