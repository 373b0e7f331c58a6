package org.dithergen.sim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dithergen.Internal;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.builtin.BuiltinStepper;
import org.dithergen.sim.driver.CycleTimeout;
import org.dithergen.sim.driver.LockstepSession;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.Session;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.Stepper;
import org.dithergen.sim.driver.Wiring;
import org.dithergen.sim.icarus.IcarusStepper;
import org.dithergen.sim.verilator.VerilatorSession;
import org.dithergen.support.AtomicFile;
import org.dithergen.tools.BuildCache;
import org.dithergen.verilog.Reset;

/**
 * Simulates any module, either as transactions against a model or as batches of cycles.
 *
 * <pre>{@code
 * Testbench.of(adder).check(inputs, in -> Beat.of("sum", in.get("a") + in.get("b")));
 * }</pre>
 *
 * <p>Each setter changes this testbench and returns it. A seed gives the same stalls and noise on
 * every simulator.
 */
public final class Testbench {
  /** After how many cycles with no transfer a design counts as hung, unless it is chosen. */
  @Internal public static final long USUAL_PATIENCE = 100_000;

  private final Module module;
  private final Map<Port, BigInteger> held = new LinkedHashMap<>();
  private final Map<String, Long> parameters = new TreeMap<>();
  private Simulator simulator = Simulator.VERILATOR;
  private Reset reset = Reset.SYNC_HIGH;
  private long seed = 1;
  private long patience = USUAL_PATIENCE;
  private Path home = Path.of("");
  private Path cache = BuildCache.defaultFolder();
  private Optional<Map<String, String>> sources = Optional.empty();
  private Optional<Path> waveform = Optional.empty();
  private long firstDumped;
  private List<Check> covers = List.of();
  private long lastDumped = Long.MAX_VALUE;
  private Optional<Path> coverage = Optional.empty();
  private Optional<Duration> cycleTimeout = Optional.empty();

  private Optional<Function<Setup, Stepper>> stepper = Optional.empty();

  private Testbench(Module module) {
    this.module = module;
  }

  /** Returns a testbench that uses Verilator, seed 1 and a synchronous active-high reset. */
  public static Testbench of(Module module) {
    return new Testbench(module);
  }

  /** Chooses the back end. */
  public Testbench simulator(Simulator choice) {
    simulator = choice;
    return this;
  }

  /** Chooses the kind of reset that the design is emitted with. */
  public Testbench reset(Reset style) {
    reset = style;
    return this;
  }

  /** Seeds the stalls, the noise on idle inputs and the power-up state. */
  public Testbench seed(long value) {
    seed = value;
    return this;
  }

  /** Sets after how many cycles with no transfer a design counts as hung; 100,000 at first. */
  public Testbench patience(long cycles) {
    patience = cycles;
    return this;
  }

  /**
   * Sets how long Verilator or Icarus may work on one cycle, such as the first, in which a large
   * memory is filled. Without it the limit is $DITHERGEN_CYCLE_TIMEOUT seconds, or else 60.
   */
  public Testbench cycleTimeout(Duration limit) {
    cycleTimeout = Optional.of(CycleTimeout.checked(limit));
    return this;
  }

  /** Fixes an input that belongs to no stream during transactions; otherwise it gets noise. */
  public Testbench hold(String input, BigInteger value) {
    Port port = Pins.find(new Wiring(module).loose, "input outside the streams", input);
    held.put(port, Pins.requireFit(port, value));
    return this;
  }

  /** Makes a simulation fail at its end unless it has reached every cover, in some instance. */
  public Testbench requireCovers() {
    covers = module.checks().stream().filter(check -> check.kind() == Check.Kind.COVER).toList();
    return this;
  }

  /** Asks for a VCD of every signal, which replaces the file when the simulation ends. */
  public Testbench waveform(Path file) {
    return waveform(file, 0, Long.MAX_VALUE);
  }

  /** Asks for a VCD of some cycles only. Cycle c starts at 10c ns. */
  @Internal
  public Testbench waveform(Path file, long firstCycle, long lastCycle) {
    waveform = Optional.of(file);
    firstDumped = firstCycle;
    lastDumped = lastCycle;
    return this;
  }

