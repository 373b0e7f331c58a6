package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.spec.Entropy;

/**
 * Follows a stream of beats through its channels and draw groups, and gives each lane's unit what
 * it must know. All signals share the counters and the permutation. Their errors are uncorrelated
 * since each has its own offset.
 */
public final class DrawGroupControl {
  private final ModuleBuilder m;
  private final RoundingPlan plan;
  private final Decision decision;
  private final Randomness random;
  private final Signal accept;

  /** A new seed ends the pass and the draw group at hand. */
  private final Signal restart;

  private final ModuloCounter channel;
  private final ModuloCounter place;

  /** A step is one pass over the channels. */
  private final DrawGroupSteps steps;

  /** Whether the channel at hand has its first sample in this draw group. */
  private final Signal channelIsNew;

  private DrawGroupControl(
      ModuleBuilder m, RoundingPlan plan, Randomness random, Signal accept, Signal mark) {
    this.m = m;
    this.plan = plan;
    this.decision = plan.decision();
    this.random = random;
    this.accept = accept;
    restart = random.loading();
    channel = channel(mark);
    Signal passEnds =
        plan.channels() == 1
            ? accept
            : m.comment("Every channel has had a sample.")
                .wire("pass_ends", accept.and(channel.last()));
    Signal moves = passEnds.or(restart);
    place =
        decision.position() == Decision.Position.STRIDED
            ? DrawGroupPosition.strided(m, "group", decision, 0, 1, moves, restart)
            : ModuloCounter.countAhead(m, "place", decision.length(), moves, restart);
    steps = DrawGroupSteps.of(m, moves, place.last().or(restart));
    channelIsNew = plan.marked() && plan.countsChannels() ? beyondEarlierPasses() : steps.first();
  }

  /** A pass may be longer than those before it. */
  private Signal beyondEarlierPasses() {
    Register beyond =
        m.comment("The pass has outrun the draw group's earlier ones.")
            .register("beyond", 1)
            .resetTo(0);
    Signal isNew = m.wire("channel_is_new", steps.first().or(beyond));
    Signal highest =
        m.comment("The last channel that has had a sample in this draw group.")
            .register("highest_channel", channel.value().width())
            .nextWhen(accept.and(isNew), channel.value());
    beyond.nextWhen(accept, channel.last().not().and(isNew.or(channel.value().eq(highest))));
    return isNew;
  }

  private ModuloCounter channel(Signal mark) {
    if (!plan.marked()) {
      return ModuloCounter.countAhead(m, "channel", plan.channels(), accept.or(restart), restart);
    }
    return plan.countsChannels()
        ? ModuloCounter.countUntil(
            m, "channel", plan.channels(), accept.or(restart), mark.or(restart))
        : new ModuloCounter(m.constant(0, 0), mark);
  }

  /**
   * Given when a beat is decided on, its mark, and each lane's fraction, which only feedback asks
   * for.
   */
  public static List<DecisionInputs> place(
      ModuleBuilder m,
      RoundingPlan plan,
      Randomness random,
      Signal accept,
      Signal mark,
      IntFunction<Signal> fractions) {
    return new DrawGroupControl(m, plan, random, accept, mark).inputs(fractions);
  }

  /** The indices themselves, for one signal in a random order whose positions are as wide. */
  public static ModuloCounter indices(
      ModuleBuilder m, RoundingPlan plan, Randomness random, Signal advance) {
    DrawGroupControl control = new DrawGroupControl(m, plan, random, advance, m.constant(0, 0));
    DecisionInputs inputs = control.inputs(lane -> m.constant(0, 0)).get(0);
    return new ModuloCounter(inputs.position().xor(inputs.offset()), control.place.last());
  }

  /**
   * The scheme, and how beats belong to signals, as further lines for the head of a block's file.
   */
  public static String description(RoundingPlan plan) {
    Decision decision = plan.decision();
    return (decision.fractionBits() == 0
            ? "\nNo sample has a fraction to round."
            : "\nScheme: "
                + Decision.label(decision.scheme(), decision.order())
                + (decision.position() == Decision.Position.NONE
                    ? "."
                    : ", with draws shared by " + Wording.count(decision.length(), "sample") + "."))
        + (plan.channels() == 1
            ? ""
            : (plan.marked()
                    ? "\nBeat i of a pass belongs to channel i"
                    : "\nBeat i belongs to channel i mod " + plan.channels())
                + ", and each channel has its own draws.")
        + (plan.lanes() == 1
            ? ""
            : "\nA beat has %s lanes, each with a sample of a signal of its own."
                .formatted(plan.lanes()));
  }

