package org.adderc.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ResultsTest {
  private static final Row ROW = new Row("ResNet-20", List.of(32, 3, 32, 32), 2);
  private static final Path FILE = Path.of("a, b", "model.onnx");
  private static final Cell PEER = cell(ROW, Engine.ORT_CNN);
  private static final Cell OURS = cell(ROW, Engine.ADDER);

  @Test
  void aRowHoldsMedianTimesPerImageAndThenTheirRatio() {
    Results results = new Results(false);
    DoubleStream.of(64, 16, 17.6, 14.4, 15).forEach(millis -> results.add(PEER, millis));
    DoubleStream.of(12, 12, 12, 12, 12).forEach(millis -> results.add(OURS, millis));

    assertThat(results.toMarkdown().lines())
        .containsSubsequence(
            "| Model | Batch | Threads | ORT CNN | adder | Noise |",
            "| ResNet-20 | 32 | 2 | 0.500 | 0.375 | 10% |",
            "| Model | Batch | Threads | adder |",
            "| ResNet-20 | 32 | 2 | 0.75 |");
    assertThat(results.toMarkdown()).doesNotContain("Random");
  }

  @Test
  void termsAndThreadsAreComparedWithOneAndRandomWeightsAreMarked() {
    Results results = new Results(true);
    Cell twoTerms = new Cell(ROW, Engine.ADDER2.title(), Engine.ADDER2, FILE, true);
    DoubleStream.of(40, 19).forEach(millis -> results.add(cell(ROW.on(1), Engine.ADDER), millis));
    results.add(OURS, 10);
    results.add(twoTerms, 17);

    assertThat(results.toMarkdown().lines())
        .containsSubsequence(
            "Time as a multiple of one term's:",
            "| ResNet-20 | 32 | 2 | 1.70† |",
            "Speed as a multiple of one thread's:",
            "| ResNet-20 | 32 | 2 | 1.90 |",
            "† Random weights.");
  }

  @Test
  void contestantsAlternateAndTheSlowestRunsOnceAtTheEnd() {
    Cell slow = cell(new Row("VGG-19", List.of(1, 3, 224, 224), 1), Engine.ORT_ADDER);

    Schedule schedule = Schedule.of(List.of(slow, PEER, OURS), 2);

    assertThat(schedule.measured()).containsExactly(PEER, OURS, PEER, OURS, slow);
    assertThat(Schedule.decodeTurns(schedule.encodeTurns()))
        .containsExactly(PEER, OURS, PEER, OURS, PEER, OURS, slow);
  }

  private static Cell cell(Row row, Engine engine) {
    return new Cell(row, engine.title(), engine, FILE, false);
  }
}
