package org.dithergen.catalog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/** The only list of blocks. */
public final class Catalog {
  private static final List<Block> BLOCKS =
      List.of(
          new Block(
              "multiplier",
              "x*y as a count of pulses",
              Cores::multiplier,
              stream(Parameters.BIPOLAR)),
          new Block(
              "averager",
              "(x+y)/2 as a count of pulses",
              Cores::averager,
              stream(Parameters.BIPOLAR)),
          new Block(
              "circuit",
              "an expression of products and averages",
              Cores::circuit,
              stream(Parameters.EXPR)),
          new Block(
              "matvec",
              "a network layer with fixed weights",
              Cores::matvec,
              stream(Parameters.WEIGHTS, Parameters.BIAS)),
          new Block(
              "outer",
              "a crossbar that sums outer products",
              OuterProducts::streams,
              stream(Parameters.ROWS, Parameters.COLS, Parameters.DEPTH)),
          new Block(
              "rounder",
              "W bits to K, one sample a cycle",
              Cores::rounder,
              Parameters.ROUNDING,
              Parameters.WIDTH,
              Parameters.BITS,
              Parameters.LENGTH,
              Parameters.SIGNED,
              Parameters.STRIDE,
              Parameters.SEED,
              Parameters.LFSR_BITS,
              Parameters.ENTROPY),
          new Block(
              "matmul",
              "a matrix product with K-bit multipliers",
              MatrixProducts::parts,
              Parameters.ROUNDING,
              Parameters.WIDTH,
              Parameters.BITS,
              Parameters.LENGTH,
              Parameters.COLS,
              Parameters.VARIANT,
              Parameters.SIGNED,
              Parameters.LANES,
              Parameters.SEED,
              Parameters.LFSR_BITS,
              Parameters.ENTROPY),
          new Block(
              "encoder",
              "an operand to a frame of N pulses",
              Pieces::encoder,
              stream(Parameters.FORMAT)),
          new Block(
              "spreader",
              "a count to evenly spaced pulses",
              Pieces::spreader,
              Parameters.LENGTH,
              Parameters.SEED,
              Parameters.LFSR_BITS,
              Parameters.ENTROPY),
          new Block(
              "and-multiplier",
              "the product of two frames",
              Pieces::andMultiplier,
              Parameters.LENGTH,
              Parameters.BIPOLAR),
          new Block(
              "mux-averager",
              "the average of two frames",
              Pieces::muxAverager,
              Parameters.SCHEME,
              Parameters.LENGTH,
              Parameters.SEED,
              Parameters.LFSR_BITS,
              Parameters.ENTROPY),
          new Block("counter", "a frame to its count", Pieces::counter, Parameters.LENGTH),
          new Block(
              "recoder",
              "any frame to a unary or spread one",
              Pieces::recoder,
              Parameters.FORMAT,
              Parameters.LENGTH,
              Parameters.SEED,
              Parameters.LFSR_BITS,
              Parameters.ENTROPY),
          new Block(
              "random",
              "uniform words from an LFSR",
              Pieces::random,
              Parameters.WIDTH,
              Parameters.SEED,
              Parameters.LFSR_BITS),
          new Block(
              "permutation",
              "the indices 0..N-1 in a fixed order",
              Pieces::permutation,
              Parameters.ORDER,
              Parameters.LENGTH,
              Parameters.STRIDE),
          new Block(
              "binary-multiplier",
              "baseline: exact serial shift and add",
              Cores::binaryMultiplier,
              Parameters.WIDTH),
          new Block(
              "binary-outer",
              "baseline: outer with binary multipliers",
              OuterProducts::binary,
              Parameters.WIDTH,
              Parameters.ROWS,
              Parameters.COLS,
              Parameters.DEPTH));

  private Catalog() {}

  private static Parameter<?>[] stream(Parameter<?>... more) {
    List<Parameter<?>> all =
        new ArrayList<>(List.of(Parameters.SCHEME, Parameters.WIDTH, Parameters.LENGTH));
    all.addAll(List.of(more));
    all.addAll(List.of(Parameters.SEED, Parameters.LFSR_BITS, Parameters.ENTROPY));
    return all.toArray(new Parameter<?>[0]);
  }

  public static List<Block> blocks() {
    return BLOCKS;
  }

  public static Block block(String name) {
    return BLOCKS.stream()
        .filter(block -> block.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new SpecException(
                    Spelling.unknown("block", name, BLOCKS.stream().map(Block::name).toList())));
  }

  /** One parameter of each name. */
  public static Collection<Parameter<?>> parameters() {
    Map<String, Parameter<?>> all = new LinkedHashMap<>();
    BLOCKS.forEach(
        block ->
            block
                .ownParameters()
                .forEach(parameter -> all.putIfAbsent(parameter.name(), parameter)));
    BLOCKS.get(0).parameters().forEach(parameter -> all.putIfAbsent(parameter.name(), parameter));
    return all.values();
  }
}
