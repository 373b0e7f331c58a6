package org.dithergen.catalog.stream;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.catalog.contract.ArithmeticProof;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.Invariants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The invariants of the blocks that make one frame of each operation, with no divider before it.
 */
final class FrameInvariants {
  private final Ghost ghost;
  private final ModuleBuilder m;
  private final StreamSpec spec;
  private final Signal active;
  private final Signal free;
  private final Signal slot;

  /** From the proof's own frames to the pulses of the block's frame. */
  interface Mixing extends Function<FrameSumProof, FrameSumProof.Pulses> {}

  private FrameInvariants(Ghost ghost, StreamSpec spec) {
    this.ghost = ghost;
    this.spec = spec;
    m = ghost.m();
    active = ghost.inner("frame.active", 1);
    free = ghost.inner("frame.free", 1);
    slot = number(ghost.inner("frame.slot", Precision.indexBits(spec.length())));
    Signal before = slot.lt(spec.length() - 1L);
    m.assertThat(
        mux(free, active.not().or(slot.eq(spec.length() - 1L)), active.and(before)),
        "the timer is free when idle and in the last slot");
  }

  /**
   * For a block that counts its frame.
   *
   * @param pulse the register that holds the frame, a cycle after its slots
   */
  static Optional<Invariants> ofCore(StreamSpec spec, Slots slots, String pulse, Mixing mixing) {
    return unlessDivided(spec, ghost -> new FrameInvariants(ghost, spec).core(pulse, mixing))
        .filter(unused -> slots.arePlain());
  }

  /** For a block that sends its frame. */
  static Optional<Invariants> ofEncoder(StreamSpec spec, Mixing mixing) {
    return unlessDivided(spec, ghost -> new FrameInvariants(ghost, spec).encoder(mixing));
  }

  private static Optional<Invariants> unlessDivided(StreamSpec spec, Invariants invariants) {
    return Encoders.divides(spec) ? Optional.empty() : Optional.of(invariants);
  }

  private Signal number(Signal value) {
    return value.extend(FrameSumProof.countBits(spec));
  }

  private void core(String pulseName, Mixing mixing) {
    Signal idle = ghost.inner("idle", 1);
    Signal ended = ghost.inner(pulseName + "_last", 1);
    Signal counted = ghost.inner("counted", 1);
    m.assertThat(
        Stream.of(idle, active, ended, counted)
            .map(flag -> flag.extend(3))
            .reduce(Signal::add)
            .orElseThrow()
            .eq(1),
        "the block is idle, in its frame, at its end, or shows its count");
    Signal age = mux(active, slot, number(idle).add(number(ended.not())).add(spec.length()));
    m.assertThat(
        number(ghost.waited())
            .le(age)
            .and(number(ghost.silence()).le(mux(idle, age.constant(0), age))),
        "no wait is older than the operation");
    Signal pulse = ghost.inner(pulseName, 1);
    m.assertThat(counted.and(pulse).not(), "no pulse comes after the count");
    Signal holdsPicked = ghost.places(List.of(idle.not())).get(0);

    sumProof()
        .ifPresent(
            frames -> {
              ArithmeticProof arithmetic = frames.arithmetic;

              Signal count = ghost.inner("counter.count", Shape.bitsFor(spec.length()));

              FrameSumProof.Ended frame = frames.count(mixing.apply(frames));
              frames.assumeOnes(arithmetic.take(number(count).add(number(pulse))));
              frame.assumeShown(
                  arithmetic.take(ended.or(counted)),
                  arithmetic.take(number(count).add(number(pulse))));
              frames.conclude(holdsPicked.and(active), holdsPicked.and(active.not()), frame);
            });
  }

  private void encoder(Mixing mixing) {
    Signal valid = ghost.inner("pulse_valid", 1);
    Signal ended = ghost.inner("pulse_last", 1);
    Signal within = active.and(slot.any());
    Signal sent = number(ghost.pulsesSent());
    m.assertThat(
        valid
            .eq(within.or(ended))
            .and(within.and(ended).not())
            .and(
                sent.eq(
                    mux(
                        ended,
                        sent.constant(spec.length() - 1L),
                        mux(within, slot.subtract(1), sent.constant(0))))),
        "the pulses leave a cycle after their slots");
    m.assertThat(
        active
            .not()
            .or(number(ghost.waited()).le(slot))
            .and(number(ghost.waited()).lt(spec.length()))
            .and(number(ghost.silence()).le(number(valid))),
        "no wait is older than the frame");
    List<Signal> holdsPicked = ghost.places(List.of(active, ended));

    sumProof()
        .ifPresent(
            frames -> {
              ArithmeticProof arithmetic = frames.arithmetic;
              Signal ones = ghost.results().get(0);
              m.assertThat(
                  valid.or(ones.eq(0).and(ghost.inner("pulse", 1).not())),
                  "nothing is counted between frames");
              FrameSumProof.Ended frame = frames.count(mixing.apply(frames));
              frames.assumeOnes(arithmetic.take(number(mux(ended, ones.constant(0), ones))));
              frame.assumeShown(arithmetic.take(ended), arithmetic.take(number(ones)));
              frames.conclude(holdsPicked.get(0), holdsPicked.get(1), frame);
            });
  }

  /** Nothing for a scheme that bounds no single error. */
  private Optional<FrameSumProof> sumProof() {
    return switch (spec.scheme()) {
      case DETERMINISTIC, SYSTEMATIC -> Optional.of(new FrameSumProof(ghost, spec, active, slot));
      case STOCHASTIC, DITHER, SOBOL -> Optional.empty();
    };
  }
}
