# Writes the case for a row of the plan. Its number is the seed of its sizes and loads.
#
#   awk -v row='NUMBER FEATURE...' -f ../random.awk -f features.awk -f compose.awk features.txt
#
# Comments at its head give the row, a load factor to solve it at, and the reason for which it
# must or may be refused.

function evaluate(word,    ends, terms, count, sum, k) {
    if (split(word, ends, /\.\./) == 2) return sprintf("%.4g", draw(ends[1], ends[2]))
    if (word !~ /^[A-Z]/) return word

    count = split(word, terms, "+")
    for (k = 1; k <= count; k++) sum += terms[k] in named ? named[terms[k]] : terms[k]
    return sprintf("%.10g", sum)
}

# The words from `first` on, with numbers for their ranges and names.
function evaluate_words(words, first, count,    text, k, equals) {
    for (k = first; k <= count; k++) {
        equals = index(words[k], "=")
        text = text " " substr(words[k], 1, equals) evaluate(substr(words[k], equals + 1))
    }
    return text
}

# Two features may ask for the same hole or mirror.
function add_line(keyword, text) {
    if (!((keyword text) in index_of)) {
        index_of[keyword text] = of_keyword[keyword]++
        written[++total] = keyword text
        place_of[keyword] = total
    }
    if (keyword == "hole") last_hole = index_of[keyword text]
}

function add_for_each_crack(keyword, text,    c, one) {
    for (c = 0; c < of_keyword["crack"]; c++) {
        one = text
        sub(/each/, c, one)
        add_line(keyword, one)
    }
}

function apply(template,    words, count, first, keyword, text) {
    count = split(template, words, " ")
    if (words[1] == "with" && !(words[2] in has)) return
    first = words[1] == "with" ? 3 : 1
    keyword = words[first]
    if (keyword == "let") {
        named[words[first + 1]] = evaluate(words[first + 2])
        return
    }

    text = evaluate_words(words, first + 1, count)
    sub(/hole=last/, "hole=" last_hole, text)
    if (sub(/^\+/, "", keyword)) written[place_of[keyword]] = written[place_of[keyword]] text
    else if (text ~ /crack=each/) add_for_each_crack(keyword, text)
    else add_line(keyword, text)
}

END {
    REVERSED_SHARE = 1 / 3
    split(row, fields, " ")
    start_drawing(fields[1])
    for (g = 1; g <= groups; g++) has[chosen[g] = fields[g + 1]]

    for (g = 1; g <= groups; g++)
        for (k = 1; k <= lines[chosen[g]]; k++) apply(line[chosen[g], k])
    factor = draw(0.3, 1.2)
    if (chance(REVERSED_SHARE)) factor = -factor

    print "# row " row
    printf "# factor %.2f\n", factor
    if (count_refusals(chosen)) print "# refused " refusal
    else if (limit_of(chosen) != "") print "# limited " limit_of(chosen)
    for (k = 1; k <= total; k++) print written[k]
}
