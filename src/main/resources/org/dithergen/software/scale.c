/* ---- Scale: ${scaleRule} ---- */

enum { BEATS = ${beats}, SCALE_BIAS = ${scaleBias}, SCALE_NAN = ${scaleNan}, GREATEST_BINADE = ${toGreatestExponent} };

/* The code of the least scale that suits a sample. OCP Microscaling, section 6.3, puts the sample
 * in the elements' top binade. */
static int asked_scale(number x) {
  int exponent = x.binade - GREATEST_BINADE > -SCALE_BIAS ? x.binade - GREATEST_BINADE : -SCALE_BIAS;
@if NO_CLIP
  steps s = in_steps(x, exponent + GREATEST_BINADE - MANTISSA_BITS);
  /* Above the largest element, it would be clipped there. */
  exponent += s.whole + (s.fraction != 0) > (LARGEST & ones(MANTISSA_BITS)) + (UINT64_C(1) << MANTISSA_BITS);
@end
  return x.kind == FINITE ? exponent + SCALE_BIAS : SCALE_NAN;
}

/* Rounds the scale group that waits. Under the scale NaN, every element is 0. */
static void round_group(${name}_state *state, uint64_t *out) {
  int scale = 0;
  for (int i = 0; i < BEATS * LANES; i++) {
    int asked = asked_scale(decode(state->waiting[i / LANES][i % LANES]));
    if (asked > scale) scale = asked;
  }
  for (int beat = 0; beat < BEATS; beat++, out += OUT_WORDS) {
    number x[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      x[lane] = decode(scale == SCALE_NAN ? 0 : state->waiting[beat][lane]);
      x[lane].binade -= scale - SCALE_BIAS;
    }
    round_beat(state, state->waiting[beat], x, out);
@if flagged
    /* The last flag is invalid. */
    for (int lane = 0; lane < LANES; lane++) out[FLAGS * LANES + lane] = scale == SCALE_NAN;
@end
    out[OUT_WORDS - 2] = (uint64_t)scale;
@if packets
    out[OUT_WORDS - 1] = state->waiting[beat][LANES] & 1;
@else
    out[OUT_WORDS - 1] = beat == BEATS - 1;
@end
  }
}

size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats) {
  size_t written = 0;
  for (; beats > 0; beats--, in += IN_WORDS) {
    for (int word = 0; word < IN_WORDS; word++) state->waiting[state->waiting_count][word] = in[word];
    state->waiting_count++;
@if packets
    /* Zeros fill a packet up, and its mark moves on to the last of them. */
    if ((in[LANES] & 1) != 0) {
      for (uint64_t beat = 0; beat < BEATS; beat++) {
        for (int word = 0; beat >= state->waiting_count && word < IN_WORDS; word++) {
          state->waiting[beat][word] = word < LANES ? 0 : in[word];
        }
        state->waiting[beat][LANES] = beat == BEATS - 1;
      }
      state->waiting_count = BEATS;
    }
@end
    if (state->waiting_count == BEATS) {
      round_group(state, out + written * OUT_WORDS);
      written += BEATS;
      state->waiting_count = 0;
    }
  }
  return written;
}

