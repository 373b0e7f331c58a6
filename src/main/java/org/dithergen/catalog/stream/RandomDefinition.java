package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Map;
import org.dithergen.blocks.RandomSource;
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
import org.dithergen.model.RandomSourceModel;
import org.dithergen.spec.Limits;

/** The generator that the other blocks use, on its own. */
public final class RandomDefinition implements Definition {

  @Override
  public String name() {
    return "random";
  }

  @Override
  public String summary() {
    return "uniform words from an LFSR";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(Parameters.WIDTH, Parameters.SEED, Parameters.LFSR_BITS, Parameters.RESEED);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return given.orElse(Parameters.WIDTH, 3);
  }

  @Override
  public Contract define(Choices choices) {
    int width = Limits.width(choices.get(Parameters.WIDTH, StreamDefinitions.USUAL_WIDTH));
    RandomBits bits = choices.generators();
    return Contract.of(
            new RandomSource(width, bits.seed(), bits.lfsrBits()),
            Protocol.source(
                PortStream.handshake(
                    "out", Field.number("word", FixedPoint.range(0, (1L << width) - 1, 1)))),
            new Source(
                supply -> {
                  RandomSourceModel golden = new RandomSourceModel(width, supply);
                  return operation -> new long[] {golden.next()};
                }))
        .build();
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(Parameters.WIDTH, "Bits of a word, 1..32.");
  }
}
