package org.dithergen.blocks;

import java.util.Optional;
import org.dithergen.blocks.numeric.ExactTree;
import org.dithergen.blocks.numeric.TreeLane;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * A floating-point number in a module. Sums and products are exact, and make no hardware yet; only
 * {@code round} loses anything. It places an instance that works the whole expression out, and
 * rounds it once.
 *
 * <pre>{@code
 * Floating w = Floating.of(m, FloatFormat.BF16, weight);
 * Floating step = Floating.of(m, FloatFormat.BF16, rate).multiply(Floating.of(m, FloatFormat.BF16, gradient));
 * Signal updated = w.subtract(step).round("update", FloatFormat.BF16, random);
 * }</pre>
 *
 * <p>A product, with or without one sum after it, costs what an fma does. Any sum but the last is
 * as wide as its terms' exponents can be apart.
 */
public final class Floating {
  private final ModuleBuilder m;
  private final ExactTree tree;
  private final Optional<Pipeline> pipeline;
  private final int stages;

  private Floating(ModuleBuilder m, ExactTree tree, Optional<Pipeline> pipeline, int stages) {
    this.m = m;
    this.tree = tree;
    this.pipeline = pipeline;
    this.stages = stages;
  }

  /** Returns the number that a code of this format stands for. */
  public static Floating of(ModuleBuilder m, FloatFormat format, Signal code) {
    if (code.width() != format.bits()) {
      throw mistake(
          "%s has %s bits, and a code of %s has %s"
                  .formatted(code, code.width(), format, format.bits())
              + "; give its own format");
    }
    return new Floating(m, new ExactTree.Leaf(format, code), Optional.empty(), 0);
  }

  /** Returns it with the other sign. */
  public Floating negate() {
    return with(new ExactTree.Negation(tree));
  }

  /** Returns the exact sum. */
  public Floating add(Floating other) {
    return (pipeline.isPresent() ? this : other).with(new ExactTree.Sum(tree, other.tree));
  }

  /** Returns the exact difference. */
  public Floating subtract(Floating other) {
    return add(other.negate());
  }

  /** Returns the exact product. */
  public Floating multiply(Floating other) {
    return (pipeline.isPresent() ? this : other).with(new ExactTree.Product(tree, other.tree));
  }

  /**
   * Returns the same number, whose {@code round} then takes 0..32 stages of a pipeline. Without
   * this it has no register.
   */
  public Floating pipelined(Pipeline within, int stageCount) {
    if (stageCount < 0 || stageCount > Pipeline.MOST_STAGES) {
      throw mistake("a rounding can have 0..32 stages, not " + stageCount);
    }
    return new Floating(m, tree, Optional.of(within), stageCount);
  }

  /**
   * Returns the code that it rounds to in a scheme with no random bits, from an instance of this
   * name.
   */
  public Signal round(String name, FloatFormat to, Rounding scheme) {
    if (scheme.isRandom()) {
      throw mistake(
          "this scheme needs random bits; give round() a signal that has them in its place");
    }
    return new TreeLane(tree, to, scheme, 1, stages).place(m, name, pipeline, m.constant(0, 0));
  }

  /** The same for stochastic rounding, given 1..32 uniform bits that are fresh for each number. */
  public Signal round(String name, FloatFormat to, Signal random) {
    if (random.width() < 1 || random.width() > Decision.MOST_RANDOM_BITS) {
      throw mistake(
          "%s has %s bits, and a rounding takes 1..32 random ones"
              .formatted(random, random.width()));
    }
    return new TreeLane(tree, to, Rounding.STOCHASTIC, random.width(), stages)
        .place(m, name, pipeline, random);
  }

  private static ElaborationException mistake(String problem) {
    return new ElaborationException(Label.callerOf(Floating.class.getName()) + ": " + problem);
  }

  private Floating with(ExactTree other) {
    return new Floating(m, other, pipeline, stages);
  }
}
