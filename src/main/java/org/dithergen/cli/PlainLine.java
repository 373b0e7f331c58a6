package org.dithergen.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Reads the plainest lines of generate and verify, since setting picocli up takes a third of their
 * time. Anything that picocli might read otherwise, or refuse, is left to it.
 */
final class PlainLine {
  private PlainLine() {}

  /** The command, ready to run; nothing unless it is COMMAND [BLOCK] and options, each once. */
  static Optional<BlockAction> read(String... arguments) {
    BlockAction action;
    if (arguments.length > 1 && arguments[0].equals("generate")) {
      action = new GenerateCommand();
    } else if (arguments.length > 1 && arguments[0].equals("verify")) {
      action = new VerifyCommand();
    } else {
      return Optional.empty();
    }
    Deque<String> words = new ArrayDeque<>(List.of(arguments).subList(1, arguments.length));
    String block = isValue(words.peek()) ? words.remove() : null;
    Map<String, Parameter<?>> known = new HashMap<>();
    for (Parameter<?> parameter : Catalog.parameters()) {
      known.put(parameter.option(), parameter);
    }
    Map<String, String> given = new HashMap<>();
    Set<String> seen = new HashSet<>();
    while (!words.isEmpty()) {
      String option = words.remove();
      Parameter<?> parameter = known.get(option);
      boolean isFlag = parameter != null && parameter.kind() == Parameter.Kind.FLAG;
      if (!seen.add(option) || (!isFlag && !isValue(words.peek()))) {
        return Optional.empty();
      }
      String value = isFlag ? "true" : words.remove();
      if (parameter != null) {
        given.put(parameter.name(), value);
      } else if (!action.takePlain(option, value)) {
        return Optional.empty();
      }
    }
    action.setPlain(block, given);
    return Optional.of(action);
  }

  private static boolean isValue(@Nullable String word) {
    return word != null
        && !word.isEmpty()
        && !word.startsWith("-")
        && StringUtils.isAsciiPrintable(word);
  }
}
