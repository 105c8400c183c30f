/* A root of a continuous function of one variable that is costly to evaluate. */
#ifndef PUMPD_LINALG_ROOT_H
#define PUMPD_LINALG_ROOT_H

struct root_function {
    double (*at)(const void *context, double x);
    const void *context;
};

struct root_sample {
    double x, value;
};

/* Between a sample that is negative and one that is not, which may be infinite. */
double root_between(struct root_function function, struct root_sample below,
                    struct root_sample above);

#endif
