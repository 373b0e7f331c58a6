package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.Design;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;

/**
 * Gives a model the bits that were on the entropy port in the cycles where the hardware read it.
 */
final class PortEntropy implements RandomSupply {
  private final List<Blueprint.Draw> draws;
  private final LongBinaryOperator port;
  private final List<Tap> taps = new ArrayList<>();
  private IntToLongFunction cycleOfBeat = beat -> 0;
  private long accepted;

  /** Given the port's 64-bit words as a function of the cycle and the word's number. */
  PortEntropy(Design design, LongBinaryOperator port) {
    this.draws = design.blueprint().draws();
    this.port = port;
  }

  /** Moves to the operation whose beats were taken in these cycles. */
  void begin(IntToLongFunction cycles) {
    cycleOfBeat = cycles;
    atBeat(0);
  }

  @Override
  public void atBeat(int beat) {
    accepted = cycleOfBeat.applyAsLong(beat);
    taps.forEach(tap -> tap.position = 0);
  }

  /** Drops the streams of a model that is no longer used. */
  void forget() {
    taps.clear();
  }

  @Override
  public Bits open(String stream, int bits, Generator.Rate rate) {
    Blueprint.Draw draw =
        draws.stream()
            .filter(candidate -> candidate.stream().equals(stream) && candidate.bits() == bits)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "the hardware has no stream " + stream + " of " + bits + " bits"));
    taps.add(new Tap(draw));
    return taps.get(taps.size() - 1);
  }

  private final class Tap implements Bits {
    private final Blueprint.Draw draw;
    private long position;

    Tap(Blueprint.Draw draw) {
      this.draw = draw;
    }

    @Override
    public long next(int count) {
      int ofCycle = draw.bits() * draw.perCycle();
      long cycle = accepted + draw.firstCycle() + position / ofCycle;
      long lsb = draw.lsb() + position % ofCycle;
      int shift = (int) (lsb % Long.SIZE);
      long value = port.applyAsLong(cycle, lsb / Long.SIZE) >>> shift;
      if (shift + count > Long.SIZE) {
        value |= port.applyAsLong(cycle, lsb / Long.SIZE + 1) << (Long.SIZE - shift);
      }
      position += count;
      return value & ((1L << count) - 1);
    }
  }
}
