package org.dithergen.pack;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.text.Spelling;

/** Builds, writes and picks apart JSON. */
public final class Json {
  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,20000}(\\.0+)?");

  private static final Gson INDENTED =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private Json() {}

  public static <T> JsonArray array(List<T> items, Function<T, JsonElement> each) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(each.apply(item)));
    return array;
  }

  static <T> JsonObject object(Map<String, T> members, Function<T, JsonElement> each) {
    JsonObject object = new JsonObject();
    members.forEach((key, value) -> object.add(key, each.apply(value)));
    return object;
  }

  public static JsonElement member(JsonElement object, String key) {
    JsonElement member = object.getAsJsonObject().get(key);
    if (member == null || member.isJsonNull()) {
      throw new JsonParseException("it has no " + key);
    }
    return member;
  }

  /** A whole number of any size, which some writers end with a point and zeros. */
  static BigInteger whole(JsonElement value) {
    String text = value.isJsonPrimitive() ? value.getAsString() : value.toString();
    if (!WHOLE.matcher(text).matches()) {
      throw new JsonParseException(Spelling.quoted(text) + " is not a whole number");
    }
    return new BigInteger(StringUtils.substringBefore(text, "."));
  }

  static int integer(JsonElement object, String key) {
    BigInteger value = whole(member(object, key));
    if (value.bitLength() >= Integer.SIZE) {
      throw new JsonParseException(key + " is out of range");
    }
    return value.intValue();
  }

  static <T> List<T> list(JsonElement array, Function<JsonElement, T> each) {
    return array.getAsJsonArray().asList().stream().map(each).toList();
  }

  public static <T> Map<String, T> map(JsonElement object, Function<JsonElement, T> each) {
    Map<String, T> map = new LinkedHashMap<>();
    object
        .getAsJsonObject()
        .entrySet()
        .forEach(entry -> map.put(entry.getKey(), each.apply(entry.getValue())));
    return map;
  }

  /** Reads a file of ours, and turns whatever is amiss in it into one line. */
  static <T> T reading(Path file, String what, Supplier<T> step) {
    try {
      return step.get();
    } catch (JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException
        | ElaborationException e) {
      String cause =
          StringUtils.substringBefore(
              String.valueOf(e.getMessage())
                  .replaceFirst("^[\\w.]+Exception: ", "")
                  .replaceFirst("Use JsonReader.*? to accept ", ""),
              "\n");
      throw new InputException(
          file
              + ": "
              + what
              + " is damaged ("
              + StringUtils.abbreviate(cause, 100)
              + "); restore it, or generate into a new folder");
    }
  }

  /** Indented. */
  public static String text(JsonElement value) {
    return INDENTED.toJson(value) + "\n";
  }
}
