package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.hdl.Module;
import org.jspecify.annotations.Nullable;

/** What every block's builder offers: a module to instantiate, emit or simulate, and its timing. */
public abstract class BlockBuilder {
  private @Nullable Blueprint blueprint;

  BlockBuilder() {}

  abstract Blueprint elaborate();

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
  public final synchronized Blueprint blueprint() {
    if (blueprint == null) {
      blueprint = elaborate();
    }
    return blueprint;
  }
}
