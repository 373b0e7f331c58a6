package org.dithergen.blocks.random;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.common.SlotWords;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.StreamSpec;
import org.jspecify.annotations.Nullable;

/**
 * A block's random bits. The hardware takes fields from named streams; {@link #finish} then gives
 * each stream a generator, or a share of the entropy port, as wide as its fields together.
 */
public final class Randomness {
  /** The name of the entropy port. */
  public static final String PORT = "entropy";

  /** The names of the inputs through which a {@link SeedLoader} reaches the generators. */
  public static final String LOADING = "seed_loading";

  public static final String HASH = "seed_hash";

  public final ModuleBuilder m;
  private final Seeding seeding;
  private final Entropy entropy;
  private final long seed;
  private final int lfsrBits;
  private final List<Tap> taps = new ArrayList<>();
  private @Nullable Signal seedParameter;
  private @Nullable Signal loading;

  public Randomness(ModuleBuilder m, StreamSpec spec, Seeding seeding) {
    this(m, spec.entropy(), spec.seed(), spec.lfsrBits(), seeding);
  }

  public Randomness(ModuleBuilder m, Entropy entropy, long seed, int lfsrBits, Seeding seeding) {
    this.m = m;
    this.seeding = seeding;
    this.entropy = entropy;
    this.seed = seed;
    this.lfsrBits = lfsrBits;
  }

  /**
   * A stream that is drawn from in the cycles where advance is high.
   *
   * @param use what each draw is for, which names the generator in the Verilog
   */
  public Tap stream(
      String use, Generator.Rate rate, int stage, Signal advance, int firstCycle, int cycles) {
    Tap tap = new Tap(use, Generator.streamName(rate, stage), rate, advance, firstCycle, cycles);
    taps.add(tap);
    return tap;
  }

  /**
   * High while a seed is loaded, which happens only while the block is idle. Whatever operations
   * share besides the generators must then start again.
   */
  public Signal loading() {
    if (loading == null) {
      loading =
          seeding.atRunTime()
              ? m.comment("High while the generators take a new seed.").input(LOADING, 1)
              : m.constant(1, 0);
    }
    return loading;
  }

  /**
   * Connects every field. A block has the entropy port or the SEED parameter even at sizes that
   * need no random bits, so that its instances need no edit when the size or scheme changes.
   */
  public List<Blueprint.Draw> finish() {
    return finish(UnaryOperator.identity());
  }

  /** The same, where the port's word takes this way to the fields, beside its sample. */
  public List<Blueprint.Draw> finish(UnaryOperator<Signal> delay) {
    List<Tap> used = taps.stream().filter(tap -> tap.bits > 0).toList();
    int total = used.stream().mapToInt(tap -> tap.bits * tap.perCycle).sum();
    boolean port = entropy == Entropy.PORT;
    m.section("Random bits");
    String comment =
        total == 0
            ? "Has no effect: these parameters need no random bits."
            : port
                ? "Random bits: fresh and uniform in every cycle."
                : "Starts the generators. Give each instance its own.";
    Signal source = port ? m.input(PORT, Math.max(1, total)) : seed();
    m.commentPort(port ? PORT : "SEED", comment);
    Signal word = port && total > 0 ? delay.apply(source) : source;
    Optional<Signal> hash = Optional.empty();
    if (seeding.atRunTime()) {
      loading();
      hash = Optional.of(m.comment("The seed, as far as it is hashed.").input(HASH, Long.SIZE));
    }
    List<Blueprint.Draw> draws = new ArrayList<>();
    int lsb = 0;
    for (Tap tap : used) {
      tap.distribute(port ? word.slice(lsb, tap.bits * tap.perCycle) : generate(tap, hash));
      draws.add(
          new Blueprint.Draw(
              tap.name,
              tap.rate,
              lsb,
              tap.bits,
              tap.firstCycle,
              tap.cycles,
              tap.perCycle,
              tap.leastDegree,
              tap.fallsBack));
      lsb += tap.bits * tap.perCycle;
    }
    return draws;
  }

