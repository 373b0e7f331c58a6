/* ---- Random bits ---- */

/* A generator's sequence is s[n + degree] = s[n] ^ s[n + taps[0]] ^ s[n + taps[1]] ^ s[n + taps[2]],
 * where two taps of 0 cancel. It gives `bits` bits of each draw of its stream. */
typedef struct {
  int bits, degree, taps[3];
  uint64_t key;
@if reseeds
  uint64_t hash_taps;
@end
} shape;

/* The first generator of each stream, and the number of all. */
enum { ${streams}, GENERATORS = ${generatorCount} };

static const shape SHAPES[GENERATORS] = {
${shapes}
};

static uint64_t split_mix(uint64_t z) {
  z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
  return z ^ (z >> 31);
}

/* SplitMix64 gives the first state, with 1 in place of all zeros. */
static ${name}_generator seeded(const shape *of, uint64_t seed) {
  const uint64_t gamma = UINT64_C(0x9e3779b97f4a7c15);
  ${name}_generator g;
  g.low = split_mix((seed ^ of->key) + gamma) & ones(of->degree);
  g.high = of->degree > 64 ? split_mix((seed ^ of->key) + 2 * gamma) & ones(of->degree - 64) : 0;
  if (g.low == 0 && g.high == 0) g.low = 1;
  return g;
}

/* Drops the earliest 1 to 32 bits, and puts so many fresh ones after the latest. */
static inline void shift_in(${name}_generator *g, int degree, uint64_t fresh, int count) {
  int place = degree - count;
  g->low >>= count;
  if (degree > 64) {
    g->low |= g->high << (64 - count);
    g->high = g->high >> count | (place < 64 ? fresh >> (64 - place) : fresh << (place - 64));
  }
  if (place < 64) g->low |= fresh << place;
}

@if reseeds
static uint64_t parity(uint64_t word) {
  for (int half = 32; half > 0; half /= 2) word ^= word >> half;
  return word & 1;
}

/* At run time, a shift register with nonlinear feedback hashes the seed. The generator takes the
 * parity of its own taps of that in each of the later rounds, and a 1 after too many zeros. */
static ${name}_generator loaded(const shape *of, uint64_t hash) {
  ${name}_generator g = {0, 0};
  int zeros = 0, most_zeros = of->degree > ${mostZeros} ? ${mostZeros} : of->degree - 1;
  for (uint64_t round = ${firstRound}; round <= ${lastRound}; round++) {
    uint64_t pairs = ${hashPairs};
    if (round >= ${firstLoad}) {
      uint64_t bit = zeros == most_zeros ? 1 : parity(hash & of->hash_taps);
      zeros = bit ? 0 : zeros + 1;
      shift_in(&g, of->degree, bit, 1);
    }
    hash = hash >> 1 | (parity(hash & UINT64_C(${hashLinear})) ^ pairs ^ parity(round & ${roundBits})) << 63;
  }
  return g;
}

@end
static inline uint64_t bits_from(const ${name}_generator *g, int degree, int place) {
  return g->low >> place | (degree > 64 ? g->high << 1 << (63 - place) : 0);
}

/* How far a draw has been read. Its fields lie side by side, the first lowest. */
typedef struct {
  int generator, used;
} reader;

static inline uint64_t take(${name}_state *state, reader *from, int bits) {
  uint64_t field = 0;
  for (int done = 0; done < bits;) {
    const shape *of = &SHAPES[from->generator];
    ${name}_generator *g = &state->generators[from->generator];
    /* So many fresh bits follow from those that are known. */
    int count = of->degree - of->taps[2] < 32 ? of->degree - of->taps[2] : 32;
    uint64_t fresh = g->low;
    if (count > bits - done) count = bits - done;
    if (count > of->bits - from->used) count = of->bits - from->used;
    fresh ^= bits_from(g, of->degree, of->taps[0]) ^ bits_from(g, of->degree, of->taps[1]);
    fresh ^= bits_from(g, of->degree, of->taps[2]);
    field |= (g->low & ones(count)) << done;
    shift_in(g, of->degree, fresh & ones(count), count);
    done += count;
    from->used += count;
    if (from->used == of->bits) {
      from->generator++;
      from->used = 0;
    }
  }
  return field;
}

