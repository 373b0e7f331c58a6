package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.text.Spelling;

/**
 * What a user should know of a file's rounding, beside its figures. Each remark is one line,
 * however many tensors it is about.
 */
final class Remarks {
  private final Request request;
  private final Consumer<String> notes;

  Remarks(Request request, Consumer<String> notes) {
    this.request = request;
    this.notes = notes;
  }

  void onParameters(Collection<Design> designs) {
    List<List<String>> idle =
        designs.stream()
            .map(design -> design.invocation().notesOnIdle(request.settings().values().keySet()))
            .toList();
    idle.get(0).stream()
        .filter(note -> idle.stream().allMatch(own -> own.contains(note)))
        .forEach(notes);
    if (request.settings().get(Parameters.ROUNDING).isEmpty()) {
      notes.accept(
          "note: the default scheme, systematic, is made for sums; on values that are rounded once, --scheme nearest-even has 3 to 4 dB less noise");
    }
  }

  void onFiles(
      TensorFile input, Set<String> quantized, TensorFile.Kind kind, Collection<Tensor> written) {
    about(
        input.tensors().stream().filter(tensor -> quantized.contains(tensor.name())),
        "note: kept %s: already quantized, or the scale of a tensor that is");
    about(
        input.tensors().stream().filter(tensor -> tensor.type().name().equals(ElementType.BARE)),
        "note: kept %s, which NumPy has saved as bare bytes; to round the types of ml_dtypes, save them as float32, or as .safetensors");
    if (!input.metadata().isEmpty() && kind != TensorFile.Kind.SAFETENSORS) {
      notes.accept(
          "note: a " + kind.ending() + " file has no place for the metadata, which is left out");
    }
    if (!request.codes() && kind.has(ElementType.F32)) {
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
        written.stream().filter(tensor -> tensor.type().bits() == 6),
        "warning: PyTorch has no dtype of six bits, and cannot load %s; --codes into a .npz file gives each code a byte");
  }

  void onValues(QuantizeReport report) {
    TensorErrors all = report.all();
    if (all.notFinite() > 0) {
      notes.accept(
          "note: %s value(s) of the input are infinite or NaN, and count in no error"
              .formatted(all.notFinite()));
    }
    if (all.confined() > 0) {
      notes.accept(
          "note: %s result(s) lie past the largest number of their tensor's type, and are written as that number"
              .formatted(all.confined()));
    }
    if (all.lost() > 0) {
      notes.accept(
          "warning: %s finite value(s) became infinite or NaN, and count in no error; "
                  .formatted(all.lost())
              + (request.mx()
                  ? "an MX block that holds an infinity or a NaN is all NaN, so replace those first"
                  : "add --saturate or --scale auto"));
    }
    Map<Tensor, TensorErrors> errors = report.errors();
    about(
        errors.keySet().stream().filter(tensor -> requireNonNull(errors.get(tensor)).isWipedOut()),
        "warning: nothing but zeros is left of %s; "
            + (isFitted()
                ? "the values are too small for any scale, so multiply them first"
                : "add --scale auto, or choose a --to with more exponent bits"));
    onCuts(errors);
  }

  private void onCuts(Map<Tensor, TensorErrors> errors) {
    Map<Tensor, TensorErrors> biased = new LinkedHashMap<>(errors);
    biased.values().removeIf(own -> !own.isBiasedByTheCut());
    int bits =
        biased.values().stream().mapToInt(own -> own.cut().longestFraction()).max().orElse(0);
    about(
        biased.keySet().stream(),
        "warning: the rounding of %s is biased, since fractions are cut to the random bits, and the least are never rounded up; "
            + (bits <= Decision.MOST_RANDOM_BITS
                ? "--random-bits " + bits + " cuts none"
                : "--random-bits "
                    + Decision.MOST_RANDOM_BITS
                    + " cuts the least"
                    + (isFitted() ? "" : ", and --scale auto may help")));
  }

  /** Given the design that has rounded some tensors, and how many samples each had. */
  void onPeriod(Design design, Map<Tensor, Long> samples) {
    double period = design.period() * design.conversion().size();
    int degree = design.generators().stream().mapToInt(Generator::degree).min().orElse(0);
    about(
        samples.entrySet().stream()
            .filter(entry -> entry.getValue() > period)
            .map(Map.Entry::getKey),
        "warning: a generator's draws repeat after "
            + Spelling.number(period, 9)
            + " values, within %s; add --lfsr-bits "
            + (degree < 31 ? 31 : 61));
  }

  private boolean isFitted() {
    return request.mx() || request.scale().filter(scale -> scale.fixed().isEmpty()).isPresent();
  }

  private void about(Stream<Tensor> tensors, String remark) {
    List<String> names = tensors.map(Tensor::name).toList();
    if (!names.isEmpty()) {
      notes.accept(
          remark.formatted(
              Spelling.quoted(names.get(0))
                  + (names.size() == 1 ? "" : " and " + (names.size() - 1) + " more")));
    }
  }
}
