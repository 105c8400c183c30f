# Reads features.txt, the first file, for plan.awk, compose.awk and pairs.awk.
#
#   group[1..groups]            the groups' names
#   member[g, 1..members[g]]    the features of group g
#   weight[f], group_of[f]
#   line[f, 1..lines[f]]        what a feature adds to a case
#   reason[f, other]            why a pair is refused, in both orders

function read_feature() {
    if ($1 != group[groups]) group[++groups] = $1
    feature = $2
    member[groups, ++members[groups]] = feature
    group_of[feature] = groups
    weight[feature] = NF > 2 ? $3 : 1
}

function read_refusal(    these, those, a, b, words) {
    split($2, these, "|")
    split($3, those, "|")
    words = $0
    sub(/^[^ ]+ +[^ ]+ +[^ ]+ +/, "", words)
    for (a in these)
        for (b in those) reason[these[a], those[b]] = reason[those[b], these[a]] = words
}

# The number of refused pairs among chosen[1..groups]. Sets `refusal` to their reasons, between
# bars, and `refused_pair` to one of them.
function count_refusals(chosen,    g, h, count) {
    refusal = ""
    for (g = 1; g <= groups; g++)
        for (h = g + 1; h <= groups; h++) {
            if (!((chosen[g], chosen[h]) in reason)) continue
            refusal = refusal (count++ ? "|" : "") reason[chosen[g], chosen[h]]
            refused_pair = chosen[g] SUBSEP chosen[h]
        }
    return count + 0
}

# Fills `pairs` with those that a case tests. One that is refused tests only the pair that is the
# cause, and none if there are two causes.
function list_pairs(chosen, pairs,    refusals, g, h) {
    split("", pairs)
    refusals = count_refusals(chosen)
    if (refusals == 1) pairs[refused_pair]
    if (refusals) return
    for (g = 1; g <= groups; g++)
        for (h = g + 1; h <= groups; h++) pairs[chosen[g], chosen[h]]
}

FILENAME == ARGV[1] {
    if (/^#/ || !NF) next
    if (/^ /) line[feature, ++lines[feature]] = $0
    else if ($1 == "refused") read_refusal()
    else read_feature()
    next
}
