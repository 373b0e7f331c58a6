package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Spool;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.data.tensor.TensorWriter;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;

/** Rounds the floating-point tensors of a checkpoint, and writes another. */
public final class Quantization {
  private final Request request;
  private final Input input;
  private final Plan plan;
  private final Recipe recipe;
  private final TensorFile.Kind kind;
  private final boolean codes;
  private final QuantizeReport report = new QuantizeReport();

  /** The input's tensors, by their names. */
  private final Map<String, Tensor> originals = new HashMap<>();

  /** The scales and the factors of the tensor that was last rounded, by their names. */
  private final Map<String, Spool> waiting = new HashMap<>();

  private final Map<Design, String> commands = new HashMap<>();
  private final List<String> ofSixBits = new ArrayList<>();

  private Quantization(
      Request request, Input input, Plan plan, TensorFile.Kind kind, boolean codes) {
    this.request = request;
    this.input = input;
    this.plan = plan;
    this.kind = kind;
    this.codes = codes;
    recipe = plan.recipe;
    input.contents.tensors().forEach(tensor -> originals.put(tensor.name(), tensor));
    plan.designs()
        .forEach(
            design ->
                commands.put(design, "dithergen generate " + design.invocation().arguments()));
  }

  /**
   * Writes the output, whole or not at all.
   *
   * @param codes whether it has the results' codes, and not their values
   */
  public static QuantizeReport run(
      Request request,
      Recipe recipe,
      boolean codes,
      Path output,
      Progress progress,
      Consumer<String> notes)
      throws IOException {
    TensorFile.Kind kind = Checkpoint.kindWritten(request.input(), output);
    boolean several =
        recipe.to.scaled().isPresent()
            || recipe.factors.filter(own -> !own.tile().equals(Tile.TENSOR)).isPresent();
    if (codes && several && !kind.holdsSeveral()) {
      throw new SpecException(
          "these codes need their scales beside them, and a %s file holds one tensor; write .npz or .safetensors"
              .formatted(kind.ending()));
    }
    return Input.use(
        request,
        progress,
        notes,
        input -> {
          try (Plan plan = new Plan(recipe, request, input.chosen)) {
            return new Quantization(request, input, plan, kind, codes)
                .write(output, progress, notes);
          }
        });
  }

  private QuantizeReport write(Path output, Progress progress, Consumer<String> notes)
      throws IOException {
    if (plan.designs().isEmpty()) {
      throw input.nothingToRound(recipe);
    }
    progress.start(
        "quantize", input.chosen.stream().filter(plan::rounds).mapToLong(Tensor::elements).sum());
    List<String> later = new ArrayList<>();
    input.checkpoint.write(output, this::changed, this::body, input.workspace, later::add);
    progress.finish();
    plan.designs()
        .forEach(design -> report.design(requireNonNull(commands.get(design)), plan.engineName()));
    later.forEach(notes);
    Remarks remarks = new Remarks(plan, notes);
    remarks.onParameters(request);
    Remarks.onKept(input, notes);
    remarks.onOutput(input.contents, kind, codes, ofSixBits);
    remarks.onValues(report);
    remarks.onPeriods();
    return report;
  }

  /** What takes the place of a shard. */
  private TensorFile changed(TensorFile shard) {
    List<Tensor> tensors = new ArrayList<>();
    Map<String, String> metadata = new LinkedHashMap<>(shard.metadata());
    for (Tensor tensor : shard.tensors()) {
      if (!plan.rounds(tensor)) {
        tensors.add(tensor);
        continue;
      }
      Job job = job(tensor);
      tensors.add(tensor.as(job.written()));
      metadata.remove(TensorFile.NOTE + tensor.name());
      if (codes && kind.holdsSeveral()) {
        metadata.put(
            TensorFile.NOTE + tensor.name(),
            CodesNote.of(job)
                .text(requireNonNull(commands.get(job.design())), request.step())
                .intern());
        tensors.addAll(companions(job));
      }
    }
    tensors.stream()
        .filter(tensor -> tensor.type().bits() == 6)
        .forEach(tensor -> ofSixBits.add(tensor.name()));
    return new TensorFile(kind, tensors, metadata, shard.columns());
  }

