/* How much more memory the system lets this process take: by the machine's size, by ulimit, and on
 * Linux by every cgroup that the process is in, such as a container's, a Slurm job's or a systemd
 * unit's. What the system does not tell sets no limit. */
#ifndef PUMPD_TOOLS_LIMITS_H
#define PUMPD_TOOLS_LIMITS_H

/* Finds the cgroups that have a limit. `root` is the folder that holds their proc and sys; NULL is
 * the machine's own. */
void limits_find(const char *root);

/* Bytes, beyond those held now. It allocates nothing from lib/base, and any thread may call it. */
double limits_room(void);

#endif
