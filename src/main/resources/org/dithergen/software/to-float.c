/* ---- Encode: ${to} ---- */

enum { MANTISSA_BITS = ${toMantissaBits}, LEAST_BINADE = ${toLeastExponent} };
enum { OVERFLOWED = 1, UNDERFLOWED = 2, INEXACT = 4, INVALID = 8 };

#define SIGN UINT64_C(${toSign})
#define LARGEST UINT64_C(${toLargest})

/* The sizes that an overflow, an infinity and a NaN become. */
#define OF_OVERFLOW UINT64_C(${ofOverflow})
#define OF_INFINITY UINT64_C(${ofInfinity})
#define OF_NAN UINT64_C(${ofNan})

typedef struct {
  uint64_t code, flags;
} result;

static inline result encoded(int negative, uint64_t size, uint64_t flags) {
  result r;
@if toSIGN_NAN
  /* The sign alone is NaN, so zero has none. */
  r.code = size == 0 ? 0 : size | (uint64_t)negative * SIGN;
@else
  r.code = size | (uint64_t)negative * SIGN;
@end
  r.flags = flags;
  return r;
}

/* IEEE 754, sections 4.3 and 7: the size is rounded as if the exponents had no end. */
static inline result rounded(number x, draws *told) {
  int tiny = x.binade < LEAST_BINADE;
  steps s = tiny ? in_steps(x, LEAST_BINADE - MANTISSA_BITS) : in_steps(x, x.binade - MANTISSA_BITS);
  /* A normal number's hidden bit carries into the exponent. */
  uint64_t size = (tiny ? 0 : (uint64_t)(x.binade - LEAST_BINADE) << MANTISSA_BITS) + s.whole;
  if (x.kind == INFINITE) return encoded(x.negative, OF_INFINITY, ${infinityFlags});
@if toNONE
  if (x.kind != FINITE) return encoded(0, OF_NAN, INVALID);
@else
  if (x.kind != FINITE) return encoded(x.negative, OF_NAN, x.kind == QUIET_NAN ? 0 : INVALID);
@end
  size += (uint64_t)rounds_up(0, (int)(s.whole & 1), s.fraction, told);
  if (size > LARGEST) return encoded(x.negative, OF_OVERFLOW, OVERFLOWED | INEXACT);
  if (s.fraction == 0) return encoded(x.negative, size, 0);
  return encoded(x.negative, size, tiny ? UNDERFLOWED | INEXACT : INEXACT);
}

