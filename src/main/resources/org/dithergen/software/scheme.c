/* ---- Round: ${scheme} ---- */

#define LENGTH UINT64_C(${length}) /* N */

/* What a sample is told: its index before the offset, its signal's word for the draw group (an
 * offset, or what has been carried), and a word of its own. A scheme uses only some. */
typedef struct {
  uint64_t index, shared, own;
} draws;

@if random
enum { RANDOM_BITS = ${randomBits}, OFFSET_BITS = ${offsetBits}, SHUFFLE_BITS = ${shuffleBits}, SAMPLE_BITS = ${sampleBits} };
@if NESTED
enum { FLIP_BITS = ${flipBits} };
@end

#define ONE (UINT64_C(1) << RANDOM_BITS)

/* A fraction in units of 1 / ONE, by mode ${mode}. */
static inline uint64_t cut(uint64_t fraction) {
  uint64_t kept = fraction >> (64 - RANDOM_BITS);
@if modeA
  return kept;
@end
@if modeB
  return kept + (fraction << RANDOM_BITS >= HALF);
@end
@if modeC
  return kept + ((fraction << RANDOM_BITS | (kept & 1)) > HALF);
@end
}

@end
@if STRIDED
static uint64_t with_offset(uint64_t index, uint64_t offset) { return (index + offset) % LENGTH; }

@end
@if SHUFFLED
static uint64_t with_offset(uint64_t index, uint64_t offset) { return index ^ offset; }

/* Takes the factor of a draw group's permutation, which must not be 0, from its random word. */
static void shuffle(${name}_order *order, uint64_t word) {
@if keepsFactor
  if (word != 0) order->factor = word;
@else
  order->factor = word % LENGTH != 0 ? word % LENGTH : 2 * (word / LENGTH) + 1;
@end
}

@end
@if NESTED
static uint64_t with_offset(uint64_t index, uint64_t offset) { return index ^ offset; }

/* Takes the word that is drawn with a place. Its bit k flips the next 2^(k+1) places, if they are
 * an aligned run. A draw group starts with no flips. */
static void renew(${name}_order *order, uint64_t word) {
  uint64_t starting = order->place & ~(order->place + 1);
  order->flips = order->place + 1 < LENGTH ? (order->flips & ~starting) | (word & starting) : 0;
}

@end
@if grouped
/* Goes on to the next sample of a signal, or to the first of its next draw group. */
static void next_place(${name}_order *order, uint64_t stride) {
@if STRIDED
  order->index = (order->index + stride) % LENGTH;
@else
  (void)stride;
@end
@if SHUFFLED
  /* The indices are 0, and then the factor times each power of x in GF(N). */
  order->index = order->place == 0 ? order->factor : 2 * order->index;
  if (order->index >= LENGTH) order->index ^= ${polynomial};
@end
@if NESTED
  /* The index is the flipped place, with its bits reversed. */
  order->index = 0;
  for (uint64_t bit = 1; bit < LENGTH; bit *= 2) {
    order->index = 2 * order->index + ((((order->place + 1) ^ order->flips) & bit) != 0);
  }
@end
  if (++order->place == LENGTH) order->place = order->index = 0;
}

@end
/* Whether to take the upper of a value's two neighbours, given what the lower one is like. */
static inline int rounds_up(int negative, int odd, uint64_t fraction, draws *told) {
@if !TOWARD_ZERO
  (void)negative;
@end
@if !NEAREST_EVEN
  (void)odd;
@end
@if !random
  (void)told;
@end
@if TOWARD_ZERO
  return negative && fraction != 0;
@end
@if NEAREST
  return fraction >= HALF;
@end
@if NEAREST_EVEN
  return fraction > HALF || (fraction == HALF && odd);
@end
@if STOCHASTIC
  return cut(fraction) + told->own >= ONE;
@end
@if FEEDBACK
  uint64_t sum = told->shared + cut(fraction);
  told->shared = sum % ONE;
  return sum >= ONE;
@end
@if SYSTEMATIC
  /* N times the shared word is the offset plus u, and a sample goes up if index + u < N * fraction. */
  uint64_t offset = LENGTH * told->shared / ONE, u = LENGTH * told->shared % ONE;
  return with_offset(told->index, offset) * ONE + u < LENGTH * cut(fraction);
@end
@if DITHER
  /* The fraction's dither frame at the sample's index. Up to one half, n slots are 1, and each of
   * the others with the chance that makes up the rest. Above it, the same holds of the zeros. */
  uint64_t index = with_offset(told->index, LENGTH * told->shared >> OFFSET_BITS);
  uint64_t wanted = LENGTH * cut(fraction);
  int high = 2 * cut(fraction) > ONE;
  uint64_t n = (wanted + (high ? ONE - 1 : 0)) / ONE;
  uint64_t rest = high ? n * ONE - wanted : wanted - n * ONE;
  int event = told->own * (high ? n : LENGTH - n) < rest << ${finerBits};
  return high ? index < n && !event : index < n || event;
@end
}

