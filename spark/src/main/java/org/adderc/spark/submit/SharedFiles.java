package org.adderc.spark.submit;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.classes.ClassMatch;
import org.adderc.engine.Labelling;
import org.adderc.engine.Labelling.Unmatched;
import org.adderc.engine.ModelClasses;
import org.adderc.engine.Monitor;
import org.adderc.ir.type.Elements;
import org.adderc.spark.rows.InputColumn;
import org.adderc.spark.rows.LabelColumn;
import org.adderc.spark.rows.ModelInput;
import org.adderc.spark.support.Parcel;
import org.adderc.spark.train.Corpus;
import org.adderc.spark.train.Entry;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Data in one of adderc's own formats, at a path that the driver and every executor can read. */
final class SharedFiles {
  private final DataSource source;
  private final String path;
  private final ModelInput input;

  SharedFiles(Path path, ModelInput input, Monitor monitor) {
    this.source = DataSource.open(path);
    this.path = path.toAbsolutePath().toString();
    this.input = input;
    source.notices().forEach(monitor::warn);
  }

  boolean hasSplits() {
    return source.hasSplits();
  }

  Corpus training(SparkSession spark) {
    Split split = new Split(path, input, true);
    Dataset data = split.in(source);
    JavaRDD<byte[]> entries =
        split.read(
            spark,
            data.size(),
            (own, index) -> Entry.of(own.isLabelled() ? own.label(index) : 0, own.packed(index)));
    return new Corpus(source.toString(), data.isLabelled(), source.classNames(), entries);
  }

  /** The samples to score: each one's index and values, and its label as the model numbers it. */
  org.apache.spark.sql.Dataset<Row> evaluation(
      SparkSession spark, ModelClasses classes, Monitor monitor) {
    Split split = new Split(path, input, false);
    Dataset found = split.in(source);
    Dataset data =
        found.isLabelled()
            ? Labelling.of(source, classes, Unmatched.NOT_SCORED, monitor).applyTo(found)
            : found;
    ClassMatch.Known numbering = data.numbering();
    StructType schema =
        new StructType()
            .add("index", DataTypes.IntegerType)
            .add(InputColumn.DEFAULT_NAME, SQLDataTypes.VectorType())
            .add(LabelColumn.DEFAULT_NAME, DataTypes.IntegerType);
    var rows =
        spark.createDataFrame(
            split.read(spark, data.size(), (own, index) -> row(own, index, numbering)), schema);
    return data.isLabelled() ? rows : rows.drop(LabelColumn.DEFAULT_NAME);
  }

  private static Row row(Dataset data, int index, ClassMatch.Known numbering) {
    double[] values = Elements.toDoubles(data.range(index, index + 1).input());
    return RowFactory.create(
        index,
        Vectors.dense(values),
        data.isLabelled() ? numbering.outputOf(data.label(index)) : null);
  }

  /** One split as it is broadcast, so that each executor lists its files once. */
  private static final class Split implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int SAMPLES_PER_TASK = 2500;

    private final String path;
    private final ModelInput input;
    private final boolean training;
    private transient @Nullable Dataset opened;

    Split(String path, ModelInput input, boolean training) {
      this.path = path;
      this.input = input;
      this.training = training;
    }

    Dataset in(DataSource source) {
      return training
          ? source.training(List.of(input.spec()), input.preprocessing())
          : source.evaluation(List.of(input.spec()), input.preprocessing());
    }

    /** Each task reads its own run of samples. Executors may still be joining. */
    <T> JavaRDD<T> read(SparkSession spark, int size, SampleReader<T> reader) {
      var context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      int tasks =
          Math.clamp(size / SAMPLES_PER_TASK, Math.min(size, context.defaultParallelism()), size);
      Broadcast<Parcel<Split>> shared = context.broadcast(new Parcel<>(this));
      return context
          .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
          .flatMap(
              task -> {
                Dataset data = shared.value().content().open(size);
                int from = (int) ((long) size * task / tasks);
                int to = (int) ((long) size * (task + 1) / tasks);
                return IntStream.range(from, to)
                    .mapToObj(index -> reader.read(data, index))
                    .iterator();
              });
    }

    private synchronized Dataset open(int size) {
      if (opened == null) {
        opened = checked(size);
      }
      return opened;
    }

    private Dataset checked(int size) {
      String remedy = "Every executor must see the driver's files at the same path.";
      Dataset data;
      try {
        data = in(DataSource.open(Path.of(path)));
      } catch (InvalidDataException e) {
        throw new InvalidDataException(e.getMessage() + " " + remedy, e);
      }
      if (data.size() != size) {
        throw new InvalidDataException(
            "%s has %d samples on an executor, and %d on the driver. %s"
                .formatted(path, data.size(), size, remedy));
      }
      return data;
    }
  }

  private interface SampleReader<T> extends Serializable {
    T read(Dataset data, int index);
  }
}
