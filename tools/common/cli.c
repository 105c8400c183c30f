#include "tools/common/cli.h"

#include "formats/number.h"
#include "tools/common/console.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *help, *version, *quiet, *override;

static const struct option shared_options[] = {
    {'s', "set", "KEYWORD.KEY=VALUE", "override the case; repeatable", &override},
    {'q', "quiet", NULL, "print only warnings and errors", &quiet},
    {'h', "help", NULL, "print this help", &help},
    {0, "version", NULL, "print the version", &version},
    {0},
};

static void print_options(const struct option *options)
{
    for (const struct option *o = options; o->name; o++) {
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
        print_options(program->options);
        print_options(shared_options);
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
    struct invocation call = {.command = quote_command(program->name, argc, argv)};
    bool ok = parse(program, argc, argv, &call, &err);
    console_start(program->name, quiet != NULL);
    ok = ok && (help || version ? print_about(program, &err)
                                : console_choose_isa(&err) && program->run(&call, &err));
    console_end(ok ? NULL : &err);
    free(call.overrides);
    free(call.command);
    return !ok ? STATUS_ERROR : call.differs ? STATUS_DIFFERENT : STATUS_DONE;
}

bool cli_number(const char *option, const char *text, double *value, struct error *err)
{
    return !text || number_parse(text, value) ||
           FAIL(err, "%s needs a finite number, not '%s'", option, text);
}

bool cli_open(const struct invocation *call, size_t index, bool needs_case, struct input *input,
              struct error *err)
{
    if (!call->files[index] && isatty(STDIN_FILENO))
        return FAIL(err, "no input: name a file, or pipe one in (see --help)");
    return input_open(input, call->files[index], needs_case, call->overrides, call->override_count,
                      err);
}