  /** Keeps Verilator's builds here, in place of $DITHERGEN_CACHE or ~/.cache/dithergen. */
  public Testbench cache(Path folder) {
    cache = folder;
    return this;
  }

  /** Simulates these files in place of the module's own Verilog. */
  @Internal
  public Testbench sources(Map<String, String> files) {
    sources = Optional.of(files);
    return this;
  }

  /** Sets a parameter of 64 bits on the top's instance. */
  @Internal
  public Testbench parameter(String name, long value) {
    parameters.put(name, value);
    return this;
  }

  /** Seeks included files and data files from this folder, in place of the current one. */
  @Internal
  public Testbench home(Path folder) {
    home = folder;
    return this;
  }

  /** Has Verilator write its line and toggle counts to a file. */
  @Internal
  public Testbench coverage(Path file) {
    coverage = Optional.of(file.toAbsolutePath());
    return this;
  }

  /**
   * Starts the simulator and resets the design.
   *
   * @throws ToolException if the simulator is missing or cannot build the design
   * @throws IllegalArgumentException if outside Verilog has other ports than were declared, or
   *     misses a data file
   * @throws MismatchError if a check in an initial block of outside Verilog fails
   */
  public Simulation start() {
    try {
      AtomicFile file = waveform.isPresent() ? new AtomicFile(waveform.get()) : null;
      try {
        Session session = open(Optional.ofNullable(file).map(AtomicFile::draft));
        powerUp(session);
        return new Simulation(module, session, file, covers);
      } catch (IOException | RuntimeException | MismatchError e) {
        if (file != null) {
          file.close();
        }
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Puts another simulator in the place of the usual ones. */
  @Internal
  public Testbench stepper(Function<Setup, Stepper> maker) {
    stepper = Optional.of(maker);
    return this;
  }

  private static void powerUp(Session session) {
    try {
      session.reset();
    } catch (RuntimeException | MismatchError e) {
      try (session) {
        throw e;
      }
    }
  }

  private Session open(Optional<Path> vcd) throws IOException {
    Duration timeout = cycleTimeout.orElseGet(CycleTimeout::fromEnvironment);
    Setup setup =
        new Setup(
            module,
            new TreeMap<>(parameters),
            reset,
            seed,
            cache,
            sources,
            home.toAbsolutePath(),
            vcd,
            firstDumped,
            lastDumped,
            coverage,
            timeout);
    if (stepper.isPresent()) {
      return new LockstepSession(setup, stepper.get().apply(setup));
    }
    return switch (simulator) {
      case VERILATOR -> new VerilatorSession(setup);
      case ICARUS -> new LockstepSession(setup, new IcarusStepper(setup));
      case BUILTIN -> new LockstepSession(setup, new BuiltinStepper(setup));
    };
  }

  /**
   * Checks a module with one stream in and one out, which answers each beat with one beat.
   *
   * @param model called once for each input, in order
   * @return the number of cycles simulated
   * @throws MismatchError as {@link #check(Transactions)} does
   */
  public long check(List<Beat> inputs, UnaryOperator<Beat> model) {
    return check(Transactions.answering(module, inputs, model));
  }

  /**
   * Plays the transactions ten times, with a reset between: with gapless, bursty and slow sources
   * against the same three kinds of sink, and with a sink whose ready waits for valid. Idle inputs
   * carry noise.
   *
   * @return the number of cycles simulated
   * @throws MismatchError at the first wrong, missing or surplus beat, broken handshake rule, or
   *     failed assertion or assumption
   */
  public long check(Transactions transactions) {
    List<StreamVectors> vectors =
        StreamVectors.of(
            module.channels().stream().map(StreamFields::of).toList(), transactions, true);
    if (transactions.sent().isEmpty() && transactions.expected().isEmpty()) {
      throw new IllegalArgumentException("there is nothing to check; add at least one beat");
    }
    TransactionCheck check = new TransactionCheck(module, vectors, held, patience);
    try (Simulation simulation = start()) {
      return check.run(simulation);
    }
  }
}
