package org.dithergen.verify;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Field;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.sim.driver.Pins;

/** Compares the beats that a design sent with those that it should have. */
final class Comparison {
  private final Design design;
  private final List<Port> ports;

  /** For each word of a beat, the bits above a signed port's, which take its sign. */
  private final int[] spare;

  /** What is wrong in a beat, as "result = 3" and "4". */
  record Difference(int beat, String expected, String got) {}

  Comparison(Design design) {
    this.design = design;
    ports = design.output().data();
    spare =
        ports.stream()
            .flatMapToInt(
                port ->
                    IntStream.range(0, Pins.words(port))
                        .map(word -> port.shape().isSigned() ? Long.SIZE - port.width() : 0))
            .toArray();
  }

  /** Looks at so many beats of the log, which may be fewer than are expected. */
  Optional<Difference> firstDifference(
      long[] expected, Outcome.Log seen, int firstBeat, int beats) {
    for (int beat = 0; beat < beats; beat++) {
      for (int word = 0; word < spare.length; word++) {
        if ((seen.word(firstBeat + beat, word) << spare[word]) >> spare[word]
            != expected[beat * spare.length + word]) {
          long[] got = new long[spare.length];
          int wrong = firstBeat + beat;
          Arrays.setAll(got, each -> seen.word(wrong, each));
          return Optional.of(
              explain(
                  beat,
                  Arrays.copyOfRange(expected, beat * got.length, (beat + 1) * got.length),
                  got));
        }
      }
    }
    return Optional.empty();
  }

  /** Names the field that differs, or else the port, if it is only its padding or a mark. */
  private Difference explain(int beat, long[] expectedWords, long[] gotWords) {
    List<BigInteger> expected = PortMap.values(design.output(), expectedWords);
    List<BigInteger> got = PortMap.values(design.output(), gotWords);
    for (Field field : design.protocol().output().fields()) {
      PortMap.Place place = design.portMap().place(field.port());
      int port = ports.indexOf(place.port());
      BigInteger wanted = place.read(expected.get(port));
      if (!wanted.equals(place.read(got.get(port)))) {
        String name =
            field.port() + (place.bits().equals(field.port()) ? "" : " (" + place.bits() + ")");
        return new Difference(beat, name + " = " + wanted, place.read(got.get(port)).toString());
      }
    }
    int port =
        IntStream.range(0, ports.size())
            .filter(each -> !expected.get(each).equals(got.get(each)))
            .findFirst()
            .orElseThrow();
    return new Difference(
        beat,
        ports.get(port).name() + " = 0x" + expected.get(port).toString(16),
        "0x" + got.get(port).toString(16));
  }
}
