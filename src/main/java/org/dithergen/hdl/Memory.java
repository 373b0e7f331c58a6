package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A RAM or ROM in the form that synthesis maps to block memory: reads take one cycle, and a read of
 * the address being written gives the old word. A RAM starts undefined and ignores the reset. Past
 * the last word, a ROM reads zero and a RAM is undefined.
 */
public final class Memory {
  static final int MAX_DEPTH = 1 << 24;

  private final Draft draft;
  private final Shape word;
  private final int index;
  private final Netlist.Storage storage;
  private @Nullable String writtenAt;

  Memory(Draft draft, Label label, Shape word, int depth, List<BigInteger> contents) {
    if (depth < 1 || depth > MAX_DEPTH) {
      throw draft.error(
          "memory '%s' must hold 1..%s words, not %s".formatted(label.name(), MAX_DEPTH, depth));
    }
    String purpose = ", a word of '" + label.name() + "'";
    List<BigInteger> bits = contents.stream().map(v -> draft.bits(word, v, purpose)).toList();
    this.draft = draft;
    this.word = word;
    this.index = draft.memories.size();
    this.storage = new Netlist.Storage(label, word.width(), depth, bits, new ArrayList<>());
    draft.memories.add(storage);
    draft.onFinish(this::requireWriter);
  }

  /** Returns the width that addresses must have. */
  public int addressWidth() {
    return Shape.bitsFor(storage.depth() - 1L);
  }

  /** Adds a read port: a register that takes the addressed word wherever the enable is 1. */
  public Signal read(String name, Signal enable, Signal address) {
    Node node =
        new Node.MemoryRead(
            word.width(), index, enableId(enable), addressId(address), draft.label(name));
    return new Signal(draft, draft.add(node), word, false);
  }

  /** Adds a read port whose enable is a constant: 1 to read in every cycle. */
  public Signal read(String name, long enable, Signal address) {
    return read(
        name,
        draft.constant(Shape.unsigned(1), BigInteger.valueOf(enable), ", the shape of an enable"),
        address);
  }

  /** Connects a RAM's one write port. */
  public void write(Signal enable, Signal address, Signal data) {
    draft.requireOpen();
    if (!storage.contents().isEmpty()) {
      throw draft.error(this + " is a ROM and cannot be written; use ram()");
    }
    if (writtenAt != null) {
      throw draft.twoDrivers(toString(), writtenAt);
    }
    int dataId = draft.idOf(data, word, "a word of " + this);
    storage.write().addAll(List.of(enableId(enable), addressId(address), dataId));
    writtenAt = Label.caller();
  }

  /** Connects a RAM's one write port, which writes a constant. */
  public void write(Signal enable, Signal address, long data) {
    write(
        enable,
        address,
        draft.constant(word, BigInteger.valueOf(data), ", the shape of a word of " + this));
  }

  private int enableId(Signal enable) {
    return draft.idOf(enable, Shape.unsigned(1), "an enable of " + this);
  }

  private int addressId(Signal address) {
    return draft.idOf(address, Shape.unsigned(addressWidth()), "an address of " + this);
  }

  private void requireWriter() {
    if (writtenAt == null && storage.contents().isEmpty()) {
      throw draft.errorAt(storage.label(), this + " is never written; call write() on it");
    }
  }

  @Override
  public String toString() {
    return "memory '" + storage.label().name() + "'";
  }
}
