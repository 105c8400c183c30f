#include "formats/case/statement.h"

#include "formats/io/number.h"
#include "formats/io/text.h"
#include "lib/base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Products of a few such numbers still fit a double. */
#define LARGEST 1e30
#define SMALLEST 1e-30

enum key_range { ANY, POSITIVE, BETWEEN, WHOLE, CHOICE };

struct key {
    const char *name;
    enum key_range range;
    double low, high;
    const char *choices;
    enum scope scope;
};

/* Each of these may end with .scope = ... */
#define KEY(...)                                                                                   \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }
#define REAL(...) KEY(.range = ANY, .name = __VA_ARGS__)
#define ABOVE_ZERO(...) KEY(.range = POSITIVE, .name = __VA_ARGS__)
#define ONE_OF(key, ...) KEY(.range = CHOICE, .name = (key), .choices = __VA_ARGS__)
#define FROM_TO(key, from, ...)                                                                    \
    KEY(.range = BETWEEN, .name = (key), .low = (from), .high = __VA_ARGS__)
#define COUNT(key, from, ...) KEY(.range = WHOLE, .name = (key), .low = (from), .high = __VA_ARGS__)
#define INDEX(key) COUNT(key, 0, 1e6)
#define CONSTANT ONE_OF("constant", "no|yes")

static const struct {
    const char *name;
    bool takes_file;
    enum scope scope;
    struct key keys[MAX_KEYS]; /* those that are left over have no name */
} grammar[KEYWORD_NONE] = {
    [KEYWORD_MATERIAL] = {.name = "material",
                          .keys = {ABOVE_ZERO("E"), FROM_TO("nu", -0.99, 0.499), ABOVE_ZERO("Gc"),
                                   ABOVE_ZERO("KIc"),
                                   ABOVE_ZERO("density", .scope = SCOPE_DYNAMICS),
                                   ONE_OF("plane", "strain|stress"), ABOVE_ZERO("thickness"),
                                   ABOVE_ZERO("strength")}},
    [KEYWORD_RECTANGLE] = {.name = "rectangle"},
    [KEYWORD_POLYGON] = {.name = "polygon", .takes_file = true},
    [KEYWORD_MESH] = {.name = "mesh", .takes_file = true},
    [KEYWORD_HOLE] = {.name = "hole", .takes_file = true},
    [KEYWORD_CRACK] = {.name = "crack", .takes_file = true},
    [KEYWORD_CIRCLE] = {.name = "circle"},
    [KEYWORD_ARC] = {.name = "arc"},
    [KEYWORD_FILLET] = {.name = "fillet"},
    [KEYWORD_SYMMETRY] = {.name = "symmetry"},
    [KEYWORD_FIX] = {.name = "fix",
                     .keys = {REAL("ux"), REAL("uy"), ABOVE_ZERO("width"), CONSTANT,
                              ONE_OF("oneway", "no|yes")}},
    [KEYWORD_TRACTION] = {.name = "traction", .keys = {REAL("tx"), REAL("ty"), CONSTANT}},
    [KEYWORD_FORCE] = {.name = "force",
                       .keys = {REAL("fx"), REAL("fy"), ABOVE_ZERO("width"), CONSTANT}},
    [KEYWORD_PRESSURE] = {.name = "pressure",
                          .keys = {INDEX("hole"), INDEX("crack"), REAL("p"), CONSTANT}},
    [KEYWORD_PIN] = {.name = "pin",
                     .keys = {REAL("fx"), REAL("fy"), REAL("ux"), REAL("uy"), CONSTANT}},
    [KEYWORD_BODY] = {.name = "body", .keys = {REAL("bx"), REAL("by"), CONSTANT}},
    [KEYWORD_PROBE] = {.name = "probe"},
    [KEYWORD_GAUGE] = {.name = "gauge", .keys = {INDEX("crack")}},
    [KEYWORD_PATH] = {.name = "path", .takes_file = true},
    [KEYWORD_LOAD] = {.name = "load",
                      .keys = {ONE_OF("mode", "static|follow|dynamic|fatigue"),
                               COUNT("steps", 1, 1e6), ABOVE_ZERO("time", .scope = SCOPE_DYNAMICS),
                               ONE_OF("shape", "ramp|step", .scope = SCOPE_DYNAMICS)}},
    [KEYWORD_STOP] = {.name = "stop"},
    [KEYWORD_WINDOW] = {.name = "window", .scope = SCOPE_BY_PD},
    [KEYWORD_PUM] = {.name = "pum",
                     .keys = {COUNT("level", 0, 20), COUNT("degree", 1, 3),
                              COUNT("refine", 0, 20)}},
    [KEYWORD_PD] =
        {.name = "pd",
         .scope = SCOPE_BY_PD,
         .keys = {ABOVE_ZERO("horizon"), FROM_TO("ratio", 1.5, 16),
                  ABOVE_ZERO("dt", .scope = SCOPE_DYNAMICS), ONE_OF("influence", "constant|linear"),
                  ONE_OF("soften", "tension|both"),
                  FROM_TO("break", 1, 12, .scope = SCOPE_PAPERS_LAW),
                  ONE_OF("nodes", "centre|vertex|center"), ONE_OF("align", "kink|tip|axes"),
                  ONE_OF("correction", "on|off"), ABOVE_ZERO("C"), ABOVE_ZERO("beta"),
                  ONE_OF("model", "auto|bond|state"), ONE_OF("law", "auto|paper|cohesive"),
                  FROM_TO("room", 6, 200, .scope = SCOPE_WINDOWS),
                  ONE_OF("extent", "auto|windows|body", .scope = SCOPE_FREE_EXTENT)}},
    [KEYWORD_GROWTH] = {.name = "growth",
                        .keys = {ONE_OF("by", "pd|k"),
                                 ONE_OF("path", "free|straight", .scope = SCOPE_STATICS),
                                 ABOVE_ZERO("step", .scope = SCOPE_BY_K)}},
    [KEYWORD_FATIGUE] = {.name = "fatigue",
                         .scope = SCOPE_FATIGUE,
                         .takes_file = true,
                         .keys = {ONE_OF("law", "paris|walker|forman"),
                                  ABOVE_ZERO("C", .scope = SCOPE_FORMULA),
                                  ABOVE_ZERO("m", .scope = SCOPE_FORMULA),
                                  FROM_TO("ratio", -100, 0.999, .scope = SCOPE_ONE_CYCLE),
                                  FROM_TO("threshold", 0, LARGEST), ABOVE_ZERO("unit"),
                                  FROM_TO("gamma", 0, 1, .scope = SCOPE_WALKER),
                                  ABOVE_ZERO("Kc", .scope = SCOPE_FORMAN),
                                  ONE_OF("ratios", "no|yes")}},
    [KEYWORD_BLOCK] = {.name = "block", .scope = SCOPE_FATIGUE, .takes_file = true},
    [KEYWORD_CONTACT] = {.name = "contact", .keys = {FROM_TO("friction", 0, 10)}},
};

