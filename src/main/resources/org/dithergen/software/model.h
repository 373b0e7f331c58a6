/* A bit-exact model of ${name}, in C99.
 *
 * ${banner}
 */
#ifndef ${NAME}_H
#define ${NAME}_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The default of the Verilog parameter SEED. */
#define ${NAME}_SEED UINT64_C(${seed})

/* A beat is one word for each data port, with the port's bits lowest. An input's higher bits are
 * ignored, and an output's are 0.
 *   in:  ${inPorts}
 *   out: ${outPorts}
 */
#define ${NAME}_IN_WORDS ${inWords}
#define ${NAME}_OUT_WORDS ${outWords}

/* The most beats of results that so many beats of operands can lead to. */
#define ${NAME}_MOST_OUT(beats) (${mostOut})

@if generators
/* The next bits of a generator's sequence, the earliest lowest. */
typedef struct {
  uint64_t low, high;
} ${name}_generator;

@end
@if converts
/* How far a draw group has come. */
typedef struct {
@if NESTED
  uint64_t place, index, flips;
@else
  uint64_t place, index, factor;
@end
} ${name}_order;

@end
@if sound
/* What a channel remembers. All of it is 0 after a reset. */
typedef struct {
  int64_t remainders[${tapCount} + 1]; /* the latest first */
  int64_t last_draw;  /* less a half */
  int64_t grace;      /* the zeros that may yet come before it is silent */
} ${name}_channel;

@end
/* All that the design remembers. It holds no pointer, so a copy saves it. */
typedef struct {
@if generators
  ${name}_generator generators[${generatorCount}];
@end
@if sound
  ${name}_channel channels[${channelCount}];
  uint64_t channel;
@end
@if pixels
  uint64_t draw, frame, row, column;
@end
@if matrices
  uint32_t right[${columns}][${length}]; /* column by column */
  uint32_t left[${length}];
  uint64_t right_count, left_count;
@end
@if samples
  ${name}_order order;
@if groupOffsets
  uint64_t offsets[${lanes}];
@end
@if channels
  uint64_t channel;
@end
@if rewinds
  ${name}_generator pass_start[${channelGenerators}];
@end
@if carries
  uint64_t channels_started;
  uint32_t carries[${channelCount}][${lanes}];
@end
@if scaled
  uint64_t waiting[${beats}][${inWords}];
  uint64_t waiting_count;
@end
@end
} ${name}_state;

/* As a reset does, in an instance whose parameter SEED has this value. */
void ${name}_reset(${name}_state *state, uint64_t seed);

@if reseeds
/* As a transfer on the stream of seeds does. That comes only between two operations. */
void ${name}_reseed(${name}_state *state, uint64_t seed);

@end
@if matrices
/* Takes so many elements of a right matrix, column by column. All must come before a row does. */
void ${name}_load(${name}_state *state, const uint64_t *right, size_t beats);

@end
/* Takes so many beats, and returns how many beats of results it has written. */
size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats);

/* For callers in other languages. A new state has been reset; it is NULL if memory ran out. */
size_t ${name}_state_size(void);
#if __STDC_HOSTED__
${name}_state *${name}_new(uint64_t seed);
void ${name}_delete(${name}_state *state);
#endif

#ifdef __cplusplus
}
#endif

#endif
