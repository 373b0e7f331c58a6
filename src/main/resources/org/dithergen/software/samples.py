    def __call__(self, x${options}):
        """What the results stand for, given real numbers. These first become the nearest codes."""
        codes = OPERAND.encode(x)
@if scaled
        y = np.empty(codes.size, np.float64)
@else
        y = np.empty(codes.size, RESULT.real)
@end
        for part, out in self._chunks(codes${passOn}):
            size = part.stop - part.start
            y[part] = RESULT.decode(RESULT.from_words(out[:, :LANES]).reshape(-1)[:size])
@if scaled
            y[part] *= SCALE.decode(out[:, -2].view(np.int64)).repeat(LANES)[:size]
@end
        return y.reshape(codes.shape)

    def codes(self, x${options}):
        """The results' codes, given the samples' codes. ports() has the other outputs too."""
        return self.ports(x${passOn})["result"]

    def ports(self, x${options}):
        """Each output's codes by its name, in the shape of the samples' codes."""
        x = _as_codes(x, OPERAND.bits, OPERAND.signed)
        flags = (${flagNames})
        ports = {"result": np.empty(x.size, RESULT.dtype)}
        ports.update({flag: np.empty(x.size, bool) for flag in flags})
@if scaled
        ports["scale"] = np.empty(x.size, np.uint8)
@end
        for part, out in self._chunks(x${passOn}):
            columns = [RESULT.from_words(out[:, :LANES])]
            columns += [out[:, (1 + i) * LANES : (2 + i) * LANES] for i in range(len(flags))]
@if scaled
            columns.append(out[:, -2].repeat(LANES))
@end
            for port, column in zip(ports.values(), columns):
                port[part] = column.reshape(-1)[: part.stop - part.start]
        return {name: port.reshape(x.shape) for name, port in ports.items()}

    def _chunks(self, codes${options}):
        """Runs the samples in C order, and yields where each piece lies and its beats of results."""
        size = codes.size
@if pixels
        if codes.ndim < 2 or codes.shape[2:] not in ([(LANES,)] if LANES > 1 else [(), (1,)]):
            raise ValueError(f"a frame has the shape (rows, columns, {LANES}), not {codes.shape}")
@end
@if packets
        if size % (IN_BEATS * LANES) and not last:
            raise ValueError(f"only a packet's last part may end within a scale group of {IN_BEATS * LANES}")
        samples = np.append(codes, np.zeros(-size % LANES, codes.dtype)).reshape(-1, LANES)
@else
        if size % (IN_BEATS * LANES):
            raise ValueError(f"{size} samples do not fill whole operations of {IN_BEATS * LANES}; pad them")
        samples = codes.reshape(-1, LANES)
@end
@if port
        entropy = np.asarray(entropy).astype(np.uint64).reshape(len(samples), ${entropyWords})
@end
        step = max(1, min(_CHUNK // IN_WORDS, len(samples)) // IN_BEATS) * IN_BEATS
        room, out = np.zeros((step, IN_WORDS), np.uint64), np.empty((step, OUT_WORDS), np.uint64)
        for first in range(0, len(samples), step):
            piece = samples[first : first + step]
            beats = room[: len(piece)]
            beats[:, :LANES] = piece
@if marks
            beats[-1, ${markWord}] = last and first + step >= len(samples)
@end
@if pixels
            places = np.arange(first, first + len(piece))
            beats[:, LANES], beats[:, LANES + 1] = places == 0, (places + 1) % codes.shape[1] == 0
@end
@if port
            beats[:, ${entropyWord}:] = entropy[first : first + step]
@end
            yield slice(first * LANES, min(size, (first + step) * LANES)), self._run(beats, out)
