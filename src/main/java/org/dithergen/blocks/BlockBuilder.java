package org.dithergen.blocks;

import java.util.HashMap;
import java.util.Map;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.hdl.Module;
import org.dithergen.random.Seeding;

/** What every block's builder offers: a module to instantiate, emit or simulate, and its timing. */
public abstract class BlockBuilder {
  private final Map<Boolean, Blueprint> blueprints = new HashMap<>();

  BlockBuilder() {}

  abstract Blueprint elaborate(Seeding seeding);

  /** Returns the hardware. */
  public final Module build() {
    return blueprint().module();
  }

  /** Returns the cycles from an operation's first input to its first output, with no stalls. */
  public final int latency() {
    return blueprint().latency();
  }

  /** Returns the cycles from one operation to the next, with no stalls. */
  public final int interval() {
    return blueprint().interval();
  }

  /**
   * The hardware with all that is known about it.
   *
   * @hidden Javadoc 17 fails on a link to a record in a package that it leaves out.
   */
  @Internal
  @SuppressWarnings("InvalidBlockTag")
  public final Blueprint blueprint() {
    return blueprint(false);
  }

  /**
   * The same, or one whose generators can be loaded at run time by a top around it.
   *
   * @hidden As above.
   */
  @Internal
  @SuppressWarnings("InvalidBlockTag")
  public final synchronized Blueprint blueprint(boolean reseeds) {
    return blueprints.computeIfAbsent(
        reseeds, loads -> elaborate(loads ? Seeding.AT_RUN_TIME : Seeding.AT_RESET));
  }
}
