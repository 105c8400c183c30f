# Which features each case combines: a row for each, with its number and a feature of each group.
#
#   awk -v count=N -v seed=S [-v given='FEATURE...'] -f ../random.awk -f features.awk -f plan.awk features.txt
#
# While some pair of features has not met, a case is built round such a pair, and is the one of
# several tries that brings most new pairs together for its cost. Then comes a case for each pair
# that is refused, and the rest are drawn at random.
# With `given` features, which are then in every case, all are drawn at random.

function weight(feature) { return 1 / cost[feature] ^ 2 }

function draw_feature(g,    m, total, lot) {
    for (m = 1; m <= members[g]; m++) total += weight(member[g, m])
    lot = draw(0, total)
    for (m = 1; m < members[g]; m++)
        if ((lot -= weight(member[g, m])) < 0) break
    return member[g, m]
}

# Draws a case that tests `pair`, if there is one, and has no other pair that is refused.
function draw_case(pair, chosen,    two, g, tries, pairs) {
    split(pair, two, SUBSEP)
    for (tries = 0; tries < HOPELESS; tries++) {
        for (g = 1; g <= groups; g++) chosen[g] = draw_feature(g)
        for (g in two) chosen[group_of[two[g]]] = two[g]
        if (count_refusals(chosen) != (pair in reason)) continue
        list_pairs(chosen, pairs)
        if (pair == "" || pair in pairs) return
    }
    print "no case tests " two[1] " with " two[2] >"/dev/stderr"
    exit 2
}

function new_pairs_per_cost(chosen,    pairs, pair, new, g) {
    list_pairs(chosen, pairs)
    for (pair in pairs) new += !(pair in has_met)
    for (g = 1; g <= groups; g++) new /= cost[chosen[g]]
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
        new = new_pairs_per_cost(chosen)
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

function keep_only(feature,    g) {
    g = group_of[feature]
    member[g, members[g] = 1] = feature
}

END {
    CASES_PER_SEED = 1000; TRIES = 20; HOPELESS = 10000
    start_drawing(seed)
    for (k = split(given, kept, " "); k > 0; k--) keep_only(kept[k])
    if (given == "") total = shuffle_pairs(wanted)

    for (p = 1; p <= total; p++)
        if (!(wanted[p] in has_met) && !(wanted[p] in reason)) cover(wanted[p])
    for (p = 1; p <= total; p++)
        if (wanted[p] in reason) cover(wanted[p])
    for (;;) {
        draw_case("", chosen)
        add_case(chosen)
    }
}
