#define _DARWIN_C_SOURCE /* NOLINT: macOS hides _SC_PHYS_PAGES from strict POSIX */
#include "tools/common/limits.h"

#include "lib/base/table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { PATH_SIZE = 1024, LINE_SIZE = 4 * PATH_SIZE, MAX_GROUPS = 16 };

/* Version 1 writes "no limit" as a number near 2^63. */
static const double UNLIMITED = 1e18;

/* The names that a version of cgroups uses. The two caches are keys of memory.stat. */
struct dialect {
    const char *file_system, *controller, *limit, *usage, *active_cache, *inactive_cache;
};

static const struct dialect dialects[] = {
    {"cgroup2", "", "memory.max", "memory.current", "active_file ", "inactive_file "},
    {"cgroup", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file ",
     "total_inactive_file "},
};

struct group {
    const struct dialect *dialect;
    char folder[PATH_SIZE];
    double limit;
};

static struct group groups[MAX_GROUPS];
static size_t group_count;

static FILE *open_in(const char *folder, const char *name)
{
    char path[2 * PATH_SIZE];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < (int)sizeof path ? fopen(path, "r") : NULL;
}

/* The number after `key` on the first line that starts with it; 0 if there is none. */
static double number_in(const char *folder, const char *name, const char *key)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;

    double number = 0;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file);)
        if (strncmp(line, key, strlen(key)) == 0) {
            number = strtod(line + strlen(key), NULL);
            break;
        }
    fclose(file);
    return number;
}

/* The process's group, from the lines "ID:CONTROLLERS:PATH". Version 2 names no controller. */
static bool find_own_group(const char *root, const struct dialect *dialect, char path[PATH_SIZE])
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return false;

    bool found = false;
    for (char line[LINE_SIZE]; !found && fgets(line, sizeof line, file);) {
        char *before = strchr(line, ':');
        char *after = before ? strchr(before + 1, ':') : NULL;
        if (!after)
            continue;

        *after = '\0';
        found = *dialect->controller ? list_holds(before + 1, dialect->controller) : !before[1];
        snprintf(path, PATH_SIZE, "%.*s", (int)strcspn(after + 1, "\n"), after + 1);
    }
    fclose(file);
    return found;
}

/* A limit binds all the groups below it, so each counts, from the process's own up to the mount. */
static void add_groups(const struct dialect *dialect, const char *root, const char *mount_point,
                       const char *path)
{
    struct group group = {.dialect = dialect};
    const size_t top = strlen(root) + strlen(mount_point);
    if (snprintf(group.folder, PATH_SIZE, "%s%s%s", root, mount_point, path) >= PATH_SIZE)
        return;

    while (group_count < MAX_GROUPS) {
        group.limit = number_in(group.folder, dialect->limit, "");
        if (group.limit > 0 && group.limit < UNLIMITED)
            groups[group_count++] = group;

        char *slash = strrchr(group.folder + top, '/');
        if (!slash)
            break;
        *slash = '\0';
    }
}

/* A line of mountinfo is "ID PARENT DEVICE SUBTREE POINT ... - TYPE SOURCE OPTIONS". In a container
 * only a subtree of the groups may be mounted. */
static void add_mount(const char *root, const char *line)
{
    char subtree[PATH_SIZE], point[PATH_SIZE], type[PATH_SIZE], options[PATH_SIZE], path[PATH_SIZE];
    const char *tail = strstr(line, " - cgroup");
    if (!tail || sscanf(line, "%*s %*s %*s %1023s %1023s", subtree, point) != 2 ||
        sscanf(tail, " - %1023s %*s %1023s", type, options) != 2)
        return;

    for (size_t d = 0; d < COUNT_OF(dialects); d++) {
        const struct dialect *dialect = &dialects[d];
        const bool has_memory = !*dialect->controller || list_holds(options, dialect->controller);
        if (strcmp(type, dialect->file_system) != 0 || !has_memory ||
            !find_own_group(root, dialect, path))
            continue;

        const size_t hidden = strcmp(subtree, "/") == 0 ? 0 : strlen(subtree);
        const bool inside = strncmp(path, subtree, hidden) == 0 && path[hidden] == '/';
        add_groups(dialect, root, point, inside ? path + hidden : "");
    }
}

void limits_find(const char *root)
{
    root = root ? root : "";
    FILE *file = open_in(root, "proc/self/mountinfo");
    if (!file)
        return;

    for (char line[LINE_SIZE]; fgets(line, sizeof line, file);)
        add_mount(root, line);
    fclose(file);
}

/* The bytes of one line of the process's status, which counts in kB; 0 without /proc. */
static double held(const char *key)
{
    return 1024 * number_in("/proc/self", "status", key);
}

/* The group's other processes count too, but not its cache of files, which the kernel can drop. */
static double room_in_group(const struct group *group, double resident)
{
    const struct dialect *dialect = group->dialect;
    const double usage = number_in(group->folder, dialect->usage, "");
    const double cache = number_in(group->folder, "memory.stat", dialect->active_cache) +
                         number_in(group->folder, "memory.stat", dialect->inactive_cache);
    return group->limit - fmax(usage - cache, resident);
}

static double room_under_ulimit(int resource, const char *key)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return HUGE_VAL;
    return (double)limit.rlim_cur - held(key);
}

static double machine_memory(void)
{
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return HUGE_VAL;
}

double limits_room(void)
{
    const double resident = held("VmRSS:");
    double room = machine_memory() - resident;
    room = fmin(room, room_under_ulimit(RLIMIT_AS, "VmSize:"));
    room = fmin(room, room_under_ulimit(RLIMIT_DATA, "VmData:"));
    for (size_t g = 0; g < group_count; g++)
        room = fmin(room, room_in_group(&groups[g], resident));
    return room;
}
