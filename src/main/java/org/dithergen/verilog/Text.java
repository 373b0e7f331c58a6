package org.dithergen.verilog;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.dithergen.hdl.Shape;
import org.dithergen.support.Words;

/** The lexical forms of Verilog: comments, literals, ranges and line breaks. */
final class Text {
  private static final int COLUMNS = 100;
  private static final int LAST_COMMENT_COLUMN = 52;

  /** Longer literals overflow the buffers of some lexers. */
  private static final int LITERAL_BITS = 1024;

  /** A comment that starts with one of these words instructs some tool. */
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "(?i)\\s*(verilator|synopsys|synthesis|pragma|cadence|ambit|altera|xilinx|exemplar).*");

  /** As much of a comment as one line may hold; Icarus gives up at 16 KiB. */
  private static final Pattern PIECE = Pattern.compile("(?s).{1,4000}|^$");

  private Text() {}

  /** Comment lines, wrapped to the page. */
  static String comment(String indent, String text) {
    StringBuilder out = new StringBuilder();
    for (String paragraph : text.lines().toList()) {
      for (String line : wrap(paragraph, COLUMNS - indent.length() - 3)) {
        out.append(indent).append(commentLine(line));
      }
    }
    return out.toString();
  }

  /** A line with its comment from the given column on, or above it where that leaves no room. */
  static String withComment(String line, int column, String text) {
    if (text.isBlank() || column > LAST_COMMENT_COLUMN) {
      return comment("  ", text) + line + "\n";
    }
    return line + comment(" ".repeat(column), text).substring(line.length());
  }

  /** A comment between rules. */
  static String heading(String indent, String text) {
    String rule = indent + "// " + "-".repeat(COLUMNS - indent.length() - 3) + "\n";
    return rule + comment(indent, text) + rule;
  }

  /** Comment lines that are never wrapped, so that a command in them can be copied. */
  static String verbatimComment(String text) {
    return text.lines().map(Text::commentLine).collect(joining());
  }

  private static String commentLine(String line) {
    return PIECE
        .matcher(Words.withoutControls(line).stripTrailing())
        .results()
        .map(piece -> inert(piece.group().stripTrailing()))
        .collect(joining());
  }

  private static String inert(String plain) {
    String lead = DIRECTIVE.matcher(plain).matches() ? "// (note) " : "// ";
    // A final backslash would continue the comment on the next line.
    return (lead + plain + (plain.endsWith("\\") ? " //" : "")).stripTrailing() + "\n";
  }

  /** One statement, continued on further lines where it is too long. */
  static String statement(String indent, String text) {
    String continuation = "\n" + indent + "    ";
    return indent + String.join(continuation, wrap(text, COLUMNS - indent.length() - 4)) + "\n";
  }

  private static List<String> wrap(String text, int columns) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    while (text.length() - start > columns) {
      int gap = text.lastIndexOf(' ', start + columns);
      if (gap <= start) {
        gap = text.indexOf(' ', start + columns);
      }
      if (gap < 0) {
        break;
      }
      lines.add(text.substring(start, gap));
      start = gap + 1;
    }
    lines.add(text.substring(start));
    return lines;
  }

  /** The range of a declaration and a space, or nothing for one bit. */
  static String range(int width) {
    return width == 1 ? "" : vectorRange(width);
  }

  /** The range and a space; a parameter needs one even for one bit, to fix its width. */
  static String vectorRange(int width) {
    return "[" + (width - 1) + ":0] ";
  }

  static String select(String name, int lsb, int width) {
    return name + "[" + (width == 1 ? "" : (lsb + width - 1) + ":") + lsb + "]";
  }

  static String literal(int width, BigInteger bits) {
    if (width == 1) {
      return "1'b" + bits;
    } else if (bits.bitLength() <= 21) {
      return width + "'d" + bits;
    } else if (bits.bitLength() <= LITERAL_BITS) {
      return width + "'h" + bits.toString(16);
    }
    String low = literal(LITERAL_BITS, Shape.unsigned(LITERAL_BITS).wrap(bits));
    return "{" + literal(width - LITERAL_BITS, bits.shiftRight(LITERAL_BITS)) + ", " + low + "}";
  }
}
