package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;

/** Error feedback: the running sum of a draw group's fractions modulo 1, from a random start. */
public final class Carries {
  private Carries() {}

  /**
   * What is carried into each of a step's samples.
   *
   * @param prefix starts every name
   * @param start the draw group's random bits, which are read in its first step
   */
  public static List<Signal> into(
      ModuleBuilder m,
      String prefix,
      Decision decision,
      List<Signal> samples,
      Signal start,
      DrawGroupSteps steps) {
    int bits = decision.randomBits();
    Register left =
        m.comment("What the samples so far have left over.").register(prefix + "residue", bits);
    Signal carried = m.wire(prefix + "carried", mux(steps.first(), start, left));
    if (samples.size() == 1) {
      left.nextWhen(steps.advance(), after(m, prefix, decision, samples.get(0), carried));
      return List.of(carried);
    }
    List<Signal> sums = new ArrayList<>();
    for (Signal sample : samples) {
      String name = prefix + "fraction" + sums.size();
      sums.add(
          CutFraction.of(m, name + "_", decision, sample.low(decision.fractionBits()))
              .value(m, name)
              .low(bits));
    }
    accumulate(m, prefix, sums);
    List<Signal> all = Stream.concat(Stream.of(carried), sums.stream().map(carried::add)).toList();
    left.nextWhen(steps.advance(), all.get(samples.size()));
    return all.subList(0, samples.size());
  }

  /**
   * The same for lanes whose samples belong to channels in turn. A RAM holds what each has left
   * over. It is read a beat ahead, and never for a channel's first sample in a draw group, so it
   * needs no clearing.
   *
   * @param first whether the samples at hand are such first ones
   */
  static List<Signal> ofChannels(
      ModuleBuilder m,
      RoundingPlan plan,
      List<Signal> samples,
      List<Signal> starts,
      ModuloCounter channel,
      Signal accept,
      Signal first) {
    int bits = plan.decision().randomBits();
    Memory ram =
        m.comment(
                "What each channel has left over. Nothing is used that this block has not written.")
            .ram("carries", Shape.unsigned(bits * samples.size()), plan.channels());
    Signal next =
        m.wire(
            "next_channel",
            mux(
                channel.last(),
                channel.value().constant(0),
                m.wire("following_channel", channel.value().add(1))));
    Signal read = ram.read("residues", accept, next);
    Register latest = m.register("latest_residues", plan.marked() ? read.width() : 0);
    Signal stored =
        plan.marked()
            ? m.wire("stored", mux(followsItself(m, channel, accept), latest, read))
            : read;
    List<Signal> carries = new ArrayList<>();
    List<Signal> after = new ArrayList<>();
    for (int lane = 0; lane < samples.size(); lane++) {
      String prefix = DrawGroupControl.prefix(plan, lane);
      carries.add(
          m.wire(
              prefix + "carried", mux(first, starts.get(lane), stored.slice(lane * bits, bits))));
      after.add(0, after(m, prefix, plan.decision(), samples.get(lane), carries.get(lane)));
    }
    Signal written = plan.marked() ? m.wire("new_residues", concat(after)) : concat(after);
    ram.write(accept, channel.value(), written);
    latest.nextWhen(accept, written.low(latest.width()));
    return carries;
  }

  private static Signal followsItself(ModuleBuilder m, ModuloCounter channel, Signal accept) {
    return m.comment("The last pass had one channel, whose word was read as it was written.")
        .register("lone_channel", 1)
        .nextWhen(accept, channel.last().and(channel.value().eq(0)));
  }

  /** What one sample leaves over. Synthesis shares this adder with the unit's. */
  private static Signal after(
      ModuleBuilder m, String prefix, Decision decision, Signal sample, Signal carried) {
    return CutFraction.of(m, prefix, decision, sample.low(decision.fractionBits()))
        .plus(m, prefix + "running_sum", carried)
        .low(carried.width());
  }

  /**
   * Turns terms into their running sums, with log2 of their number of adders in a row (Sklansky).
   */
  private static void accumulate(ModuleBuilder m, String prefix, List<Signal> terms) {
    for (int half = 1; half < terms.size(); half *= 2) {
      for (int end = half; end < terms.size(); end++) {
        if ((end & half) != 0) {
          int begin = end & -(2 * half);
          terms.set(
              end,
              m.wire(
                  prefix + "fractions" + begin + "_to_" + end,
                  terms.get(begin + half - 1).add(terms.get(end))));
        }
      }
    }
  }
}
