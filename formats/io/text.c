#include "formats/io/text.h"

#include "lib/base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 32, LONGEST_QUOTE = 256, REPLACEMENT = 0xFFFD, NOT_UTF8 = 0x110000 };

struct decoder {
    const unsigned char *begin, *at, *end;
    size_t width; /* bytes per code unit */
    bool big_endian;
};

/* Wide encodings show by their byte-order mark, or by the zero bytes of a first ASCII letter. */
static struct decoder detect(const struct buffer *raw)
{
    const unsigned char *b = (const unsigned char *)raw->bytes;
    struct decoder d = {b, b, b + raw->length, 1, false};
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
    if (code < 0x80) /* an overlong form, which must not pass for a digit or a separator */
        return NOT_UTF8;
    d->at += more + 1;
    return code;
}

/* Whether the byte `partner` comes on this line, in the direction `step`. */
static bool on_same_line(const struct decoder *d, ptrdiff_t step, unsigned char partner)
{
    const ptrdiff_t room = step > 0 ? d->end - d->at - 1 : d->at - d->begin;
    for (ptrdiff_t k = 1; k <= room && k <= LONGEST_QUOTE; k++) {
        const unsigned char byte = d->at[k * step];
        if (byte == partner || byte == '\n' || byte == '\r')
            return byte == partner;
    }
    return false;
}

/* A byte that is not UTF-8, read as Windows-1252. In other code pages, such as Shift-JIS, the bytes
 * of its quotes begin common letters, so they count as quotes only in pairs. */
static uint32_t legacy_code(const struct decoder *d)
{
    enum { OPENING = 0x93, CLOSING = 0x94, EN_DASH = 0x96, EM_DASH = 0x97 };
    switch (*d->at) {
    case OPENING:
        return on_same_line(d, 1, CLOSING) ? 0x201C : REPLACEMENT;
    case CLOSING:
        return on_same_line(d, -1, OPENING) ? 0x201D : REPLACEMENT;
    case EN_DASH:
        return 0x2013;
    case EM_DASH:
        return 0x2014;
    default:
        return *d->at;
    }
}

static uint32_t next_code(struct decoder *d)
{
    uint32_t code = d->width == 1 ? next_utf8(d) : NOT_UTF8;
    if (code != NOT_UTF8)
        return code;
    code = d->width == 1 ? legacy_code(d) : 0;
    for (size_t k = 0; d->width > 1 && k < d->width; k++)
        code |= (uint32_t)d->at[k] << 8 * (d->big_endian ? d->width - 1 - k : k);
    d->at += d->width;
    return code;
}

static void add_code(struct buffer *text, uint32_t code)
{
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000))
        code = REPLACEMENT; /* such characters can only be in comments and titles */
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
            add_code(text, code == '\r' ? '\n' : code);
        last = code;
    }
    return true;
}

char *text_decode(const struct buffer *raw, const char *name, struct error *err)
{
    struct buffer text = {0};
    if (decode(raw, &text))
        return text.bytes;

    free(text.bytes);
    if (strncmp(raw->bytes, "PK\3\4", 4) == 0)
        error_set(err, "%s: a workbook or zip archive, not text; save the sheet as CSV", name);
    else
        error_set(err, "%s: neither a pumpd stream nor text (it holds zero bytes)", name);
    return NULL;
}

char *text_read(struct source *source, size_t limit, struct error *err)
{
    struct buffer raw = {0};
    char *text =
        source_rest(source, limit, &raw, err) ? text_decode(&raw, source->name, err) : NULL;
    free(raw.bytes);
    return text;
}

char *text_read_file(const char *path, size_t limit, struct error *err)
{
    struct source source;
    char *text = source_open(&source, path, err) ? text_read(&source, limit, err) : NULL;
    source_close(&source);
    return text;
}

/* The ASCII that a typographic character stands for, or 0. */
static char ascii_for(uint32_t c)
{
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2015) || c == 0xFE63 || c == 0xFF0D)
        return '-';
    if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000 || c == '\f' ||
        c == '\v')
        return ' ';
    return c == 0x201C || c == 0x201D ? '"' : '\0';
}

/* Moves on by one byte of the simplified text, and returns that byte. */
static char next_simplified(struct decoder *d)
{
    struct decoder ahead = *d;
    const uint32_t code = next_utf8(&ahead);
    const char ascii = ascii_for(code == NOT_UTF8 && *d->at < 0x80 ? *d->at : code);
    const char byte = (char)*d->at;

    d->at = ascii && code != NOT_UTF8 ? ahead.at : d->at + 1;
    return (char)(ascii ? ascii : byte);
}

static struct decoder utf8_decoder(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    return (struct decoder){bytes, bytes, bytes + strlen(text), 1, false};
}

char *text_simplify(char *text)
{
    char *to = text;
    for (struct decoder d = utf8_decoder(text); d.at < d.end;)
        *to++ = next_simplified(&d);
    *to = '\0';
    return text;
}

size_t text_offset_as_typed(const char *typed, size_t simplified_offset)
{
    struct decoder d = utf8_decoder(typed);
    for (size_t k = 0; k < simplified_offset && d.at < d.end; k++)
        next_simplified(&d);
    return (size_t)(d.at - d.begin);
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
