def _as_codes(codes, bits, signed):
    """Integers of a port's range. A signed port takes its raw bits too."""
    codes = np.asarray(codes)
    if codes.dtype.kind not in "iub":
        raise TypeError(f"codes are integers, not {codes.dtype}; call the model itself with real numbers")
    least = -(1 << (bits - 1)) if signed else 0
    if codes.size and not least <= int(codes.min()) <= int(codes.max()) < 1 << bits:
        raise ValueError(f"a code lies outside {least}..{(1 << bits) - 1}")
    return codes


def _dtype(bits, signed):
    return np.dtype(("int" if signed else "uint") + str(max(8, 1 << (bits - 1).bit_length())))

@if anyFixed

class Fixed:
    """A code stands for origin + code / gain. Numbers up to top become the largest code."""

    real = np.float64

    def __init__(self, bits, signed, origin, gain, top):
        self.bits, self.signed, self.origin, self.gain, self.top = bits, signed, origin, gain, top
        self.dtype = _dtype(bits, signed)

    def encode(self, values):
        """To the nearest code, with halves up."""
        values = np.asarray(values)
        least = -(1 << (self.bits - 1)) if self.signed else 0
        most = least + (1 << self.bits) - 1
        low = self.origin + least / self.gain
        if values.size and not low <= float(values.min()) <= float(values.max()) <= self.top:
            raise ValueError(f"a number lies outside [{low}, {self.top}]; scale the data")
        if values.dtype.kind in "iu" and (self.origin, self.gain) == (0, 1):
            return values
        steps = (values.astype(np.float64) - self.origin) * self.gain
        whole = np.floor(steps)
        whole = whole + (steps - whole >= 0.5)
        at_top = whole >= float(most)
        return np.where(at_top, self.dtype.type(most), np.where(at_top, 0, whole).astype(self.dtype))

    def from_words(self, words):
        spare = 64 - self.bits
        return (words << np.uint64(spare)).view(np.int64) >> spare if self.signed else words

    def decode(self, codes):
        return np.minimum(self.origin + np.asarray(codes) / self.gain, self.top)

@end
@if anyFloat

class Float:
    """A sign, a biased exponent and a mantissa. Sizes above the largest code are no numbers."""

    real = np.float32
    signed = False

    def __init__(self, exponent_bits, mantissa_bits, bias, largest, specials):
        self.bits, self.mantissa_bits, self.bias = 1 + exponent_bits + mantissa_bits, mantissa_bits, bias
        self.sign, self.largest, self.specials = 1 << (self.bits - 1), largest, specials
        self.dtype = _dtype(self.bits, False)
        self._table = self._compute(np.arange(1 << self.bits)) if self.bits <= 16 else None

    def encode(self, values):
        """To the nearest code, with ties to even."""
        values = np.asarray(values)
        if self.bits == 32 and values.dtype == np.float32:
            return values.view(np.uint32)
        finite = np.isfinite(values)
        size = np.where(finite, np.abs(values.astype(np.float64)), 0)
        binade = np.maximum(np.where(size == 0, -self.bias, np.frexp(size)[1] - 1), 1 - self.bias)
        steps = np.rint(np.ldexp(size, self.mantissa_bits - binade)).astype(np.int64)
        codes = ((binade.astype(np.int64) + self.bias - 1) << self.mantissa_bits) + steps
        unheld = {"ieee": False, "none": ~finite}.get(self.specials, np.isinf(values))
        if np.any((codes > self.largest) | unheld):
            raise ValueError(f"a number lies beyond +/-{float(self.decode(self.largest))}; scale the data")
        codes = np.where(finite, codes, np.where(np.isnan(values), self.sign - 1, self.largest + 1))
        signed = codes | np.signbit(values) * self.sign
        if self.specials == "sign-nan":
            signed = np.where(finite, np.where(codes == 0, 0, signed), self.sign)
        return signed.astype(self.dtype)

    def from_words(self, words):
        return words.view(np.int64)

    def decode(self, codes):
        return self._compute(np.asarray(codes)) if self._table is None else self._table.take(codes, mode="wrap")

    def _compute(self, codes):
        size = codes.astype(np.int64) & (self.sign - 1)
        above = np.maximum(size >> self.mantissa_bits, 1) - 1
        steps = (size - (above << self.mantissa_bits)).astype(np.float64)
        values = np.ldexp(steps, (above + 1 - self.bias - self.mantissa_bits).astype(np.int32))
        infinite = (size == self.largest + 1) & (self.specials == "ieee")
        values = np.where(size > self.largest, np.where(infinite, np.inf, np.nan), values)
        values = np.where((codes == self.sign) & (self.specials == "sign-nan"), np.nan, values)
        return np.where(codes >= self.sign, -values, values).astype(np.float32)

@end
@if anyPower

class PowerOfTwo:
    """A code stands for 2^(code - 127), and 255 for NaN."""

    bits, signed = 8, False
    _table = np.append(np.ldexp(1.0, np.arange(-127, 128, dtype=np.int32)), np.nan)

    def encode(self, values):
        values = np.asarray(values, np.float64)
        codes = np.minimum(np.searchsorted(self._table, values), 255)
        if np.any((self._table[codes] != values) & ~np.isnan(values)):
            raise ValueError("a scale is a power of two from 2^-127 to 2^127, or NaN")
        return codes

    def decode(self, codes):
        return self._table.take(codes)

@end