  private Signal seed() {
    if (seedParameter == null) {
      seedParameter = m.seed(seed);
    }
    return seedParameter;
  }

  private Signal generate(Tap tap, Optional<Signal> hash) {
    List<Signal> words = new ArrayList<>();
    List<Generator> lanes = Generator.of(tap.name, tap.bits, tap.rate, tap.leastDegree);
    for (Generator lane : lanes) {
      m.startsFromSeed(lane::start);
      String name = tap.use + "_lfsr" + (lanes.size() == 1 ? "" : String.valueOf(words.size()));
      Optional<LeapingLfsr.Load> load =
          hash.map(bits -> new LeapingLfsr.Load(loading(), ownBit(lane, bits)));
      words.add(
          0, LeapingLfsr.place(m, name, lane, tap.perCycle, seed(), tap.advance, tap.rewind, load));
    }
    return SlotWords.of(
        tap.perCycle,
        draw ->
            concat(words.stream().map(word -> SlotWords.at(word, draw, tap.perCycle)).toList()));
  }

  private Signal ownBit(Generator generator, Signal hash) {
    long own = SeedHash.taps(generator, seeding.unit());
    return IntStream.iterate(Long.SIZE - 1, place -> place >= 0, place -> place - 1)
        .filter(place -> (own >>> place & 1) == 1)
        .mapToObj(hash::bit)
        .reduce(Signal::xor)
        .orElseThrow();
  }

  /** One stream. Its fields are independent of each other, and lie in the order of their taking. */
  public final class Tap {
    private final String use;
    private final String name;
    private final Generator.Rate rate;
    private final Signal advance;
    private final int firstCycle;
    private final int cycles;
    private final List<Wire> fields = new ArrayList<>();
    private int bits;
    private int perCycle = 1;
    private int leastDegree = lfsrBits;
    private boolean fallsBack;
    private Optional<LeapingLfsr.Rewind> rewind = Optional.empty();

    private Tap(
        String use, String name, Generator.Rate rate, Signal advance, int firstCycle, int cycles) {
      this.use = use;
      this.name = name;
      this.rate = rate;
      this.advance = advance;
      this.firstCycle = firstCycle;
      this.cycles = cycles;
    }

    /** Makes each advance so many draws. A field then has a word for each, the first lowest. */
    public Tap inEachCycle(int draws) {
      perCycle = draws;
      return this;
    }

    /** Gives this stream longer generators than the block's others. */
    public Tap withLfsrBits(int least) {
      leastDegree = least;
      return this;
    }

    /**
     * Makes the stream repeat itself. With {@code back}, an advance goes to the marked draw, at
     * first the very first. With {@code mark}, the draw that it goes to becomes the marked one.
     */
    public Tap rewinding(Signal back, Signal mark) {
      rewind = Optional.of(new LeapingLfsr.Rewind(back, mark));
      return this;
    }

    /**
     * The parameter SEED, to stand in for a first draw of zeros. The block must have generators.
     */
    public Signal fallback() {
      fallsBack = true;
      return seed();
    }

    public Signal take(String field, int width) {
      if (width == 0) {
        return m.constant(0, 0);
      }
      Wire wire =
          m.comment("Random bits, fresh for each " + use.replace('_', ' ') + ".")
              .wire(field, width * perCycle);
      fields.add(wire);
      bits += width;
      return wire;
    }

    /** A number in 0..n-1: ⌊n·V / 2^width⌋ for a uniform V. */
    public Signal choose(String field, int n, int width) {
      return ScaledFraction.of(m, field, take(field + "_random", width), n).whole();
    }

    private void distribute(Signal word) {
      int lsb = 0;
      for (Wire field : fields) {
        int first = lsb;
        int width = field.width() / perCycle;
        field.drive(SlotWords.of(perCycle, draw -> word.slice(draw * bits + first, width)));
        lsb += width;
      }
    }
  }
}
