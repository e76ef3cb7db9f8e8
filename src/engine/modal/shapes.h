/* The frequencies at which ideal things ring. */
#ifndef NEIRO_ENGINE_MODAL_SHAPES_H
#define NEIRO_ENGINE_MODAL_SHAPES_H

#include <stdbool.h>
#include <stdint.h>

/* In the order of shape_names. */
enum shape {
    SHAPE_STRING,
    SHAPE_BAR,
    SHAPE_MEMBRANE,
    SHAPE_PLATE,
};

extern const char *const shape_names[];

/* As many modes as are usually heard. */
int32_t shape_usual_count(enum shape shape);

/* The lowest `count` modes in order, as ratios to the first. A plate's are evenly spaced here, and
 * are for the caller to scatter. False when memory runs out. */
bool shape_ratios(enum shape shape, double *ratios, int32_t count);

#define PLATE_SPACING (1.0 / 6)

#endif
