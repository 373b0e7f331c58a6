package org.dithergen.verify;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.StreamVectors;

/** Some operations of a block, as the beats on its top's streams. */
public final class DesignVectors {
  private DesignVectors() {}

  /**
   * The inputs, and then the output with the model's answers, given that an entropy port is held.
   *
   * @param noisy whether bits that the design must ignore are random
   */
  public static List<StreamVectors> of(Design design, List<Operation> operations, boolean noisy) {
    List<StreamVectors> all = new ArrayList<>();
    PortMap ports = design.portMap();
    Behaviour.Reference model = HeldEntropy.model(design);
    for (Channel channel : design.portMap().top().channels()) {
      int stream = all.size();
      StreamFields layout = layout(design, stream);
      long[] pieces =
          IntStream.range(0, operations.size())
              .mapToObj(
                  number ->
                      channel.isInput()
                          ? ports.input(stream, operations.get(number), number, noisy)
                          : ports.output(
                              operations.get(number), model.answer(operations.get(number)), number))
              .flatMapToLong(Arrays::stream)
              .toArray();
      all.add(new StreamVectors(layout, layout.words(pieces)));
    }
    return all;
  }

  /** The entropy port's value, if there is one. */
  public static Map<Port, BigInteger> held(Design design) {
    return HeldEntropy.of(design).map(held -> Map.of(held.port(), held.value())).orElse(Map.of());
  }

  private static StreamFields layout(Design design, int stream) {
    Channel own = design.blueprint().module().channels().get(stream);
    return new StreamFields(
        own.name(),
        design.module().channels().get(stream),
        own.data().stream()
            .map(
                port -> {
                  PortMap.Place place = design.portMap().place(port.name());
                  return new StreamFields.Field(
                      port.name(), place.shape(), place.port(), place.lsb());
                })
            .toList());
  }
}
