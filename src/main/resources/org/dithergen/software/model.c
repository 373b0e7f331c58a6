/* A bit-exact model of ${name}, written from the definitions in dithergen's manual.
 *
 * ${banner}
 */
#include "${name}.h"

#if __STDC_HOSTED__
#include <stdlib.h>
#endif

static uint64_t ones(int bits) { return bits >= 64 ? ~UINT64_C(0) : (UINT64_C(1) << bits) - 1; }

@if generators
@include generators.c
@end
@if sound
@include sound.c
@end
@if pixels
@include pixels.c
@end
@if converts
@include numbers.c
@include scheme.c
@if toFloat
@include to-float.c
@else
@include to-fixed.c
@end
@if matrices
@include matrices.c
@else
@include samples.c
@end
@end
/* ---- Starting ---- */

void ${name}_reset(${name}_state *state, uint64_t seed) {
  for (size_t i = 0; i < sizeof *state; i++) ((unsigned char *)state)[i] = 0;
@if generators
  for (int i = 0; i < GENERATORS; i++) state->generators[i] = seeded(&SHAPES[i], seed);
@else
  (void)seed;
@end
@if pixels
  draw(state);
@end
@if keepsFactor
  state->order.factor = seed % LENGTH != 0 ? seed % LENGTH : 1;
@end
}

@if reseeds
void ${name}_reseed(${name}_state *state, uint64_t seed) {
@if !matrices
  ${name}_reset(state, 0);
@end
@if generators
  for (int i = 0; i < GENERATORS; i++) state->generators[i] = loaded(&SHAPES[i], seed);
@else
  (void)state;
  (void)seed;
@end
@if pixels
  draw(state);
@end
}

@end
size_t ${name}_state_size(void) { return sizeof(${name}_state); }

#if __STDC_HOSTED__
${name}_state *${name}_new(uint64_t seed) {
  ${name}_state *state = (${name}_state *)malloc(sizeof *state);
  if (state != NULL) ${name}_reset(state, seed);
  return state;
}

void ${name}_delete(${name}_state *state) { free(state); }
#endif
