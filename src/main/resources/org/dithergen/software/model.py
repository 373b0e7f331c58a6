"""A bit-exact model of ${name}, on NumPy arrays.

${banner}

    model = Model()
@if matrices
    model.load(right)
@end
@if computes
    y = model(${operands})          # real numbers in and out; the operands are broadcast together
    y = model.codes(${operands})    # the bits on the ports
@else
    y = model(x)          # real numbers in and out
    y = model.codes(x)    # the bits on the ports
@end

Each call goes on where the last one ended, as the hardware does. ${name}.c is built on first use,
with the compiler that CC names, or else cc.
"""

import copy
import ctypes
import functools
import hashlib
import os
import pathlib
import shlex
import subprocess
import tempfile

import numpy as np

SEED = ${seed}
LANES = ${lanes}
IN_WORDS = ${inWords}
OUT_WORDS = ${outWords}

# So many beats of operands lead to so many of results.
IN_BEATS = ${inBeats}
OUT_BEATS = ${outBeats}

# The words of a call to C, which then stay in the cache.
_CHUNK = 1 << 15


@include formats.py

OPERAND = ${operandFormat}
@if matrices
RIGHT = ${rightFormat}
@end
RESULT = ${resultFormat}
@if anyScale
SCALE = ${scaleFormat}
@end
@if computes

# The format of each operand.
OPERANDS = {
${operandTable}
}
@end


def _build(source, library):
    draft = library.with_suffix(f".{os.getpid()}.tmp")
    compiler = shlex.split(os.environ.get("CC") or "cc")
    command = [*compiler, "-std=c99", "-O3", "-shared", "-fPIC", "-o", str(draft), str(source)]
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except OSError as error:
        raise RuntimeError(f"{compiler[0]} cannot be run; set CC to a C compiler") from error
    if done.returncode != 0:
        raise RuntimeError(f"{compiler[0]} could not build {source}:\n{done.stderr}")
    os.replace(draft, library)


@functools.lru_cache(maxsize=None)
def _library():
    source = pathlib.Path(__file__).resolve().with_name("${name}.c")
    digest = hashlib.sha256(source.read_bytes() + source.with_suffix(".h").read_bytes())
    name = f"${name}-{os.uname().machine}-{digest.hexdigest()[:16]}.so"
    cached = source.with_name("__pycache__") / name
    with tempfile.TemporaryDirectory() as scratch:
        if not cached.exists():
            try:
                cached.parent.mkdir(exist_ok=True)
            except OSError:
                pass
            if not os.access(cached.parent, os.W_OK):
                cached = pathlib.Path(scratch, name)
            _build(source, cached)
        return ctypes.CDLL(str(cached))


def _call(function, *arguments):
    """Arrays go as pointers, and numbers as 64 bits."""
    entry = getattr(_library(), "${name}_" + function)
    entry.restype = ctypes.c_size_t
    return entry(
        *(
            ctypes.c_void_p(each.ctypes.data) if isinstance(each, np.ndarray) else ctypes.c_uint64(each)
            for each in arguments
        )
    )


class Model:
    """One instance of the design, from a reset on. It can be copied and pickled."""

    def __init__(self, seed=SEED):
        self._state = np.zeros(-(-_call("state_size") // 8), np.uint64)
        self.reset(seed)

    def reset(self, seed=SEED):
        """As a reset does, in an instance whose parameter SEED has this value."""
        _call("reset", self._state, int(seed))
@if matrices
        self._loaded = False
@end
@if reseeds

    def reseed(self, seed):
        """As a transfer on the stream of seeds does."""
        _call("reseed", self._state, int(seed))
@end

    def copy(self):
        return copy.deepcopy(self)

    def __copy__(self):
        return self.copy()

    def _run(self, beats, out):
        """Returns the part of out that has the results."""
        return out[: _call("run", self._state, beats, out, len(beats))]

@if matrices
@include matrices.py
@else
@if computes
@include operands.py
@else
@include samples.py
@end
@end
