package org.adderc.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.data.DataSource;
import org.adderc.data.Npz;
import org.adderc.data.Preprocessing;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.convert.LayerSelection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BudgetTest implements Monitor {
  private static final long MEBIBYTE = 1 << 20;
  private static final long PLENTY = 1L << 40;

  private final List<String> warnings = new ArrayList<>();
  private OptionalInt asked = OptionalInt.empty();
  private Optional<DataSource> data = Optional.empty();

  @Test
  void aSmallModelGetsTheDefaultSamplesWithoutANotice() {
    assertThat(budget(model(32, 16, 3), 2048 * MEBIBYTE).samples()).isEqualTo(1024);
    assertThat(warnings).isEmpty();
  }

  /** Two networks each hold two values of 256 KiB per sample, in half of the free space. */
  @Test
  void aFullDiskGetsFewerSamplesAndANotice() {
    asked = OptionalInt.of(500);

    assertThat(budget(model(64, 16, 3), 64 * MEBIBYTE).samples()).isEqualTo(32);
    assertThat(warnings).singleElement().asString().contains("instead of 500", "java.io.tmpdir");
  }

  @Test
  void aSlowModelGetsFewerSamplesAndANotice() {
    assertThat(budget(model(224, 64, 10), PLENTY).samples()).isBetween(16, 200);
    assertThat(warnings).singleElement().asString().contains("time", "ConvertOptions.samples");
  }

  @Test
  void samplesThatWereAskedForAreNotCutToSaveTime() {
    asked = OptionalInt.of(500);

    assertThat(budget(model(224, 64, 10), PLENTY).samples()).isEqualTo(500);
    assertThat(warnings).isEmpty();
  }

  @Test
  void askingForMoreSamplesThanThereAreGetsANotice(@TempDir Path folder) {
    asked = OptionalInt.of(500);
    Path file = folder.resolve("data.npz");
    Npz.write(Map.of("x", new TestGraph(1).random(7, 3, 8, 8)), file);
    data = Optional.of(DataSource.open(file));

    assertThat(budget(model(8, 4, 3), PLENTY).samples()).isEqualTo(7);
    assertThat(warnings).singleElement().asString().contains("7 samples");
  }

  private static Graph model(int side, int channels, int layers) {
    TestGraph g = new TestGraph(1);
    Value x = g.input(-1, 3, side, side);
    for (int layer = 0; layer < layers; layer++) {
      x = g.relu(g.conv(x, channels, Window.square(3, 1, 1)));
    }
    return g.build(x);
  }

  private Budget budget(Graph graph, long diskBytes) {
    Calibration calibration =
        Calibration.open(graph, data, Preprocessing.DEFAULT, List.of(), 0, Monitor.SILENT);
    return new Budget(
        new Workload(graph, calibration),
        calibration,
        LayerSelection.of(graph, List.of(), false),
        asked,
        new Budget.Room(64 * MEBIBYTE, diskBytes),
        this);
  }

  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {}

  @Override
  public void warn(String sentence) {
    warnings.add(sentence);
  }
}
