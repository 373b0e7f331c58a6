package org.dithergen.run;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;

/** Writes beats down as they pass: a line for each, with a word for each data port. */
public final class BeatLog {
  private final PrintWriter out;
  private final boolean hex;
  private String stream = "";

  /** As CSV with a header, or for $readmemh, with a comment wherever another stream starts. */
  public BeatLog(PrintWriter out, boolean hex) {
    this.out = out;
    this.hex = hex;
  }

  /** Given the words of any number of beats. */
  void add(String name, List<Port> ports, long[] words) {
    for (int first = 0; first < words.length; first += ports.size()) {
      add(
          name,
          ports,
          Arrays.stream(words, first, first + ports.size()).mapToObj(BigInteger::valueOf).toList());
    }
  }

  void add(String name, List<Port> ports, List<BigInteger> beat) {
    start(name, ports);
    StringJoiner line = new StringJoiner(hex ? " " : ",", "", "\n");
    for (int i = 0; i < ports.size(); i++) {
      Port port = ports.get(i);
      line.add(
          hex
              ? StringUtils.leftPad(
                  Shape.unsigned(port.width()).wrap(beat.get(i)).toString(16),
                  (port.width() + 3) / 4,
                  '0')
              : port.shape().wrap(beat.get(i)).toString());
    }
    out.print(line);
  }

  /** Names the ports, unless the last beat was of this stream too. */
  void start(String name, List<Port> ports) {
    if (!name.equals(stream)) {
      stream = name;
      out.print(
          hex
              ? ports.stream()
                  .map(
                      port ->
                          port.name() + (port.width() == 1 ? "" : "[" + (port.width() - 1) + ":0]"))
                  .collect(joining(" ", "// " + name + ": ", "\n"))
              : ports.stream().map(Port::name).collect(joining(",", "", "\n")));
    }
  }
}
