package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterWeights;
import org.dithergen.signal.Filter;
import org.dithergen.study.FilterSignals;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Scratch;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;

/** The errors, the response and the cells of docs/results/filters.md. */
public final class Filters {
  private static final int SAMPLES = 20_000;

  private Filters() {}

  public static void main(String[] arguments) throws IOException {
    Table errors =
        new Table()
            .row("filter", "scheme", "cycles", "white noise", "its mean error", "a slow tone");
    for (int taps : new int[] {31, 127}) {
      double cutoff = taps == 31 ? 0.1 : 0.05;
      for (String scheme : List.of("systematic", "deterministic", "stochastic")) {
        Design design = Designs.of("fir width=16 taps=" + taps + " scheme=" + scheme);
        Filter filter = ((FilterSums) design.behaviour()).filter();
        FilterFeed noise =
            played(
                design, FilterSignals.lowPass(taps, cutoff), FilterSignals.noise(filter, SAMPLES));
        FilterFeed tone =
            played(
                design,
                FilterSignals.lowPass(taps, cutoff),
                FilterSignals.slowTone(filter, SAMPLES));
        errors.row(
            taps + " taps, to " + cutoff,
            "`" + scheme + "`",
            Spelling.number(noise.meanCycles(), 3),
            Spelling.number(256 * Math.sqrt(noise.errors.mse()), 2),
            Spelling.number(256 * noise.errors.bias(), 1)
                + " ± "
                + Spelling.number(256 * noise.errors.biasError(), 1),
            Spelling.number(256 * Math.sqrt(tone.errors.mse()), 2));
      }
    }
    System.out.println(errors.markdown());
    Table area =
        new Table().row("design", "cycles", "cells", "MHz", "a further lane", "MHz with 8 lanes");
    for (String options :
        List.of(
            "fir",
            "fir scheme=deterministic",
            "fir pulses=4",
            "fir pulses=32",
            "fir length-port=true",
            "binary-fir weight-bits=8")) {
      Design design = Designs.of(options + " taps=32 width=8");
      Synthesis flow = new Synthesis(Target.ICE40, Optional.empty());
      SynthesisReport one = flow.run(DesignUnderTest.of(design));
      SynthesisReport eight = flow.run(DesignUnderTest.of(design.with(Parameters.LANES, 8)));
      Filter filter = ((FilterSums) design.behaviour()).filter();
      area.row(
          "`" + options.replaceAll(" (\\S+)=", " --$1 ").replace(" true", "") + "`",
          Spelling.number(
              played(design, FilterSignals.lowPass(32, 0.1), FilterSignals.noise(filter, 1000))
                  .meanCycles(),
              3),
          Spelling.number(one.size(), 5),
          Spelling.number(one.megahertz().orElseThrow(), 3),
          Spelling.number((eight.size() - one.size()) / 7, 2),
          Spelling.number(eight.megahertz().orElseThrow(), 3));
    }
    System.out.println(area.markdown());
    try (Scratch scratch = new Scratch()) {
      Run.dithergen("characterize fir --taps 31 -N 256 --rtl -o", scratch.folder()).ok();
      AtomicFile.write(
          Path.of("docs/images/response.svg"),
          Files.readString(scratch.folder().resolve("response.svg")));
    }
  }

  private static FilterFeed played(Design design, double[] weights, List<FilterFeed.Pixel> signal) {
    FilterFeed feed = new FilterFeed(design, FilterWeights.of("", weights));
    feed.play(Engine.VERILATOR, signal.iterator(), (pixel, sums) -> {});
    return feed;
  }
}
