package org.dithergen.synth.energy;

/**
 * The energy that a netlist has taken in some cycles, in picojoules.
 *
 * @param clock at the flip-flops' clock pins
 * @param idleClock the part of that in flip-flops whose state stayed, which gating could save
 * @param charge in the capacitance of all other pins
 * @param internal within the cells, besides
 * @param leakage in watts
 */
public record Switching(
    long cycles, double clock, double idleClock, double charge, double internal, double leakage) {}
