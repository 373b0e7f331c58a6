package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;

/**
 * Finds the tensors of a checkpoint that are quantized already, with their scales. No file format
 * marks them, so they are told by the names that PyTorch's libraries and dithergen give them.
 */
final class AlreadyQuantized {
  /** What a tensor's name has after it, to name one of its scales. */
  private static final Pattern OWNED =
      Pattern.compile("(?s)(.+?)[_.](?:scale|scale_inv|scale_2|global_scale|scales)");

  /** The last part of a name that may be a scale or an offset of any codes in its layer. */
  private static final Pattern SCALE =
      Pattern.compile("(?:\\w*_)?(?:scales?|absmax|zero_point|quant_map|biases)(?:_\\w*)?");

  private AlreadyQuantized() {}

  /** The names of the floats that must stay as they are. */
  static Set<String> in(List<Tensor> tensors) {
    Map<String, Tensor> named = new HashMap<>();
    Set<String> withCodes = new HashSet<>();
    for (Tensor tensor : tensors) {
      named.put(tensor.name(), tensor);
      for (String name = tensor.name();
          isCodes(tensor.type()) && !name.isEmpty();
          name = layer(name)) {
        withCodes.add(name);
      }
    }
    Set<String> kept = new HashSet<>();
    Set<String> scaledLayers = new HashSet<>();
    for (Tensor tensor : tensors) {
      String name = tensor.name();
      Matcher owned = OWNED.matcher(name);
      Tensor owner = owned.matches() ? named.get(owned.group(1)) : null;
      if (owner != null
          || (withCodes.contains(layer(name))
              && SCALE.matcher(name.substring(layer(name).length() + 1)).matches())) {
        kept.add(name);
        scaledLayers.add(layer(name));
      }
      if (owner != null && owner.type().bits() < Float.SIZE) {
        kept.add(owner.name());
      }
    }
    scaledLayers.remove("");
    tensors.stream()
        .filter(tensor -> isCodes(tensor.type()) && scaledLayers.contains(layer(tensor.name())))
        .forEach(tensor -> kept.add(tensor.name()));
    kept.removeIf(name -> requireNonNull(named.get(name)).type().source().isEmpty());
    return kept;
  }

  /** Narrow codes are often packed into integers of up to 32 bits. */
  private static boolean isCodes(ElementType type) {
    return type.isInteger()
        ? type.bits() <= Integer.SIZE
        : type.format().isPresent() && type.bits() <= Byte.SIZE;
  }

  /** A name up to its last point. */
  private static String layer(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }
}
