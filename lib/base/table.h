/* A named table of numbers, stored by column, with a few named scalars (attributes). */
#ifndef PUMPD_BASE_TABLE_H
#define PUMPD_BASE_TABLE_H

#include "lib/base/memory.h"

enum { NAME_SIZE = 64, MAX_ATTRIBUTES = 16, MAX_COLUMNS = 4096 };

struct column {
    char name[NAME_SIZE];
    double *values;
};

struct attribute {
    char name[NAME_SIZE];
    double value;
};

/* Owns its columns. */
struct table {
    char name[NAME_SIZE];
    size_t rows, capacity, column_count, attribute_count;
    struct column *columns;
    struct attribute attributes[MAX_ATTRIBUTES];
};

/* `names` is a list such as "x,y", or empty. The rows start as zeros. */
struct table *table_new(const char *name, const char *names, size_t rows);
struct table *table_copy(const struct table *table);
void table_free(struct table *table);

/* Returns the new column of zeros, which stays valid until a row is appended. */
double *table_add_column(struct table *table, const char *name);
void table_append(struct table *table, const double *row);

/* Appends a row given as arguments, one per column. */
#define TABLE_ROW(table, ...) table_append((table), (const double[]){__VA_ARGS__})

/* NULL if the table is NULL or has no such column. */
double *table_column(const struct table *table, const char *name);

/* Looks up each column of the list `names`, or says which is missing. */
bool table_require(const struct table *table, const char *names, const double **columns,
                   struct error *err);

/* Reads a cell as a whole number below `limit`. */
bool table_index(const struct table *table, double cell, size_t limit, size_t *index,
                 struct error *err);

/* The last row's value in a column; `fallback` if the table, the column or the row is absent. */
double table_last(const struct table *table, const char *name, double fallback);

bool table_check_finite(const struct table *table, struct error *err);

void table_set(struct table *table, const char *attribute, double value);
double table_get(const struct table *table, const char *attribute, double fallback);

/* Whether a list such as "field,tips" holds `name`. */
bool list_holds(const char *names, const char *name);

#endif
