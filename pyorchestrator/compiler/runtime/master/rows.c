/* One of the master's steps for one FMU, as plain calls of FMI 2.0 co-simulation: one round of them for each
   row of its sources and each sample. The structures are those of master/rows.py. Times are in ticks. */
#include <stdint.h>
#include <string.h>

#include "fmi2Functions.h"

#define SECOND 1000.0

typedef struct {
    const fmi2ValueReference *references;
    double *values;
    size_t count;
} Transfer;

/* Straight lines between the rows of a table, whose first row is at `origin`. */
typedef struct {
    const int64_t *ticks;
    const double *values, *slopes;
    double *inlet, *inlet_slopes;
    int64_t origin, period; /* 0 if the table does not repeat */
    int64_t lines, width;
} Feed;

typedef struct {
    double *rows;
    int64_t next, interval, count, capacity;
} Samples;

typedef struct {
    fmi2Component instance;
    fmi2SetRealTYPE *set;
    fmi2SetRealInputDerivativesTYPE *set_slopes;
    fmi2DoStepTYPE *step;
    fmi2GetRealTYPE *get;
    Transfer given, slopes, shown, watched, guarded;
    const fmi2Integer *orders; /* of the slopes */
    const double *floors;      /* of what is guarded */
    Feed *feeds;
    Samples *samples; /* or NULL */
    int64_t feed_count;
    int64_t last_start; /* of the last round */
    int64_t has_failed, is_below_floor;
} Rows;

/* Set the inlet and its slopes at `time`, and return how far towards `end` they hold. */
static int64_t follow(Feed *feed, int64_t time, int64_t end) {
    int64_t local = time - feed->origin, row = 0;
    if (feed->period) local = (local % feed->period + feed->period) % feed->period;
    for (int64_t beyond = feed->lines; beyond - row > 1;) {
        const int64_t middle = (row + beyond) / 2;
        *(feed->ticks[middle] <= local ? &row : &beyond) = middle;
    }
    const double *first = feed->values + row * feed->width, *slopes = feed->slopes + row * feed->width;
    const double elapsed = (double)(local - feed->ticks[row]) / SECOND;
    for (int64_t i = 0; i < feed->width; i++) feed->inlet[i] = first[i] + slopes[i] * elapsed;
    memcpy(feed->inlet_slopes, slopes, (size_t)feed->width * sizeof(double));
    const int64_t left = feed->ticks[row + 1] - local;
    return left > 0 && left < end - time ? time + left : end;
}

static int is_ok(Rows *rows, fmi2Status status) { return !(rows->has_failed = status > fmi2Warning); }

static int read_into(Rows *rows, const Transfer *transfer, double *values) {
    return !transfer->count || is_ok(rows, rows->get(rows->instance, transfer->references, transfer->count, values));
}

static int take_round(Rows *rows, int64_t time, int64_t stop) {
    const Transfer *given = &rows->given, *slopes = &rows->slopes;
    rows->last_start = time;
    return is_ok(rows, rows->set(rows->instance, given->references, given->count, given->values)) &&
           (!slopes->count || is_ok(rows, rows->set_slopes(rows->instance, slopes->references, slopes->count,
                                                           rows->orders, slopes->values))) &&
           is_ok(rows, rows->step(rows->instance, (double)time / SECOND, (double)(stop - time) / SECOND, fmi2True)) &&
           read_into(rows, &rows->guarded, rows->guarded.values);
}

/* Return the time that was reached. It is before `end` after a failure, when the samples have no room left,
   or when something that is guarded is below its floor. */
FMI2_Export int64_t rows_advance(Rows *rows, int64_t time, int64_t end) {
    Samples *samples = rows->samples;
    rows->is_below_floor = 0;
    while (time < end && !rows->is_below_floor && !(samples && samples->count == samples->capacity)) {
        int64_t stop = samples && samples->next < end ? samples->next : end;
        for (int64_t k = 0; k < rows->feed_count; k++) stop = follow(rows->feeds + k, time, stop);
        if (!take_round(rows, time, stop)) return time;
        if (samples && samples->next == stop) {
            if (!read_into(rows, &rows->watched, samples->rows + samples->count * (int64_t)rows->watched.count)) return time;
            samples->count++;
            samples->next += samples->interval;
        }
        for (size_t k = 0; k < rows->guarded.count; k++) rows->is_below_floor |= rows->guarded.values[k] < rows->floors[k];
        time = stop;
    }
    return read_into(rows, &rows->shown, rows->shown.values) ? time : rows->last_start;
}