const char *keyword_name(enum keyword keyword)
{
    return grammar[keyword].name;
}

enum scope keyword_scope(enum keyword keyword)
{
    return grammar[keyword].scope;
}

const char *key_name(enum keyword keyword, size_t key)
{
    return grammar[keyword].keys[key].name;
}

enum scope key_scope(enum keyword keyword, size_t key)
{
    return grammar[keyword].keys[key].scope;
}

static void add_choice(struct buffer *list, const char *name)
{
    buffer_add_text(list, list->length ? "|" : "");
    buffer_add_text(list, name);
}

bool keyword_parse(const char *word, enum keyword *keyword, struct error *err)
{
    struct buffer names = {0};
    for (size_t k = 0; k < KEYWORD_NONE; k++)
        add_choice(&names, grammar[k].name);
    const int index = text_choose(word, names.bytes);
    if (index >= 0)
        *keyword = (enum keyword)index;
    else
        text_fail_unknown("keyword", word, names.bytes, err);
    free(names.bytes);
    return index >= 0;
}

static size_t find_key(const struct statement *statement, const char *name)
{
    const struct key *keys = grammar[statement->keyword].keys;
    for (size_t k = 0; k < MAX_KEYS && keys[k].name; k++)
        if (strcasecmp(keys[k].name, name) == 0)
            return k;
    return NONE;
}

static bool fail_unknown_key(const struct statement *statement, const char *name, struct error *err)
{
    struct buffer names = {0};
    buffer_add_text(&names, grammar[statement->keyword].takes_file ? "file" : "");
    const struct key *keys = grammar[statement->keyword].keys;
    for (size_t k = 0; k < MAX_KEYS && keys[k].name; k++)
        add_choice(&names, keys[k].name);
    text_fail_unknown("key", name, names.bytes, err);
    free(names.bytes);
    return FAIL_AT(err, "%s", keyword_name(statement->keyword));
}

static bool parse_real(const char *text, double *value, struct error *err)
{
    if (!number_parse(text, value))
        return FAIL(err, "'%.40s' is not a finite number%s", text,
                    strchr(text, ',')
                        ? "; write decimals with a point, and separate numbers by spaces"
                        : "");
    return fabs(*value) <= LARGEST ||
           FAIL(err, "%g is beyond %g; choose other units", *value, LARGEST);
}

static bool parse_value(const struct key *key, const char *text, double *value, struct error *err)
{
    if (key->range == CHOICE) {
        *value = text_choose(text, key->choices);
        return *value >= 0 || text_fail_unknown(key->name, text, key->choices, err);
    }
    /* One value stands here, so a comma can only be a decimal mark or group thousands. */
    const bool comma = !number_may_be_grouped(text, ',') && number_parse_comma(text, value) &&
                       fabs(*value) <= LARGEST;
    if (!comma && !parse_real(text, value, err))
        return FAIL_AT(err, "%s", key->name);
    if (key->range == POSITIVE && *value < SMALLEST)
        return FAIL(err, "%s=%g must be positive%s", key->name, *value,
                    *value > 0 ? ", and at least 1e-30" : "");
    if (key->range >= BETWEEN && (*value < key->low || *value > key->high ||
                                  (key->range == WHOLE && *value != floor(*value))))
        return FAIL(err, "%s=%g must be %s from %g to %g", key->name, *value,
                    key->range == WHOLE ? "a whole number" : "a number", key->low, key->high);
    return true;
}

