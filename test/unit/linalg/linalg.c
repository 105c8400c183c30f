#include "test/unit/check.h"

#include "lib/linalg/cholesky.h"
#include "lib/linalg/dense.h"

static double *random_values(uint64_t *seed, size_t count)
{
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = draw(seed, -1, 1);
    return values;
}

static void products_match_their_definition(void)
{
    static const size_t shapes[][3] = {{1, 1, 1}, {20, 20, 25}, {17, 9, 300}, {33, 290, 7}};
    uint64_t seed = 4;
    for (size_t trial = 0; trial < ISA_COUNT * COUNT_OF(shapes); trial++) {
        const size_t *n = shapes[trial / ISA_COUNT];
        double *a = random_values(&seed, n[0] * n[2]), *b = random_values(&seed, n[1] * n[2]),
               *c = allocate(n[0] * n[1], sizeof *c), worst = 0;
        isa_prefer((enum isa)(trial % ISA_COUNT));
        dense_product(&(struct product){n[0], n[1], n[2], a, b, c, n[0], n[1], n[0], -2, false});
        for (size_t e = 0; e < n[0] * n[1]; e++) {
            for (size_t k = 0; k < n[2]; k++)
                c[e] += 2 * a[k * n[0] + e % n[0]] * b[k * n[1] + e / n[0]];
            worst = higher(worst, fabs(c[e]));
        }
        CHECK_BELOW(worst, 1e-12);
        free(a);
        free(b);
        free(c);
    }
}

static void eigenvectors_are_eigenvectors(void)
{
    enum { N = 9 };
    uint64_t seed = 5;
    double *root = random_values(&seed, (size_t)N * N), matrix[N * N] = {0}, values[N],
           vectors[N * N];
    dense_product(&(struct product){N, N, N, root, root, matrix, N, N, N, 1, false});
    double *work = duplicate(matrix, COUNT_OF(matrix), sizeof *work);
    dense_eigen(N, work, values, vectors);
    for (size_t k = 0; k < N; k++) {
        double residual[N] = {0};
        dense_apply(N, N, matrix, vectors + k * N, residual, NULL, NULL);
        dense_add(N, -values[k], vectors + k * N, residual);
        CHECK_BELOW(dense_dot(N, residual, residual), 1e-26);
        CHECK_NEAR(dense_dot(N, vectors + k * N, vectors + k * N), 1, 1e-13);
    }
    free(work);
    free(root);
}

enum { SIDE = 13, NODES = SIDE * SIDE };

/* Random springs between neighbours of a grid. Nothing holds it, so it is singular. */
static void add_springs(const struct blocks *matrix, uint64_t *seed)
{
    const struct block_graph *graph = matrix->graph;
    for (size_t i = 0; i < NODES; i++)
        for (size_t e = graph->first[i]; graph->neighbours[e] < i; e++) {
            const size_t j = graph->neighbours[e], rows = blocks_size(matrix, i),
                         columns = blocks_size(matrix, j);
            for (size_t k = 0; k < rows * columns; k++) {
                const double spring = draw(seed, 0.1, 1);
                blocks_at(matrix, i, j)[k] -= spring;
                blocks_at(matrix, i, i)[k % rows * (rows + 1)] += spring;
                blocks_at(matrix, j, j)[k / rows * (columns + 1)] += spring;
            }
        }
}

/* A factor of more than `large` bytes is kept in single precision. */
static void solve_singular_system(double large, size_t widest)
{
    uint64_t seed = 6;
    struct links *links = allocate(NODES, sizeof *links);
    struct position positions[NODES];
    size_t sizes[NODES];
    struct error err;
    for (size_t i = 0; i < NODES; i++) {
        const size_t row = i / SIDE;
        sizes[i] = i % 11 == 5 ? 0 : 1 + i % widest;
        positions[i] = (struct position){{(double)(i % SIDE), (double)row, 0}};
        for (size_t j = 0; j < NODES; j++)
            if (abs((int)(i % SIDE) - (int)(j % SIDE)) <= 1 && abs((int)row - (int)(j / SIDE)) <= 1)
                links_add(&links[i], j);
    }
    struct block_graph graph = graph_from_links(links, NODES);
    struct blocks matrix = blocks_new(&graph, sizes);
    const size_t n = blocks_order(&matrix);
    double *wanted = random_values(&seed, n), *b = allocate(2 * n, sizeof *b), *x = b + n;
    add_springs(&matrix, &seed);
    blocks_multiply(&matrix, wanted, b);
    struct cholesky *factor = cholesky_factor_compact(&matrix, positions, large, &err);
    REQUIRE(factor && cholesky_solve(factor, b, x, &err), &err);
    for (size_t i = 0; i < n; i++)
        CHECK_NEAR(x[i] - x[0], wanted[i] - wanted[0], 1e-10);
    b[0] += 1; /* a load that nothing can balance */
    CU_ASSERT_FALSE(cholesky_solve(factor, b, x, &err));
    cholesky_free(factor);
    free(wanted);
    free(b);
    blocks_free(&matrix);
    graph_free(&graph);
}

static void cholesky_solves_a_singular_system(void)
{
    solve_singular_system(HUGE_VAL, 7);
}

/* Blocks this wide also give the updates several strips. */
static void a_compact_factor_solves_as_well(void)
{
    solve_singular_system(0, 30);
}

const struct test linalg_tests[] = {
    {"products match their definition", products_match_their_definition},
    {"eigenvectors are eigenvectors", eigenvectors_are_eigenvectors},
    {"Cholesky solves a singular system, and refuses an inconsistent one",
     cholesky_solves_a_singular_system},
    {"a factor in single precision solves as accurately", a_compact_factor_solves_as_well},
    {0},
};
