package org.dithergen.blocks.numeric;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Destination;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.StochasticMode;

/**
 * The module that works out an {@link ExactTree} and rounds it, from the parts of adder and fma.
 */
public final class TreeLane {
  /** The input of each code, in the order in which the expression has them. */
  private final Map<ExactTree.Leaf, String> ports = new LinkedHashMap<>();

  private final Map<ExactTree, Term> terms = new HashMap<>();
  private final Map<String, Signal> codes = new HashMap<>();
  private final RoundingLane lane;

  /** With so many registers. The random bits count only in a scheme that draws some. */
  public TreeLane(ExactTree tree, FloatFormat to, Rounding scheme, int randomBits, int stages) {
    Decision decision =
        Decision.of(scheme, Order.STRIDE, randomBits, randomBits, StochasticMode.C, 1, 1)
            .withFractionBits(Decision.ANY_FRACTION);
    Conversion conversion =
        new Conversion(
            to,
            new Destination(to, false),
            new RoundingPlan(decision, 1, 1, 1, Entropy.PORT, Limits.USUAL_LFSR_BITS),
            OptionalInt.empty(),
            false);
    lane =
        new RoundingLane(
            conversion,
            "Rounds %s to %s.".formatted(text(tree, false), to),
            OptionalInt.of(stages),
            (m, pipeline) -> {
              ports.forEach(
                  (leaf, port) ->
                      codes.put(
                          port,
                          m.comment("An operand. " + Ports.layout(leaf.format(), port))
                              .input(port, leaf.format().bits())));
              return new RoundingLane.Input(
                  sample(m, pipeline, tree, SeenBits.of(to, RoundingLane.window(conversion))));
            });
  }

  /**
   * Places it in the present stage of any pipeline, lets its stages pass, and returns its result.
   */
  public Signal place(ModuleBuilder m, String name, Optional<Pipeline> pipeline, Signal random) {
    Instance unit =
        lane.instance(
            m,
            name,
            pipeline
                .filter(unused -> lane.latency() > 0)
                .map(Pipeline::enable)
                .orElse(m.constant(0, 0)));
    ports.forEach((leaf, port) -> unit.connect(port, leaf.code().asUnsigned()));
    pipeline.ifPresent(own -> own.skip(lane.decisionStage()));
    unit.connect("random", random.asUnsigned());
    pipeline.ifPresent(own -> own.skip(lane.latency() - lane.decisionStage()));
    Signal result = unit.output(RoundingLane.RESULT);
    return pipeline.map(own -> own.now(result)).orElse(result);
  }

  /** It gives each code its port on the way. */
  private String text(ExactTree tree, boolean factor) {
    if (tree instanceof ExactTree.Leaf leaf) {
      return ports.computeIfAbsent(leaf, unused -> "x" + ports.size());
    } else if (tree instanceof ExactTree.Negation negation) {
      return "-" + text(negation.of(), true);
    } else if (tree instanceof ExactTree.Product product) {
      return text(product.left(), true) + " * " + text(product.right(), true);
    }
    ExactTree.Sum sum = (ExactTree.Sum) tree;
    String both = (text(sum.left(), false) + " + " + text(sum.right(), false)).replace("+ -", "- ");
    return factor ? "(" + both + ")" : both;
  }

  /** Only the last sum may drop bits. */
  private Unrounded sample(ModuleBuilder m, Pipeline pipeline, ExactTree tree, SeenBits need) {
    if (tree instanceof ExactTree.Negation negation) {
      Unrounded number = sample(m, pipeline, negation.of(), need);
      return number.withSign(number.sign().not());
    } else if (tree instanceof ExactTree.Sum sum) {
      return TermSum.forRounding(
          m, pipeline, term(m, pipeline, sum.left()), term(m, pipeline, sum.right()), need);
    }
    Term whole = term(m, pipeline, tree);
    return new Shifter(m, pipeline).normalise(whole.number(), need, whole.width() - 1);
  }

  private Term term(ModuleBuilder m, Pipeline pipeline, ExactTree tree) {
    Term term = terms.get(tree);
    if (term != null) {
      return term;
    }
    if (tree instanceof ExactTree.Leaf leaf) {
      String port = requireNonNull(ports.get(leaf));
      m.section("Take " + port + " apart");
      term = Term.decode(m, port, leaf.format(), requireNonNull(codes.get(port)));
    } else if (tree instanceof ExactTree.Negation negation) {
      term = term(m, pipeline, negation.of()).negated();
    } else if (tree instanceof ExactTree.Product product) {
      Term left = term(m, pipeline, product.left());
      Term right = term(m, pipeline, product.right());
      term = left.times(m, "product" + terms.size(), right, pipeline::cut, pipeline::cut);
    } else {
      ExactTree.Sum sum = (ExactTree.Sum) tree;
      Term left = term(m, pipeline, sum.left());
      Term right = term(m, pipeline, sum.right());
      term = TermSum.whole(m, pipeline, "sum" + terms.size(), left, right);
    }
    terms.put(tree, term);
    return term;
  }
}
