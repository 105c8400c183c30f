# Which features each case combines: a row for each, with its number and a feature of each group.
#
#   awk -v count=N -v seed=S -f ../random.awk -f features.awk -f plan.awk features.txt
#
# While some pair of features has not met, a case is built round such a pair, and is the one of
# several tries that brings most new pairs together. So the first cases are the most varied. Then
# comes a case for each pair that is refused, and the rest are drawn by the features' weights.

function draw_feature(g,    m, total, lot) {
    for (m = 1; m <= members[g]; m++) total += weight[member[g, m]]
    lot = draw(0, total)
    for (m = 1; m < members[g]; m++)
        if ((lot -= weight[member[g, m]]) < 0) break
    return member[g, m]
}

# Draws a case that has `pair`, if one is given, and no other pair that is refused.
function draw_case(pair, chosen,    given, g, tries) {
    split(pair, given, SUBSEP)
    for (tries = 0; tries < HOPELESS; tries++) {
        for (g = 1; g <= groups; g++) chosen[g] = draw_feature(g)
        for (g in given) chosen[group_of[given[g]]] = given[g]
        if (count_refusals(chosen) == (pair in reason)) return
    }
    print "every case with " given[1] " and " given[2] " is refused for another pair" >"/dev/stderr"
    exit 2
}

function count_new(chosen,    pairs, pair, new) {
    list_pairs(chosen, pairs)
    for (pair in pairs) new += !(pair in has_met)
    return new
}

function add_case(chosen,    pairs, pair, row, g) {
    list_pairs(chosen, pairs)
    for (pair in pairs) has_met[pair]
    row = seed * CASES_PER_SEED + ++planned
    for (g = 1; g <= groups; g++) row = row " " chosen[g]
    print row
    if (planned == count) exit
}

function cover(pair,    tries, chosen, new, most, best, g) {
    for (tries = 0; tries < TRIES; tries++) {
        draw_case(pair, chosen)
        new = count_new(chosen)
        if (new <= most) continue
        most = new
        for (g = 1; g <= groups; g++) best[g] = chosen[g]
    }
    add_case(best)
}

# Lists all pairs in wanted[1..], in a random order.
function shuffle_pairs(wanted,    g, h, m, n, total, place) {
    for (g = 1; g <= groups; g++)
        for (h = g + 1; h <= groups; h++)
            for (m = 1; m <= members[g]; m++)
                for (n = 1; n <= members[h]; n++) {
                    place = int(draw(1, ++total + 1))
                    wanted[total] = wanted[place]
                    wanted[place] = member[g, m] SUBSEP member[h, n]
                }
    return total
}

END {
    CASES_PER_SEED = 1000; TRIES = 20; HOPELESS = 10000
    start_drawing(seed)
    total = shuffle_pairs(wanted)

    for (p = 1; p <= total; p++)
        if (!(wanted[p] in has_met) && !(wanted[p] in reason)) cover(wanted[p])
    for (p = 1; p <= total; p++)
        if (wanted[p] in reason) cover(wanted[p])
    for (;;) {
        draw_case("", chosen)
        add_case(chosen)
    }
}
