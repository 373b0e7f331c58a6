/* ---- Scale: ${scaleRule} ---- */

enum { BEATS = ${beats}, SCALE_NAN = ${scaleNan} };

@if scaleE8M0
enum { SCALE_BIAS = 127, GREATEST_BINADE = ${toGreatestExponent} };

/* The code of the least scale that suits a finite sample. OCP Microscaling, section 6.3, puts the
 * sample in the elements' top binade. */
static int suiting_scale(number x) {
  int code = x.binade - GREATEST_BINADE + SCALE_BIAS;
@if ruleNO_CLIP
  /* Above the largest element, it would be clipped there. */
  code += x.significand > UINT64_C(${largestSignificand});
@end
  return code > 0 ? code : 0;
}

static number divided(number x, int scale) {
  x.binade -= scale - SCALE_BIAS;
  return x;
}
@else
/* x over whole * 2^exponent. A quotient that does not end is made odd, which rounds the same. */
static number over(number x, uint64_t whole, int exponent) {
  return normalised(x.negative, x.significand / whole | (x.significand % whole != 0), x.binade - 63 - exponent);
}

/* The code in e4m3 of a finite sample's size over the largest element. */
static int suiting_scale(number x) {
  number share = over(x, 6, 0);
  int binade = share.binade > -6 ? share.binade : -6;
  steps s = in_steps(share, binade - 3);
@if ruleNO_CLIP
  int up = s.fraction != 0;
@else
  int up = s.fraction > HALF || (s.fraction == HALF && (s.whole & 1) != 0);
@end
  return 8 * (binade + 6) + (int)s.whole + up;
}

/* Under a scale of 0, a sample lies so far down that no scheme rounds it up. */
static number divided(number x, int scale) {
  if (scale == 0) return over(x, 1, 1000);
  return scale < 8 ? over(x, (uint64_t)scale, -9) : over(x, (uint64_t)(8 + scale % 8), scale / 8 - 10);
}
@end

static int asked_scale(number x) {
  if (x.kind != FINITE) return SCALE_NAN;
  return suiting_scale(x) < SCALE_NAN ? suiting_scale(x) : SCALE_NAN - 1;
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
      x[lane] = divided(decode(scale == SCALE_NAN ? 0 : state->waiting[beat][lane]), scale);
    }
    round_beat(state, state->waiting[beat], x, out);
@if flagged
    /* The last flag is invalid, or for integers saturated. */
    for (int lane = 0; lane < LANES; lane++) out[FLAGS * LANES + lane] |= scale == SCALE_NAN;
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

