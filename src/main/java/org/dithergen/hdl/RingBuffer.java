package org.dithergen.hdl;

import org.dithergen.Internal;

/** A RAM that is read in the order of its writing. Its user keeps it from running over or dry. */
@Internal
public final class RingBuffer {
  private final ModuleBuilder m;
  private final String name;
  private final Memory ram;
  private final Register writeAddress;
  private final Register readAddress;

  private final int words;

  /** Makes room for more than so many words, so that none is read as it is written. */
  public RingBuffer(ModuleBuilder m, String name, String comment, int width, int mostWords) {
    this(m.comment(comment), name, width, 1 << Shape.bitsFor(mostWords));
  }

  RingBuffer(ModuleBuilder m, String name, int width, int words) {
    this.m = m;
    this.name = name;
    this.words = words;
    ram = m.ram(name, Shape.unsigned(width), words);
    writeAddress = m.register(name + "_write_address", ram.addressWidth()).resetTo(0);
    readAddress = m.register(name + "_read_address", ram.addressWidth()).resetTo(0);
  }

  /** The address that follows this one. */
  Signal after(Signal address) {
    return CompoundOperators.following(address, words);
  }

  /** Where the next word goes. */
  public Signal writeAddress() {
    return writeAddress;
  }

  /** Where the next word comes from. */
  public Signal readAddress() {
    return readAddress;
  }

  /** Appends a word wherever the enable is 1. */
  public void write(Signal enable, Signal word) {
    Signal writes = m.wire(name + "_writes", enable);
    ram.write(writes, writeAddress, word);
    writeAddress.nextWhen(writes, after(writeAddress));
  }

  /** The next word, a cycle later. */
  public Signal read(Signal enable) {
    Signal reads = m.wire(name + "_reads", enable);
    readAddress.nextWhen(reads, after(readAddress));
    return ram.read(name + "_word", reads, readAddress);
  }
}
