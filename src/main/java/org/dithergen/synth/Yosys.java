package org.dithergen.synth;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.data.Text;
import org.dithergen.pack.OutsideFiles;
import org.dithergen.sim.driver.Includes;
import org.dithergen.sim.driver.PortCheck;
import org.dithergen.support.Scratch;
import org.dithergen.text.Spelling;
import org.dithergen.tools.Tool;
import org.dithergen.verify.Rtl;
import org.dithergen.verilog.CheckMarks;

/**
 * A scratch folder with a design's Verilog, in which Yosys runs scripts. No user's path reaches a
 * script.
 */
public final class Yosys implements AutoCloseable {
  private final Scratch scratch = new Scratch();
  private final String read;

  public Yosys(Rtl rtl) throws IOException {
    this(rtl, false);
  }

  /** Given whether the Verilog's checks are to be read too. */
  public Yosys(Rtl rtl, boolean withChecks) throws IOException {
    Map<String, String> sources = rtl.verilog();
    Path home = rtl.home();
    Map<String, String> files = new LinkedHashMap<>();
    StringBuilder commands = new StringBuilder();
    String reader =
        "read_verilog "
            + (withChecks ? "-D" + CheckMarks.GUARD + " " : "")
            + String.join(" ", Includes.options(folder(), sources.values(), home));
    // Yosys seeks a data file beside the file that reads it.
    new OutsideFiles(sources, home).found.forEach((path, text) -> files.put("rtl/" + path, text));
    sources.forEach(
        (name, text) -> {
          boolean header = Includes.isHeader(name);
          String safe = header || name.matches("\\w+\\.s?v") ? name : "file" + files.size() + ".v";
          files.put("rtl/" + safe, text);
          commands.append(
              header ? "" : reader + (name.endsWith(".sv") ? " -sv" : "") + " rtl/" + safe + "\n");
        });
    if (!rtl.sizes().isEmpty()) {
      commands.append("chparam");
      rtl.sizes().forEach((name, value) -> commands.append(" -set " + name + " " + value));
      commands.append(" " + rtl.name() + "\n");
    }
    scratch.write(files);
    read = commands.toString();
  }

  public Path folder() {
    return scratch.folder();
  }

  /** Reads the design, runs the script, and returns the log. */
  public String onDesign(String script) throws IOException {
    return run(read + script);
  }

  /** Refuses a top module with other ports than the design's, which Yosys would pad or cut. */
  public void checkPorts(Rtl design) throws IOException {
    onDesign("hierarchy -check -top " + design.name() + "\nproc\nwrite_json ports.json\n");
    JsonObject modules =
        JsonParser.parseString(read("ports.json")).getAsJsonObject().getAsJsonObject("modules");
    List<PortCheck.Found> ports =
        modules.getAsJsonObject(design.name()).getAsJsonObject("ports").entrySet().stream()
            .map(port -> found(port.getKey(), port.getValue().getAsJsonObject()))
            .toList();
    PortCheck.ofTop(design.top(), "", design.reset()).compare(instance -> ports);
  }

  private static PortCheck.Found found(String name, JsonObject port) {
    return new PortCheck.Found(
        name,
        Spelling.parse(PortCheck.Direction.class, "direction", port.get("direction").getAsString()),
        port.getAsJsonArray("bits").size());
  }

  /** As {@link #onDesign(String)}, but nothing if Yosys had to be stopped at the limit. */
  public Optional<String> onDesign(String script, Duration limit) throws IOException {
    return Tool.YOSYS.runWithin(folder(), arguments(read + script), limit).isPresent()
        ? Optional.of(read("yosys.log"))
        : Optional.empty();
  }

  String run(String script) throws IOException {
    Tool.YOSYS.run(folder(), arguments(script));
    return read("yosys.log");
  }

  private List<String> arguments(String script) throws IOException {
    Files.writeString(folder().resolve("script.ys"), script);
    return List.of("-q", "-l", "yosys.log", "-s", "script.ys");
  }

  public String read(String file) throws IOException {
    return Text.read(folder().resolve(file));
  }

  @Override
  public void close() {
    scratch.close();
  }
}
