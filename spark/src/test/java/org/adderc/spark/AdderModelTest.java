package org.adderc.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.Adderc;
import org.adderc.ImageOptions;
import org.adderc.LoadOptions;
import org.adderc.Model;
import org.adderc.Prediction;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxWriter;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdderModelTest {
  private static final Path VERSION_1 = Example.ROOT.resolve("spark/src/test/resources/model-v1");

  private final SparkSession spark = LocalSpark.session();
  private final AdderModel lenet = AdderModel.fromOnnx(Example.LENET);
  @TempDir private Path folder;

  @Test
  void imageFilesGetTheLibrarysPredictionsWithTheChosenPreprocessing() throws IOException {
    LoadOptions options =
        LoadOptions.builder().images(ImageOptions.builder().mean(0.1f).std(0.8f).build()).build();

    List<Row> rows =
        AdderModel.fromOnnx(Example.LENET, options).transform(images(20)).collectAsList();

    assertThat(rows).hasSize(20);
    try (Model model = Adderc.load(Example.LENET, options)) {
      for (Row row : rows) {
        Prediction best = model.classify(row.getAs("content"), 1).getFirst();
        assertThat(row.<Double>getAs("prediction")).isEqualTo(best.index());
        assertThat(row.<Vector>getAs("probability").apply(best.index()))
            .isCloseTo(best.probability(), within(1e-5));
      }
    }
  }

  @Test
  void columnsKeepTheirMetadataAndThePredictionNamesItsClasses() throws IOException {
    List<String> names = IntStream.range(0, 10).mapToObj(kind -> "kind " + kind).toList();
    Dataset<Row> data =
        images(6).selectExpr("content", "cast(length(content) % 3 as string) as tag", "1 as `a.b`");
    PipelineStage[] stages = {
      new StringIndexer().setInputCol("tag").setOutputCol("label"),
      AdderModel.fromOnnx(Example.LENET, LoadOptions.builder().classNames(names).build()),
      new IndexToString().setInputCol("label").setOutputCol("tagAgain"),
      new IndexToString().setInputCol("prediction").setOutputCol("name")
    };

    List<Row> rows = new Pipeline().setStages(stages).fit(data).transform(data).collectAsList();

    assertThat(rows).hasSize(6);
    for (Row row : rows) {
      assertThat(row.<String>getAs("tagAgain")).isEqualTo(row.<String>getAs("tag"));
      assertThat(row.<String>getAs("name"))
          .isEqualTo("kind " + row.<Double>getAs("prediction").intValue());
      assertThat(row.<Integer>getAs("a.b")).isEqualTo(1);
    }
  }

  @Test
  void arraysAndVectorsAreFedAsTheyAreAndKeepTheirOrderAcrossBatches() {
    Dataset<Row> floats =
        arrays(
            IntStream.range(0, 150)
                .mapToObj(at -> Example.values(Example.TEST, at))
                .toArray(float[][]::new));
    Dataset<Row> doubles = floats.selectExpr("cast(content as array<double>) as content");
    Dataset<Row> vectors =
        floats.select(functions.array_to_vector(floats.col("content")).as("content"));
    float[] expected;
    try (Model model = Adderc.load(Example.LENET)) {
      expected = model.run(Example.TEST.range(0, 150).input()).floats();
    }

    for (Dataset<Row> data : List.of(floats, doubles, vectors)) {
      double[] scores = scores(lenet.transform(data));
      assertThat(scores).hasSize(expected.length);
      for (int at = 0; at < scores.length; at++) {
        assertThat(scores[at]).isCloseTo(expected[at], within(1e-3));
      }
    }
  }

  @Test
  void anUnreadableImageFailsTheJobOrGetsItsReason() throws IOException {
    Files.writeString(folder.resolve("10-notes.png"), "no image");
    Dataset<Row> images = images(20);

    assertThatThrownBy(() -> lenet.transform(images).collectAsList())
        .hasMessageContaining("10-notes.png");

    List<Row> rows =
        lenet
            .setHandleInvalid("keep")
            .transform(images)
            .select("prediction", "error")
            .collectAsList();
    assertThat(rows).filteredOn(row -> !row.isNullAt(0) && row.isNullAt(1)).hasSize(20);
    assertThat(rows)
        .filteredOn(row -> row.isNullAt(0))
        .singleElement()
        .satisfies(row -> assertThat(row.getString(1)).contains("10-notes.png", "PNG"));
  }

  @Test
  void aBadArrayGetsItsReasonAndHarmsNoOtherRow() {
    float[] good = Example.values(Example.TEST, 0);
    float[] undefined = good.clone();
    undefined[7] = Float.NaN;

    List<Row> rows =
        lenet
            .setHandleInvalid("keep")
            .transform(arrays(new float[3], null, undefined, good))
            .select("error", "prediction")
            .collectAsList();

    assertThat(rows.get(0).getString(0)).contains("3 values", "784");
    assertThat(rows.get(1).getString(0)).contains("null");
    assertThat(rows.get(2).getString(0)).contains("value 7");
    assertThat(rows.get(3).getDouble(1)).isEqualTo(Example.TEST.label(0));
  }

  @Test
  void aWrongSchemaIsRefusedBeforeAnyJob() {
    assertThatThrownBy(() -> lenet.transformSchema(StructType.fromDDL("image binary")))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("'content'", "image");
    assertThatThrownBy(() -> lenet.transformSchema(StructType.fromDDL("content string")))
        .hasMessageContaining("holds string");
    assertThatThrownBy(
            () -> lenet.transformSchema(StructType.fromDDL("content binary, prediction int")))
        .hasMessageContaining("already has a column 'prediction'");
  }

  @Test
  void aModelThatIsNoClassifierIsRefused() {
    TestGraph g = new TestGraph(1);
    OnnxWriter.write(g.build(g.relu(g.input(1, 3, 8, 8))), folder.resolve("map.onnx"));

    assertThatThrownBy(() -> AdderModel.fromOnnx(folder.resolve("map.onnx")))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContaining("one score per class");
  }

  @Test
  void aModelThatGivesAClassAndNoScoresIsRefused() {
    TestGraph g = new TestGraph(1);
    Node number = Node.of("class", new Op.Cast(ElementType.INT64), List.of(g.input(-1, 1)));
    OnnxWriter.write(g.build(number), folder.resolve("class.onnx"));

    assertThatThrownBy(() -> AdderModel.fromOnnx(folder.resolve("class.onnx")))
        .hasMessageContaining("one score per class");
  }

  @Test
  void aSingleLogitStandsForClassOneAgainstClassZero() {
    TestGraph g = new TestGraph(1);
    OnnxWriter.write(g.build(g.relu(g.input(-1, 1))), folder.resolve("one.onnx"));

    Row row =
        AdderModel.fromOnnx(folder.resolve("one.onnx"))
            .transform(arrays(new float[] {(float) Math.log(3)}))
            .head();

    assertThat(row.<Double>getAs("prediction")).isEqualTo(1);
    assertThat(row.<Vector>getAs("probability").toArray())
        .containsExactly(new double[] {0.25, 0.75}, within(1e-6));
  }

  @Test
  void itSavesAndLoadsWithinAPipeline() throws IOException {
    Dataset<Row> data = arrays(Example.values(Example.TEST, 0), Example.values(Example.TEST, 1));
    PipelineStage[] stages = {lenet.setPredictionCol("kind").setProbabilityCol("")};
    String saved = folder.resolve("pipeline").toString();
    new Pipeline().setStages(stages).fit(data).save(saved);

    Dataset<Row> scored = PipelineModel.load(saved).transform(data);

    assertThat(scored.columns()).containsExactly("content", "kind", "rawPrediction");
    assertThat(scores(scored)).containsExactly(scores(lenet.transform(data)));
  }

  /** The fixture's model is a ReLU of any number of values, which its shape fixes at three. */
  @Test
  void aModelSavedInVersion1Loads() {
    AdderModel model = AdderModel.load(VERSION_1.toString());

    Row row = model.transform(arrays(new float[] {-1, 5, 2})).head();

    assertThat(row.<Vector>getAs("rawPrediction").toArray()).containsExactly(0, 5, 2);
    assertThat(row.<Double>getAs("kind")).isEqualTo(1);
    assertThat(model.classNames()).containsExactly("a", "b", "c");
  }

  @Test
  void aModelOfALaterVersionSaysToUpgrade() throws IOException {
    Path saved = folder.resolve("model");
    lenet.save(saved.toString());
    Files.delete(saved.resolve(".adderc.json.crc"));
    Files.writeString(saved.resolve("adderc.json"), "{\"version\": 2}");

    assertThatThrownBy(() -> AdderModel.load(saved.toString()))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContainingAll("adderc.json", "version 2", "upgrade");
  }

  private Dataset<Row> images(int count) throws IOException {
    for (int index = 0; index < count; index++) {
      Files.write(folder.resolve(index + ".png"), Example.png(Example.TEST, index));
    }
    return spark.read().format("binaryFile").load(folder.toString());
  }

  private Dataset<Row> arrays(float[]... samples) {
    List<Row> rows =
        Arrays.stream(samples).map(sample -> RowFactory.create((Object) sample)).toList();
    return spark.createDataFrame(rows, StructType.fromDDL("content array<float>")).coalesce(1);
  }

  private static double[] scores(Dataset<Row> scored) {
    return scored.collectAsList().stream()
        .flatMapToDouble(row -> Arrays.stream(row.<Vector>getAs("rawPrediction").toArray()))
        .toArray();
  }
}
