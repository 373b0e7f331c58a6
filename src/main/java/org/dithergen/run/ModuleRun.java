package org.dithergen.run;

import static java.util.stream.Collectors.toMap;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.StreamVectors;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.TransactionCheck;
import org.dithergen.sim.Transactions;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.ModuleUnderTest;

/**
 * Runs files of codes through a user's own module, at full rate. There is no model to compare with.
 */
public final class ModuleRun {
  /** Of the values in each file, and of the beats that come out. */
  private static final int MOST = 1 << 20;

  /** The cycles with no beat out after which no more is awaited, besides twice the longest wait. */
  private static final long QUIET = 4096;

  private final ModuleUnderTest dut;
  private final Optional<BeatLog> stimulus;
  private final BeatLog results;
  private final Consumer<String> notes;

  /** Given where to write down what goes in and what comes out. */
  public ModuleRun(
      ModuleUnderTest dut, Optional<BeatLog> stimulus, BeatLog results, Consumer<String> notes) {
    this.dut = dut;
    this.stimulus = stimulus;
    this.results = results;
    this.notes = notes;
  }

  /**
   * Returns a line that sums the run up.
   *
   * @param files one for each incoming stream, or one with a row for each cycle
   * @param wanted the outgoing stream to write down, if there are several
   */
  public String run(List<Path> files, Optional<String> wanted, Engine engine) {
    if (engine == Engine.MODEL) {
      throw new SpecException(
          "a package has only its model's stored answers; choose verilator or icarus");
    }
    return run(files, wanted, dut.rtl().testbench(engine.simulator(), 1));
  }

  /** The same on a testbench that is ready to start. */
  public String run(List<Path> files, Optional<String> wanted, Testbench bench) {
    if (dut.streams().isEmpty() && wanted.isPresent()) {
      throw new SpecException(dut.title() + " has no streams; drop --stream");
    }
    return dut.streams().isEmpty() ? cycles(files, bench) : streams(files, chosen(wanted), bench);
  }

  private List<StreamFields> streams(boolean inputs) {
    return dut.streams().stream().filter(stream -> stream.isInput() == inputs).toList();
  }

  private StreamFields chosen(Optional<String> wanted) {
    List<String> names = streams(false).stream().map(StreamFields::name).toList();
    if (names.isEmpty() || streams(true).isEmpty()) {
      throw new SpecException(
          dut.title()
              + " needs a stream in and a stream out, or none at all; drive it with a Testbench");
    }
    if (wanted.isEmpty() && names.size() > 1) {
      throw new SpecException(
          dut.title() + " has the outgoing streams " + names + "; choose one with --stream");
    }
    String name = wanted.orElse(names.get(0));
    if (!names.contains(name)) {
      throw new SpecException(Spelling.unknown("outgoing stream", name, names));
    }
    return streams(false).get(names.indexOf(name));
  }

  private List<Port> unheld() {
    return dut.rtl().top().plainPorts().stream()
        .filter(port -> port.isInput() && !dut.held().containsKey(port))
        .toList();
  }

  private static List<Port> ports(StreamFields stream) {
    return stream.fields().stream().map(StreamFields.Field::asPort).toList();
  }

  private List<List<BigInteger>> read(Path path, String name, List<Port> ports) {
    if (ports.isEmpty()) {
      throw new SpecException(
          "'"
              + name
              + "' of "
              + dut.title()
              + " has no data for a file to give; drive it with a Testbench");
    }
    try (NumberFile file = NumberFile.openCodes(path, notes)) {
      file.select(ports.stream().map(Port::name).toList());
      List<List<BigInteger>> rows = file.all(file.codes(column -> ports.get(column).shape()), MOST);
      stimulus.ifPresent(log -> rows.forEach(row -> log.add(name, ports, row)));
      return rows;
    }
  }

