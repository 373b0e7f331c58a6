/* ---- Dither and noise shaping: ${dither} ---- */

/* Samples have FRACTION_BITS behind the point, the dither and the remainders have BITS, and the
 * taps have TAP_BITS. */
enum { WIDTH = ${width}, FRACTION_BITS = ${fractionBits}, BITS = ${workingBits}, TAP_BITS = ${tapBits} };
enum { CHANNELS = ${channelCount}, TAPS = ${tapCount}, SILENCE = ${silence} };

#define ONE (INT64_C(1) << BITS)
#define LARGEST INT64_C(${largest})

static const int64_t WEIGHTS[TAPS + 1] = {${taps}0};

@if portBits
@include port.c
@end
/* A quotient, rounded to nearest with halves up. */
static int64_t nearest(int64_t value, int64_t divisor) {
  value += divisor / 2;
  return value / divisor - (value % divisor < 0);
}

@if random
/* Its last random bit makes up for the halves that round up. */
static int64_t dither(${name}_state *state, const uint64_t *beat) {
  reader sample = {SAMPLE${unread}};
  int64_t first = (int64_t)take(${source}, &sample, BITS);
@if TPDF
  int64_t sum = first + (int64_t)take(${source}, &sample, BITS) - ONE;
@else
  int64_t *last = &state->channels[state->channel].last_draw;
  int64_t sum = first - (*last + ONE / 2) - 1;
  *last = first - ONE / 2;
@end
  (void)state;
  (void)beat;
  return sum + (int64_t)take(${source}, &sample, 1);
}

@end
size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats) {
  for (size_t beat = 0; beat < beats; beat++, in += ${NAME}_IN_WORDS, out += ${NAME}_OUT_WORDS) {
    ${name}_channel *own = &state->channels[state->channel];
    int64_t x = (int64_t)(in[0] & ones(WIDTH - 1)) - (int64_t)(in[0] & UINT64_C(1) << (WIDTH - 1));
    int64_t sum = 0;
    for (int i = 0; i < TAPS; i++) sum += WEIGHTS[i] * own->remainders[i];
    int64_t wanted = x * (ONE >> FRACTION_BITS) + nearest(sum, INT64_C(1) << TAP_BITS);
    int64_t rounded = nearest(wanted${plusDither}, ONE);
@if mutes
    if (x == 0 && own->grace == 0) wanted = rounded = 0;
    own->grace = x != 0 ? SILENCE - 1 : own->grace - (own->grace > 0);
@end
    for (int i = TAPS; i > 0; i--) own->remainders[i] = own->remainders[i - 1];
    own->remainders[0] = wanted - rounded * ONE;

    int64_t held = rounded > LARGEST ? LARGEST : rounded < -LARGEST - 1 ? -LARGEST - 1 : rounded;
    out[0] = (uint64_t)held & ones(WIDTH - FRACTION_BITS);
@if flagged
    out[1] = held != rounded;
@end
    state->channel = (state->channel + 1) % CHANNELS;
  }
  return beats;
}

