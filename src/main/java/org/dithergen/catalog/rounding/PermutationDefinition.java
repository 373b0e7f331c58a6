package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.blocks.IndexCounter;
import org.dithergen.blocks.NestedIndices;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.contract.Source;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.model.IndexCounterModel;
import org.dithergen.model.NestedIndicesModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.rounding.Strides;
import org.dithergen.spec.Order;
import org.dithergen.spec.Permutation;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;

/** The rounder's index counter on its own. Only the nested order has an offset. */
public final class PermutationDefinition implements Definition {
  private static final Parameter<Sequence> ORDER =
      Parameter.choice("order", Sequence.class, true, "the order of the indices.");

  private enum Sequence {
    IDENTITY,
    STRIDE,
    BIT_REVERSAL,
    NESTED
  }

  @Override
  public String name() {
    return "permutation";
  }

  @Override
  public String summary() {
    return "indices 0..N-1, in a fixed or nested order";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(
        ORDER,
        Parameters.LENGTH,
        Parameters.STRIDE,
        Parameters.SEED,
        Parameters.LFSR_BITS,
        Parameters.RESEED);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    Sequence order = choices.get(ORDER, Sequence.STRIDE);
    int length = StreamDefinitions.length(choices);
    if (order != Sequence.STRIDE && choices.peek(Parameters.STRIDE).isPresent()) {
      throw new SpecException("--stride applies only to --order stride; drop one of them");
    }
    return switch (order) {
      case IDENTITY -> fixed(choices, Permutation.identity(length));
      case STRIDE ->
          fixed(
              choices,
              Permutation.strided(
                  length, choices.get(Parameters.STRIDE, Strides.of(length).left())));
      case BIT_REVERSAL -> fixed(choices, Permutation.bitReversal(length));
      case NESTED -> nested(length, choices.generators());
    };
  }

  private static Contract fixed(Choices choices, Permutation permutation) {
    if (choices.peek(Parameters.RESEED).orElse(false)) {
      throw new SpecException(
          "a fixed order draws no random bits; drop --reseed, or choose --order nested");
    }
    return contract(
        new IndexCounter(permutation),
        permutation.length(),
        supply -> new IndexCounterModel(permutation)::next);
  }

  /** They are the indices of a systematic rounder that drops log2 N bits. */
  private static Contract nested(int length, RandomBits random) {
    int bits = Precision.indexBits(length);
    Decision decision =
        new Decision(
            Rounding.SYSTEMATIC,
            Order.NESTED,
            bits,
            bits,
            StochasticMode.C,
            Decision.requirePowerOfTwo(Order.NESTED, length),
            1);
    RoundingPlan plan =
        new RoundingPlan(decision, 1, 1, random.seed(), random.entropy(), random.lfsrBits());
    return contract(
        new NestedIndices(plan), length, supply -> new NestedIndicesModel(plan, supply)::next);
  }

  private static Contract contract(
      BlockBuilder hardware, int length, Function<RandomSupply, LongSupplier> model) {
    Field index = Field.number("index", FixedPoint.range(0, length - 1, 1));
    return Contract.of(
            hardware,
            Protocol.source(PortStream.handshake("out", index, Field.last("out_last"))),
            new Source(
                supply -> {
                  LongSupplier golden = model.apply(supply);
                  AtomicLong taken = new AtomicLong();
                  return operation ->
                      new long[] {
                        golden.getAsLong(), taken.incrementAndGet() % length == 0 ? 1 : 0
                      };
                }))
        .build();
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(Parameters.LENGTH, "How many indices, 1..1048576.");
  }
}
