package org.dithergen.quantize;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/**
 * What a user should know of a file's rounding, beside its figures. Each remark is one line,
 * however many tensors it is about.
 */
final class Remarks {
  private final Plan plan;
  private final Recipe recipe;
  private final Consumer<String> notes;

  Remarks(Plan plan, Consumer<String> notes) {
    this.plan = plan;
    this.notes = notes;
    recipe = plan.recipe;
  }

  void onParameters(Request request) {
    List<List<String>> idle =
        plan.designs().stream()
            .map(design -> design.invocation().notesOnIdle(recipe.settings.values().keySet()))
            .toList();
    idle.get(0).stream()
        .filter(note -> idle.stream().allMatch(own -> own.contains(note)))
        .forEach(notes);
    if (request.step().isPresent()) {
      if (plan.designs().stream().noneMatch(Remarks::draws)) {
        notes.accept("note: --step changes nothing here, since no random bits are drawn");
      }
    } else if (recipe.settings.get(Parameters.ROUNDING).isEmpty()) {
      notes.accept(
          "note: the default scheme, systematic, is made for sums; on values that are rounded once, --scheme nearest-even has 3 to 4 dB less noise");
    }
  }

  private static boolean draws(Design design) {
    return design.conversion().decision().scheme().isRandom();
  }

  static void onKept(Input input, Consumer<String> notes) {
    List<Tensor> tensors = input.contents.tensors();
    about(
        notes,
        tensors.stream().map(Tensor::name).filter(input.quantized::contains),
        "note: kept %s: already quantized, or the scale of a tensor that is");
    about(
        notes,
        tensors.stream()
            .filter(tensor -> tensor.type().name().equals(ElementType.BARE))
            .map(Tensor::name),
        "note: kept %s, which NumPy has saved as bare bytes; to round the types of ml_dtypes, save them as float32, or as .safetensors");
  }

  void onOutput(TensorFile input, TensorFile.Kind kind, boolean codes, List<String> ofSixBits) {
    if (kind != TensorFile.Kind.SAFETENSORS
        && !input.metadata().keySet().stream().allMatch(key -> key.startsWith(TensorFile.NOTE))) {
      notes.accept(
          "note: a " + kind.ending() + " file has no place for the metadata, which is left out");
    }
    if (!codes && kind.has(ElementType.F32)) {
      input.tensors().stream()
          .map(Tensor::type)
          .filter(type -> !kind.has(type))
          .distinct()
          .forEach(
              type ->
                  notes.accept(
                      "note: a %s file has no %s, so those values are written as fp32"
                          .formatted(kind.ending(), type.name())));
    }
    about(
        notes,
        ofSixBits.stream(),
        "warning: PyTorch has no dtype of six bits, and cannot load %s; --to mxfp6, or --codes into a .npz file, gives each code a byte");
  }

  static String mendOfLoss(Recipe recipe) {
    return recipe.to.scaled().isPresent()
        ? "a scale group that holds an infinity or a NaN is all NaN, so replace those first"
        : "add --saturate or --scale auto";
  }

  void onValues(QuantizeReport report) {
    TensorErrors all = report.all();
    count(
        all.notFinite(),
        "note: %s value(s) of the input are infinite or NaN, and count in no error");
    count(
        all.narrowed(),
        "note: %s value(s) are no numbers of "
            + recipe.from.orElse(FloatFormat.FP32)
            + ", and are first rounded to the nearest one");
    count(
        all.confined(),
        "note: %s result(s) lie past the largest number of their tensor's type, and are written as that number");
    count(
        all.lost(),
        "warning: %s finite value(s) became infinite or NaN, and count in no error; "
            + mendOfLoss(recipe));
    about(
        notes,
        report.names(TensorErrors::isWipedOut),
        "warning: nothing but zeros is left of %s; "
            + (hasOwnScales()
                ? "the values are too small for any scale, so multiply them first"
                : "add --scale auto, or choose a --to with more exponent bits"));
    int bits =
        report
            .errors()
            .filter(TensorErrors::isBiasedByTheCut)
            .mapToInt(own -> own.cut().longestFraction())
            .max()
            .orElse(0);
    about(
        notes,
        report.names(TensorErrors::isBiasedByTheCut),
        "warning: the rounding of %s is biased, since fractions are cut to the random bits, and the least are never rounded up; "
            + mendOfCut(bits));
  }

  /** Given the longest fraction. A quotient of nvfp4 may have no end. */
  private String mendOfCut(int bits) {
    if (bits <= Decision.MOST_RANDOM_BITS) {
      return "--random-bits " + bits + " cuts none";
    }
    return Recipe.isNvfp4(recipe.to)
        ? "each further bit of --random-bits halves the bias"
        : "--random-bits "
            + Decision.MOST_RANDOM_BITS
            + " cuts the least"
            + (hasOwnScales() ? "" : ", and --scale auto may help");
  }

  void onPeriods() {
    for (Design design : plan.designs().stream().filter(Remarks::draws).toList()) {
      double period = design.period() * design.conversion().size();
      int degree = design.generators().stream().mapToInt(Generator::degree).min().orElse(0);
      about(
          notes,
          plan.longerThan(design, period),
          "warning: a generator's draws repeat after "
              + Spelling.number(period, 9)
              + " values, within %s; add --lfsr-bits "
              + (degree < 31 ? 31 : 61));
    }
  }

  private boolean hasOwnScales() {
    return recipe.measures() || (recipe.to.scaled().isPresent() && recipe.factors.isEmpty());
  }

  private void count(long count, String remark) {
    if (count > 0) {
      notes.accept(remark.formatted(count));
    }
  }

  private static void about(Consumer<String> notes, Stream<String> tensors, String remark) {
    List<String> names = tensors.toList();
    if (!names.isEmpty()) {
      notes.accept(
          remark.formatted(
              Spelling.quoted(names.get(0))
                  + (names.size() == 1 ? "" : " and " + (names.size() - 1) + " more")));
    }
  }
}
