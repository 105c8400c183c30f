/* pumpd-lock: locks the open file on standard input, for the script that opened it.
 *
 * The lock of flock(2) belongs to the open file, not to this process. So it lasts until the script
 * closes the file or ends, however it ends, and there is never a stale one to clear. */
#define _DEFAULT_SOURCE  /* NOLINT: flock is beyond POSIX */
#define _DARWIN_C_SOURCE /* NOLINT */
#include "tools/common/cli.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

/* A second in all: the last commands of a script that was killed may hold its lock a moment. */
enum { ATTEMPTS = 20, PAUSE_NANOSECONDS = 50 * 1000 * 1000 };

static const struct option options[] = {{0}};

static bool run(struct invocation *call, struct error *err)
{
    const char *what = call->files[0] ? call->files[0] : "the file";
    if (call->output || call->override_count)
        return FAIL(err, "-o and -s do not apply, as it reads no case and writes nothing");

    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        if (flock(STDIN_FILENO, LOCK_EX | LOCK_NB) == 0)
            return true;
        if (errno == EBADF)
            return FAIL(err, "standard input is not an open file");
        if (errno != EWOULDBLOCK) {
            report_warning("cannot lock %s: %s; take care that no other run uses it", what,
                           strerror(errno));
            return true;
        }
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return FAIL(err, "%s is in use by another run; wait for it, or choose another folder", what);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "pumpd-lock", "[NAME]", "Lock the open file on standard input; NAME is for messages.", 1,
        options,      run};
    return cli_main(&program, argc, argv);
}
