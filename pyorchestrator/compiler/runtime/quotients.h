/* Directional derivatives along any known that the model description lists. */
#ifndef QUOTIENTS_H
#define QUOTIENTS_H

#include "instance.h"

/* They are exact along states and inputs, and central differences along parameters and time. */
bool directional_derivative(Instance *instance, const unsigned *unknowns, size_t unknown_count, const unsigned *knowns,
                            size_t known_count, const double *seed, double *result);

#endif
