package org.dithergen.verify;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Behaviour;

/** Checks a run at full rate against the stated latency and interval. */
final class TimingCheck implements Consumer<Scoreboard.Checked> {
  private final DesignUnderTest dut;
  private final Deque<Scoreboard.Checked> recent = new ArrayDeque<>();

  TimingCheck(DesignUnderTest dut) {
    this.dut = dut;
  }

  @Override
  public void accept(Scoreboard.Checked now) {
    Behaviour behaviour = dut.design().behaviour();
    long latency = now.answered - now.accepted;
    int stated = dut.latency() - now.spared.latency();
    if (now.answered >= 0 && latency != stated && (recent.isEmpty() || !behaviour.queues())) {
      throw new Disagreement(
          "the latency is %s cycles, not the stated %s (cycle %s)"
              .formatted(latency, stated, now.answered),
          now.answered);
    }
    recent.add(now);
    // A queue evens out only over two operations.
    int span = behaviour.queues() ? 2 : 1;
    if (recent.size() > span) {
      long allowed = (long) span * dut.interval() - recent.element().spared.interval();
      for (Scoreboard.Checked each : recent) {
        allowed += behaviour.pause(each.operation, dut.design().blueprint());
      }
      long took = now.accepted - recent.remove().accepted;
      if (took > allowed) {
        throw new Disagreement(
            "%s operation(s) took %s cycles at full rate, not the stated %s (cycle %s)"
                .formatted(span, took, allowed, now.accepted),
            now.accepted);
      }
    }
  }
}
