package org.dithergen.quantize;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import org.dithergen.catalog.floating.FormatNames;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.number.Encoding;

/**
 * What a file of codes says of each of its tensors of codes, so that they can be turned back.
 *
 * @param type that of the values
 * @param scales the values of a scale group
 * @param factors those that share a factor
 * @param given the factor, if it was given; its inverse as a float is not quite enough
 */
record CodesNote(
    ElementType type,
    Encoding format,
    Optional<Tile> scales,
    Optional<Tile> factors,
    OptionalDouble given) {
  private static final int FORMAT_VERSION = 1;
  private static final String SUFFIX = "_scale";

  static CodesNote of(Job job) {
    Recipe recipe = job.recipe();
    return new CodesNote(
        job.tensor().type(),
        recipe.to,
        recipe.scaleTile(),
        recipe.factors.map(Factors::tile),
        recipe.factors.isPresent() && !recipe.measures()
            ? OptionalDouble.of(job.given())
            : OptionalDouble.empty());
  }

  /** The name of the tensor with the codes of another's scales. */
  static String scalesOf(String tensor) {
    return tensor + SUFFIX;
  }

  /** The same for the inverses of its factors. */
  String factorsOf(String tensor) {
    return tensor + SUFFIX + (scales.isPresent() ? "_2" : "");
  }

  /** As JSON, with the command for the hardware and any step, which are only for people. */
  String text(String hardware, OptionalLong step) {
    JsonObject note = new JsonObject();
    note.addProperty("formatVersion", FORMAT_VERSION);
    note.addProperty("type", type.name());
    note.addProperty("format", format.toString());
    scales.ifPresent(tile -> note.addProperty("scalePer", tile.toString()));
    factors.ifPresent(tile -> note.addProperty("factorPer", tile.toString()));
    given.ifPresent(factor -> note.addProperty("factor", factor));
    note.addProperty("hardware", hardware);
    step.ifPresent(pass -> note.addProperty("step", pass));
    return note.toString();
  }

  /** The place is for messages. */
  static CodesNote parse(String place, String text) {
    try {
      JsonObject note = JsonParser.parseString(text).getAsJsonObject();
      Function<String, Optional<String>> member =
          key -> Optional.ofNullable(note.get(key)).map(JsonElement::getAsString);
      int version = Integer.parseInt(member.apply("formatVersion").orElseThrow());
      if (version > FORMAT_VERSION) {
        throw new InputException(
            "%s has format version %s, and this dithergen reads up to %s; use a newer one"
                .formatted(place, version, FORMAT_VERSION));
      }
      CodesNote read =
          new CodesNote(
              member
                  .apply("type")
                  .flatMap(ElementType::named)
                  .filter(type -> type.source().isPresent())
                  .orElseThrow(),
              FormatNames.encoding(member.apply("format").orElseThrow()),
              member.apply("scalePer").map(Tile::parse),
              member.apply("factorPer").map(Tile::parse),
              member.apply("factor").stream()
                  .mapToDouble(factor -> Factors.parse(factor, Tile.TENSOR).fixed())
                  .findFirst());
      if (read.scales.isPresent() != read.format.scaled().isPresent()
          || read.format.elements().bits() > Integer.SIZE) {
        throw new IllegalStateException();
      }
      return read;
    } catch (JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException
        | NoSuchElementException e) {
      throw new InputException(place + " is damaged; write the codes again with quantize --codes");
    }
  }
}
