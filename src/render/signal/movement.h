/* The things that move during a voice: envelopes, controls, oscillations and its own edges.
 *
 * Each is asked twice a block. `mark` tells the chooser where it needs knots, and returns whether
 * it moves at all; if so, `fill` then gives its value at every knot. `frame` is the block's first,
 * counted from the voice's start. */
#ifndef NEIRO_RENDER_SIGNAL_MOVEMENT_H
#define NEIRO_RENDER_SIGNAL_MOVEMENT_H

#include "dsp/kernels.h"
#include "instrument/envelope.h"
#include "render/signal/knots.h"
#include "timeline/curve.h"

struct track_reader {
    struct track track;
    int32_t segment;
};

bool track_mark(struct track_reader *reader, int64_t frame, struct knot_chooser *chooser);
void track_fill(const struct track_reader *reader, int64_t frame, const struct grid *grid,
                const struct kernels *kernels, float *out);

/* A curve as one voice hears it: exact on its first frame, and with every later jump eased. */
struct curve_reader {
    const struct curve *curve;
    int64_t origin; /* the voice's first frame in the piece */
    int32_t easing; /* frames that a jump takes */
    size_t point;   /* the last one that has had its full effect */
    struct range range;
};

/* Returns the value on the first frame. Jumps take `easing_seconds`, or 10 ms if that is longer. */
float curve_reader_start(struct curve_reader *reader, const struct curve *curve, int64_t origin,
                         double easing_seconds, int32_t rate);

/* Finds `range`, once it is known how long the voice lasts. */
void curve_reader_bound(struct curve_reader *reader, int64_t frames);

bool curve_mark(struct curve_reader *reader, int64_t frame, struct knot_chooser *chooser);
void curve_fill(const struct curve_reader *reader, int64_t frame, const struct grid *grid,
                float *out);

/* What a voice's oscillations do to it at most. */
struct modulation {
    float depth;     /* a sideband over the carrier, from all but the pitch */
    float deviation; /* of the frequency, in cycles a frame */
};

/* An oscillation always moves. `turns` is its phase, kept from block to block. */
void cycles_mark(float hertz, int32_t rate, struct modulation modulation,
                 struct knot_chooser *chooser);
void cycles_fill(double *turns, struct signal hertz, int32_t rate, const struct grid *grid,
                 const struct kernels *kernels, float *out);

/* Chance that is drawn anew with every turn, and reached smoothly or at once. It is marked as an
 * oscillation is, but its `turns` never wrap. */
float chance_at(uint64_t chance, double turns, bool smooth);
void chance_fill(double *turns, struct signal hertz, int32_t rate, const struct grid *grid,
                 uint64_t chance, bool smooth, float *out);

/* How long every voice takes to fade in, unless it starts from silence, and to fade out. */
int32_t edges_fade_in(int32_t rate);
int32_t edges_fade_out(int32_t rate);

struct edges {
    int32_t fade_in; /* 0 if the voice starts from silence by itself */
    int32_t fade_out;
    int64_t frames;
};

bool edges_mark(const struct edges *edges, int64_t frame, struct knot_chooser *chooser);
void edges_fill(const struct edges *edges, int64_t frame, const struct grid *grid, float *out);

#endif
