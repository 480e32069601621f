package org.adderc.spark;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.adderc.console.Console;
import org.adderc.engine.Monitor;
import org.adderc.onnx.OnnxWriter;
import org.adderc.spark.rows.LabelColumn;
import org.adderc.spark.score.Scorer;
import org.adderc.spark.support.LogMonitor;
import org.adderc.spark.train.ClusterFlags;
import org.adderc.spark.train.ClusterTraining;
import org.adderc.spark.train.Corpus;
import org.adderc.spark.train.TrainingResult;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import picocli.CommandLine.ParameterException;
import scala.jdk.javaapi.OptionConverters;

/**
 * Converts an ONNX classifier to an AdderNet, and trains it on a DataFrame across a cluster.
 *
 * {@snippet :
 * AdderModel model = new AdderEstimator().setModelPath("cnn.onnx").setFlags("--epochs", "3").fit(images);
 * }
 *
 * <p>Progress and warnings go to Spark's log, as {@code org.adderc.spark}.
 */
public final class AdderEstimator extends Estimator<AdderModel>
    implements AdderParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  /** Whether this is a copy, as each of a CrossValidator's runs is. */
  private boolean oneOfMany;

  /** Creates one with a random identifier. */
  public AdderEstimator() {
    this(Identifiable.randomUID("adderEstimator"));
  }

  /** Creates one with this identifier, as Spark does to copy or to load it. */
  public AdderEstimator(String uid) {
    this.uid = uid;
    new SharedParams(this).setDefaults();
    setDefault(flags(), new String[0]);
  }

  /** Returns the reader of estimators that {@link #write} has saved. */
  public static MLReader<AdderEstimator> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads an estimator that {@link #write} has saved. */
  public static AdderEstimator load(String path) {
    return read().load(path);
  }

  /** Returns the param that names the ONNX file to start from, on the driver. It must be set. */
  public Param<String> modelPath() {
    return new Param<>(this, "modelPath", "the ONNX classifier to start from, on the driver");
  }

  /**
   * Returns the param that holds flags of {@code adderc train}, one word each, and those for a
   * cluster: {@code --workers} and {@code --sync-every}.
   */
  public StringArrayParam flags() {
    return new StringArrayParam(this, "flags", "flags of adderc train, --workers and --sync-every");
  }

  /**
   * Returns the param that names the column of classes, which are numbered from 0. Unset, it is
   * {@code label} if the data has such a column. Distilling needs none.
   */
  public Param<String> labelCol() {
    return new Param<>(this, "labelCol", "the column of classes, or empty to learn without labels");
  }

  /** Sets {@link #modelPath}. */
  public AdderEstimator setModelPath(String value) {
    set(modelPath(), value);
    return this;
  }

  /**
   * Sets {@link #flags}.
   *
   * @throws IllegalArgumentException if one is unknown, or its value cannot be read
   */
  public AdderEstimator setFlags(String... values) {
    var _ = parse(values);
    set(flags(), values.clone());
    return this;
  }

  /** Sets {@link #labelCol}. */
  public AdderEstimator setLabelCol(String value) {
    set(labelCol(), value);
    return this;
  }

  /** Sets {@link #inputCol}. */
  public AdderEstimator setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  /** Sets {@link #predictionCol}. */
  public AdderEstimator setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  /** Sets {@link #rawPredictionCol}. */
  public AdderEstimator setRawPredictionCol(String value) {
    set(rawPredictionCol(), value);
    return this;
  }

  /** Sets {@link #probabilityCol}. */
  public AdderEstimator setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return this;
  }

  /** Sets {@link #errorCol}. */
  public AdderEstimator setErrorCol(String value) {
    set(errorCol(), value);
    return this;
  }

  /** Sets {@link #handleInvalid}. */
  public AdderEstimator setHandleInvalid(String value) {
    set(handleInvalid(), value);
    return this;
  }

  @Override
  public AdderModel fit(Dataset<?> dataset) {
    var _ = transformSchema(dataset.schema());
    Monitor monitor = new LogMonitor();
    ClusterTraining training = prepare();
    if (training.resumesUnnamedCheckpoint()) {
      throw new IllegalArgumentException(
          "the estimator's flags are wrong: --resume needs --checkpoint");
    }
    Corpus corpus =
        Corpus.of(
            dataset.toDF(),
            getOrDefault(inputCol()),
            chosenLabels(),
            training.input(),
            new SharedParams(this).keepsInvalid());
    int workers = training.workers(dataset.sparkSession().sparkContext(), monitor);
    TrainingResult result;
    try {
      result =
          oneOfMany
              ? training.runAsOneOfMany(corpus, workers, settings(), monitor)
              : training.run(corpus, workers, monitor);
    } finally {
      // No later run could find an unnamed checkpoint.
      training.discardCheckpoint(monitor);
    }
    Scorer scorer = new Scorer(OnnxWriter.toBytes(result.graph()), training.input().shape());
    return copyValues(new AdderModel(uid, new SharedScorer(scorer)), ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    var _ = LabelColumn.in(schema, chosenLabels());
    return new SharedParams(this).scored(schema);
  }

  @Override
  public AdderEstimator copy(ParamMap extra) {
    AdderEstimator copy = defaultCopy(extra);
    copy.oneOfMany = true;
    return copy;
  }

  @Override
  public String uid() {
    return uid;
  }

  private ClusterTraining prepare() {
    if (!isSet(modelPath())) {
      throw new IllegalArgumentException(
          "name the ONNX classifier to start from with setModelPath");
    }
    // Nothing is written under this name but the checkpoint, if no flag names one.
    Path output = Path.of(System.getProperty("java.io.tmpdir"), "adderc-" + UUID.randomUUID());
    try {
      return new ClusterTraining(
          parse(getOrDefault(flags())), Path.of(getOrDefault(modelPath())), output);
    } catch (ParameterException e) {
      throw wrongFlags(e);
    }
  }

  /** What sets this run apart from others on the same data. */
  private List<String> settings() {
    return Stream.concat(Stream.of(getOrDefault(modelPath())), Stream.of(getOrDefault(flags())))
        .filter(word -> !word.equals("--resume"))
        .toList();
  }

  private Optional<String> chosenLabels() {
    return OptionConverters.toJava(get(labelCol()));
  }

  private static ClusterFlags parse(String[] words) {
    try {
      return Console.parse(new ClusterFlags(), words);
    } catch (ParameterException e) {
      throw wrongFlags(e);
    }
  }

  private static IllegalArgumentException wrongFlags(ParameterException mistake) {
    return new IllegalArgumentException(
        "the estimator's flags are wrong: " + mistake.getMessage(), mistake);
  }
}