bool statement_set(struct statement *statement, const char *key, const char *value,
                   struct error *err)
{
    if (grammar[statement->keyword].takes_file && strcasecmp(key, "file") == 0) {
        free(statement->file);
        statement->file = duplicate_text(value);
        return true;
    }
    const size_t k = find_key(statement, key);
    if (k == NONE)
        return fail_unknown_key(statement, key, err);
    if (text_choose(key, "Gc|KIc") >= 0) /* the one replaces the other */
        statement->given[find_key(statement, text_choose(key, "Gc") ? "Gc" : "KIc")] = false;
    statement->given[k] = true;
    return parse_value(&grammar[statement->keyword].keys[k], value, &statement->values[k], err);
}

bool statement_override(struct statement *statement, const char *key, const char *value,
                        struct error *err)
{
    const size_t k = find_key(statement, key);
    if (k != NONE)
        statement->overridden[k] = true;
    return statement_set(statement, key, value, err);
}

bool statement_has(const struct statement *statement, const char *key)
{
    const size_t k = find_key(statement, key);
    return k != NONE && statement->given[k];
}

double statement_get(const struct statement *statement, const char *key, double fallback)
{
    return statement_has(statement, key) ? statement->values[find_key(statement, key)] : fallback;
}

/* Cuts the next word off *rest, in place, and tells whether '=' follows it. NULL at the end. */
static char *next_word(char **rest, bool *is_key)
{
    char *word = *rest + strspn(*rest, " \t");
    if (!*word || *word == '#')
        return NULL;
    const bool quoted = *word == '"' && strchr(word + 1, '"');
    word += quoted;
    char *end = word + strcspn(word, quoted ? "\"" : " \t=#");
    *rest = end + quoted + strspn(end + quoted, " \t");
    *is_key = **rest == '=';
    *rest += *is_key;
    if (**rest == '#')
        **rest = '\0';
    *end = '\0';
    return word;
}

static bool parse_pair(struct statement *statement, const char *key, char **rest, struct error *err)
{
    bool another_key = false;
    const char *value = next_word(rest, &another_key);
    if (!value || another_key)
        return FAIL(err, "%.40s= needs a value", key);
    if (statement_has(statement, key) || (statement->file && strcasecmp(key, "file") == 0))
        return FAIL(err, "%.40s= is given twice", key);
    if (text_choose(key, "Gc|KIc") >= 0 &&
        (statement_has(statement, "Gc") || statement_has(statement, "KIc")))
        return FAIL(err, "give Gc or KIc, not both");
    return statement_set(statement, key, value, err);
}

bool statement_parse(char *text, struct statement *statement, struct error *err)
{
    bool is_key = false, keys_begun = false;
    const char *word = next_word(&text, &is_key);
    *statement = (struct statement){.keyword = KEYWORD_NONE};
    if (!word || !keyword_parse(word, &statement->keyword, err))
        return !word;
    if (statement->keyword == KEYWORD_HOLE) {
        word = next_word(&text, &is_key);
        if (!word || text_choose(word, "circle|polygon") < 0)
            return text_fail_unknown("kind of hole", word ? word : "", "circle|polygon", err);
        statement->circle = text_choose(word, "circle") == 0;
    }
    while ((word = next_word(&text, &is_key))) {
        double number = 0;
        if (!is_key && keys_begun)
            return FAIL(err, "'%.40s' stands among the key=value pairs; numbers come first", word);
        if (is_key ? !parse_pair(statement, word, &text, err) : !parse_real(word, &number, err))
            return false;
        if (!is_key)
            APPEND(statement->numbers, statement->count, number);
        keys_begun = is_key;
    }
    return true;
}

void statement_free(struct statement *statement)
{
    free(statement->numbers);
    free(statement->file);
}

void statement_format(const struct statement *statement, struct buffer *text)
{
    char number[NUMBER_SIZE];
    buffer_add_text(text, keyword_name(statement->keyword));
    if (statement->keyword == KEYWORD_HOLE)
        buffer_add_text(text, statement->circle ? " circle" : " polygon");
    for (size_t i = 0; i < statement->count; i++) {
        buffer_add_text(text, " ");
        buffer_add_text(text, number_format(statement->numbers[i], number));
    }
    for (size_t k = 0; k < MAX_KEYS; k++) {
        const struct key *key = &grammar[statement->keyword].keys[k];
        if (!statement->given[k])
            continue;
        const char *value =
            key->range == CHOICE ? key->choices : number_format(statement->values[k], number);
        for (size_t skip = 0; key->range == CHOICE && skip < (size_t)statement->values[k]; skip++)
            value += strcspn(value, "|") + 1;
        buffer_add_text(text, " ");
        buffer_add_text(text, key->name);
        buffer_add_text(text, "=");
        buffer_add(text, value, strcspn(value, "|"));
    }
}
