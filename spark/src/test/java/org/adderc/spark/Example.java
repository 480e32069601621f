package org.adderc.spark;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.DequantizeLayers;
import org.adderc.runtime.files.ModelFiles;

/** The Fashion-MNIST example. */
public final class Example {
  public static final Path ROOT = Path.of(System.getProperty("adderc.root"));
  public static final Path DATA = ROOT.resolve("examples/fashion");
  public static final Path LENET = DATA.resolve("lenet.onnx");

  private static final int SIDE = 28;
  private static final List<InputSpec> INPUTS = InputSpec.of(ModelFiles.read(LENET).inputs());

  public static final Dataset TRAINING =
      DataSource.open(DATA).training(INPUTS, Preprocessing.DEFAULT);
  public static final Dataset TEST =
      DataSource.open(DATA).evaluation(INPUTS, Preprocessing.DEFAULT);

  private Example() {}

  /** The number of terms of each adder layer of a file. */
  public static List<Integer> termsOf(Path model) {
    return DequantizeLayers.apply(Pipeline.simplify(ModelFiles.read(model))).nodes().stream()
        .map(Node::op)
        .flatMap(op -> op instanceof Op.AdderConv adder ? Stream.of(adder.terms()) : Stream.empty())
        .toList();
  }

  public static float[] values(Dataset data, int index) {
    return data.range(index, index + 1).input().floats();
  }

  public static byte[] png(Dataset data, int index) {
    float[] values = values(data, index);
    int[] levels =
        IntStream.range(0, values.length).map(at -> Math.round(255 * values[at])).toArray();
    BufferedImage image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, SIDE, SIDE, levels);
    return png(image);
  }

  public static byte[] png(BufferedImage image) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }
}
