package org.dithergen.catalog.contract;

/** A kind of signal that has files and measurements of its own. */
public enum Medium {
  SOUND,
  PICTURES
}
