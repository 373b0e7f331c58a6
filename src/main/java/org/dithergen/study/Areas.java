package org.dithergen.study;

import java.util.List;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.catalog.Design;
import org.dithergen.support.Words;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.verify.DesignUnderTest;

/** What synthesis says of some designs, in their order, with the unit of their sizes. */
record Areas(List<SynthesisReport> reports, String unit) {
  static Areas of(List<Design> designs, Synthesis flow, Workers workers) {
    List<SynthesisReport> reports =
        workers.map(
            "synthesis",
            designs,
            design -> Failable.get(() -> flow.run(DesignUnderTest.of(design))));
    return new Areas(reports, Words.of(flow.target()) + " " + reports.get(0).sizeUnit());
  }
}
