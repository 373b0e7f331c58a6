/* ---- Decode: ${from} ---- */

#define HALF (UINT64_C(1) << 63)

enum { FINITE, INFINITE, QUIET_NAN, SIGNALLING_NAN };

/* A finite number's size is significand * 2^(binade - 63). Unless it is 0, the top bit is set. */
typedef struct {
  int kind, negative, binade;
  uint64_t significand;
} number;

/* The number whose size is whole * 2^exponent. Zero lies far below any other. */
static number normalised(int negative, uint64_t whole, int exponent) {
  number x = {FINITE, negative, whole == 0 ? -10000 : exponent + 63, whole};
  for (int half = 32; half > 0; half /= 2) {
    if (x.significand >> (64 - half) == 0) {
      x.significand <<= half;
      x.binade -= half;
    }
  }
  return x;
}

@if fromFloat
enum { FROM_EXPONENT_BITS = ${fromExponentBits}, FROM_MANTISSA_BITS = ${fromMantissaBits}, FROM_BIAS = ${fromBias} };

static inline number decode(uint64_t code) {
  uint64_t mantissa = code & ones(FROM_MANTISSA_BITS);
  int field = (int)(code >> FROM_MANTISSA_BITS & ones(FROM_EXPONENT_BITS));
  int negative = (int)(code >> (FROM_EXPONENT_BITS + FROM_MANTISSA_BITS) & 1);
  number x = {FINITE, negative, field - FROM_BIAS, mantissa << (63 - FROM_MANTISSA_BITS) | HALF};
  if (field == 0) x = normalised(negative, mantissa, 1 - FROM_BIAS - FROM_MANTISSA_BITS);
@if fromIEEE
  if (field == (int)ones(FROM_EXPONENT_BITS)) {
    x.kind = mantissa == 0 ? INFINITE : mantissa >> (FROM_MANTISSA_BITS - 1) ? QUIET_NAN : SIGNALLING_NAN;
  }
@end
@if fromTOP_NAN
  if (field == (int)ones(FROM_EXPONENT_BITS) && mantissa == ones(FROM_MANTISSA_BITS)) x.kind = QUIET_NAN;
@end
@if fromSIGN_NAN
  if (x.negative && x.significand == 0) x.kind = QUIET_NAN;
@end
  return x;
}
@else
enum { FROM_BITS = ${fromBits}, FROM_SIGNED = ${fromSigned}, FROM_FRACTION_BITS = ${fromFractionBits} };

static inline number decode(uint64_t code) {
  int negative = (int)(code >> (FROM_BITS - 1) & FROM_SIGNED);
  return normalised(negative, (negative ? 0 - code : code) & ones(FROM_BITS), -FROM_FRACTION_BITS);
}
@end

/* A size in steps. The fraction is in units of 2^-64, and odd if anything finer was dropped. */
typedef struct {
  uint64_t whole, fraction;
} steps;

/* In steps of 2^step, of which there must be fewer than 2^64. */
static inline steps in_steps(number x, int step) {
  int shift = 63 - (x.binade - step);
  steps s = {0, 0};
  if (shift < 64) {
    s.whole = x.significand >> shift;
    s.fraction = x.significand << 1 << (63 - shift);
  } else {
    s.fraction = shift < 128 ? x.significand >> (shift - 64) : 0;
    s.fraction |= (x.significand & ones(shift - 64)) != 0;
  }
  return s;
}

