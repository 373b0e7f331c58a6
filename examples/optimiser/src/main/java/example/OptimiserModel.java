package example;

import static example.Optimiser.FORMAT;
import static example.Optimiser.RANDOM_BITS;

import java.util.function.UnaryOperator;
import org.dithergen.model.FloatingModel;
import org.dithergen.model.RandomSourceModel;
import org.dithergen.sim.Beat;
import org.dithergen.spec.Rounding;

/** What the optimiser answers to each gradient, from a reset on. */
public final class OptimiserModel implements UnaryOperator<Beat> {
  private final RandomSourceModel source = new RandomSourceModel(2 * RANDOM_BITS, Optimiser.SEED);
  private final boolean stochastic;
  private final long[] momenta;
  private final long[] weights;
  private int index;

  /** Starts with every number at 0. */
  public OptimiserModel(Optimiser design) {
    stochastic = design.stochastic();
    momenta = new long[design.count()];
    weights = new long[design.count()];
  }

  @Override
  public Beat apply(Beat in) {
    long words = source.next();
    FloatingModel decayed = number(Optimiser.DECAY).multiply(number(momenta[index]));
    momenta[index] = round(decayed.add(number(in.get("gradient"))), words % (1 << RANDOM_BITS));
    FloatingModel step = number(in.get("rate")).multiply(number(momenta[index]));
    long weight = round(number(weights[index]).subtract(step), words >> RANDOM_BITS);
    weights[index] = weight;
    index = (index + 1) % weights.length;
    return Beat.of("weight", weight).and("out_last", in.get("in_last"));
  }

  private static FloatingModel number(long code) {
    return FloatingModel.of(FORMAT, code);
  }

  private long round(FloatingModel exact, long random) {
    return stochastic
        ? exact.round(FORMAT, random, RANDOM_BITS)
        : exact.round(FORMAT, Rounding.NEAREST_EVEN);
  }
}
