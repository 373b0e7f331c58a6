package org.dithergen.catalog.array;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Matmul;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.catalog.rounding.RoundingNotes;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;
import org.dithergen.text.Spelling;

/** A product of matrices whose elements are rounded to fit narrow multipliers. */
public final class MatmulDefinition implements Definition {
  public static final Parameter<Variant> VARIANT =
      Parameter.choice("variant", Variant.class, true, "when operands are rounded.");

  public static final Parameter<Integer> LEFT_ZERO =
      Parameter.whole(
          "left-zero", "Z", "za", "The level of a left element that stands for 0, 0..2^K-1.");
  public static final Parameter<Integer> RIGHT_ZERO =
      Parameter.whole("right-zero", "Z", "zb", "The same for a right element.");

  @Override
  public String name() {
    return "matmul";
  }

  @Override
  public String summary() {
    return "a matrix product with K-bit multipliers";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(
        Parameters.ROUNDING,
        Parameters.WIDTH,
        Parameters.BITS,
        Parameters.LENGTH,
        Parameters.COLS,
        VARIANT,
        Parameters.SIGNED,
        Parameters.LANES,
        Parameters.ORDER,
        Parameters.RANDOM_BITS,
        Parameters.STOCHASTIC_MODE,
        LEFT_ZERO,
        RIGHT_ZERO);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return RoundingDefinitions.proofSizes(given).orElse(Parameters.COLS, 2);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(RoundingDefinitions.errorSweep());
  }

  @Override
  public Contract define(Choices choices) {
    MatmulSpec spec = spec(choices);
    MatrixProducts behaviour = new MatrixProducts(spec);
    return Contract.of(new Matmul(spec), behaviour.protocol(), behaviour)
        .bounds(bounds(spec))
        .notes(notes(spec) + rounding(spec))
        .build();
  }

  @Override
  public boolean takesMatrices() {
    return true;
  }

  /** The behaviour of the engine with these settings. */
  public static MatrixProducts products(Settings resolved) {
    return new MatrixProducts(spec(new Choices(resolved)));
  }

  private static MatmulSpec spec(Choices choices) {
    Rounding scheme = RoundingDefinitions.scheme(choices);
    int usualBits = choices.peek(Parameters.BITS).orElse(4);
    int width = choices.get(Parameters.WIDTH, Math.max(1, Math.min(16, usualBits)) + 12);
    int bits = choices.get(Parameters.BITS, Math.min(usualBits, width));
    int inner = choices.get(Parameters.LENGTH, 16);
    int columns = choices.get(Parameters.COLS, 16);
    Variant variant = choices.get(VARIANT, Variant.PER_PRODUCT);
    boolean signed = choices.get(Parameters.SIGNED, false);
    int lanes = choices.get(Parameters.LANES, 1);
    RoundingDefinitions.Tuning tuning = RoundingDefinitions.tuning(choices, scheme, width - bits);
    RandomBits random = choices.randomBits();
    MatmulSpec spec =
        new MatmulSpec(
            scheme,
            width,
            bits,
            inner,
            columns,
            variant,
            signed,
            lanes,
            random.seed(),
            random.lfsrBits(),
            tuning.order(),
            tuning.randomBits(),
            tuning.mode(),
            choices.getAdded(LEFT_ZERO, 0),
            choices.getAdded(RIGHT_ZERO, 0));
    if (random.entropy() == Entropy.PORT) {
      throw new SpecException(
          "matmul has no entropy port, since stalls decide when it would be read; use --seed");
    }
    return spec;
  }

  /** From the product of the elements, each held to the quantiser's range. */
  private static Bounds bounds(MatmulSpec spec) {
    return RoundingDefinitions.bounds(spec.scheme(), spec.left().decision())
        .times((spec.signed() ? 4.0 : 2.0) * spec.levels() * spec.inner());
  }

  private static String notes(MatmulSpec spec) {
    Tiling tiling = spec.tiling();
    double busy =
        100.0
            * spec.inner()
            * spec.columns()
            / spec.lanes()
            / Math.max(spec.inner(), tiling.rowCycles());
    return ("An operation is one left row. Send the right matrix first, column by column; `left_last` with a row's last element asks for a new one."
            + " The lanes work on %s at a time, %s of each, and %s%% of their cycles make a product while rows keep coming.\n")
        .formatted(
            Wording.count(tiling.across(), "sum"),
            Wording.count(tiling.along(), "term"),
            Spelling.number(busy, 3));
  }

  private static String rounding(MatmulSpec spec) {
    String scheme = RoundingNotes.ofScheme(spec.left().decision());
    boolean strided =
        spec.left().decision().position() == Decision.Position.STRIDED && spec.inner() > 1;
    return (scheme.isEmpty()
            ? ""
            : "\nFor rounding, a *draw group* is the elements of one sum, in their order. "
                + scheme
                + (strided
                    ? " The left elements have the stride "
                        + spec.left().stride()
                        + ", and the right ones "
                        + spec.right().stride()
                        + "."
                    : "")
                + "\n")
        + (spec.signed()
            ? "\nWith `--signed`, no level stands for exactly 0. Where zeros matter, use `--left-zero` and `--right-zero` instead.\n"
            : "");
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.WIDTH,
        "Bits of an element, 1..32. Default: K + 12.",
        Parameters.BITS,
        "Bits that each element is rounded to, 1..16.",
        Parameters.LENGTH,
        "The inner dimension, 1..65536.",
        Parameters.COLS,
        "Columns of the right matrix, 1..65536.",
        Parameters.SIGNED,
        "The levels 0..2^K-1 stand for [-1, 1].",
        Parameters.LANES,
        "Multipliers side by side, 1..256.",
        Parameters.ENTROPY,
        "lfsr: there is no port for your own random bits.");
  }
}
