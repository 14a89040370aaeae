/* What the generated model.c provides. Every value of a model lives in one array, `v`. */
#ifndef MODEL_H
#define MODEL_H

#include "sparse.h"

#define EVENT_TOLERANCE 1e-6 /* s; as in compiler/embedded/flat.py */

/* For compiler/embedded/parts.py. The empty statement keeps the compiler from folding a pointer back into its array. */
#ifdef _MSC_VER
#define PART static __declspec(noinline) void
#define POINTER(name, element) double *name = (double *)&element;
#else
#define PART static __attribute__((noinline)) void
#define POINTER(name, element) double *name = (double *)&element; __asm__("" : "+r"(name));
#endif

typedef void (*Routine)(double *v);

typedef struct {
    int first, count;
} Span;

/* How a variable comes by its value. */
typedef enum { PARAMETER, INPUT, MEMORY, TIME, CONSTANT, RATE, OUTPUT, LOCAL, INDICATOR } Origin;

typedef struct {
    const char *name;
    int slot;
    Origin origin;
    int output; /* position among the outputs, or -1 */
    int rank;   /* of its equation, in the order of solving; 0 if it has none */
    const char *equation; /* the file and line of that, or for a state that of its rate */
} Variable;

/* Equations that Newton's method solves for some of the implicit unknowns. */
typedef struct {
    Routine evaluate;
    Span unknowns;
    int residuals; /* followed by their dense Jacobian, row by row */
    const char *complaint;
} Block;

typedef struct {
    const char *guid;
    int slots;           /* the length of v */
    int stored;          /* its leading part, from which all the rest follows */
    const double *start; /* of that part */
    double tolerance;

    int variable_count;
    const Variable *variables; /* by value reference */
    const char *const *assertions; /* those within when-equations come last */
    const char *const *indicator_places;
    int events_need_solution; /* whether `update` and `watch` read implicit unknowns */
    int has_leading_switches;
    int block_count, initial_block_count;
    const Block *blocks; /* those of the initial equations come last */
    const double *bounds; /* least, greatest and nominal value of each implicit and sought unknown */
    const int *start_targets, *calculation_targets, *reset_targets; /* slots */
    SparsePlan plan; /* over the states, the implicit unknowns, and shared intermediate values */

    Span time, clock, previous_clock, time_slope, solver_step;
    Span lagging_time, leading_time; /* as in compiler/embedded/switches.py */
    Span states, quadratures, implicit, sought, discretes; /* adjacent; `sought` are the initial blocks' unknowns */
    Span given;                                            /* for each of those, whether it has been set */
    Span inputs, input_slopes, switches;
    Span previous, recalled; /* pre() of the discrete variables, and of others */
    Span seeds, time_seed;

    Routine set_up;        /* whatever depends on parameters alone, and: */
    Span nominals, starts; /*   of the states and quadratures; of the start_targets */
    Routine calculate;     /* from the initial equations, gives: */
    Span calculated;       /*   the values of the calculation_targets */
    Routine differentiate; /* gives: */
    Span rates, limited;   /*   of the states and quadratures; the argument of each limiter */
    Routine linearise;     /* gives: */
    Span slopes, jacobian, trend;
    Span first_limited, limits; /* the argument of each limiter, and its two limits */
    Routine follow_quadratures; /* from the seeds and the last linearisation, gives: */
    Span quadrature_changes;
    Routine follow_outputs; /* from the seeds, gives: */
    Span output_changes;
    Routine check; /* gives: */
    Span holds;    /*   each assertion */
    Routine update;         /* gives: */
    Span updated, switched; /*   new values of the discrete variables and the switches */
    Routine recall;   /* gives: */
    Span left_limits; /*   new values of `recalled` */
    Routine reset;            /* gives: */
    Span resets, event_holds; /*   new values of the reset_targets; each assertion within a when-equation */
    Routine watch;                   /* gives: */
    Span indicators, compared_sizes; /*   each positive until its switch flips; the size of what it compares */
    Routine schedule; /* gives: */
    Span next_event;
    Routine outputs, locals;
} Model;

extern const Model model;

#endif
