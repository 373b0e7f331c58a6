package org.dithergen.flow;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Writes JSON for people as well as programs. */
final class Json {
  private Json() {}

  static String text(JsonElement value) {
    StringWriter text = new StringWriter();
    com.google.gson.stream.JsonWriter writer = new com.google.gson.stream.JsonWriter(text);
    writer.setIndent("  ");
    try {
      new Gson().getAdapter(JsonElement.class).write(writer, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }
}
