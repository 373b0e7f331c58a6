package org.dithergen.pack;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Transactions;
import org.dithergen.verify.Golden;
import org.dithergen.verify.ModuleUnderTest;

/**
 * tb/NAME_transactions.json: a module's stimulus and its model's answers, with one beat on a line.
 */
final class TransactionFile {
  private static final String FORMAT = "dithergen-transactions";
  private static final int VERSION = 1;

  /** Many readers of JSON keep no more of a number, so a longer one is written as a string. */
  private static final int EXACT_BITS = 53;

  private TransactionFile() {}

  static String path(String top) {
    return "tb/" + top + "_transactions.json";
  }

  /** Every name in it is a Verilog name, which needs no escape. */
  static String write(Golden golden) {
    Transactions all = golden.transactions();
    return
"""
{
  "format": "%s",
  "formatVersion": %s,
  "held": %s,
  "settled": %s,
  "interleaved": %s,
  "sent": %s,
  "expected": %s,
  "cycles": %s
}
"""
        .formatted(
            FORMAT,
            VERSION,
            values(golden.held()),
            values(golden.settled()),
            all.tags().entrySet().stream()
                .map(tag -> "\"%s\": \"%s\"".formatted(tag.getKey(), tag.getValue()))
                .collect(joining(", ", "{", "}")),
            streams(all.sent()),
            streams(all.expected()),
            beats(golden.cycles(), "  "));
  }

  private static String streams(Map<String, List<Beat>> streams) {
    return streams.isEmpty()
        ? "{}"
        : streams.entrySet().stream()
            .map(stream -> "    \"" + stream.getKey() + "\": " + beats(stream.getValue(), "    "))
            .collect(joining(",\n", "{\n", "\n  }"));
  }

  private static String beats(List<Beat> beats, String indent) {
    return beats.isEmpty()
        ? "[]"
        : beats.stream()
            .map(beat -> indent + "  " + values(beat.asMap()))
            .collect(joining(",\n", "[\n", "\n" + indent + "]"));
  }

  private static String values(Map<String, BigInteger> values) {
    return values.entrySet().stream()
        .map(
            value ->
                "\""
                    + value.getKey()
                    + "\": "
                    + (value.getValue().bitLength() > EXACT_BITS
                        ? "\"" + value.getValue() + "\""
                        : value.getValue()))
        .collect(joining(", ", "{", "}"));
  }

  /** The module with what the file expects of it. */
  static ModuleUnderTest read(Path file, ModuleUnderTest bare) {
    String text = Text.read(file);
    return Json.reading(
        file,
        "the file",
        () -> {
          JsonElement root = JsonParser.parseString(text);
          if (!Json.member(root, "format").getAsString().equals(FORMAT)) {
            throw new JsonParseException("its format is not " + FORMAT);
          }
          int version = Json.integer(root, "formatVersion");
          if (version != VERSION) {
            throw new InputException(
                file
                    + ": this release reads transactions of version "
                    + VERSION
                    + ", not "
                    + version
                    + "; upgrade dithergen");
          }
          Transactions all = new Transactions();
          Json.map(Json.member(root, "sent"), TransactionFile::beats)
              .forEach((stream, beats) -> beats.forEach(beat -> all.send(stream, beat)));
          Json.map(Json.member(root, "expected"), TransactionFile::beats)
              .forEach((stream, beats) -> beats.forEach(beat -> all.expect(stream, beat)));
          Json.map(Json.member(root, "interleaved"), JsonElement::getAsString)
              .forEach(all::interleave);
          return bare.with(
              new Golden(
                  all,
                  beats(Json.member(root, "cycles")),
                  values(Json.member(root, "held")),
                  values(Json.member(root, "settled"))));
        });
  }

  private static List<Beat> beats(JsonElement array) {
    return Json.list(array, beat -> Beat.of(values(beat)));
  }

  private static Map<String, BigInteger> values(JsonElement object) {
    return Json.map(object, Json::whole);
  }
}
