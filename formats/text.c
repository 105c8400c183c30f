#include "formats/text.h"

#include "lib/base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 32, NOT_UTF8 = 0x110000 };

struct decoder {
    const unsigned char *at, *end;
    size_t width; /* bytes per code unit */
    bool big_endian;
};

/* Wide encodings show by their byte-order mark, or by the zero bytes of a first ASCII letter. */
static struct decoder detect(const struct buffer *raw)
{
    const unsigned char *b = (const unsigned char *)raw->bytes;
    struct decoder d = {b, b + raw->length, 1, false};
    if (raw->length < 4)
        return d;
    const bool little = (b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]);
    d.big_endian = (b[0] == 0xFE && b[1] == 0xFF) || !b[0];
    if (little || d.big_endian)
        d.width = (little ? !b[2] && !b[3] : !b[0] && !b[1]) ? 4 : 2;
    return d;
}

static uint32_t next_utf8(struct decoder *d)
{
    const uint32_t first = *d->at;
    const size_t more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC2 ? 1 : 0;
    if (!more || first > 0xF4 || (size_t)(d->end - d->at) <= more)
        return NOT_UTF8;
    uint32_t code = first & (0x3FU >> more);
    for (size_t k = 1; k <= more; k++) {
        if ((d->at[k] & 0xC0) != 0x80)
            return NOT_UTF8;
        code = code << 6 | (d->at[k] & 0x3FU);
    }
    d->at += more + 1;
    return code;
}

static uint32_t next_code(struct decoder *d)
{
    uint32_t code = d->width == 1 ? next_utf8(d) : NOT_UTF8;
    if (code != NOT_UTF8)
        return code;
    code = 0;
    for (size_t k = 0; k < d->width; k++)
        code |= (uint32_t)d->at[k] << 8 * (d->big_endian ? d->width - 1 - k : k);
    d->at += d->width;
    return code;
}

/* The ASCII that a typographic character stands for; 0x91 to 0x97 are Windows-1252's. */
static uint32_t plain(uint32_t c)
{
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014) || c == 0xFF0D || c == 0x96 || c == 0x97)
        return '-';
    if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000 || c == '\f' ||
        c == '\v')
        return ' ';
    if (c == 0x201C || c == 0x201D || c == 0x93 || c == 0x94)
        return '"';
    return c == '\r' ? '\n' : c;
}

static void add_code(struct buffer *text, uint32_t code)
{
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000))
        code = 0xFFFD; /* such characters can only be in comments and titles */
    const size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
    char bytes[3] = {(char)(more ? (0xFF80U >> more) | code >> 6 * more : code)};
    for (size_t k = 1; k <= more; k++)
        bytes[k] = (char)(0x80 | (code >> 6 * (more - k) & 0x3F));
    buffer_add(text, bytes, more + 1);
}

static bool decode(const struct buffer *raw, struct buffer *text)
{
    struct decoder d = detect(raw);
    buffer_add(text, "", 0);
    for (uint32_t last = 0; (size_t)(d.end - d.at) >= d.width;) {
        const uint32_t code = next_code(&d);
        const bool invisible = code == 0xFEFF || code == 0x200B || code == 0x1A;
        if (!code)
            return false;
        if (!invisible && !(last == '\r' && code == '\n'))
            add_code(text, plain(code));
        last = code;
    }
    return true;
}

char *text_read(struct source *source, size_t limit, struct error *err)
{
    struct buffer raw = {0}, text = {0};
    bool ok = source_rest(source, limit, &raw, err);
    if (ok && !decode(&raw, &text))
        ok = FAIL(err, "%s: neither a pumpd stream nor text (it holds zero bytes)", source->name);
    free(raw.bytes);
    if (ok)
        return text.bytes;
    free(text.bytes);
    return NULL;
}

char *text_read_file(const char *path, size_t limit, struct error *err)
{
    struct source source;
    char *text = source_open(&source, path, err) ? text_read(&source, limit, err) : NULL;
    source_close(&source);
    return text;
}

char *text_next_line(char **rest)
{
    char *line = *rest;
    if (!*line)
        return NULL;
    *rest += strcspn(line, "\n");
    if (**rest)
        *(*rest)++ = '\0';
    return line;
}

char *text_trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t n = strlen(text); n && strchr(" \t", text[n - 1]);)
        text[--n] = '\0';
    return text;
}

bool text_ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

static const char *after_choice(const char *choice, size_t *length)
{
    *length = strcspn(choice, "|");
    return choice + *length + (choice[*length] == '|');
}

int text_choose(const char *word, const char *choices)
{
    size_t length;
    for (int index = 0; *choices; index++) {
        const char *choice = choices;
        choices = after_choice(choice, &length);
        if (strlen(word) == length && strncasecmp(word, choice, length) == 0)
            return index;
    }
    return -1;
}

/* Levenshtein's distance, ignoring letter case. */
static size_t edits(const char *a, const char *b, size_t b_length)
{
    size_t row[LONGEST_WORD + 1];
    b_length = least(b_length, LONGEST_WORD);
    for (size_t j = 0; j <= b_length; j++)
        row[j] = j;
    for (size_t i = 0; a[i] && i < LONGEST_WORD; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b_length; j++) {
            const size_t swap =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
            diagonal = row[j + 1];
            row[j + 1] = least(swap, 1 + least(row[j], row[j + 1]));
        }
    }
    return row[b_length];
}

bool text_fail_unknown(const char *kind, const char *word, const char *choices, struct error *err)
{
    const char *best = NULL;
    size_t fewest = 1 + most(2, strlen(word) / 3), best_length = 0, length;
    for (const char *rest = choices; *rest;) {
        const char *choice = rest;
        rest = after_choice(choice, &length);
        if (edits(word, choice, length) < fewest) {
            fewest = edits(word, choice, length);
            best = choice;
            best_length = length;
        }
    }
    if (best)
        return FAIL(err, "unknown %s '%.40s'; did you mean '%.*s'? (known: %s)", kind, word,
                    (int)best_length, best, choices);
    return FAIL(err, "unknown %s '%.40s' (known: %s)", kind, word, *choices ? choices : "none");
}
