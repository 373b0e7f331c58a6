package org.dithergen.catalog.floating;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.number.Encoding;
import org.dithergen.number.ScaledFormat;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/** Reads the names of number formats, as users and other programs write them. */
public final class FormatNames {
  private static final Pattern INTEGER = Pattern.compile("(u?)int(\\d{1,4})");

  private static final Pattern IEEE = Pattern.compile("ieee-e(\\d{1,4})m(\\d{1,4})");

  /** What NumPy, ml_dtypes and PyTorch call the formats, less any prefix such as float8_. */
  private static final Map<String, FloatFormat> OTHER_NAMES =
      Map.of(
          "float32",
          FloatFormat.FP32,
          "bfloat16",
          FloatFormat.BF16,
          "float16",
          FloatFormat.FP16,
          "e4m3fn",
          FloatFormat.E4M3,
          "e3m2fn",
          FloatFormat.E3M2,
          "e2m3fn",
          FloatFormat.E2M3,
          "e2m1fn",
          FloatFormat.E2M1,
          "e2m1fn-x2",
          FloatFormat.E2M1);

  private FormatNames() {}

  /** Reads the name of any format, scaled or not. */
  public static Encoding encoding(String text) {
    return scaled(text).map(Encoding::of).orElseGet(() -> Encoding.of(parse(text)));
  }

  private static Optional<ScaledFormat> scaled(String text) {
    String name = text.toLowerCase(Locale.ROOT).replace('_', '-');
    return Stream.of(ScaledFormat.values())
        .filter(
            format -> name.equals(format.toString()) || name.equals(format + "-" + format.codes()))
        .findFirst();
  }

  /** Of one without scales. */
  static NumberFormat parse(String text) {
    Optional<ScaledFormat> scaled = scaled(text);
    if (scaled.isPresent()) {
      throw new SpecException(
          "%s has scales; '%s' makes it, and 'converter --from %1$s' takes it"
              .formatted(
                  scaled.get(),
                  scaled.get() == ScaledFormat.NVFP4
                      ? "nvfp4"
                      : "mx --to " + scaled.get().codes()));
    }
    String name = text.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^torch\\.", "");
    Matcher ieee = IEEE.matcher(name);
    if (ieee.matches()) {
      return FloatFormat.ieee(Integer.parseInt(ieee.group(1)), Integer.parseInt(ieee.group(2)));
    }
    Matcher integer = INTEGER.matcher(name);
    if (integer.matches()) {
      int bits = Integer.parseInt(integer.group(2));
      return integer.group(1).isEmpty() ? FixedFormat.signed(bits) : FixedFormat.unsigned(bits);
    }
    // In ml_dtypes, float8_e4m3 has infinities and is not OCP's format.
    String bare = name.equals("float8-e4m3") ? name : name.replaceFirst("^float[468]-", "");
    return FloatFormat.NAMED.stream()
        .filter(format -> format.toString().equals(bare))
        .findFirst()
        .or(() -> Optional.ofNullable(OTHER_NAMES.get(bare)))
        .orElseThrow(
            () ->
                new SpecException(
                    "unknown format %s; choose from %s, ieee-eXmY with X exponent and Y mantissa bits, intK or uintK; those with scales are %s"
                        .formatted(
                            Spelling.quoted(text),
                            StringUtils.join(FloatFormat.NAMED, ", "),
                            StringUtils.join(ScaledFormat.values(), ", "))));
  }
}
