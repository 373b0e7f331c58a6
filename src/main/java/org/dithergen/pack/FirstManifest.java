package org.dithergen.pack;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.SpecException;

/** The manifests of release 1.0.0, which have no checksum to tell whether they were edited. */
final class FirstManifest {
  private static final Pattern TABLE =
      Pattern.compile(" --(weights|bias)[ =]('[^']*+'|\\\\'|[^ ']++)++");

  private FirstManifest() {}

  /** What that release wrote for the options in the command. */
  static Optional<String> asWritten(Manifest stored) {
    String command = String.valueOf(stored.root().get("command"));
    Map<String, String> given = BlockManifest.parameters(stored, stored.root());
    given.keySet().removeIf(key -> !key.equals("length") && !command.contains(" --" + key));
    try {
      JsonObject root =
          BlockManifest.of(
              Catalog.block(BlockManifest.block(stored)).design(new Settings(given, Map.of())));
      root.addProperty("generator", "dithergen 1.0.0");
      // Only the command tells which files the tables came from.
      String own = Json.member(root, "command").getAsString();
      String told =
          stored.root().get("command") instanceof JsonPrimitive text ? text.getAsString() : "";
      root.addProperty(
          "command",
          TABLE.matcher(own).replaceAll("").equals(TABLE.matcher(told).replaceAll(""))
              ? told
              : own);
      root.getAsJsonObject("parameters").remove(Parameters.LFSR_BITS.name());
      root.add("files", Json.object(stored.files(), JsonPrimitive::new));
      return Optional.of(Json.text(root));
    } catch (SpecException edited) {
      return Optional.empty();
    }
  }
}
