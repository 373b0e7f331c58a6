package org.dithergen.blocks.random;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.stream.Stream;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.SeedHash;

/**
 * The hardware of a {@link SeedHash}.
 *
 * @param loading high where the generators take a bit
 * @param done high for one cycle, after the last bit
 */
public record SeedLoader(Signal hash, Signal loading, Signal done) {
  /** Given when a seed waits, and when it may be loaded. All three must hold until it is done. */
  public static SeedLoader place(ModuleBuilder m, Signal seed, Signal waits, Signal idle) {
    Register hashing = m.register("hashing", 1).resetTo(0);
    Register round = m.register("round", Shape.bitsFor(SeedHash.LAST_ROUND));
    Signal first = Constants.named(m, "first_round", "", round, SeedHash.FIRST_ROUND);
    round.resetTo(first).next(mux(hashing, round.add(1), first));
    Signal last = m.comment("Round " + SeedHash.LAST_ROUND + ".").wire("last_round", round.msb());
    hashing.next(waits.and(idle).and(last.not()));

    Register hash =
        m.comment("A shift register with nonlinear feedback, which starts as the seed.")
            .register("hash", Long.SIZE);
    Signal feedback =
        parity(m, "linear", SeedHash.LINEAR.stream().map(hash::bit))
            .xor(
                parity(
                    m,
                    "nonlinear",
                    SeedHash.PAIRS.stream()
                        .map(pair -> hash.bit(pair.get(0)).and(hash.bit(pair.get(1))))))
            .xor(parity(m, "round_constant", SeedHash.ROUND_BITS.stream().map(round::bit)));
    hash.nextWhen(
        waits, mux(hashing, concat(m.wire("feedback", feedback), hash.high(Long.SIZE - 1)), seed));

    Signal warm =
        round.ge(Constants.named(m, "last_warm_up_round", "", round, SeedHash.FIRST_LOAD - 1L));
    m.comment(
        "The rounds %s to %s. Until then, the block's last operands may still draw bits."
            .formatted(SeedHash.FIRST_LOAD, SeedHash.LAST_ROUND));
    Signal loading = m.delay("loading", hashing.and(warm).and(last.not())).resetTo(0);
    return new SeedLoader(hash, loading, m.delay("loaded", hashing.and(last)).resetTo(0));
  }

  private static Signal parity(ModuleBuilder m, String name, Stream<Signal> bits) {
    return m.wire(name, bits.reduce(Signal::xor).orElseThrow());
  }
}
