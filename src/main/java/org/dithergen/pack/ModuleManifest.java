package org.dithergen.pack;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Clocking;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Names;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.driver.Pins;
import org.dithergen.spec.Limits;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.verify.Golden;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.Rtl;
import org.dithergen.verilog.Reset;

/**
 * What the manifest of a user's own module says: all that is needed to drive it with no Java class.
 */
final class ModuleManifest {
  static final int VERSION = 2;

  private final Manifest manifest;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private final Set<Port> claimed = new HashSet<>();

  private ModuleManifest(Manifest manifest) {
    this.manifest = manifest;
  }

  static JsonObject of(ModuleUnderTest dut, long longestWait) {
    Module top = dut.rtl().top();
    JsonObject root = Manifest.head(VERSION);
    root.addProperty("name", top.name());
    root.addProperty(
        "interface", Words.of(dut.axi() ? Parameters.Interface.AXIS : Parameters.Interface.NATIVE));
    root.addProperty("reset", Words.of(dut.rtl().reset()));
    root.add("ports", Manifest.ports(top, dut.rtl().reset()));
    root.add("streams", Json.array(dut.streams(), ModuleManifest::stream));
    root.addProperty("longestWait", longestWait);
    dut.patience().ifPresent(cycles -> root.addProperty("patience", cycles));
    return root;
  }

  private static JsonObject stream(StreamFields stream) {
    Channel channel = stream.channel();
    JsonObject json = new JsonObject();
    json.addProperty("name", stream.name());
    json.addProperty("direction", Words.of(channel.valid().direction()));
    json.addProperty("valid", channel.valid().name());
    channel
        .ready()
        .ifPresentOrElse(
            ready -> json.addProperty("ready", ready.name()),
            () -> json.addProperty("burst", channel.burst()));
    json.add("data", Json.array(channel.data(), port -> new JsonPrimitive(port.name())));
    json.add(
        "fields",
        Json.array(
            stream.fields(),
            field -> {
              JsonObject place = new JsonObject();
              place.addProperty("name", field.name());
              place.addProperty("port", field.port().name());
              place.addProperty("lsb", field.lsb());
              place.addProperty("width", field.shape().width());
              place.addProperty("signed", field.shape().isSigned());
              return place;
            }));
    return json;
  }

  /** The module's ports and what is expected of them, with no Verilog yet. */
  static ModuleUnderTest read(Manifest manifest, Path folder) {
    ModuleUnderTest bare = bare(manifest, folder);
    return TransactionFile.read(folder.resolve(TransactionFile.path(manifest.name())), bare);
  }

  /** The same with nothing expected. */
  static ModuleUnderTest bare(Manifest manifest, Path folder) {
    return manifest.reading(() -> new ModuleManifest(manifest).read(folder));
  }

  private ModuleUnderTest read(Path folder) {
    JsonObject root = manifest.root();
    boolean axi =
        Spelling.parse(
                Parameters.Interface.class,
                "interface",
                Json.member(root, "interface").getAsString())
            == Parameters.Interface.AXIS;
    Clocking clocking = axi ? Clocking.AXI : Clocking.USUAL;
    Reset reset = Spelling.parse(Reset.class, "reset", Json.member(root, "reset").getAsString());
    for (JsonElement port : Json.member(root, "ports").getAsJsonArray()) {
      String name = Json.member(port, "name").getAsString();
      if (ports.put(
              name,
              new Port(
                  name,
                  Spelling.parse(
                      Port.Direction.class,
                      "direction",
                      Json.member(port, "direction").getAsString()),
                  shape(port)))
          != null) {
        throw new JsonParseException("it has the port " + Spelling.quoted(name) + " twice");
      }
    }
    boolean clocked = ports.remove(clocking.clock()) != null;
    boolean resettable = ports.remove(clocking.reset(reset.port())) != null;
    ports.keySet().forEach(ModuleManifest::legal);
    List<StreamFields> streams = Json.list(Json.member(root, "streams"), this::stream);
    if (streams.stream().map(StreamFields::name).distinct().count() < streams.size()) {
      throw new JsonParseException("two streams have one name");
    }
    Module top =
        Module.shell(
            legal(manifest.name()),
            List.copyOf(ports.values()),
            streams.stream().map(StreamFields::channel).toList(),
            clocked,
            resettable,
            clocking);
    return new ModuleUnderTest(
        new Rtl(top, reset, Optional.empty(), folder),
        streams,
        Golden.none(),
        root.has("patience")
            ? OptionalLong.of(number(root, "patience", 1, Integer.MAX_VALUE))
            : OptionalLong.empty(),
        number(root, "longestWait", 0, 1 << 28),
        axi);
  }

  private StreamFields stream(JsonElement json) {
    String name = Json.member(json, "name").getAsString();
    legal(name + "_valid");
    boolean input =
        Spelling.parse(
                Port.Direction.class, "direction", Json.member(json, "direction").getAsString())
            == Port.Direction.INPUT;
    Port valid = flag(Json.member(json, "valid"), input);
    Optional<Port> ready =
        Optional.ofNullable(json.getAsJsonObject().get("ready")).map(port -> flag(port, !input));
    List<Port> data = Json.list(Json.member(json, "data"), port -> claim(port, input));
    List<StreamFields.Field> fields =
        Json.list(
            Json.member(json, "fields"),
            field -> {
              Port port = Pins.find(data, "data port", Json.member(field, "port").getAsString());
              Shape shape = shape(field);
              return new StreamFields.Field(
                  legal(Json.member(field, "name").getAsString()),
                  shape,
                  port,
                  number(field, "lsb", 0, port.width() - shape.width()));
            });
    return new StreamFields(
        name,
        new Channel(
            name,
            valid,
            ready,
            data,
            ready.isPresent() ? 1 : number(json, "burst", 1, Limits.MAX_LENGTH),
            true,
            ""),
        fields);
  }

  private Port flag(JsonElement name, boolean input) {
    Port port = claim(name, input);
    if (port.width() != 1) {
      throw new JsonParseException(port.name() + " must have one bit");
    }
    return port;
  }

  private Port claim(JsonElement name, boolean input) {
    Port port = ports.get(name.getAsString());
    if (port == null || port.isInput() != input || !claimed.add(port)) {
      throw new JsonParseException(
          "a stream needs an "
              + (input ? "input " : "output ")
              + Spelling.quoted(name.getAsString())
              + " of its own");
    }
    return port;
  }

  private static Shape shape(JsonElement json) {
    return new Shape(
        number(json, "width", 1, Shape.MAX_WIDTH), Json.member(json, "signed").getAsBoolean());
  }

  private static int number(JsonElement json, String key, int smallest, int largest) {
    return Limits.require(key, Json.integer(json, key), smallest, largest);
  }

  /** Names go into Verilog and into scripts. */
  private static String legal(String name) {
    Names.fixedNameProblem(name)
        .ifPresent(
            problem -> {
              throw new JsonParseException(
                  Spelling.quoted(name) + " " + StringUtils.substringBefore(problem, ";"));
            });
    return name;
  }
}
