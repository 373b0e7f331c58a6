    def load(self, right):
        """Takes a right matrix of real numbers, which first become the nearest codes."""
        self.load_codes(RIGHT.encode(right))

    def load_codes(self, right):
        right = _as_codes(right, RIGHT.bits, False)
        if right.shape != (IN_BEATS, OUT_BEATS):
            raise ValueError(f"the right matrix must be {IN_BEATS} x {OUT_BEATS}, not {right.shape}")
        _call("load", self._state, np.ascontiguousarray(right.T, np.uint64), right.size)
        self._loaded = True

    def __call__(self, left):
        """What the sums stand for, given rows of real numbers."""
        return RESULT.decode(self.codes(OPERAND.encode(left)))

    def codes(self, left):
        """A row of sums for each row of codes."""
        left = _as_codes(left, OPERAND.bits, False)
        if not self._loaded:
            raise ValueError("there is no right matrix yet; load() one")
        if left.shape[-1:] != (IN_BEATS,):
            raise ValueError(f"each row must have {IN_BEATS} elements; the shape is {left.shape}")
        rows = left.reshape(-1, IN_BEATS)
        sums = np.empty((len(rows), OUT_BEATS), RESULT.dtype)
        step = max(1, _CHUNK // IN_BEATS)
        for first in range(0, len(rows), step):
            piece = rows[first : first + step]
            beats = np.zeros((piece.size, IN_WORDS), np.uint64)
            beats[:, 0] = piece.reshape(-1)
            out = self._run(beats, np.empty((len(piece) * OUT_BEATS, OUT_WORDS), np.uint64))
            sums[first : first + step] = RESULT.from_words(out[:, 0]).reshape(-1, OUT_BEATS)
        return sums.reshape(left.shape[:-1] + (OUT_BEATS,))