  private List<StreamVectors> vectors(List<Path> files) {
    List<StreamFields> inputs = streams(true);
    if (files.size() != inputs.size()) {
      throw new SpecException(
          "%s has the incoming stream(s) %s; give --input once for each, in that order"
              .formatted(dut.title(), inputs.stream().map(StreamFields::name).toList()));
    }
    Transactions all = new Transactions();
    for (int index = 0; index < inputs.size(); index++) {
      StreamFields stream = inputs.get(index);
      List<Port> ports = ports(stream);
      List<List<BigInteger>> rows = read(files.get(index), stream.name(), ports);
      if (rows.size() % stream.channel().burst() != 0) {
        throw new InputException(
            "%s: '%s' takes bursts of %s beats, and there are %s rows; fill the last burst up"
                .formatted(files.get(index), stream.name(), stream.channel().burst(), rows.size()));
      }
      for (List<BigInteger> row : rows) {
        all.send(
            stream.name(),
            Beat.of(
                IntStream.range(0, row.size())
                    .boxed()
                    .collect(toMap(i -> ports.get(i).name(), row::get))));
      }
    }
    return StreamVectors.of(dut.streams(), all, false);
  }

  private String streams(List<Path> files, StreamFields output, Testbench bench) {
    List<StreamVectors> vectors = vectors(files);
    List<StreamVectors> nothing = StreamVectors.of(dut.streams(), new Transactions(), false);
    if (!unheld().isEmpty()) {
      notes.accept(
          "warning: the inputs "
              + unheld().stream().map(Port::name).toList()
              + " carry noise, since the package does not hold them");
    }
    results.start(output.name(), ports(output));
    try (Simulation simulation = bench.start()) {
      long beats = play(vectors, output, simulation);
      for (long more = beats; more > 0; beats += more) {
        if (beats > MOST) {
          throw new SpecException(
              "more than "
                  + MOST
                  + " beats come out of '"
                  + output.name()
                  + "'; give fewer rows, or use a Testbench");
        }
        more = play(nothing, output, simulation);
      }
      return beats + " beat(s) of '" + output.name() + "' from " + simulation.simulator();
    }
  }

  /** Sends the beats, waits a while longer, and returns how many came out. */
  private int play(List<StreamVectors> vectors, StreamFields output, Simulation simulation) {
    TransactionCheck check =
        new TransactionCheck(dut.rtl().top(), vectors, dut.held(), dut.hangsAfter());
    Outcome outcome =
        check.play(
            simulation,
            Episode.Stalls.NONE,
            dut.patience().orElse(QUIET + 2 * dut.longestWait()),
            0);
    check
        .fault(outcome)
        .ifPresent(
            fault -> {
              throw new MismatchError(fault.text(), fault.cycle());
            });
    Outcome.Log log = outcome.outputs().get(streams(false).indexOf(output));
    List<Port> ports = ports(output);
    for (int index = 0; index < log.count(); index++) {
      int seen = index;
      Beat beat = output.beat(output.word(piece -> log.word(seen, piece)));
      results.add(
          output.name(), ports, ports.stream().map(port -> beat.getBig(port.name())).toList());
    }
    return log.count();
  }

  private String cycles(List<Path> files, Testbench bench) {
    if (files.size() != 1) {
      throw new SpecException(
          dut.title() + " has no streams; give one --input, with a row for each cycle");
    }
    List<Port> inputs = unheld();
    List<Port> outputs = dut.rtl().top().ports().stream().filter(port -> !port.isInput()).toList();
    List<List<BigInteger>> rows = read(files.get(0), "inputs", inputs);
    try (Simulation simulation = bench.start()) {
      Cycles batch = simulation.cycles(rows.size());
      for (int cycle = 0; cycle < rows.size(); cycle++) {
        for (int i = 0; i < inputs.size(); i++) {
          batch.port(inputs.get(i).name()).set(cycle, rows.get(cycle).get(i));
        }
        for (Map.Entry<Port, BigInteger> held : dut.held().entrySet()) {
          batch.port(held.getKey().name()).set(cycle, held.getValue());
        }
      }
      simulation.run(batch);
      IntStream.range(0, rows.size())
          .forEach(
              cycle ->
                  results.add(
                      "outputs",
                      outputs,
                      outputs.stream()
                          .map(port -> batch.port(port.name()).getBig(cycle))
                          .toList()));
      return rows.size() + " cycle(s) from " + simulation.simulator();
    }
  }
}
