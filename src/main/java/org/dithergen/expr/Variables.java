package org.dithergen.expr;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dithergen.hdl.Names;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;

/** The variables of an expression, in the order of their first appearance. */
final class Variables {
  private static final int MAX_NAME = 32;

  private static final Set<String> TAKEN =
      Set.of(
          "in_valid", "in_ready", "out_valid", "out_ready", "result", "entropy", "SEED", "circuit");

  private final FormulaText in;
  private final Set<String> names = new LinkedHashSet<>();

  Variables(FormulaText in) {
    this.in = in;
  }

  /** A use of one, given where in the text its name starts. */
  Expression use(String name, int start) {
    if (name.equals("avg") || name.equals("mix")) {
      throw in.error(start, name + " is a function; write " + name + "(...)");
    }
    if (name.length() > MAX_NAME) {
      throw in.error(start, "a variable's name may have " + MAX_NAME + " characters; shorten it");
    }
    Optional<String> problem =
        TAKEN.contains(name)
            ? Optional.of("is a name that the module uses itself; choose another name")
            : Names.fixedNameProblem(name);
    if (problem.isPresent()) {
      throw in.error(start, "variable '" + name + "' " + problem.get());
    }
    names.add(name);
    return new Expression.Variable(name, Format.SPREAD, Expression.Phase.OWN);
  }

  /** The formula with this root, which must be all of the text. */
  Formula finish(Expression root, Polarity polarity) {
    if (in.skip() < in.text.length()) {
      throw in.error(
          in.at,
          in.text.charAt(in.at) == ')'
              ? "this ) closes nothing"
              : "expected an operator such as *");
    }
    if (names.isEmpty()) {
      throw in.error(0, "an expression needs at least one variable");
    }
    return new Formula(in.text, List.copyOf(names), root.leading(), polarity);
  }
}
