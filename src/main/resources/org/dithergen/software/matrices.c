/* ---- The matrix engine: ${variant} ---- */

/* The lanes work on ACROSS sums at a time, with ALONG terms of each. */
enum { COLUMNS = ${columns}, ACROSS = ${across}, ALONG = ${along}, LEFT = 0, RIGHT = 1 };

@if grouped
static const uint64_t STRIDES[2] = {${strides}};

@end
/* One side of one sum, which is a draw group. */
typedef struct {
  ${name}_order order;
  draws told;
} operands;

/* The level of the next of those operands, given the element's own random word, and any for its place. */
static uint32_t level(operands *of, int side, uint64_t element, uint64_t own, uint64_t flips) {
  of->told.index = of->order.index;
  of->told.own = own;
@if NESTED
  renew(&of->order, flips);
@else
  (void)flips;
@end
@if grouped
  next_place(&of->order, STRIDES[side]);
@else
  (void)side;
@end
  return (uint32_t)rounded(decode(element), &of->told).code;
}

@if roundsOnce
/* Rounds a row or a column as it is stored, with any streams that start at these generators. */
static void round_once(${name}_state *state, int side, uint32_t *elements, int group_stream, int sample_stream, int flip_stream) {
  operands one = {{0, 0, 0}, {0, 0, 0}};
@if grouped
  reader group = {group_stream, 0};
  one.told.shared = take(state, &group, OFFSET_BITS);
@else
  (void)group_stream;
@end
@if SHUFFLED
  shuffle(&one.order, take(state, &group, SHUFFLE_BITS));
@end
  for (size_t j = 0; j < LENGTH; j++) {
    uint64_t own = 0, flips = 0;
@if sampleStream
    reader sample = {sample_stream, 0};
    own = take(state, &sample, SAMPLE_BITS);
@end
@if flipStream
    reader place = {flip_stream, 0};
    flips = take(state, &place, FLIP_BITS);
@end
    elements[j] = level(&one, side, elements[j], own, flips);
  }
@if !sampleStream
  (void)state;
  (void)sample_stream;
@end
@if !flipStream
  (void)flip_stream;
@end
}

@end
static int64_t term(int64_t a, int64_t b) { return ${term}; }

/* The sums of the stored row with ACROSS columns from this one on. Lanes past the edge of the
 * matrix draw their random bits too. */
static void multiply(${name}_state *state, int first, int64_t *sums) {
@if perProduct
  enum { FIRST_SIDE = ${firstSide} };
  operands sides[ACROSS][2] = {{{{0, 0, 0}, {0, 0, 0}}}};
@if grouped
  reader group = {GROUP, 0};
  for (int sum = 0; sum < ACROSS; sum++) {
    for (int side = FIRST_SIDE; side <= RIGHT; side++) sides[sum][side].told.shared = take(state, &group, OFFSET_BITS);
  }
@end
@if SHUFFLED
  for (int side = FIRST_SIDE; side <= RIGHT; side++) {
    uint64_t word = take(state, &group, SHUFFLE_BITS);
    for (int sum = 0; sum < ACROSS; sum++) shuffle(&sides[sum][side].order, word);
  }
@end
@end
  for (size_t step = 0; step < LENGTH; step += ALONG) {
@if perProduct
@if sampleStream
    reader sample = {SAMPLE, 0};
@end
    uint64_t flips[2][ALONG] = {{0}};
@if flipStream
    /* A term draws only for the runs that it can end. */
    static const int BITS_OF_TERMS[ALONG] = {${flipBitsOfTerms}};
    reader place = {FLIPS, 0};
    for (int side = FIRST_SIDE; side <= RIGHT; side++) {
      for (int t = 0; t < ALONG; t++) flips[side][t] = take(state, &place, BITS_OF_TERMS[t]);
    }
@end
@end
    for (int lane = 0; lane < ACROSS * ALONG; lane++) {
      int sum = lane / ALONG;
      size_t j = step + (size_t)(lane % ALONG);
      int inside = j < LENGTH && first + sum < COLUMNS;
      uint32_t pair[2];
      pair[LEFT] = inside ? state->left[j] : 0;
      pair[RIGHT] = inside ? state->right[first + sum][j] : 0;
@if perProduct
      for (int side = FIRST_SIDE; side <= RIGHT; side++) {
        pair[side] = level(&sides[sum][side], side, pair[side], ${ownWord}, flips[side][lane % ALONG]);
      }
@end
      if (inside) sums[sum] += term(pair[LEFT], pair[RIGHT]);
    }
  }
}

void ${name}_load(${name}_state *state, const uint64_t *right, size_t beats) {
  for (; beats > 0; beats--) {
    uint32_t *column = state->right[state->right_count / LENGTH];
    column[state->right_count % LENGTH] = (uint32_t)(*right++ & ones(FROM_BITS));
    state->right_count = (state->right_count + 1) % (LENGTH * COLUMNS);
@if !perProduct
    if (state->right_count % LENGTH == 0) round_once(state, RIGHT, column, ${rightStreams});
@end
  }
}

size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats) {
  size_t written = 0;
  for (; beats > 0; beats--, in += ${NAME}_IN_WORDS) {
    state->left[state->left_count++] = (uint32_t)(in[0] & ones(FROM_BITS));
    if (state->left_count < LENGTH) continue;
    state->left_count = 0;
@if roundsOnce
    round_once(state, LEFT, state->left, ${leftStreams});
@end
    for (int first = 0; first < COLUMNS; first += ACROSS) {
      int64_t sums[ACROSS] = {0};
      multiply(state, first, sums);
      for (int column = first; column < first + ACROSS && column < COLUMNS; column++, written++) {
        *out++ = (uint64_t)sums[column - first] & ones(${sumBits});
        *out++ = column == COLUMNS - 1;
      }
    }
  }
  return written;
}

