package org.adderc.spark.cluster;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.ir.testing.OutsideData;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.spark.Example;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The benchmarks' models, and 6,000 training images of CIFAR-10. */
final class Cifar {
  static final Path CNN = OutsideData.file("models/resnet20_cifar10.onnx");
  static final Path ADDER_NET = OutsideData.file("models/resnet20_addernet.onnx");
  static final Dataset IMAGES =
      DataSource.open(OutsideData.file("cifar10"))
          .training(InputSpec.of(ModelFiles.read(CNN).inputs()), Preprocessing.DEFAULT)
          .first(6000);
  static final List<byte[]> FILES = IntStream.range(0, IMAGES.size()).mapToObj(Cifar::png).toList();

  private static final int SIDE = 32;

  private Cifar() {}

  /** A Parquet table of the samples and their labels, in two files. */
  static org.apache.spark.sql.Dataset<Row> table(
      SparkSession spark, Path file, List<?> samples, String type) {
    List<Row> rows =
        IntStream.range(0, samples.size())
            .mapToObj(at -> RowFactory.create(samples.get(at), IMAGES.label(at)))
            .toList();
    var spread = JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, 2);
    spark
        .createDataFrame(spread, StructType.fromDDL("content " + type + ", label int"))
        .write()
        .parquet(file.toString());
    return spark.read().parquet(file.toString());
  }

  private static byte[] png(int index) {
    float[] planes = Example.values(IMAGES, index);
    BufferedImage image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_3BYTE_BGR);
    for (int at = 0; at < planes.length; at++) {
      image
          .getRaster()
          .setSample(at % SIDE, at / SIDE % SIDE, at / (SIDE * SIDE), Math.round(255 * planes[at]));
    }
    return Example.png(image);
  }
}
