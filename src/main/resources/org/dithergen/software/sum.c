/* A sum is held whole, in fixed point, as digits of 32 bits. The lowest two stay 0. */
enum { DIGITS = ${sumDigits}, LOWEST_BIT = ${sumLowestBit} };

typedef struct {
  int kind;
  int signs[2]; /* of the finite terms, and of the infinite ones: 1 for plus, 2 for minus */
  int64_t digits[DIGITS];
} sum;

/* Leaves the carries for later. */
static inline void add(sum *total, number x) {
  int place = x.binade - 63 - LOWEST_BIT;
  if (x.kind > total->kind) total->kind = x.kind;
  total->signs[x.kind == INFINITE] |= 1 << x.negative;
  if (x.kind != FINITE || x.significand == 0) return;
  for (int i = 0; i < 3; i++) {
    uint64_t bits = i == 0 ? x.significand << place % 32 : x.significand >> 1 >> (32 * i - 1 - place % 32);
    total->digits[place / 32 + i] += (x.negative ? -1 : 1) * (int64_t)(bits & ones(32));
  }
}

static inline void cancel_infinities(sum *total) {
  if (total->kind == INFINITE && total->signs[1] == 3) total->kind = SIGNALLING_NAN;
}

/* Multiplies it by 1 or -1, makes the carries, and returns whether it is then negative. */
static inline int carried(sum *total, int factor) {
  int64_t carry = 0;
  for (int i = 0; i < DIGITS; i++) {
    int64_t digit = factor * total->digits[i] + carry;
    total->digits[i] = (int64_t)((uint64_t)digit & ones(32));
    carry = (digit - total->digits[i]) / (INT64_C(1) << 32);
  }
  return carry < 0;
}

/* IEEE 754, sections 6 and 7.2. The result is made odd if it has more than 64 bits. */
static inline number sum_of(const number *products, int count, number addend) {
  sum total = {FINITE, {0, 0}, {0}};
  number x = {FINITE, 0, 0, 0};
  int negative, top = DIGITS - 1, spare;
  for (int i = 0; i < count; i++) add(&total, products[i]);
  cancel_infinities(&total);
  add(&total, addend);
  cancel_infinities(&total);
  if (total.kind != FINITE) {
    x.kind = total.kind;
    x.negative = total.kind == INFINITE && total.signs[1] == 2;
    return x;
  }
  negative = carried(&total, 1);
  if (negative) carried(&total, -1);
  while (top > 1 && total.digits[top] == 0) top--;
  if (top == 1) return normalised(total.signs[0] == 2, 0, 0);
  x = normalised(negative, (uint64_t)total.digits[top] << 32 | (uint64_t)total.digits[top - 1], LOWEST_BIT + 32 * (top - 1));
  spare = x.binade - LOWEST_BIT - 32 * top + 1;
  x.significand |= (uint64_t)total.digits[top - 2] >> spare;
  total.digits[top - 2] &= (int64_t)ones(spare);
  for (int i = 0; i <= top - 2; i++) x.significand |= total.digits[i] != 0;
  return x;
}

