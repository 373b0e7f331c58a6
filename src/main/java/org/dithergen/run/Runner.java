package org.dithergen.run;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.hdl.Port;

/** Computes a design's results. */
public interface Runner {
  /**
   * Runs operations from a reset on, hands over each one's outputs in order, and returns what
   * computed them.
   */
  String play(Design design, Iterator<Operation> operations, Engine.Sink sink);

  /** The same runner, which also writes down the beats that go in, and those that come out. */
  default Runner logging(Optional<BeatLog> stimulus, Optional<BeatLog> results) {
    return (design, operations, sink) -> {
      List<List<Port>> ports =
          design.protocol().streams().stream().map(stream -> design.fields(stream)).toList();
      List<PortStream> streams = design.protocol().streams();
      int inputs = streams.size() - 1;
      return play(
          design,
          operations,
          (operation, outputs, model) -> {
            for (int stream = 0; stimulus.isPresent() && stream < inputs; stream++) {
              stimulus
                  .get()
                  .add(streams.get(stream).name(), ports.get(stream), operation.input(stream));
            }
            results.ifPresent(
                log -> log.add(streams.get(inputs).name(), ports.get(inputs), outputs));
            sink.accept(operation, outputs, model);
          });
    };
  }
}
