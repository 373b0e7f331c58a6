package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.data.tensor.TensorWriter;
import org.dithergen.data.tensor.Workspace;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;

/**
 * Rounds every floating-point tensor of a file. Tensors of one format follow each other through one
 * design, with no reset between them.
 */
public final class Quantization {
  private static final String SCALE_SUFFIX = "_scale";

  private final Request request;
  private final FloatFormat to;
  private final TensorFile.Kind kind;
  private final Workspace workspace;
  private final RoundingThreads workers;
  private final Map<FloatFormat, Design> designs = new LinkedHashMap<>();
  private final Map<FloatFormat, RoundingEngine> engines = new LinkedHashMap<>();

  /** The output's tensors, each with what makes its bytes. */
  private final Map<Tensor, TensorWriter.Body> outputs = new LinkedHashMap<>();

  private final Map<FloatFormat, Map<Tensor, Long>> samples = new LinkedHashMap<>();
  private final Set<String> quantized = new HashSet<>();
  private final QuantizeReport report = new QuantizeReport();

  private Quantization(
      Request request, TensorFile.Kind kind, Workspace workspace, RoundingThreads workers) {
    this.request = request;
    this.to = request.to();
    this.kind = kind;
    this.workspace = workspace;
    this.workers = workers;
  }

  /** Writes the output, whole or not at all. */
  public static QuantizeReport run(
      Request request, Path input, Path output, Progress progress, Consumer<String> notes)
      throws IOException {
    TensorFile.Kind kind = TensorWriter.kind(output);
    if (request.mx() && request.codes() && !kind.holdsSeveral()) {
      throw new SpecException(
          "MX codes need their scales beside them, and a "
              + kind.ending()
              + " file holds one tensor; write .npz or .safetensors");
    }
    try (Workspace workspace = new Workspace();
        RoundingThreads workers = new RoundingThreads(request.threads(), progress::advance)) {
      TensorFile file = TensorFile.read(input, workspace, notes);
      Quantization job = new Quantization(request, kind, workspace, workers);
      try {
        job.write(file, input, output, progress);
      } catch (EOFException | ZipException e) {
        throw InputException.reading(input, e);
      } finally {
        job.engines.values().forEach(RoundingEngine::close);
      }
      job.remark(file, new Remarks(request, notes));
      return job.report;
    }
  }

  private void write(TensorFile file, Path input, Path output, Progress progress)
      throws IOException {
    quantized.addAll(AlreadyQuantized.in(file.tensors()));
    Map<Optional<FloatFormat>, String> lastOfItsFormat = new HashMap<>();
    file.tensors().forEach(tensor -> lastOfItsFormat.put(source(tensor), tensor.name()));
    long values = 0;
    for (Tensor tensor : file.tensors()) {
      Optional<FloatFormat> source = source(tensor);
      if (source.isPresent()) {
        planRounding(tensor, source.get(), tensor.name().equals(lastOfItsFormat.get(source)));
        values += tensor.elements();
      } else {
        outputs.put(
            tensor,
            out -> {
              TensorWriter.Body.of(tensor).writeTo(out);
              report.kept(tensor);
            });
      }
    }
    if (designs.isEmpty()) {
      throw nothingToRound(input, file);
    }
    Set<String> names = new HashSet<>();
    for (Tensor tensor : outputs.keySet()) {
      if (!names.add(tensor.name())) {
        throw new InputException(
            "%s: it has a tensor %s, which is the name that --codes gives a scale; rename it"
                .formatted(input, Spelling.quoted(tensor.name())));
      }
    }
    progress.start("quantize", values);
    try {
      TensorWriter.write(
          output,
          new TensorFile(kind, List.copyOf(outputs.keySet()), file.metadata(), file.columns()),
          tensor -> requireNonNull(outputs.get(tensor)),
          workspace);
    } finally {
      progress.finish();
    }
    designs.forEach(
        (format, design) -> report.design(design, requireNonNull(engines.get(format)).name()));
  }

  private Optional<FloatFormat> source(Tensor tensor) {
    return request.source(tensor, to).filter(unused -> !quantized.contains(tensor.name()));
  }

  private InputException nothingToRound(Path input, TensorFile file) {
    if (!quantized.isEmpty()) {
      return new InputException(
          input
              + ": all its floats are quantized already, or are the scales of tensors that are; round the original, or multiply the scales in first");
    }
    List<String> types =
        file.tensors().stream().map(tensor -> tensor.type().name()).distinct().toList();
    return new InputException(
        input
            + (types.contains(ElementType.BARE)
                ? ": NumPy has saved its elements as bare bytes, as it does those of ml_dtypes; save array.astype(numpy.float32), or use .safetensors"
                : ": it has no real floats of up to 64 bits that %s cannot hold%s, so there is nothing to round; check the file, or choose a narrower --to"
                    .formatted(
                        to,
                        types.isEmpty()
                            ? ""
                            : " (only "
                                + StringUtils.abbreviate(String.join(", ", types), 60)
                                + ")")));
  }