  private Job job(Tensor tensor) {
    return plan.job(
        tensor,
        codes
            ? typesOfCodes(recipe.to.elements(), tensor.row())
                .filter(kind::has)
                .findFirst()
                .orElse(ElementType.F64)
            : kind.nearest(tensor.type()),
        codes);
  }

  /**
   * The best first: a format's own, where each row fills whole bytes of it, and then an integer.
   */
  private Stream<ElementType> typesOfCodes(NumberFormat format, long row) {
    // PyTorch has no type of six bits. Only a named MX format avoids it, since the files of --mx
    // must not change.
    boolean loads = format.bits() != 6 || !recipe.named || recipe.to.scaled().isEmpty();
    Optional<ElementType> own =
        format
            .either(ElementType::of, fixed -> Optional.<ElementType>empty())
            .filter(
                type ->
                    kind == TensorFile.Kind.SAFETENSORS
                        && loads
                        && row * type.bits() % Byte.SIZE == 0);
    return Stream.concat(
        own.stream(), Stream.of(ElementType.integer(format.bits(), format instanceof FixedFormat)));
  }

  /** What a tensor's codes are to be multiplied by: its scales, and the inverses of its factors. */
  private List<Tensor> companions(Job job) {
    String name = job.tensor().name();
    List<Tensor> companions = new ArrayList<>();
    recipe
        .to
        .scaled()
        .ifPresent(
            format -> {
              ElementType own =
                  format.scale() == ScaleFormat.E8M0
                      ? ElementType.E8M0
                      : ElementType.of(FloatFormat.E4M3).orElseThrow();
              ElementType type = kind.has(own) ? own : ElementType.integer(own.bits(), false);
              companions.add(companion(job, CodesNote.scalesOf(name), type, job.layout().groups()));
            });
    if (recipe.factors.isPresent()) {
      companions.add(
          companion(job, CodesNote.of(job).factorsOf(name), ElementType.F32, job.factorGrid()));
    }
    return companions;
  }

  private Tensor companion(Job job, String name, ElementType type, TileGrid grid) {
    if (originals.containsKey(name)) {
      throw new InputException(
          "%s: it has a tensor %s, which is the name that --codes gives a scale; rename it"
              .formatted(request.input(), Spelling.quoted(name)));
    }
    return new Tensor(
        name,
        type,
        grid.shape(),
        job.tensor().storage().deflated()
            ? new Tensor.Storage(false, false, true)
            : Tensor.Storage.PLAIN,
        InputStream::nullInputStream);
  }

  private TensorWriter.Body body(Tensor written) {
    Tensor original = originals.get(written.name());
    if (original == null) {
      return out -> {
        try (Spool spool = requireNonNull(waiting.remove(written.name()));
            InputStream in = spool.open()) {
          in.transferTo(out);
        }
      };
    }
    if (plan.rounds(original)) {
      return out -> round(job(original), out);
    }
    report.kept(original);
    return TensorWriter.Body.of(original);
  }

  private void round(Job job, OutputStream out) throws IOException {
    Tensor tensor = job.tensor();
    Task task =
        new Task(
            job,
            plan.engine(tensor),
            out,
            spooled(CodesNote.scalesOf(tensor.name()), recipe.to.scaled().isPresent()),
            spooled(CodesNote.of(job).factorsOf(tensor.name()), recipe.factors.isPresent()));
    input.threads.round(tensor, List.of(task));
    report.rounded(tensor, task.factor(), task.errors);
  }

  private OutputStream spooled(String name, boolean exists) {
    if (!exists || !codes || !kind.holdsSeveral()) {
      return OutputStream.nullOutputStream();
    }
    Spool spool = new Spool(input.workspace);
    waiting.put(name, spool);
    return spool;
  }
}
