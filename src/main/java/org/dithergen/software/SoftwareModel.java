package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.sim.driver.Pins;
import org.dithergen.spec.SpecException;

/**
 * A design's model in C, with what takes it into SystemVerilog and Python. The text is in this
 * package's resources, and is filled in from the description of the rounding, never from a netlist.
 */
public final class SoftwareModel {
  private static final int MOST_LISTED_PORTS = 12;

  private SoftwareModel() {}

  /** Refuses a block that has none. */
  public static RoundingJob require(Design design) {
    return design
        .behaviour()
        .roundingJob()
        .orElseThrow(
            () ->
                new SpecException(
                    "the model in C is for the blocks that round, and "
                        + design.block().name()
                        + " is not one; drop the extra c"));
  }

  /**
   * Each file's text by its path in the folder.
   *
   * @param banner says how the folder was made
   * @param fileList the name of the folder's list of Verilog files
   */
  public static Map<String, String> files(Design design, String banner, String fileList) {
    String name = design.name();
    Template template =
        new Template()
            .set("name", name)
            .set("NAME", name.toUpperCase(Locale.ROOT))
            .set("banner", banner)
            .set("fileList", fileList)
            .when("computes", false)
            .set("seed", Long.toUnsignedString(design.seed()));
    RandomStreams streams = new RandomStreams(design.randomBits());
    RoundingJob job = require(design);
    if (job instanceof RoundingJob.OfSamples samples) {
      JobFacts.ofSamples(template, samples.conversion(), streams);
    } else if (job instanceof RoundingJob.OfMatrices matrices) {
      JobFacts.ofMatrices(template, matrices.spec(), streams);
    } else if (job instanceof RoundingJob.OfSound sound) {
      SignalFacts.ofSound(template, sound.shaping(), streams);
    } else if (job instanceof RoundingJob.OfPixels pixels) {
      SignalFacts.ofPixels(template, pixels.control(), streams);
    }
    template
        .when("samples", job instanceof RoundingJob.OfSamples)
        .when("matrices", job instanceof RoundingJob.OfMatrices)
        .when(
            "converts",
            job instanceof RoundingJob.OfSamples || job instanceof RoundingJob.OfMatrices)
        .when("sound", job instanceof RoundingJob.OfSound)
        .when("pixels", job instanceof RoundingJob.OfPixels);
    streams.tell(template);
    PythonFacts.tell(template, design, job);
    tellWords(template, design);
    BenchFacts.tell(template, design);
    Map<String, String> files = new LinkedHashMap<>();
    for (String ending : List.of(".c", ".h", ".py")) {
      files.put("model/" + name + ending, template.fill("model" + ending));
    }
    for (String file : List.of("dpi.sv", "scoreboard.sv", "example.sv")) {
      files.put("model/" + name + "_" + file, template.fill(file));
    }
    return files;
  }

  private static void tellWords(Template template, Design design) {
    List<Field> in = design.protocol().operands().fields();
    List<Field> out = design.protocol().output().fields();
    int entropy = design.entropyPort().map(Pins::words).orElse(0);
    boolean marks =
        design.calculation().filter(Calculation::hasMarks).isPresent()
            && !design.protocol().marksFirst();
    String required = entropy > 0 ? ", entropy" : "";
    template
        .set("inWords", in.size() + entropy)
        .set("outWords", out.size())
        .set(
            "inPorts",
            names(in)
                + (entropy == 0
                    ? ""
                    : ", and entropy in " + Wording.count(entropy, "word") + ", the lowest first"))
        .set("outPorts", names(out))
        .when("port", entropy > 0)
        .set("entropyWord", in.size())
        .set("entropyWords", entropy)
        .set("sumBits", design.portMap().place(out.get(0).port()).shape().width())
        .set("options", required + (marks ? ", last=True" : ""))
        .set("passOn", required + (marks ? ", last" : ""));
  }

  /** Of many lanes, only the first and the last are named. */
  private static String names(List<Field> fields) {
    String all = fields.stream().map(Field::port).collect(joining(", "));
    return fields.size() <= MOST_LISTED_PORTS
        ? all
        : all.replaceAll("\\b([a-z]+)0, (?:\\1\\d+, )*(\\1\\d+)", "$10 to $2");
  }
}
