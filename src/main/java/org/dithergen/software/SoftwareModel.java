package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.data.Decimal;
import org.dithergen.hdl.Shape;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Operand;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.sim.driver.Pins;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * A design's model in C, with what takes it into SystemVerilog and Python. The text is in this
 * package's resources, and is filled in from the description of the rounding, never from a netlist.
 */
public final class SoftwareModel {
  private static final int MOST_LISTED_PORTS = 12;

  private SoftwareModel() {}

  /** Refuses a block that has none. */
  public static RoundingJob require(Design design) {
    return design
        .behaviour()
        .roundingJob()
        .orElseThrow(
            () ->
                new SpecException(
                    "the model in C is for the blocks that round, and "
                        + design.block().name()
                        + " is not one; drop the extra c"));
  }

  /**
   * Each file's text by its path in the folder.
   *
   * @param banner says how the folder was made
   * @param fileList the name of the folder's list of Verilog files
   */
  public static Map<String, String> files(Design design, String banner, String fileList) {
    String name = design.name();
    Template template =
        new Template()
            .set("name", name)
            .set("NAME", name.toUpperCase(Locale.ROOT))
            .set("banner", banner)
            .set("fileList", fileList)
            .when("computes", false)
            .set("seed", Long.toUnsignedString(design.seed()));
    RandomStreams streams = new RandomStreams(design.randomBits());
    RoundingJob job = require(design);
    if (job instanceof RoundingJob.OfSamples samples) {
      Conversion conversion = samples.conversion();
      JobFacts.ofSamples(template, conversion, streams);
      tellFormats(template, design, Optional.of(conversion));
      tellOperands(template, conversion.arithmetic());
    } else if (job instanceof RoundingJob.OfMatrices matrices) {
      JobFacts.ofMatrices(template, matrices.spec(), streams);
      tellFormats(template, design, Optional.empty());
    } else if (job instanceof RoundingJob.OfSound sound) {
      SignalFacts.ofSound(template, sound.shaping(), streams);
      tellFormats(template, design, Optional.empty());
    } else if (job instanceof RoundingJob.OfPixels pixels) {
      SignalFacts.ofPixels(template, pixels.control(), streams);
      tellFormats(template, design, Optional.empty());
    }
    template
        .when("samples", job instanceof RoundingJob.OfSamples)
        .when("matrices", job instanceof RoundingJob.OfMatrices)
        .when(
            "converts",
            job instanceof RoundingJob.OfSamples || job instanceof RoundingJob.OfMatrices)
        .when("sound", job instanceof RoundingJob.OfSound)
        .when("pixels", job instanceof RoundingJob.OfPixels);
    streams.tell(template);
    tellWords(template, design);
    BenchFacts.tell(template, design);
    Map<String, String> files = new LinkedHashMap<>();
    for (String ending : List.of(".c", ".h", ".py")) {
      files.put("model/" + name + ending, template.fill("model" + ending));
    }
    for (String file : List.of("dpi.sv", "scoreboard.sv", "example.sv")) {
      files.put("model/" + name + "_" + file, template.fill(file));
    }
    return files;
  }

  private static void tellWords(Template template, Design design) {
    List<Field> in = design.protocol().operands().fields();
    List<Field> out = design.protocol().output().fields();
    int entropy = design.entropyPort().map(Pins::words).orElse(0);
    boolean marks =
        design.calculation().filter(Calculation::hasMarks).isPresent()
            && !design.protocol().marksFirst();
    String required = entropy > 0 ? ", entropy" : "";
    template
        .set("inWords", in.size() + entropy)
        .set("outWords", out.size())
        .set(
            "inPorts",
            names(in)
                + (entropy == 0
                    ? ""
                    : ", and entropy in " + Wording.count(entropy, "word") + ", the lowest first"))
        .set("outPorts", names(out))
        .when("port", entropy > 0)
        .set("entropyWord", in.size())
        .set("entropyWords", entropy)
        .set("sumBits", shape(design, out.get(0)).width())
        .set("options", required + (marks ? ", last=True" : ""))
        .set("passOn", required + (marks ? ", last" : ""));
  }

  /** Of many lanes, only the first and the last are named. */
  private static String names(List<Field> fields) {
    String all = fields.stream().map(Field::port).collect(joining(", "));
    return fields.size() <= MOST_LISTED_PORTS
        ? all
        : all.replaceAll("\\b([a-z]+)0, (?:\\1\\d+, )*(\\1\\d+)", "$10 to $2");
  }

  private static Shape shape(Design design, Field field) {
    return design.portMap().place(field.port()).shape();
  }

  /** As the Python module constructs them. */
  private static void tellFormats(
      Template template, Design design, Optional<Conversion> conversion) {
    Protocol protocol = design.protocol();
    Optional<NumberFormat> from =
        conversion.map(Conversion::from).filter(FloatFormat.class::isInstance);
    Optional<NumberFormat> to =
        conversion.map(own -> own.to().format()).filter(FloatFormat.class::isInstance);
    Optional<ScaleFormat> scale =
        conversion.flatMap(own -> own.scaling().map(Scaling::format).or(own.arithmetic()::scale));
    boolean power = scale.equals(Optional.of(ScaleFormat.E8M0));
    template
        .when("anyScale", scale.isPresent())
        .when("anyPower", power)
        .set("scaleFormat", power ? "PowerOfTwo()" : format(FloatFormat.E4M3))
        .when("anyFloat", from.isPresent() || to.isPresent() || scale.isPresent())
        .when("anyFixed", from.isEmpty() || to.isEmpty())
        .set("operandFormat", format(design, protocol.operands(), from))
        .set("rightFormat", format(design, protocol.inputs().get(0), from))
        .set("resultFormat", format(design, protocol.output(), to));
  }

  /** A dot product's elements are one array for each side. */
  private static void tellOperands(Template template, Arithmetic arithmetic) {
    Map<String, String> formats = new LinkedHashMap<>();
    for (Operand operand : arithmetic.operands()) {
      formats.put(
          StringUtils.stripEnd(operand.name(), "0123456789"),
          operand.scale().isPresent()
              ? "SCALE"
              : operand
                  .format()
                  .either(
                      SoftwareModel::format,
                      fixed ->
                          format(FixedPoint.of(fixed), new Shape(fixed.bits(), fixed.isSigned()))));
    }
    template
        .set("operands", String.join(", ", formats.keySet()))
        .set(
            "operandTable",
            formats.entrySet().stream()
                .map(entry -> "    \"%s\": %s,".formatted(entry.getKey(), entry.getValue()))
                .collect(joining("\n")));
  }

  private static String format(FloatFormat format) {
    return "Float(%s, %s, bias=%s, largest=%s, specials=\"%s\")"
        .formatted(
            format.exponentBits(),
            format.mantissaBits(),
            format.bias(),
            ConversionFacts.hex(format.largestCode()),
            Spelling.of(format.specials()));
  }

  private static String format(Design design, PortStream stream, Optional<NumberFormat> floating) {
    if (floating.orElse(null) instanceof FloatFormat format) {
      return format(format);
    }
    Field field = stream.fields().get(0);
    return format((FixedPoint) field.format(), shape(design, field));
  }

  private static String format(FixedPoint format, Shape shape) {
    return "Fixed(%s, signed=%s, origin=%s, gain=%s, top=%s)"
        .formatted(
            shape.width(),
            shape.isSigned() ? "True" : "False",
            Decimal.of(format.origin()),
            Decimal.of(format.gain()),
            Decimal.of(format.top()));
  }
}
