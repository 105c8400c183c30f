#include "tools/common/team.h"

#include "formats/io/sink.h"

#include <mpi.h>
#include <string.h>

/* MPI counts in int. */
enum { CHUNK = 1 << 24 };

static int rank, size = 1;
static bool started;

static bool is_set_to(const char *variable, const char *text)
{
    const char *value = getenv(variable);
    return value && strcmp(value, text) == 0;
}

/* MPI stays asleep unless there are other ranks. Waking it takes longer than a whole cycle of the
 * loop, and a rank may do so only once, whereas a script may call pd-run often.
 * pipelines/common.inc hides these variables from the tools that it starts. */
void team_start(void)
{
    const bool launched =
        getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMI_RANK") || getenv("PMIX_RANK");
    const bool alone = is_set_to("OMPI_COMM_WORLD_SIZE", "1") || is_set_to("PMI_SIZE", "1");
    if (launched)
        sink_expect_launcher();
    started = launched && !alone;
    if (!started)
        return;

    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
}

void team_end(bool abandon)
{
    if (abandon && size > 1)
        MPI_Abort(MPI_COMM_WORLD, 2);
    if (started)
        MPI_Finalize();
}

size_t team_rank(void)
{
    return (size_t)rank;
}

size_t team_size(void)
{
    return (size_t)size;
}

void team_share(struct buffer *buffer)
{
    uint64_t length = buffer->length;
    if (size == 1)
        return;
    MPI_Bcast(&length, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    if (rank > 0)
        *buffer = (struct buffer){allocate(length + 1, 1), length, length + 1};
    for (size_t done = 0; done < length; done += CHUNK)
        MPI_Bcast(buffer->bytes + done, (int)least(CHUNK, length - done), MPI_BYTE, 0,
                  MPI_COMM_WORLD);
}

void team_reduce(double *values, size_t count, enum reduction how)
{
    if (size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE,
                      how == TEAM_SUM ? MPI_SUM : MPI_MIN, MPI_COMM_WORLD);
}

static void send_rows(struct table *table)
{
    const uint64_t rows = table->rows;
    MPI_Send(&rows, 1, MPI_UINT64_T, 0, 0, MPI_COMM_WORLD);
    for (size_t c = 0; c < table->column_count; c++)
        for (size_t done = 0; done < rows; done += CHUNK)
            MPI_Send(table->columns[c].values + done, (int)least(CHUNK, rows - done), MPI_DOUBLE, 0,
                     0, MPI_COMM_WORLD);
    table->rows = 0;
}

static void receive_rows(struct table *table, int sender)
{
    uint64_t rows;
    MPI_Recv(&rows, 1, MPI_UINT64_T, sender, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    table->capacity = most(table->capacity, table->rows + rows);
    for (size_t c = 0; c < table->column_count; c++) {
        struct column *column = &table->columns[c];
        column->values = reallocate(column->values, table->capacity, sizeof(double));
        for (size_t done = 0; done < rows; done += CHUNK)
            MPI_Recv(column->values + table->rows + done, (int)least(CHUNK, rows - done),
                     MPI_DOUBLE, sender, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    table->rows += rows;
}

void team_gather(struct table *table)
{
    if (rank > 0)
        send_rows(table);
    for (int sender = 1; rank == 0 && sender < size; sender++)
        receive_rows(table, sender);
}

static int member(int index)
{
    return index >= 0 && index < size ? index : MPI_PROC_NULL;
}

void team_shift(const double *out, double *in, size_t count, int offset)
{
    if (size > 1)
        MPI_Sendrecv(out, (int)count, MPI_DOUBLE, member(rank + offset), 1, in, (int)count,
                     MPI_DOUBLE, member(rank - offset), 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}
