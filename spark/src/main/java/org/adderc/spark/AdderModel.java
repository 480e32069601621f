package org.adderc.spark;

import java.nio.file.Path;
import java.util.List;
import org.adderc.LoadOptions;
import org.adderc.ir.io.AtomicFile;
import org.adderc.runtime.files.Outputs;
import org.adderc.spark.rows.Columns;
import org.adderc.spark.score.Scorer;
import org.adderc.spark.score.Scoring;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * A {@code Transformer} that adds a classifier's predictions to a DataFrame.
 *
 * {@snippet :
 * Dataset<Row> images = spark.read().format("binaryFile").load("photos");
 * AdderModel.fromOnnx(Path.of("model.adder.onnx")).transform(images).select("path", "prediction");
 * }
 */
public final class AdderModel extends Model<AdderModel> implements AdderParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final SharedScorer scorer;

  AdderModel(String uid, SharedScorer scorer) {
    this.uid = uid;
    this.scorer = scorer;
    new SharedParams(this).setDefaults();
  }

  /** Reads an ONNX classifier, converted or not, from a file on the driver. */
  public static AdderModel fromOnnx(Path file) {
    return fromOnnx(file, LoadOptions.defaults());
  }

  /**
   * Reads an ONNX classifier, with the options' preprocessing, shape and class names. It runs on
   * the executors' CPUs, on one thread for each task.
   */
  public static AdderModel fromOnnx(Path file, LoadOptions options) {
    Scorer scorer = Scorer.read(file, options);
    return new AdderModel(Identifiable.randomUID("adderModel"), new SharedScorer(scorer));
  }

  /** Returns the reader of models that {@link #write} has saved. */
  public static MLReader<AdderModel> read() {
    return new ModelFolder.Reader();
  }

  /** Loads a model that {@link #write} has saved. */
  public static AdderModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new ModelFolder.Writer(this, scorer.local());
  }

  /** Writes the model as an ONNX file on the driver, for use outside Spark. */
  public void writeOnnx(Path file) {
    Outputs.requireWritableModel(file);
    AtomicFile.write(file, out -> out.write(scorer.local().onnx()));
  }

  /** Returns the number of classes. A model with a single score has two. */
  public int numClasses() {
    return scorer.local().classes();
  }

  /** Returns the names of the classes, by prediction, or an empty list if the model has none. */
  public List<String> classNames() {
    return scorer.local().classNames();
  }

  /** Sets {@link #inputCol}. */
  public AdderModel setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  /** Sets {@link #predictionCol}. */
  public AdderModel setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  /** Sets {@link #rawPredictionCol}. */
  public AdderModel setRawPredictionCol(String value) {
    set(rawPredictionCol(), value);
    return this;
  }

  /** Sets {@link #probabilityCol}. */
  public AdderModel setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return this;
  }

  /** Sets {@link #errorCol}. */
  public AdderModel setErrorCol(String value) {
    set(errorCol(), value);
    return this;
  }

  /** Sets {@link #handleInvalid}. */
  public AdderModel setHandleInvalid(String value) {
    set(handleInvalid(), value);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    SharedParams chosen = new SharedParams(this);
    Scoring scoring =
        new Scoring(
            scorer.broadcastIn(dataset.sparkSession().sparkContext()),
            chosen.input(dataset.schema()),
            chosen.added(),
            chosen.keepsInvalid());
    StructType scored = transformSchema(dataset.schema());
    return Columns.withMetadata(
        dataset.toDF().mapPartitions(scoring, Encoders.row(scored)), scored);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    SharedParams chosen = new SharedParams(this);
    return chosen.added().describe(chosen.scored(schema), numClasses(), classNames());
  }

  @Override
  public AdderModel copy(ParamMap extra) {
    return copyValues(new AdderModel(uid, scorer), extra).setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }
}
