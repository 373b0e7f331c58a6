/* How far the entropy port has been read. Its words are a beat's last. */
typedef struct {
  int place;
} reader;

/* Where each stream's bits start. */
enum { ${streams}, ENTROPY = ${entropyWord} };

static uint64_t take(const uint64_t *beat, reader *from, int bits) {
  uint64_t field = 0;
  for (int i = 0; i < bits; i++, from->place++) {
    field |= (beat[ENTROPY + from->place / 64] >> from->place % 64 & 1) << i;
  }
  return field;
}

