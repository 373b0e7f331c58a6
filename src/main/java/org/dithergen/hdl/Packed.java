package org.dithergen.hdl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Named fields that travel as one word, such as through a port or a RAM. The first lies lowest.
 *
 * <pre>{@code
 * Packed sample = Packed.of("level", level).with("sign", sign);
 * ram.write(enable, address, sample.bits());
 * Packed stored = sample.layout().unpack(m, "stored", ram.read("word", enable, address));
 * stored.get("sign");  // the wire stored_sign
 * }</pre>
 */
public final class Packed {
  private final Map<String, Signal> fields;

  /**
   * The names and shapes of a record's fields. It belongs to no module, so several can share it.
   */
  public static final class Layout {
    private final Map<String, Shape> shapes;

    private Layout(Map<String, Shape> shapes) {
      this.shapes = shapes;
    }

    /** Returns the layout with one field. */
    public static Layout of(String field, Shape shape) {
      return new Layout(adding(Map.of(), field, shape));
    }

    /** Returns this layout with a further field on top. */
    public Layout with(String field, Shape shape) {
      return new Layout(adding(shapes, field, shape));
    }

    /** Returns the bits of a word. */
    public int width() {
      return shapes.values().stream().mapToInt(Shape::width).sum();
    }

    /** Returns the fields of a word, as the wires NAME_FIELD. */
    public Packed unpack(ModuleBuilder m, String name, Signal word) {
      if (word.width() != width()) {
        throw word.draft.error(
            "%s has %s bits, and the fields %s take %s; use its own layout()"
                .formatted(word, word.width(), this, width()));
      }
      Map<String, Signal> fields = new LinkedHashMap<>();
      int lsb = 0;
      for (Map.Entry<String, Shape> field : shapes.entrySet()) {
        Shape shape = field.getValue();
        fields.put(
            field.getKey(),
            m.wire(
                name + "_" + field.getKey(),
                word.slice(lsb, shape.width()).withSign(shape.isSigned())));
        lsb += shape.width();
      }
      return new Packed(fields);
    }

    /** Returns where the fields lie, the highest first, such as "sign [8], level [7:0]". */
    @Override
    public String toString() {
      Deque<String> places = new ArrayDeque<>();
      int lsb = 0;
      for (Map.Entry<String, Shape> field : shapes.entrySet()) {
        int width = field.getValue().width();
        if (width > 0) {
          places.push(
              field.getKey() + " [" + (width == 1 ? "" : lsb + width - 1 + ":") + lsb + "]");
        }
        lsb += width;
      }
      return String.join(", ", places);
    }
  }

  Packed(Map<String, Signal> fields) {
    this.fields = fields;
  }

  /** Returns the record with one field. */
  public static Packed of(String field, Signal value) {
    return new Packed(adding(Map.of(), field, value));
  }

  /** Returns this record with a further field on top. */
  public Packed with(String field, Signal value) {
    return new Packed(adding(fields, field, value));
  }

  /** Returns a field. */
  public Signal get(String field) {
    Signal value = fields.get(field);
    if (value == null) {
      throw error("there is no field '%s'; the record has %s".formatted(field, fields.keySet()));
    }
    return value;
  }

  /** Returns the fields side by side; unsigned. */
  public Signal bits() {
    List<Signal> parts = new ArrayList<>(fields.values());
    Collections.reverse(parts);
    return Signal.concat(parts);
  }

  /** Returns the fields' names and shapes. */
  public Layout layout() {
    Map<String, Shape> shapes = new LinkedHashMap<>();
    fields.forEach((name, value) -> shapes.put(name, value.shape()));
    return new Layout(shapes);
  }

  private static <T> Map<String, T> adding(Map<String, T> known, String field, T value) {
    Map<String, T> more = new LinkedHashMap<>(known);
    Optional<String> problem =
        more.put(field, value) == null
            ? Names.spellingProblem(field)
            : Optional.of("is in the record already; rename one");
    if (problem.isPresent()) {
      throw error("the field '" + field + "' " + problem.get());
    }
    return more;
  }

  private static ElaborationException error(String problem) {
    return new ElaborationException(Label.caller() + ": " + problem);
  }
}
