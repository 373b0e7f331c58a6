/* ---- Encode: ${to} ---- */

enum { TO_BITS = ${toBits}, TO_FRACTION_BITS = ${toFractionBits}, SATURATED = 1 };

/* The sizes of the two ends of the range. */
#define MOST_ABOVE UINT64_C(${mostAbove})
#define MOST_BELOW UINT64_C(${mostBelow})

typedef struct {
  uint64_t code, flags;
} result;

static inline result encoded(int negative, uint64_t size, uint64_t flags) {
  result r;
  r.code = (negative ? 0 - size : size) & ones(TO_BITS);
  r.flags = flags;
  return r;
}

/* The value itself is rounded, and not its size, so up is toward plus infinity. */
@if RESCALING
static inline result rounded_within(number x, uint64_t most, draws *told) {
  uint64_t lower;
@else
static inline result rounded(number x, draws *told) {
  uint64_t most = x.negative ? MOST_BELOW : MOST_ABOVE, lower;
@end
  steps s;
  int up;
  if (x.kind == QUIET_NAN || x.kind == SIGNALLING_NAN) return encoded(0, 0, SATURATED);
  if (x.kind == INFINITE || x.binade + TO_FRACTION_BITS >= 64) return encoded(x.negative, most, SATURATED);
  s = in_steps(x, -TO_FRACTION_BITS);
  /* The size of the lower neighbour. */
  lower = s.whole + (x.negative && s.fraction != 0);
@if FEEDBACK
  /* A value whose floor is out of range leaves nothing over. */
  if (lower > most) return encoded(x.negative, most, SATURATED);
@end
  up = rounds_up(x.negative, (int)(lower & 1), x.negative ? 0 - s.fraction : s.fraction, told);
  lower = x.negative ? lower - (uint64_t)up : lower + (uint64_t)up;
  return lower > most ? encoded(x.negative, most, SATURATED) : encoded(x.negative, lower, 0);
}

@if RESCALING
/* The zero point is added after the rounding, so it moves the ends of the range. */
static inline result rounded(number x, uint64_t zero, draws *told) {
  uint64_t below = (zero + MOST_BELOW) & ones(TO_BITS);
  result r = rounded_within(x, x.negative ? below : ones(TO_BITS) - below, told);
  r.code = (r.code + zero) & ones(TO_BITS);
  return r;
}

@end
