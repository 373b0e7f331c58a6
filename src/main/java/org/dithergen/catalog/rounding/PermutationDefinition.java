package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.dithergen.blocks.IndexCounter;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.contract.Source;
import org.dithergen.catalog.stream.StreamFamily;
import org.dithergen.model.IndexCounterModel;
import org.dithergen.rounding.Strides;
import org.dithergen.spec.Permutation;
import org.dithergen.spec.SpecException;

/** The rounder's index counter on its own, with no offset. */
public final class PermutationDefinition implements Definition {
  private static final Parameter<Order> ORDER =
      Parameter.choice("order", Order.class, true, "the order of the indices (default stride).");

  private enum Order {
    IDENTITY,
    STRIDE,
    BIT_REVERSAL
  }

  @Override
  public String name() {
    return "permutation";
  }

  @Override
  public String summary() {
    return "the indices 0..N-1 in a fixed order";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ORDER, Parameters.LENGTH, Parameters.STRIDE);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamFamily.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {

    Order order = choices.get(ORDER, Order.STRIDE);
    int length = StreamFamily.length(choices);
    if (order != Order.STRIDE && choices.peek(Parameters.STRIDE).isPresent()) {
      throw new SpecException("--stride applies only to --order stride; drop one of them");
    }
    Permutation permutation =
        switch (order) {
          case IDENTITY -> Permutation.identity(length);
          case STRIDE ->
              Permutation.strided(
                  length, choices.get(Parameters.STRIDE, Strides.of(length).left()));
          case BIT_REVERSAL -> Permutation.bitReversal(length);
        };
    Field index = Field.number("index", FixedPoint.range(0, length - 1, 1));
    return Contract.of(
            new IndexCounter(permutation),
            Protocol.source(PortStream.handshake("out", index, Field.last("out_last"))),
            new Source(
                supply -> {
                  IndexCounterModel golden = new IndexCounterModel(permutation);
                  AtomicLong taken = new AtomicLong();
                  return operation ->
                      new long[] {golden.next(), taken.incrementAndGet() % length == 0 ? 1 : 0};
                }))
        .build();
  }
}
