/* ---- Frame-rate control: ${mask} ---- */

/* A threshold has BITS bits, all behind the point. */
enum { WIDTH = ${width}, RESULT_BITS = ${bits}, BITS = ${thresholdBits}, LANES = ${lanes} };

/* The one draw that a seed makes. */
static void draw(${name}_state *state) {
  reader start = {START, 0};
  state->draw = take(state, &start, BITS);
}

/* In eight bits, of which the top ones count. */
static uint64_t mask(uint64_t column, uint64_t row) {
@if BAYER
  uint64_t value = 0;
  for (int bit = 0; bit < 4; bit++) value = 4 * value + 2 * ((column ^ row) >> bit & 1) + (row >> bit & 1);
  return value;
@else
  return (${columnStride} * column + ${rowStride} * row) % 256;
@end
}

static uint64_t threshold(const ${name}_state *state) {
  uint64_t phase = 0;
  for (int bit = 0; bit < BITS; bit++) phase = 2 * phase + (state->frame >> bit & 1);
  return ((mask(state->column, state->row) >> (8 - BITS)) + phase + state->draw) & ones(BITS);
}

size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats) {
  for (size_t beat = 0; beat < beats; beat++, in += ${NAME}_IN_WORDS, out += ${NAME}_OUT_WORDS) {
    uint64_t first = in[LANES] & 1, last = in[LANES + 1] & 1;
    if (first) {
      state->frame++;
      state->row = state->column = 0;
    }
    for (int lane = 0; lane < LANES; lane++) {
      uint64_t level = in[lane] & ones(WIDTH);
@if fullScale
      level = 2 * level - (level >> (RESULT_BITS - 1)) + (level >> (WIDTH - 1));
@end
      uint64_t rounded = (level + threshold(state)) >> BITS;
      out[lane] = rounded > ones(RESULT_BITS) ? ones(RESULT_BITS) : rounded;
    }
    out[LANES] = first;
    out[LANES + 1] = last;
    state->row += last;
    state->column = last ? 0 : state->column + 1;
  }
  return beats;
}

