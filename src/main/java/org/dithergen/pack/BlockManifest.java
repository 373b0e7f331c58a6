package org.dithergen.pack;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputException;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;

/** What the manifest of a block of the catalogue says. */
public final class BlockManifest {
  static final int VERSION = 1;

  private BlockManifest() {}

  static JsonObject of(Design design) {
    JsonObject root = Manifest.head(VERSION);
    root.addProperty("command", "dithergen generate " + design.invocation().arguments());
    root.addProperty("name", design.name());
    root.addProperty("block", design.block().name());
    describe(design, root);
    return root;
  }

  /** Adds what is said of one design, alone or in a family. */
  static void describe(Design design, JsonObject root) {
    root.add("parameters", parameters(design));
    root.add("ports", Manifest.ports(design.module(), design.reset()));
    root.addProperty("latency", design.blueprint().latency());
    root.addProperty("interval", design.blueprint().interval());
    JsonObject bounds = new JsonObject();
    Bounds stated = design.bounds().orElse(Bounds.EXACT);
    bounds.addProperty("unit", stated.unit());
    bounds.addProperty("bias", Bounds.roundedUp(stated.bias()));
    stated.worst().ifPresent(worst -> bounds.addProperty("worstError", Bounds.roundedUp(worst)));
    if (!design.operatorBiases().isEmpty()) {
      bounds.add(
          "biasByOperator",
          Json.object(design.operatorBiases(), bias -> new JsonPrimitive(Bounds.roundedUp(bias))));
    }
    root.add("errorBounds", bounds);
  }

  public static JsonObject parameters(Design design) {
    JsonObject parameters = new JsonObject();
    for (Parameter<?> parameter : design.block().parameters()) {
      Object value = design.settings().get(parameter).orElse(null);
      if (value instanceof Number number) {
        parameters.addProperty(parameter.name(), number);
      } else if (value instanceof Channels channels && !channels.byPort()) {
        parameters.addProperty(parameter.name(), channels.count().getAsInt());
      } else if (value instanceof Boolean flag) {
        parameters.addProperty(parameter.name(), flag);
      } else if (value != null) {
        parameters.addProperty(parameter.name(), design.settings().values().get(parameter.name()));
      }
    }
    return parameters;
  }

  /** The design that a part of it describes, held to the timing and the bounds that it states. */
  static DesignUnderTest read(Manifest manifest, JsonObject root) {
    Design design;
    try {
      design =
          Catalog.block(block(manifest)).design(new Settings(parameters(manifest, root), Map.of()));
    } catch (SpecException e) {
      throw new InputException(manifest.file() + ": " + e.getMessage());
    }
    return manifest.reading(
        () ->
            new DesignUnderTest(
                design,
                Optional.empty(),
                Limits.require("latency", Json.member(root, "latency").getAsInt(), 0, 1 << 28),
                Limits.require("interval", Json.member(root, "interval").getAsInt(), 1, 1 << 28),
                bounds(Json.member(root, "errorBounds").getAsJsonObject())));
  }

  static String block(Manifest manifest) {
    return manifest.reading(() -> Json.member(manifest.root(), "block").getAsString());
  }

  static Map<String, String> parameters(Manifest manifest, JsonObject root) {
    return manifest.reading(
        () -> Json.map(Json.member(root, "parameters"), JsonElement::getAsString));
  }

  private static Bounds bounds(JsonObject stated) {
    return new Bounds(
        Json.member(stated, "unit").getAsString(),
        bound(stated, "bias"),
        stated.has("worstError")
            ? OptionalDouble.of(bound(stated, "worstError"))
            : OptionalDouble.empty());
  }

  private static double bound(JsonObject stated, String key) {
    double bound = Json.member(stated, key).getAsDouble();
    if (!Double.isFinite(bound) || bound < 0) {
      throw new JsonParseException(key + " must be a number of at least 0");
    }
    return bound;
  }
}
