/* ---- The stream of beats ---- */

enum { LANES = ${lanes}, FLAGS = ${flagCount}, IN_WORDS = ${NAME}_IN_WORDS, OUT_WORDS = ${NAME}_OUT_WORDS };

@if portBits
@include port.c
@end
@if random
/* Gives each lane what it is to be told of this beat. */
static inline void deal(${name}_state *state, const uint64_t *beat, draws *told) {
@if groupStream
  reader group = {GROUP${unread}};
@end
@if channelStream
  reader channel = {CHANNEL${unread}};
@end
@if sampleStream
  reader sample = {SAMPLE${unread}};
@end
@if !portBits
  (void)beat;
@end
@if !grouped
  (void)state;
@end
@if rewinds
  /* Every pass of a draw group draws the same offsets. */
  for (int i = 0; state->channel == 0 && i < ${channelGenerators}; i++) {
    if (state->order.place == 0) state->pass_start[i] = state->generators[CHANNEL + i];
    state->generators[CHANNEL + i] = state->pass_start[i];
  }
@end
@if carries
  if (state->channel == state->channels_started) {
    for (int lane = 0; lane < LANES; lane++) {
      state->carries[state->channel][lane] = (uint32_t)take(${source}, &channel, OFFSET_BITS);
    }
    state->channels_started++;
  }
@end
@if groupStream
  if (state->order.place == 0${inFirstChannel}) {
@if groupOffsets
    for (int lane = 0; lane < LANES; lane++) state->offsets[lane] = take(${source}, &group, OFFSET_BITS);
@end
@if SHUFFLED
    shuffle(&state->order, take(${source}, &group, SHUFFLE_BITS));
@end
  }
@else
@if SHUFFLED
  shuffle(&state->order, 0);
@end
@end
  for (int lane = 0; lane < LANES; lane++) {
@if grouped
    told[lane].index = state->order.index;
@end
@if groupOffsets
    told[lane].shared = state->offsets[lane];
@end
@if rewinds
    told[lane].shared = take(state, &channel, OFFSET_BITS);
@end
@if carries
    told[lane].shared = state->carries[state->channel][lane];
@end
@if sampleStream
    told[lane].own = take(${source}, &sample, SAMPLE_BITS);
@end
  }
}

@end
@if grouped
/* Goes on to the next beat's channel and place. */
static void move_on(${name}_state *state, const uint64_t *beat, const draws *told) {
@if FEEDBACK
@if carries
  for (int lane = 0; lane < LANES; lane++) state->carries[state->channel][lane] = (uint32_t)told[lane].shared;
@else
  for (int lane = 0; lane < LANES; lane++) state->offsets[lane] = told[lane].shared;
@end
@else
  (void)told;
@end
@if !marked
  (void)beat;
@end
@if channels
  state->channel++;
  if (${passGoesOn}) return;
  state->channel = 0;
@end
@if NESTED
@if flipStream
  reader flips = {FLIPS${unread}};
  renew(&state->order, take(${source}, &flips, FLIP_BITS));
@else
  renew(&state->order, 0);
@end
@end
  next_place(&state->order, ${stride});
@if carries
  if (state->order.place == 0) state->channels_started = 0;
@end
}

@end
/* Rounds a beat's numbers, and writes the results and then each flag, lane by lane. */
static inline void round_beat(${name}_state *state, const uint64_t *beat, const number *x, uint64_t *out) {
  draws told[LANES] = {{0, 0, 0}};
@if random
  deal(state, beat, told);
@else
  (void)state;
  (void)beat;
@end
  for (int lane = 0; lane < LANES; lane++) {
@if RESCALING
    result r = rounded(x[lane], beat[3 * LANES + lane], &told[lane]);
@else
    result r = rounded(x[lane], &told[lane]);
@end
    out[lane] = r.code;
    for (int flag = 0; flag < FLAGS; flag++) out[(1 + flag) * LANES + lane] = r.flags >> flag & 1;
  }
@if grouped
  move_on(state, beat, told);
@end
}

@if scaled
@include scale.c
@else
@if computes
@include arithmetic.c
@end
size_t ${name}_run(${name}_state *state, const uint64_t *in, uint64_t *out, size_t beats) {
  for (size_t beat = 0; beat < beats; beat++, in += IN_WORDS, out += OUT_WORDS) {
    number x[LANES];
@if computes
    for (int lane = 0; lane < LANES; lane++) x[lane] = sample_of(in, lane);
@else
    for (int lane = 0; lane < LANES; lane++) x[lane] = decode(in[lane]);
@end
    round_beat(state, in, x, out);
  }
  return beats;
}

@end
