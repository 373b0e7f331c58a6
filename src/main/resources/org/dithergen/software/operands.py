    def __call__(self, ${operands}${options}):
        """What the results stand for, given real numbers. These first become the nearest codes."""
        codes = [kind.encode(x) for kind, x in zip(OPERANDS.values(), (${operands}))]
        return RESULT.decode(self.codes(*codes${passOn}))

    def codes(self, ${operands}${options}):
        """The results' codes, given the operands' codes. ports() has the flags too."""
        return self.ports(${operands}${passOn})["result"]

    def ports(self, ${operands}${options}):
        """Each output's codes by its name, in the shape to which the operands are broadcast."""
        given = [_as_codes(x, kind.bits, kind.signed) for kind, x in zip(OPERANDS.values(), (${operands}))]
@if DOT
        if any(x.shape[-1:] != (${terms},) for x in given[:2]):
            raise ValueError("the last axis of a and of b holds the ${terms} terms of a sum")
        given = [*np.moveaxis(given[0], -1, 0), *np.moveaxis(given[1], -1, 0), *given[2:]]
@end
        given = np.broadcast_arrays(*given)
        shape = given[0].shape
        if given[0].size % LANES:
            raise ValueError(f"{given[0].size} samples do not fill whole beats of {LANES}; pad them")
        columns = [x.reshape(-1, LANES).astype(np.uint64) for x in given]
@if SCALING
        if np.any(columns[1] != columns[1][:, :1]):
            raise ValueError(f"the {LANES} samples of a beat share one scale")
        columns[1] = columns[1][:, :1]
@end
        count = len(columns[0])
@if marks
        columns.append(((np.arange(count) == count - 1) & bool(last)).astype(np.uint64)[:, None])
@end
@if port
        columns.append(np.asarray(entropy).astype(np.uint64).reshape(count, ${entropyWords}))
@end
        out = self._run(np.ascontiguousarray(np.hstack(columns)), np.empty((count, OUT_WORDS), np.uint64))
        ports = {"result": RESULT.from_words(out[:, :LANES]).astype(RESULT.dtype)}
        for i, flag in enumerate((${flagNames}), 1):
            ports[flag] = out[:, i * LANES : (i + 1) * LANES] != 0
        return {name: port.reshape(shape) for name, port in ports.items()}
