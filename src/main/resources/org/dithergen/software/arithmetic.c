/* ---- The sample: ${formula} ---- */

@if !SUM
/* Exact, if y's significand has no more bits than are given, and x's no more than the rest of 64. */
static inline number times(number x, number y, int y_bits) {
  uint64_t whole = (x.significand >> y_bits) * (y.significand >> (64 - y_bits));
  number product = normalised(x.negative != y.negative, whole, x.binade + y.binade - 62);
  int zero = (x.kind == FINITE && x.significand == 0) || (y.kind == FINITE && y.significand == 0);
  product.kind = x.kind > y.kind ? x.kind : y.kind;
  if (product.kind == INFINITE && zero) product.kind = SIGNALLING_NAN;
  return product;
}

@end
@if scaleIn
static inline number scaled(number x, uint64_t code) {
@if scaleE8M0
  number scale = {(code & 0xff) == 0xff ? QUIET_NAN : FINITE, 0, (int)(code & 0xff) - 127, HALF};
  return times(x, scale, 1);
@else
  return times(x, decode_float(code, 4, 3, 7, SPECIAL_TOP_NAN), 4);
@end
}

@end
@if adds
@include sum.c
@end
/* Given a beat's words, in which each operand has a word for every lane, and a scale has one. */
static inline number sample_of(const uint64_t *in, int lane) {
@if SCALING
  return scaled(decode(in[lane]), in[LANES]);
@end
@if SUM
  number a = decode(in[lane]);
  return sum_of(&a, 1, decode(in[LANES + lane]));
@end
@if MULTIPLY_ADD
  number product = times(decode(in[lane]), decode(in[LANES + lane]), ${fromPrecision});
  uint64_t code = in[2 * LANES + lane];
  return sum_of(&product, 1, ${decodeAddend});
@end
@if DOT
  enum { TERMS = ${terms} };
  number products[TERMS];
  uint64_t code = in[2 * TERMS + lane];
  for (int i = 0; i < TERMS; i++) {
    products[i] = times(decode(in[i]), decode(in[TERMS + i]), ${fromPrecision});
@if scaleIn
    products[i] = scaled(scaled(products[i], in[2 * TERMS + 1]), in[2 * TERMS + 2]);
@end
  }
  return sum_of(products, TERMS, ${decodeAddend});
@end
@if RESCALING
  number x = times(decode(in[lane]), decode_fixed(in[LANES + lane], ${multiplierOperandBits}, 0, 0), ${multiplierOperandBits});
  x.binade -= (int)(in[2 * LANES + lane] & ones(${shiftOperandBits}));
  return x;
@end
}

