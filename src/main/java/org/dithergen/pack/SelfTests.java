package org.dithergen.pack;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.DesignVectors;
import org.dithergen.verify.MeasuredTiming;
import org.dithergen.verify.ModuleUnderTest;

/** What the testbench in a package plays, and for how long. */
final class SelfTests {
  private SelfTests() {}

  static String of(DesignUnderTest dut) {
    Design design = dut.design();
    int interval = dut.usualInterval();
    int wanted =
        Math.min(
            SelfTest.MOST_OPERATIONS / Math.max(1, design.ownPorts() / 16),
            SelfTest.CYCLES / interval);
    int count = Math.max(2, wanted);
    List<Operation> operations =
        Stream.generate(design.behaviour().stimulus(new SplittableRandom(1), count))
            .limit(count)
            .toList();
    long span = dut.usualLatency() + interval + 8L;
    long longest = design.blueprint().latency() + design.blueprint().interval() + 8L;
    return new SelfTest(dut.rtl(), DesignVectors.held(design))
        .ofStreams(
            "Plays "
                + count
                + " operations under changing traffic and compares every output with the golden model's.",
            DesignVectors.of(design, operations, true),
            false,
            Map.of(),
            (long) count * interval,
            span,
            16 * longest + 1000);
  }

  static String of(ModuleUnderTest dut, Optional<MeasuredTiming> timing) {
    long longestWait = timing.map(MeasuredTiming::longestWait).orElse(0L);
    SelfTest test = new SelfTest(dut.rtl(), dut.held());
    String compares =
        dut.hasModel()
            ? "compares the outputs with the model's."
            : "compares no data, since there is no model.";
    return dut.streams().isEmpty()
        ? test.ofCycles("Plays the inputs cycle by cycle and " + compares, dut.cycles(1))
        : test.ofStreams(
            "Plays "
                + (dut.golden().hasStimulus() ? "the stored" : "random")
                + " beats under changing traffic, checks the handshakes and "
                + compares,
            dut.vectors(1),
            !dut.golden().hasStimulus(),
            dut.settled(),
            timing.map(MeasuredTiming::cycles).orElse((long) SelfTest.CYCLES),
            2 * longestWait + 64,
            dut.hangsAfter());
  }
}
