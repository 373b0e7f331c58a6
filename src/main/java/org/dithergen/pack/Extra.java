package org.dithergen.pack;

/** What a folder gets only if it is asked for. */
public enum Extra {
  /** A model in C, with a DPI package and a Python module. */
  C,
  /** A VHDL package that declares the component. */
  VHDL
}