  /** What the names of a lane's signals start with. */
  static String prefix(RoundingPlan plan, int lane) {
    return plan.lanes() == 1 ? "" : "lane" + lane + "_";
  }

  private List<DecisionInputs> inputs(IntFunction<Signal> fractions) {
    Signal ends = m.wire("group_ends", steps.advance().and(steps.last()));
    Randomness.Tap perGroup = random.stream("group", Generator.Rate.FRAME, 0, ends, 0, 1);
    List<Signal> offsets =
        take(plan.channels() == 1 ? perGroup : perChannel(), "offset", decision.offsetBits());
    Signal shuffle = perGroup.take("shuffle", plan.shuffleBits());
    List<Signal> words =
        take(
            random.stream("sample", Generator.Rate.PULSE, 0, accept, 0, 1),
            "random",
            decision.sampleBits());
    Signal flips =
        random.stream(
                plan.channels() == 1 ? "place" : "pass",
                Generator.Rate.PULSE,
                Decision.FLIP_STREAM,
                steps.advance(),
                0,
                1)
            .take("fresh_flips", decision.flipBits());
    List<Signal> positions =
        switch (decision.position()) {
          case NONE -> Collections.nCopies(plan.lanes(), m.constant(0, 0));
          case STRIDED -> Collections.nCopies(plan.lanes(), place.value());
          case SHUFFLED -> Collections.nCopies(plan.lanes(), shuffled(perGroup, shuffle));
          case NESTED ->
              Collections.nCopies(
                  plan.lanes(),
                  NestedOrder.positions(m, "", decision, place.value(), flips, 1, steps).get(0));
          case CARRIED -> carried(new LaneNames(plan.lanes()).each(fractions), offsets);
        };
    return IntStream.range(0, plan.lanes())
        .mapToObj(
            lane ->
                new DecisionInputs(
                    positions.get(lane), lasting(lane, offsets.get(lane)), words.get(lane)))
        .toList();
  }

  /** One field for each lane, from one wire. */
  private List<Signal> take(Randomness.Tap tap, String name, int bits) {
    Signal all = tap.take(name + (plan.lanes() == 1 ? "" : "s"), plan.lanes() * bits);
    return IntStream.range(0, plan.lanes()).mapToObj(lane -> all.slice(lane * bits, bits)).toList();
  }

  /**
   * Feedback needs a channel's word only once. The others get it again in each pass, with no
   * memory.
   */
  private Randomness.Tap perChannel() {
    if (decision.position() == Decision.Position.CARRIED) {
      Signal starts = m.wire("channel_starts", accept.and(channelIsNew));
      return channelStream(starts);
    }
    m.comment(
        "Each pass of a draw group draws the same offsets; a new draw group goes on from there.");
    Signal back = m.wire("pass_repeats", channel.last().and(steps.last().not()));
    return channelStream(accept).rewinding(back, channel.last().and(steps.last()));
  }

  private Randomness.Tap channelStream(Signal advance) {
    return random.stream("channel", Generator.Rate.PULSE, 1, advance, 0, 1)
        .withLfsrBits(plan.channelLfsrBits());
  }

  private Signal shuffled(Randomness.Tap tap, Signal shuffle) {
    return plan.keepsFactors()
        ? ShuffledOrder.keepingFactor(m, decision, shuffle, tap.fallback(), steps, restart)
        : ShuffledOrder.positions(m, "", decision, shuffle, 1, steps).get(0);
  }

  private List<Signal> carried(List<Signal> samples, List<Signal> starts) {
    return plan.channels() > 1
        ? Carries.ofChannels(m, plan, samples, starts, channel, accept, channelIsNew)
        : IntStream.range(0, plan.lanes())
            .mapToObj(
                lane ->
                    Carries.into(
                            m,
                            prefix(plan, lane),
                            decision,
                            List.of(samples.get(lane)),
                            starts.get(lane),
                            steps)
                        .get(0))
            .toList();
  }

  /** A lane's offset, for as long as its draw group lasts. */
  private Signal lasting(int lane, Signal drawn) {
    Signal offset = drawn.low(DrawGroupPosition.offsetWidth(decision));
    if (plan.entropy() == Entropy.LFSR) {
      return offset;
    }
    Signal held =
        m.register(prefix(plan, lane) + "held_offset", offset.width())
            .nextWhen(steps.first(), offset);
    m.comment("The port moves on in every cycle, so a draw group keeps what its first sample saw.");
    return m.wire(prefix(plan, lane) + "group_offset", mux(steps.first(), offset, held));
  }
}
