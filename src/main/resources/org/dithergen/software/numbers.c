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

@if floatsIn
/* Which codes stand for no number: the top exponent's, all ones, the sign alone, or none. */
enum { SPECIAL_IEEE, SPECIAL_TOP_NAN, SPECIAL_SIGN_NAN, SPECIAL_NONE };

static inline number decode_float(uint64_t code, int exponent_bits, int mantissa_bits, int bias, int specials) {
  uint64_t mantissa = code & ones(mantissa_bits);
  int field = (int)(code >> mantissa_bits & ones(exponent_bits));
  int negative = (int)(code >> (exponent_bits + mantissa_bits) & 1), top = field == (int)ones(exponent_bits);
  number x = {FINITE, negative, field - bias, mantissa << (63 - mantissa_bits) | HALF};
  if (field == 0) x = normalised(negative, mantissa, 1 - bias - mantissa_bits);
  if (specials == SPECIAL_IEEE && top) {
    x.kind = mantissa == 0 ? INFINITE : mantissa >> (mantissa_bits - 1) ? QUIET_NAN : SIGNALLING_NAN;
  }
  if (specials == SPECIAL_TOP_NAN && top && mantissa == ones(mantissa_bits)) x.kind = QUIET_NAN;
  if (specials == SPECIAL_SIGN_NAN && negative && x.significand == 0) x.kind = QUIET_NAN;
  return x;
}

@end
@if !fromFloat
enum { FROM_BITS = ${fromBits} };

static inline number decode_fixed(uint64_t code, int bits, int is_signed, int fraction_bits) {
  int negative = (int)(code >> (bits - 1) & 1) && is_signed;
  return normalised(negative, (negative ? 0 - code : code) & ones(bits), -fraction_bits);
}

@end
static inline number decode(uint64_t code) { return ${decodeFrom}; }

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

