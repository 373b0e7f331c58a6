package org.dithergen.study;

import org.dithergen.text.Table;

/** Puts paragraphs and tables into a report, and keeps them as text for the terminal too. */
public final class Transcript {
  private final StringBuilder text = new StringBuilder();

  public void say(Report report, String paragraph) {
    report.paragraph(paragraph);
    text.append(text.isEmpty() ? "" : "\n").append(paragraph).append('\n');
  }

  public void show(Report report, Table table) {
    report.table(table);
    text.append('\n').append(table);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