  private void planRounding(Tensor tensor, FloatFormat source, boolean last) {
    if (request.mx() && tensor.row() * tensor.type().bits() % Byte.SIZE != 0) {
      throw new InputException(
          "the rows of the tensor %s do not fill whole bytes, which --mx needs; save it in a type of 8 bits or more"
              .formatted(Spelling.quoted(tensor.name())));
    }
    Design design = designs.computeIfAbsent(source, request::design);
    Conversion block = design.conversion();
    Job unscaled =
        new Job(
            tensor, block, Padding.of(tensor, block, last), written(tensor), request.codes(), 1);
    samples
        .computeIfAbsent(source, unused -> new LinkedHashMap<>())
        .put(tensor, unscaled.padding().samples());
    AtomicReference<TensorWriter.Body> scales = new AtomicReference<>();
    outputs.put(
        new Tensor(
            tensor.name(), unscaled.written(), tensor.shape(), tensor.storage(), tensor.data()),
        out ->
            scales.set(
                round(
                    unscaled,
                    engines.computeIfAbsent(
                        source, unused -> RoundingEngine.of(design, block, request.engine())),
                    out)));
    if (request.codes() && kind.holdsSeveral() && (request.mx() || request.scale().isPresent())) {
      outputs.put(scalesOf(tensor, block), out -> requireNonNull(scales.get()).writeTo(out));
    }
  }

  /** Returns what makes the bytes of the tensor's scales. */
  private TensorWriter.Body round(Job unscaled, RoundingEngine engine, OutputStream out)
      throws IOException {
    Optional<Scale> scale = request.scale();
    double factor =
        scale.isEmpty()
            ? 1
            : scale.get().fixed().isPresent()
                ? scale.get().fixed().getAsDouble()
                : Scale.fitting(workers.greatest(unscaled), to);
    Job job = unscaled.times(factor);
    if (request.mx() && request.codes()) {
      TensorWriter.Body rounding =
          scales ->
              report.rounded(
                  job.tensor(), OptionalDouble.empty(), workers.round(job, engine, out, scales));
      Path spooled = rounding.spool(workspace);
      return scales -> Files.copy(spooled, scales);
    }
    report.rounded(
        job.tensor(),
        scale.isPresent() ? OptionalDouble.of(factor) : OptionalDouble.empty(),
        workers.round(job, engine, out, OutputStream.nullOutputStream()));
    return scales ->
        scales.write(
            ByteBuffer.allocate(Float.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putFloat((float) (1 / factor))
                .array());
  }

  /** The first type that the output can have, of those that suit. */
  private ElementType written(Tensor tensor) {
    Stream<ElementType> suitable =
        request.codes()
            ? Stream.concat(
                ElementType.of(to)
                    .filter(
                        own ->
                            kind == TensorFile.Kind.SAFETENSORS
                                && tensor.row() * own.bits() % Byte.SIZE == 0)
                    .stream(),
                Stream.of(ElementType.unsigned(to.bits())))
            : Stream.of(tensor.type(), ElementType.F32);
    return suitable.filter(kind::has).findFirst().orElse(ElementType.F64);
  }

  /** What the codes are to be multiplied by: one float, or an E8M0 for each MX block. */
  private Tensor scalesOf(Tensor tensor, Conversion block) {
    List<Long> shape = new ArrayList<>();
    ElementType type = ElementType.F32;
    if (request.mx()) {
      shape.addAll(tensor.shape().subList(0, Math.max(0, tensor.shape().size() - 1)));
      shape.add(Padding.roundedUp(tensor.row(), block.size()) / block.size());
      type =
          kind.has(ElementType.E8M0)
              ? ElementType.E8M0
              : ElementType.unsigned(block.scaling().orElseThrow().format().bits());
    }
    return new Tensor(
        tensor.name() + SCALE_SUFFIX,
        type,
        shape,
        new Tensor.Storage(false, false, tensor.storage().deflated()),
        InputStream::nullInputStream);
  }

  private void remark(TensorFile file, Remarks remarks) {
    remarks.onParameters(designs.values());
    remarks.onFiles(file, quantized, kind, outputs.keySet());
    remarks.onValues(report);
    samples.forEach(
        (format, sizes) -> remarks.onPeriod(requireNonNull(designs.get(format)), sizes));
  }
}
