package org.dithergen.hdl;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * A stream of beats within a module: a valid, a ready, and named fields.
 *
 * <pre>{@code
 * rounder.connect("in", in.stream().fifo("waiting", 512));
 * m.sender("out").connect(rounder.stream("out").skid("slack"));
 * }</pre>
 *
 * <p>A stream has one taker: a part, a {@code connect}, or your own {@link #ready(Signal)}. Every
 * part moves a beat in each cycle while nothing stalls, loses, repeats and reorders none, and is
 * emptied by a reset. Its fields are undefined while valid is low.
 */
public final class DataStream {
  private static final int MOST_WAYS = 256;

  private final Handshake handshake;
  private final Map<String, Signal> fields;

  DataStream(Handshake handshake, Map<String, Signal> fields) {
    this.handshake = handshake;
    this.fields = new LinkedHashMap<>(fields);
  }

  /** Returns whether a beat is on offer. */
  public Signal valid() {
    return handshake.valid();
  }

  /** Returns whether the taker would take a beat; for a burst, always 1. */
  public Signal ready() {
    return handshake.ready().isPresent() ? handshake.ready().get() : module().constant(1, 1);
  }

  /** Takes the stream with logic of your own, which is ready where the value is 1. */
  public void ready(Signal value) {
    handshake.take(value);
  }

  /** Takes the stream, always or never: the value is 1 or 0. */
  public void ready(long value) {
    ready(valid().constant(value));
  }

  /** Returns whether a beat is transferred at the coming clock edge. */
  public Signal fire() {
    return valid().and(ready());
  }

  /** Returns a field of the beat on offer. */
  public Signal data(String field) {
    Signal value = fields.get(field);
    if (value == null) {
      throw error("%s has no field '%s'; it has %s".formatted(this, field, fields.keySet()));
    }
    return value;
  }

  /**
   * Returns the same stream with a field added or replaced. The value must hold for as long as a
   * beat waits.
   */
  public DataStream with(String field, Signal value) {
    valid().draft.idOf(value);
    Names.spellingProblem(field)
        .ifPresent(
            problem -> {
              throw error("the field '" + field + "' " + problem);
            });
    DataStream more = new DataStream(handshake, fields);
    more.fields.put(field, value);
    return more;
  }

  /** Returns the same stream with just these fields, in this order. */
  public DataStream only(String... kept) {
    DataStream fewer = new DataStream(handshake, Map.of());
    Stream.of(kept).forEach(field -> fewer.add(field, data(field)));
    return fewer;
  }

  /** Returns the same stream with a field under another name. */
  public DataStream rename(String field, String newName) {
    Signal value = data(field);
    DataStream renamed = new DataStream(handshake, Map.of());
    fields.forEach((name, own) -> renamed.add(name.equals(field) ? newName : name, own));
    return renamed.with(newName, value);
  }

  /** Returns the beats a cycle later, from registers. The ready passes through within a cycle. */
  public DataStream stage(String name) {
    return through(name, StreamParts.stage(width()));
  }

  /**
   * Returns the beats at once, through a skid buffer: this stream's ready comes from a register.
   */
  public DataStream skid(String name) {
    return through(name, StreamParts.skid(width()));
  }

  /**
   * Returns the beats from a queue that holds this many, with no path through it within a cycle. Up
   * to 4 lie in registers and come a cycle later; more lie in a RAM, and come two cycles later.
   */
  public DataStream fifo(String name, int depth) {
    if (depth < 2 || depth > Memory.MAX_DEPTH) {
      throw error(
          "FIFO '%s' must hold 2..%s beats, not %s; stage() holds one"
              .formatted(name, Memory.MAX_DEPTH, depth));
    }
    return through(name, StreamParts.fifo(width(), depth));
  }

  /** Returns streams that each get every beat. One may take it before another, but not the next. */
  public List<DataStream> fork(String name, int ways) {
    Instance part =
        module()
            .instance(name, StreamParts.fork(counted("ways", name, ways)))
            .connect("in", only());
    return IntStream.range(0, ways)
        .mapToObj(way -> new DataStream(part.stream("out" + way).handshake, fields))
        .toList();
  }

  /** Returns a stream with the fields of all, which takes one beat from each at a time. */
  public static DataStream join(String name, DataStream first, DataStream... others) {
    List<DataStream> all = List.of(ArrayUtils.addFirst(others, first));
    ModuleBuilder m = first.module();
    DataStream joined =
        m.stream(
            name,
            m.wire(
                name + "_valid",
                all.stream().map(DataStream::valid).reduce(Signal::and).orElseThrow()));
    Signal fire = m.wire(name + "_fire", joined.fire());
    for (DataStream each : all) {
      each.fields.forEach(joined::add);
      each.ready(fire);
    }
    return joined;
  }

  /**
   * Returns the beats of streams with the same fields, which take turns while several offer one.
   * Each stream's beats keep their order; how they mingle depends on when they come.
   */
  public static DataStream merge(String name, DataStream first, DataStream... others) {
    List<DataStream> all = List.of(ArrayUtils.addFirst(others, first));
    Instance part =
        first
            .module()
            .instance(
                name, StreamParts.merge(first.width(), first.counted("ways", name, all.size())));
    for (int way = 0; way < all.size(); way++) {
      DataStream each = all.get(way);
      if (!each.shapes().equals(first.shapes())) {
        throw first.error(
            "'%s' merges %s, which has %s, with %s, which has %s; give them the same fields"
                .formatted(name, first, first.shapes(), each, each.shapes()));
      }
      part.connect("in" + way, each.only(first.fields.keySet().toArray(String[]::new)).asWord());
    }
    return first.fieldsOf(part.stream("out"), name, List.of(""));
  }

  /**
   * Returns a beat for every so many, a cycle after the last of them. A field x becomes x0, x1, ...
   * in the order of their coming, which are the names of a block's lanes.
   */
  public DataStream pack(String name, int lanes) {
    Module part = StreamParts.pack(width(), counted("lanes", name, lanes));
    return fieldsOf(
        module().instance(name, part).connect("in", asWord()).stream("out"), name, numbers(lanes));
  }

  /**
   * Undoes {@link #pack}, a cycle later: the fields x0, x1, ... become the field x of so many
   * beats.
   */
  public DataStream unpack(String name, int lanes) {
    List<String> numbers = numbers(counted("lanes", name, lanes));
    DataStream lane = new DataStream(handshake, Map.of());
    for (String field : fields.keySet()) {
      String stem = StringUtils.chop(field);
      if (field.endsWith("0")
          && numbers.stream()
              .allMatch(
                  number ->
                      fields.containsKey(stem + number)
                          && data(stem + number).shape().equals(data(field).shape()))) {
        lane.add(stem, data(field));
      }
    }
    String[] inOrder =
        numbers.stream()
            .flatMap(number -> lane.fields.keySet().stream().map(stem -> stem + number))
            .toArray(String[]::new);
    if (inOrder.length != fields.size()
        || !fields.keySet().equals(new HashSet<>(List.of(inOrder)))) {
      throw error(
          "'%s' needs every field in %s lanes of one shape, such as x0 to x%s, but %s has %s; use only() or with()"
              .formatted(name, lanes, lanes - 1, this, shapes()));
    }
    Instance part = module().instance(name, StreamParts.unpack(lane.width(), lanes));
    return lane.fieldsOf(
        part.connect("in", only(inOrder).asWord()).stream("out"), name, List.of(""));
  }

  Handshake handshake() {
    return handshake;
  }

  Map<String, Signal> fields() {
    return fields;
  }

  private DataStream through(String name, Module part) {
    return fieldsOf(
        module().instance(name, part).connect("in", asWord()).stream("out"), name, List.of(""));
  }

  /** With all fields as one, the first lowest. */
  private DataStream asWord() {
    return new DataStream(
        handshake,
        width() == 0 ? Map.of() : Map.of(StreamParts.IN_DATA, new Packed(fields).bits()));
  }

  /** Cuts a part's word into fields like this stream's, once for each lane. */
  private DataStream fieldsOf(DataStream part, String name, List<String> lanes) {
    Signal word = part.fields.getOrDefault(StreamParts.OUT_DATA, module().constant(0, 0));
    DataStream result = new DataStream(part.handshake, Map.of());
    int lsb = 0;
    int width = width();
    for (Map.Entry<String, Signal> field : fields.entrySet()) {
      Shape shape = field.getValue().shape();
      for (int lane = 0; lane < lanes.size(); lane++) {
        String own = field.getKey() + lanes.get(lane);
        result.add(
            own,
            module()
                .wire(
                    name + "_" + own,
                    word.slice(lane * width + lsb, shape.width()).withSign(shape.isSigned())));
      }
      lsb += shape.width();
    }
    return result;
  }

  /** Only while the stream is being made. */
  private void add(String field, Signal value) {
    if (fields.put(field, value) != null) {
      throw error(
          this + " would have two fields '" + field + "'; rename() one, or drop it with only()");
    }
  }

  private int counted(String things, String part, int count) {
    if (count < 1 || count > MOST_WAYS) {
      throw error("'%s' must have 1..%s %s, not %s".formatted(part, MOST_WAYS, things, count));
    }
    return count;
  }

  private static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }

  private Map<String, Shape> shapes() {
    Map<String, Shape> shapes = new LinkedHashMap<>();
    fields.forEach((name, value) -> shapes.put(name, value.shape()));
    return shapes;
  }

  private int width() {
    return fields.values().stream().mapToInt(Signal::width).sum();
  }

  private ModuleBuilder module() {
    return handshake.module();
  }

  private ElaborationException error(String problem) {
    return valid().draft.error(problem);
  }

  @Override
  public String toString() {
    return handshake.toString();
  }
}
