package org.dithergen.catalog;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;

/** The parameters of a block that a family's top has as Verilog parameters, under these names. */
public enum Size {
  W(Parameters.WIDTH),
  K(Parameters.BITS),
  N(Parameters.LENGTH);

  // A parameter is a record of functions with no state.
  @SuppressWarnings("ImmutableEnumChecker")
  public final Parameter<Integer> parameter;

  Size(Parameter<Integer> parameter) {
    this.parameter = parameter;
  }

  /** The one whose parameter has this name. */
  public static Optional<Size> of(String parameter) {
    return Stream.of(values()).filter(size -> size.parameter.name().equals(parameter)).findFirst();
  }

  /** Whether the settings have a list for it. One value with a comma after it is a list too. */
  public boolean isListed(Settings settings) {
    return settings.values().getOrDefault(parameter.name(), "").contains(",");
  }

  /** The values that the settings give it, each once. */
  public List<Integer> in(Settings settings) {
    return Optional.ofNullable(settings.values().get(parameter.name())).stream()
        .flatMap(list -> Stream.of(list.strip().replaceFirst(",$", "").split(" *, *", -1)))
        .map(parameter.parser())
        .distinct()
        .toList();
  }

  /** Values as a list that {@link #in} reads. */
  public static String list(List<?> values) {
    return StringUtils.join(values, ",") + (values.size() == 1 ? "," : "");
  }
}
