package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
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
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.support.Words;

/** A design's number formats, as its Python module constructs them. */
final class PythonFacts {
  private PythonFacts() {}

  static void tell(Template template, Design design, RoundingJob job) {
    Optional<Conversion> conversion =
        job instanceof RoundingJob.OfSamples samples
            ? Optional.of(samples.conversion())
            : Optional.empty();
    tellFormats(template, design, conversion);
    conversion.ifPresent(own -> tellOperands(template, own.arithmetic()));
  }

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
                      PythonFacts::format,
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
            Words.of(format.specials()));
  }

  private static String format(Design design, PortStream stream, Optional<NumberFormat> floating) {
    if (floating.orElse(null) instanceof FloatFormat format) {
      return format(format);
    }
    Field field = stream.fields().get(0);
    return format((FixedPoint) field.format(), design.portMap().place(field.port()).shape());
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
