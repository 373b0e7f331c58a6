package org.dithergen.quantize;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.number.Encoding;
import org.dithergen.support.Words;
import org.dithergen.text.Progress;

/** Rounds a checkpoint in several recipes side by side, and keeps only their figures. */
public final class Comparison {
  /**
   * What one recipe does to all the tensors that it rounds.
   *
   * @param scaling its factors and its scale rule, in a few words
   * @param design the one that rounds the most values
   * @param bits of a value, with its share of the scales and the factors
   * @param overflowed the share that lay above the largest number
   */
  public record Row(
      Encoding format,
      String scaling,
      Design design,
      double bits,
      double snr,
      double gain,
      double overflowed,
      String worstTensor,
      double worstSnr) {}

  private final Plan plan;
  private final TensorErrors all = new TensorErrors();
  private long bits;
  private String worst = "";
  private double worstSnr = Double.POSITIVE_INFINITY;

  private Comparison(Plan plan) {
    this.plan = plan;
  }

  /** A row for each recipe that has anything to round. */
  public static List<Row> run(
      Request request, List<Recipe> recipes, Progress progress, Consumer<String> notes)
      throws IOException {
    return Input.use(
        request,
        progress,
        notes,
        input -> {
          List<Plan> plans =
              recipes.stream().map(recipe -> new Plan(recipe, request, input.chosen)).toList();
          List<Comparison> busy =
              plans.stream()
                  .filter(plan -> !plan.designs().isEmpty())
                  .map(Comparison::new)
                  .toList();
          if (busy.isEmpty()) {
            throw input.nothingToRound(recipes.get(0));
          }
          try {
            compare(input, busy, progress);
          } finally {
            plans.forEach(Plan::close);
          }
          progress.finish();
          Remarks.onKept(input, notes);
          plans.stream()
              .filter(plan -> plan.designs().isEmpty())
              .map(plan -> "note: " + plan.recipe.to + " holds every value already, and has no row")
              .distinct()
              .forEach(notes);
          long most = busy.stream().mapToLong(each -> each.all.values()).max().orElseThrow();
          busy.stream()
              .filter(each -> each.all.values() < most)
              .map(
                  each ->
                      "note: %s holds some tensors already, so its row covers only %s of %s values"
                          .formatted(each.plan.recipe.to, each.all.values(), most))
              .distinct()
              .forEach(notes);
          busy.stream()
              .filter(each -> each.all.lost() > 0)
              .map(
                  each ->
                      "warning: in "
                          + each.plan.recipe.to
                          + ", finite values became infinite or NaN, and count in no SNR; "
                          + Remarks.mendOfLoss(each.plan.recipe))
              .distinct()
              .forEach(notes);
          return busy.stream().map(Comparison::row).toList();
        });
  }

  private static void compare(Input input, List<Comparison> all, Progress progress)
      throws IOException {
    progress.start(
        "compare",
        all.stream()
            .flatMap(each -> input.chosen.stream().filter(each.plan::rounds))
            .mapToLong(Tensor::elements)
            .sum());
    for (Tensor tensor : input.chosen) {
      List<Comparison> taking = all.stream().filter(each -> each.plan.rounds(tensor)).toList();
      // The results are judged as a file of the tensor's own type would have them.
      List<Task> tasks =
          taking.stream()
              .map(
                  each ->
                      new Task(
                          each.plan.job(tensor, tensor.type(), false), each.plan.engine(tensor)))
              .toList();
      if (!tasks.isEmpty()) {
        input.threads.round(tensor, tasks);
      }
      for (int index = 0; index < tasks.size(); index++) {
        taking.get(index).add(tasks.get(index));
      }
    }
  }

  private void add(Task task) {
    all.add(task.errors);
    bits += task.job.bits();
    if (task.errors.snr() < worstSnr) {
      worstSnr = task.errors.snr();
      worst = task.job.tensor().name();
    }
  }

  private Row row() {
    Design design = plan.mainDesign();
    Recipe recipe = plan.recipe;
    String scaling =
        Stream.of(
                recipe.factors.map(Factors::toString),
                recipe.scaleTile().filter(tile -> tile.rows() > 1).map(Tile::toString),
                design.conversion().scaling().map(own -> Words.of(own.rule())))
            .flatMap(Optional::stream)
            .collect(joining(", "));
    return new Row(
        recipe.to,
        scaling,
        design,
        (double) bits / all.values(),
        all.snr(),
        all.gain(),
        all.overflowed(),
        worst,
        worstSnr);
  }
}
