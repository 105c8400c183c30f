# Reads features.txt, the first file, for plan.awk, compose.awk and pairs.awk.
#
#   group[1..groups]            the groups' names
#   member[g, 1..members[g]]    the features of group g
#   cost[f], group_of[f]
#   line[f, 1..lines[f]]        what a feature adds to a case
#   reason[f, other]            why a pair is refused, in both orders

function read_feature() {
    if ($1 != group[groups]) group[++groups] = $1
    feature = $2
    member[groups, ++members[groups]] = feature
    group_of[feature] = groups
    cost[feature] = NF > 2 ? $3 : 1
}

function as_regex(pattern) {
    gsub(/\*/, ".*", pattern)
    return "^(" pattern ")$"
}

function words_of_reason() { return substr($0, index($0, " : ") + 3) }

function read_refusal(    one, other) {
    for (one in group_of)
        for (other in group_of)
            if (one ~ as_regex($2) && other ~ as_regex($3)) reason[one, other] = reason[other, one] = words_of_reason()
}

function read_limit(    k) {
    limit_reason[++limits] = words_of_reason()
    for (k = 2; $k != ":"; k++) condition[limits, ++conditions[limits]] = as_regex($k)
}

function has_feature(chosen, regex,    g) {
    for (g = 1; g <= groups; g++)
        if (chosen[g] ~ regex) return 1
    return 0
}

# The reason for which a case may be refused, or nothing.
function limit_of(chosen,    l, c) {
    for (l = 1; l <= limits; l++) {
        for (c = 1; c <= conditions[l] && has_feature(chosen, condition[l, c]); c++) continue
        if (c > conditions[l]) return limit_reason[l]
    }
    return ""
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

# Fills `pairs` with those that a case is sure to test. One that is refused tests only the pair that
# is the cause, and none if there are two causes.
function list_pairs(chosen, pairs,    refusals, idle, cause, g, h) {
    split("", pairs)
    refusals = count_refusals(chosen)
    if (refusals == 1) pairs[refused_pair]
    if (refusals || limit_of(chosen) != "") return

    for (g = 1; g <= groups; g++)
        if (chosen[g] in idle_group) idle = idle_group[chosen[cause = g]]
    for (g = 1; g <= groups; g++)
        for (h = g + 1; h <= groups; h++)
            if ((group[g] != idle && group[h] != idle) || g == cause || h == cause) pairs[chosen[g], chosen[h]]
}

FILENAME == ARGV[1] {
    if (/^#/ || !NF) next
    if (/^ /) line[feature, ++lines[feature]] = $0
    else if ($1 == "refused") read_refusal()
    else if ($1 == "limited") read_limit()
    else if ($1 == "idle") idle_group[$2] = $3
    else read_feature()
    next
}
