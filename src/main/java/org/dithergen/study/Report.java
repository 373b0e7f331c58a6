package org.dithergen.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.dithergen.data.Text;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Digest;
import org.dithergen.support.Version;
import org.dithergen.text.Table;

/**
 * A folder with index.html, which needs no network, an SVG and a CSV for each plot, and any
 * pictures.
 */
public final class Report {
  private static final String PAGE = "index.html";
  private static final String RECORD = "dithergen-report.txt";
  private static final String RECORD_HEAD =
      "# dithergen-report, format version 1: the SHA-256 of each file that dithergen wrote here\n";
  private static final String STYLE =
      """
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 88rem; margin: 2rem auto; padding: 0 1rem; color: #222; background: #fff }
      p { max-width: 50rem }
      table { border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto }
      th, td { border-bottom: 1px solid #ccc; padding: .25rem .7rem; text-align: left; vertical-align: top }
      figure { display: inline-block; margin: .5rem 0 }
      figcaption { text-align: center }
      img { max-width: 100% }
      """;

  private final Path folder;
  private final Map<String, String> recorded = new LinkedHashMap<>();
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final StringBuilder body = new StringBuilder();

  /** Checks the folder now, so that no long run ends with nowhere to go. */
  public Report(Path folder) throws IOException {
    this.folder = folder;
    Path record = folder.resolve(RECORD);
    String text = Files.isRegularFile(record) ? Text.read(record) : "";
    if (text.startsWith(RECORD_HEAD)) {
      Pattern.compile("(?m)^(\\p{XDigit}{64})  (\\w[\\w.-]*)$")
          .matcher(text)
          .results()
          .forEach(line -> recorded.put(line.group(2), line.group(1)));
      // A record with anything else in it has been edited, and is kept.
      recorded.put(RECORD, Digest.of(record(recorded)));
    }
    for (String name : List.of(PAGE, RECORD)) {
      OwnedFiles.requireReplaceable(folder, recorded, name);
    }
    new AtomicFile(folder.resolve(PAGE)).close();
  }

  public void heading(String text) {
    body.append("<h2>").append(escaped(text)).append("</h2>\n");
  }

  public void paragraph(String text) {
    body.append("<p>").append(escaped(text)).append("</p>\n");
  }

  public void table(Table table) {
    body.append(table.html());
  }

  public void plot(Plot plot) {
    body.append(
        "<figure><img src=\"%s\" alt=\"%s\"><figcaption><a href=\"%s\">data</a></figcaption></figure>\n"
            .formatted(
                attach(plot.name(), ".svg", Chart.svg(plot)),
                escaped(plot.title()),
                attach(plot.name(), ".csv", plot.csv())));
  }

  /** Given the bytes of a PNG file. */
  public void picture(String stem, String caption, byte[] png) {
    body.append(
        "<figure><img src=\"%s\" alt=\"%s\" style=\"image-rendering: pixelated\"><figcaption>%2$s</figcaption></figure>\n"
            .formatted(attach(stem, ".png", png), escaped(caption)));
  }

  /** Adds a file, under another name if a file of the user's has this one. */
  public String attach(String stem, String ending, String text) {
    return attach(stem, ending, text.getBytes(UTF_8));
  }

  private String attach(String stem, String ending, byte[] content) {
    String name = stem + ending;
    for (int number = 2;
        Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)
            && !recorded.containsKey(name);
        number++) {
      name = stem + "." + number + ending;
    }
    files.put(name, content);
    return name;
  }

  /** Writes everything, and returns the page. */
  public Path write(String title, Consumer<String> notes) throws IOException {
    files.put(
        PAGE,
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>
        %s</style>
        <h1>%s</h1>
        %s<p>Made by dithergen %s. Error bars and ± are 95%% confidence intervals.</p>
        </html>
        """
            .formatted(escaped(title), STYLE, escaped(title), body, Version.number())
            .getBytes(UTF_8));
    Map<String, String> hashes = new LinkedHashMap<>();
    files.forEach((name, content) -> hashes.put(name, Digest.of(content)));
    files.put(RECORD, record(hashes).getBytes(UTF_8));
    OwnedFiles.replace(folder, recorded, files, notes);
    return folder.resolve(PAGE);
  }

  private static String record(Map<String, String> hashes) {
    return hashes.entrySet().stream()
        .map(file -> file.getValue() + "  " + file.getKey() + "\n")
        .collect(joining("", RECORD_HEAD, ""));
  }

  private static String escaped(String text) {
    return StringEscapeUtils.escapeHtml4(text);
  }
}
