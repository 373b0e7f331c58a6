package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that the commands know of one block. A new block is a spec, a model, a builder, one of these,
 * and a line in the catalogue.
 */
public interface Definition {
  /** The block's name on the command line. */
  String name();

  /** What it does, in a few words. */
  String summary();

  /** Without the name, the reset and the interface, which every block has. */
  List<Parameter<?>> parameters();

  /** Its own words on parameters whose usual help does not fit it. */
  default Map<Parameter<?>, String> help() {
    return Map.of();
  }

  /**
   * Reads the parameters, each with its default, and says what they lead to. The order of reading
   * is that of the parts of the default module name. This must be quick: it elaborates nothing.
   */
  Contract define(Choices choices);

  /** The settings, with each size that is not given small enough to prove things about. */
  Settings proofSizes(Settings given);

  /** Values for the parameters that have no default, so that the others' defaults can be shown. */
  default Settings standIns() {
    return Settings.NONE;
  }

  /** How its error is measured against N; nothing if it makes none. */
  default Optional<ErrorSweep> errorSweep() {
    return Optional.empty();
  }

  /** The settings of each scheme to compare on signals; none if the block takes no signal. */
  default List<Settings> onSignals(Settings given) {
    return List.of();
  }

  /** Whether a user's data for it is two matrices, from which its sizes follow. */
  default boolean takesMatrices() {
    return false;
  }

  /** Whether a user's data for it has weights, which it loads before its samples. */
  default boolean loadsWeights() {
    return false;
  }

  /** The kind of signal, besides tables, that a user's files for it may hold. */
  default Optional<Medium> medium() {
    return Optional.empty();
  }

  /** The name of the plain binary block that does the same work exactly, if there is one. */
  default Optional<String> baseline(Settings resolved) {
    return Optional.empty();
  }
}
