package org.dithergen.cli;

import java.util.Optional;
import org.dithergen.project.Case;
import org.dithergen.verify.UnderTest;

/**
 * One design that a command is to check.
 *
 * @param arguments how a command line names it alone
 * @param inProject how a project file wants it verified
 * @param isStored whether its Verilog comes from a folder
 */
record Subject(UnderTest dut, String arguments, Optional<Case> inProject, boolean isStored) {
  /** Whether it is one of a family or of a project, whose checks end with a table. */
  boolean isOneOfMany() {
    return inProject.isPresent() || dut.member().isPresent();
  }
}
