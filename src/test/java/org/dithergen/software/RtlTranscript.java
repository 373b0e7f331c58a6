package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Pins;
import org.dithergen.testing.PortDriver;

/**
 * What went into a design's RTL and what came out, with no golden model involved.
 *
 * @param script a line for each beat or seed: its kind, and its words in hex
 * @param results a line for each beat out
 */
record RtlTranscript(String script, String results) {
  static RtlTranscript of(Design design, int operations) {
    StringBuilder script = new StringBuilder();
    SplittableRandom random = new SplittableRandom(1);
    Random entropy = new Random(1);
    Stimulus stimulus = design.behaviour().stimulus(random, operations);
    List<Channel> inputs = design.inputs();
    try (PortDriver rtl = new PortDriver(design)) {
      for (int number = 0; number < operations; number++) {
        Operation operation = stimulus.get();
        for (int stream = 0; stream < inputs.size(); stream++) {
          if (design.seedStream().isPresent() && random.nextInt(operations) < 3) {
            long seed = random.nextBoolean() ? random.nextLong() : 0;
            rtl.seed(seed);
            script.append("s " + Long.toHexString(seed) + "\n");
          }
          int width = inputs.get(stream).data().size();
          for (int first = 0; first < operation.input(stream).length; first += width) {
            long[] beat = Arrays.copyOfRange(operation.input(stream), first, first + width);
            script
                .append(stream == inputs.size() - 1 ? "b " : "l ")
                .append(hex(Arrays.stream(beat)));
            if (design.entropyPort().isPresent()) {
              Port port = design.entropyPort().get();
              BigInteger bits = new BigInteger(port.width(), entropy);
              rtl.entropy(bits);
              script
                  .append(' ')
                  .append(
                      hex(
                          IntStream.range(0, Pins.words(port))
                              .mapToLong(word -> bits.shiftRight(word * Long.SIZE).longValue())));
            }
            script.append('\n');
            rtl.send(inputs.get(stream), beat);
          }
        }
      }
      List<Port> ports = design.output().data();
      return new RtlTranscript(
          script.toString(),
          rtl.drain().stream()
              .map(
                  beat ->
                      hex(
                              IntStream.range(0, beat.length)
                                  .mapToLong(i -> beat[i] & (-1L >>> -ports.get(i).width())))
                          + "\n")
              .collect(joining()));
    }
  }

  private static String hex(LongStream words) {
    return words.mapToObj(Long::toHexString).collect(joining(" "));
  }
}
