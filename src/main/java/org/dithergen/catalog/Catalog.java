package org.dithergen.catalog;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.array.MatvecDefinition;
import org.dithergen.catalog.array.OuterDefinition;
import org.dithergen.catalog.baseline.BinaryConvDefinition;
import org.dithergen.catalog.baseline.BinaryFirDefinition;
import org.dithergen.catalog.baseline.BinaryMultiplierDefinition;
import org.dithergen.catalog.baseline.BinaryOuterDefinition;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.filter.ConvDefinition;
import org.dithergen.catalog.filter.FirDefinition;
import org.dithergen.catalog.floating.AdderDefinition;
import org.dithergen.catalog.floating.ConverterDefinition;
import org.dithergen.catalog.floating.DotDefinition;
import org.dithergen.catalog.floating.FmaDefinition;
import org.dithergen.catalog.floating.MxDefinition;
import org.dithergen.catalog.floating.Nvfp4Definition;
import org.dithergen.catalog.floating.RescaleDefinition;
import org.dithergen.catalog.rounding.PermutationDefinition;
import org.dithergen.catalog.rounding.RounderDefinition;
import org.dithergen.catalog.signal.FrcDefinition;
import org.dithergen.catalog.signal.ShaperDefinition;
import org.dithergen.catalog.stream.AndMultiplierDefinition;
import org.dithergen.catalog.stream.AveragerDefinition;
import org.dithergen.catalog.stream.CircuitDefinition;
import org.dithergen.catalog.stream.CounterDefinition;
import org.dithergen.catalog.stream.EncoderDefinition;
import org.dithergen.catalog.stream.FunctionDefinition;
import org.dithergen.catalog.stream.MultiplierDefinition;
import org.dithergen.catalog.stream.MuxAveragerDefinition;
import org.dithergen.catalog.stream.RandomDefinition;
import org.dithergen.catalog.stream.RecoderDefinition;
import org.dithergen.catalog.stream.SpreaderDefinition;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/** The only list of blocks. */
public final class Catalog {
  /** Blocks that serve one kind of work. */
  public record Use(String title, List<Block> blocks) {}

  private static final List<Use> USES =
      List.of(
          use(
              "Drop bits from fixed-point signals, sound and video",
              new RounderDefinition(),
              new ShaperDefinition(),
              new FrcDefinition()),
          use(
              "Convert between number formats",
              new ConverterDefinition(),
              new MxDefinition(),
              new Nvfp4Definition()),
          use(
              "Compute with few bits, as an accelerator does",
              new AdderDefinition(),
              new FmaDefinition(),
              new DotDefinition(),
              new RescaleDefinition(),
              new MatmulDefinition()),
          use(
              "Compute on pulses, as stochastic computing does",
              new MultiplierDefinition(),
              new AveragerDefinition(),
              new CircuitDefinition(),
              new FunctionDefinition(),
              new MatvecDefinition(),
              new OuterDefinition(),
              new FirDefinition(),
              new ConvDefinition()),
          use(
              "Build your own circuit on pulses",
              new EncoderDefinition(),
              new SpreaderDefinition(),
              new AndMultiplierDefinition(),
              new MuxAveragerDefinition(),
              new CounterDefinition(),
              new RecoderDefinition(),
              new RandomDefinition(),
              new PermutationDefinition()),
          use(
              "Compare pulses with plain binary",
              new BinaryMultiplierDefinition(),
              new BinaryOuterDefinition(),
              new BinaryFirDefinition(),
              new BinaryConvDefinition()));

  private static final List<Block> BLOCKS =
      USES.stream().flatMap(use -> use.blocks.stream()).toList();

  private static final List<Parameter<?>> PARAMETERS = oneOfEachName();

  private Catalog() {}

  private static Use use(String title, Definition... definitions) {
    return new Use(title, Stream.of(definitions).map(Block::new).toList());
  }

  public static List<Use> uses() {
    return USES;
  }

  public static List<Block> blocks() {
    return BLOCKS;
  }

  public static Optional<Block> find(String name) {
    return BLOCKS.stream().filter(block -> block.name().equals(name)).findFirst();
  }

  public static Block block(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new SpecException(
                    Spelling.unknown("block", name, BLOCKS.stream().map(Block::name).toList())));
  }

  /** One parameter of each name. */
  public static List<Parameter<?>> parameters() {
    return PARAMETERS;
  }

  private static List<Parameter<?>> oneOfEachName() {
    Map<String, Parameter<?>> all = new LinkedHashMap<>();
    for (Block block : BLOCKS) {
      for (Parameter<?> parameter : block.definition().parameters()) {
        all.putIfAbsent(parameter.name(), parameter);
      }
    }
    Parameters.COMMON.forEach(parameter -> all.putIfAbsent(parameter.name(), parameter));
    return List.copyOf(all.values());
  }
}
