package org.adderc.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.core.InvalidDataException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdderEstimatorTest {
  private static final List<Row> ROWS =
      IntStream.range(0, 256)
          .mapToObj(
              at ->
                  RowFactory.create(
                      at + ".png",
                      Example.png(Example.TRAINING, at),
                      (double) Example.TRAINING.label(at)))
          .toList();

  private final AdderEstimator estimator =
      new AdderEstimator()
          .setModelPath(Example.LENET.toString())
          .setFlags("--epochs", "1", "--samples", "128", "--threads", "1");
  @TempDir private Path folder;

  @Test
  void itGivesAnAdderNetWhateverTheOrderOfTheRowsAndTheirUnreadableNeighbours() {
    List<Row> others = new ArrayList<>(ROWS.reversed());
    others.add(9, RowFactory.create("broken.png", new byte[5], 1.0));
    others.add(9, RowFactory.create("half.png", ROWS.getFirst().get(1), 0.5));
    Path first = folder.resolve("first.onnx");
    Path second = folder.resolve("second.onnx");

    AdderModel model = estimator.setPredictionCol("kind").fit(frame(ROWS));
    model.writeOnnx(first);
    estimator.setHandleInvalid("keep").fit(frame(others).repartition(3)).writeOnnx(second);

    assertThat(second).hasSameBinaryContentAs(first);
    assertThat(model.transform(frame(ROWS)).columns()).contains("kind");
    assertThat(Example.termsOf(first)).hasSize(3).anyMatch(terms -> terms > 1);
    assertThat(accuracy(first)).isGreaterThan(0.88);
  }

  @Test
  void itDistilsFloatArraysWithNoLabelsOnMoreWorkersThanCores() {
    List<Row> rows =
        IntStream.range(0, 256)
            .mapToObj(at -> RowFactory.create((Object) Example.values(Example.TRAINING, at)))
            .toList();
    Dataset<Row> data =
        LocalSpark.session().createDataFrame(rows, StructType.fromDDL("`x.y` array<float>"));

    estimator
        .setInputCol("x.y")
        .setFlags(
            "--epochs",
            "1",
            "--samples",
            "128",
            "--workers",
            "9",
            "--batch",
            "108",
            "--sync-every",
            "1",
            "--terms",
            "2",
            "--bits",
            "8")
        .fit(data)
        .writeOnnx(folder.resolve("out.onnx"));

    assertThat(Example.termsOf(folder.resolve("out.onnx"))).containsExactly(2, 2, 2);
    assertThat(accuracy(folder.resolve("out.onnx"))).isGreaterThan(0.85);
  }

  @Test
  void anUnreadableRowOrAWrongLabelStopsItBeforeTraining() {
    Object image = ROWS.getFirst().get(1);

    assertThatThrownBy(() -> estimator.fit(with(RowFactory.create("broken.png", new byte[5], 1.0))))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageStartingWith("broken.png");
    assertThatThrownBy(() -> estimator.fit(with(RowFactory.create("none.png", image, null))))
        .hasMessageContainingAll("none.png", "label is null");
    assertThatThrownBy(() -> estimator.fit(with(RowFactory.create("far.png", image, 10.0))))
        .hasMessageContaining("labels go up to 10");
  }

  @Test
  void theRunsOfACrossValidatorKeepCheckpointsOfTheirOwnAndAreNotRepeated() throws IOException {
    String flags =
        "--recipe paper --epochs 1 --batch 32 --threads 1 --checkpoint " + folder.resolve("run");
    ParamMap[] grid =
        Stream.of(1, 2)
            .map(steps -> (flags + " --sync-every " + steps).split(" "))
            .map(words -> ParamMap.empty().put(estimator.flags(), words))
            .toArray(ParamMap[]::new);
    CrossValidator search =
        new CrossValidator()
            .setEstimator(estimator)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new MulticlassClassificationEvaluator().setMetricName("accuracy"))
            .setNumFolds(2)
            .setParallelism(2);

    Dataset<Row> data = frame(ROWS.subList(0, 128));

    search.fit(data);

    // Two folds of two settings, and the best setting on all the data.
    Map<File, Long> written = checkpointDates();
    assertThat(written).hasSize(5);
    search.fit(data);
    assertThat(checkpointDates()).isEqualTo(written);
  }

  private Map<File, Long> checkpointDates() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(Path::toFile).collect(Collectors.toMap(file -> file, File::lastModified));
    }
  }

  @Test
  void tooLittleDataIsRefused() {
    assertThatThrownBy(() -> estimator.fit(frame(List.of()))).hasMessageContaining("no samples");
    assertThatThrownBy(() -> estimator.fit(frame(ROWS.subList(0, 3))))
        .hasMessageContaining("fewer workers");
  }

  @Test
  void wrongParamsAreRefused() {
    assertThatThrownBy(() -> estimator.setFlags("--epoch", "3"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("--epoch");
    assertThatThrownBy(() -> estimator.setFlags("--rate", "-1").fit(frame(ROWS)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("--rate");
    assertThatThrownBy(() -> estimator.setFlags("--resume").fit(frame(ROWS)))
        .hasMessageContaining("--checkpoint");
    assertThatThrownBy(() -> new AdderEstimator().fit(frame(ROWS)))
        .hasMessageContaining("setModelPath");
    assertThatThrownBy(() -> estimator.setLabelCol("class").fit(frame(ROWS)))
        .hasMessageContaining("no column 'class'");
  }

  @Test
  void itSavesLoadsAndCopiesWithinAPipeline() throws IOException {
    var _ = LocalSpark.session();
    String saved = folder.resolve("pipeline").toString();
    new Pipeline().setStages(new PipelineStage[] {estimator.setLabelCol("class")}).save(saved);

    AdderEstimator loaded =
        ((AdderEstimator) Pipeline.load(saved).getStages()[0]).copy(ParamMap.empty());

    assertThat(loaded.getOrDefault(loaded.flags())).startsWith("--epochs", "1");
    assertThat(loaded.getOrDefault(loaded.labelCol())).isEqualTo("class");
    assertThat(loaded.getOrDefault(loaded.modelPath())).isEqualTo(Example.LENET.toString());
  }

  private static Dataset<Row> with(Row last) {
    List<Row> rows = new ArrayList<>(ROWS);
    rows.add(last);
    return frame(rows);
  }

  private static Dataset<Row> frame(List<Row> rows) {
    return LocalSpark.session()
        .createDataFrame(rows, StructType.fromDDL("path string, content binary, label double"));
  }

  private static double accuracy(Path file) {
    try (Model model = Adderc.load(file)) {
      return model.evaluate(Example.DATA).top1();
    }
  }
}
