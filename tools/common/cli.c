#include "tools/common/cli.h"

#include "formats/io/number.h"
#include "tools/common/console.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *help, *version, *quiet, *override, *output;

static const struct option shared_options[] = {
    {'s', "set", "KEYWORD.KEY=VALUE", "override the case; repeatable", &override},
    {'o', "output", "FILE", "write to FILE, which is replaced only by a complete result", &output},
    {'q', "quiet", NULL, "print only warnings and errors", &quiet},
    {'h', "help", NULL, "print this help", &help},
    {0, "version", NULL, "print the version", &version},
    {0},
};

static bool has_option(const struct option *options, const char *name)
{
    for (const struct option *o = options; o && o->name; o++)
        if (strcmp(o->name, name) == 0)
            return true;
    return false;
}

/* Leaves out those that are also in `printed`, which may be NULL. */
static void print_options(const struct option *options, const struct option *printed)
{
    for (const struct option *o = options; o->name; o++) {
        if (has_option(printed, o->name))
            continue;

        char left[64];
        snprintf(left, sizeof left, "%c%c%c --%s %s", o->letter ? '-' : ' ',
                 o->letter ? o->letter : ' ', o->letter ? ',' : ' ', o->name,
                 o->argument ? o->argument : "");
        printf("  %-29s %s\n", left, o->help);
    }
}

static bool print_about(const struct program *program, struct error *err)
{
    if (help) {
        printf("usage: %s [OPTION]... %s\n%s\n\n", program->name, program->operands,
               program->purpose);
        print_options(program->options, NULL);
        print_options(shared_options, program->options);
        printf("\nWithout a file it reads standard input. See man %s.\n", program->name);
    } else {
        printf("%s (pumpd) %s\n", program->name, PUMPD_VERSION);
    }
    return fflush(stdout) == 0 || FAIL(err, "cannot write standard output");
}

/* The option that a word names; *attached is a value in the same word, or NULL. */
static const struct option *find_option(const struct option *options, const char *word,
                                        const char **attached)
{
    const size_t length = strcspn(word, "=");
    for (const struct option *o = options; o->name; o++) {
        if (word[1] == '-' && length == 2 + strlen(o->name) &&
            strncmp(word + 2, o->name, length - 2) == 0) {
            *attached = word[length] ? word + length + 1 : NULL;
            return o;
        }
        if (word[1] == o->letter) {
            *attached = word[2] ? word + 2 : NULL;
            return o;
        }
    }
    return NULL;
}

static bool take_option(const struct program *program, char **argv, int *index,
                        struct invocation *call, struct error *err)
{
    const char *word = argv[*index], *value = NULL;
    const struct option *option = find_option(program->options, word, &value);
    if (!option)
        option = find_option(shared_options, word, &value);
    if (!option || (value && !option->argument))
        return FAIL(err, "unknown option '%s'; see %s --help", word, program->name);
    if (!value)
        value = option->argument ? argv[++*index] : option->name;
    if (!value)
        return FAIL(err, "%s needs %s", word, option->argument);
    *option->value = value;
    if (option->value == &override)
        APPEND(call->overrides, call->override_count, value);
    return true;
}

static bool parse(const struct program *program, int argc, char **argv, struct invocation *call,
                  struct error *err)
{
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        if (options_ended || argv[i][0] != '-' || !argv[i][1]) {
            if (call->file_count == program->max_files)
                return FAIL(err, "too many files at '%s'; usage: %s [OPTION]... %s", argv[i],
                            program->name, program->operands);
            call->files[call->file_count++] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
        } else if (!take_option(program, argv, &i, call, err)) {
            return false;
        }
    }
    return true;
}

/* The command as a shell would take it again. */
static char *quote_command(const char *name, int argc, char **argv)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-_.,/=:";
    struct buffer text = {0};
    buffer_add_text(&text, name);
    for (int i = 1; i < argc; i++) {
        const bool bare = argv[i][0] && !argv[i][strspn(argv[i], plain)];
        buffer_add_text(&text, bare ? " " : " '");
        for (const char *c = argv[i]; *c; c++)
            buffer_add(&text, *c == '\'' ? "'\\''" : c, *c == '\'' ? 4 : 1);
        buffer_add_text(&text, bare ? "" : "'");
    }
    return text.bytes;
}

int cli_main(const struct program *program, int argc, char **argv)
{
    struct error err = {{0}};
    struct invocation call = {.files = allocate((size_t)argc + 2, sizeof *call.files),
                              .command = quote_command(program->name, argc, argv)};
    bool ok = parse(program, argc, argv, &call, &err);
    call.output = output;

    console_start(program->name, quiet != NULL);
    ok = ok && (help || version ? print_about(program, &err)
                                : console_choose_isa(&err) && program->run(&call, &err));
    console_end(ok ? NULL : &err);

    free(call.files);
    free(call.overrides);
    free(call.command);
    return !ok ? STATUS_ERROR : call.differs ? STATUS_DIFFERENT : STATUS_DONE;
}

bool cli_number(const char *option, const char *text, double *value, struct error *err)
{
    return !text || number_parse(text, value) ||
           FAIL(err, "%s needs a finite number, not '%s'", option, text);
}

bool cli_frame_count(const char *text, size_t *count, struct error *err)
{
    double wanted = 0;
    if (!text)
        return true;
    if (!cli_number("--frames", text, &wanted, err))
        return false;
    if (wanted < 1 || wanted != floor(wanted))
        return FAIL(err, "--frames needs a whole number from 1 up, not '%s'", text);
    *count = wanted < (double)SIZE_MAX ? (size_t)wanted : SIZE_MAX;
    return true;
}

bool cli_frame_is_kept(size_t frame, size_t total, size_t count)
{
    if (count >= total || frame + 1 == total)
        return true;
    if (count == 1)
        return false;

    /* The k-th that is kept is k * last / gaps, rounded down. */
    const uint64_t last = total - 1, gaps = count - 1;
    const uint64_t k = (frame * gaps + last - 1) / last;
    return k * last / gaps == frame;
}

bool cli_thin_files(struct invocation *call, const char *most_text, size_t fallback,
                    struct error *err)
{
    size_t count = fallback, kept = 0;
    if (!cli_frame_count(most_text, &count, err))
        return false;
    if (count >= call->file_count)
        return true;

    for (size_t k = 0; k < call->file_count; k++)
        if (cli_frame_is_kept(k, call->file_count, count))
            call->files[kept++] = call->files[k];
    call->files[kept] = NULL;
    call->file_count = kept;
    return true;
}

bool cli_open(const struct invocation *call, size_t index, bool needs_case, struct input *input,
              struct error *err)
{
    if (!call->files[index] && isatty(STDIN_FILENO))
        return FAIL(err, "no input: name a file, or pipe one in (see --help)");
    return input_open(input, call->files[index], needs_case, call->overrides, call->override_count,
                      err);
}
