package org.dithergen.blocks.floating;

import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** A RAM that is read in the order of its writing. Its user keeps it from running over or dry. */
public final class RingBuffer {
  private final ModuleBuilder m;
  private final String name;
  private final Memory ram;
  private final Register writeAddress;
  private final Register readAddress;

  /** Makes room for more than so many words, so that none is read as it is written. */
  public RingBuffer(ModuleBuilder m, String name, String comment, int width, int mostWords) {
    this.m = m;
    this.name = name;
    int bits = Shape.bitsFor(mostWords);
    ram = m.comment(comment).ram(name, Shape.unsigned(width), 1 << bits);
    writeAddress = m.register(name + "_write_address", bits).resetTo(0);
    readAddress = m.register(name + "_read_address", bits).resetTo(0);
  }

  public Signal writeAddress() {
    return writeAddress;
  }

  public Signal readAddress() {
    return readAddress;
  }

  public void write(Signal enable, Signal word) {
    Signal writes = m.wire(name + "_writes", enable);
    ram.write(writes, writeAddress, word);
    writeAddress.nextWhen(writes, writeAddress.add(1));
  }

  /** The next word, a cycle later. */
  public Signal read(Signal enable) {
    Signal reads = m.wire(name + "_reads", enable);
    readAddress.nextWhen(reads, readAddress.add(1));
    return ram.read(name + "_word", reads, readAddress);
  }
}
