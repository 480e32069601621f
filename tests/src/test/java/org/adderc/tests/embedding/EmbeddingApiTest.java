package org.adderc.tests.embedding;

import static org.adderc.tests.embedding.Models.CLASSES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import javax.imageio.ImageIO;
import org.adderc.Adderc;
import org.adderc.LoadOptions;
import org.adderc.Model;
import org.adderc.Prediction;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Preprocessing;
import org.adderc.engine.ModelProperties;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingApiTest {
  private final byte[] onnx = Models.classifier();
  private final Tensor image = Models.image(1, 8, 8);

  @Test
  void aFileBytesAndAStreamGiveTheSameModel(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("model.onnx"), onnx);
    try (InputStream stream = Files.newInputStream(file);
        Model fromFile = Adderc.load(file);
        Model fromBytes = Adderc.load(onnx);
        Model fromStream = Adderc.load(stream)) {
      Arrays.fill(onnx, (byte) 0);
      float[] expected = fromFile.run(image).floats();
      assertThat(fromBytes.run(image).floats()).isEqualTo(expected);
      assertThat(fromStream.run(image).floats()).isEqualTo(expected);
      assertThat(stream.read()).as("the stream is open, at its end").isEqualTo(-1);
    }
  }

  @Test
  void damagedBytesAndBrokenStreamsAreInvalidModels() throws IOException {
    byte[] half = Arrays.copyOf(onnx, onnx.length / 2);
    InputStream closed = InputStream.nullInputStream();
    closed.close();
    assertThatThrownBy(() -> Adderc.load(half))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContainingAll("bytes", "truncated");
    assertThatThrownBy(() -> Adderc.load(new ByteArrayInputStream(half)))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContainingAll("stream", "truncated");
    assertThatThrownBy(() -> Adderc.load(closed))
        .isInstanceOf(InvalidModelException.class)
        .hasCauseInstanceOf(IOException.class);
  }

  @Test
  void theCallersOutputIsFilledWhateverItHeld() {
    Tensor output = Tensor.zeros(ElementType.FLOAT32, 1, CLASSES);
    Arrays.fill(output.floats(), Float.NaN);
    try (Model model = Adderc.load(onnx)) {
      model.run(image, output);
      assertThat(output.floats()).isEqualTo(model.run(image).floats());
      assertThatThrownBy(() -> model.run(image, output.reshape(CLASSES)))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContainingAll("1x10", "[10]");
    }
  }

  @Test
  void namedOutputsMustAllBeGivenAndShareNoArray() {
    TestGraph g = new TestGraph(1);
    Value x = g.input(1, 2);
    Value positive = g.relu(x);
    Value doubled = g.add(x, x);
    Tensor input = Tensor.of(new float[] {-1, 3}, 1, 2);
    Tensor first = Tensor.zeros(ElementType.FLOAT32, 1, 2);
    Tensor second = Tensor.zeros(ElementType.FLOAT32, 1, 2);
    Map<String, Tensor> inputs = Map.of(x.name(), input);

    try (Model model = Adderc.load(OnnxWriter.toBytes(g.build(positive, doubled)))) {
      model.run(inputs, Map.of(positive.name(), first, doubled.name(), second));
      assertThat(first.floats()).containsExactly(0, 3);
      assertThat(second.floats()).containsExactly(-2, 6);

      for (Tensor shared : List.of(input.reshape(1, 2), first)) {
        Map<String, Tensor> outputs = Map.of(positive.name(), first, doubled.name(), shared);
        assertThatThrownBy(() -> model.run(inputs, outputs))
            .hasMessageContaining("no other tensor");
      }
      assertThatThrownBy(() -> model.run(inputs, Map.of(positive.name(), first)))
          .hasMessageContaining(doubled.name());
      assertThatThrownBy(() -> model.run(input, first)).hasMessageContaining("2 outputs");
    }
  }

  @Test
  void classifyingUsesTheStoredPreprocessingAndNames() throws IOException {
    TestGraph g = new TestGraph(1);
    Graph channelMeans = g.build(g.flatten(g.globalAveragePool(g.input(1, 3, 4, 4))));
    Graph stored =
        ModelProperties.withClassNames(
            ModelProperties.withPreprocessing(channelMeans, Preprocessing.DEFAULT.withBgr(true)),
            List.of("blue", "green", "red"));

    try (Model model = Adderc.load(OnnxWriter.toBytes(stored))) {
      List<Prediction> top = model.classify(redImage(), 2);
      assertThat(top).hasSize(2);
      assertThat(top.getFirst().index()).isEqualTo(2);
      assertThat(top.getFirst().name()).contains("red");
      // The scores are 0, 1 and 1: yellow has no blue.
      assertThat(model.classify(image(0xffff00), 9).getLast().probability())
          .isCloseTo(1 / (1 + 2 * Math.E), within(1e-6));
      assertThatThrownBy(() -> model.classify(onnx, 1))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContaining("PNG");
    }
  }

  @Test
  void onlyAClassifierClassifies() {
    TestGraph g = new TestGraph(1);
    try (Model model = Adderc.load(OnnxWriter.toBytes(g.build(g.relu(g.input(1, 3, 4, 4)))))) {
      assertThatThrownBy(() -> model.classify(redImage(), 1))
          .isInstanceOf(UnsupportedModelException.class);
    }
  }

  @Test
  void anExecutorLendsTheThreadsAndStaysOpen() throws Exception {
    List<Thread> before = workerThreads();
    try (ExecutorService pool = Executors.newFixedThreadPool(1)) {
      try (Model model = Adderc.load(onnx, borrowing(pool))) {
        // On the pool's only thread, so that its helpers cannot start until the run is over.
        assertThat(pool.submit(() -> model.run(Models.largeBatch())).get().floats())
            .isEqualTo(model.run(Models.largeBatch()).floats());
        assertThat(workerThreads()).isSubsetOf(before);
      }
      assertThat(pool.isShutdown()).isFalse();
      assertThat(((ThreadPoolExecutor) pool).getTaskCount()).isGreaterThan(1);
    }
  }

  @Test
  void anExecutorThatNeverHelpsChangesNoResult() {
    Executor refusing =
        _ -> {
          throw new RejectedExecutionException();
        };
    try (Model alone = Adderc.load(onnx, LoadOptions.builder().threads(1).build())) {
      float[] expected = alone.run(Models.largeBatch()).floats();
      for (Executor executor : List.<Executor>of(refusing, Runnable::run, _ -> {})) {
        try (Model model = Adderc.load(onnx, borrowing(executor))) {
          assertThat(model.run(Models.largeBatch()).floats()).isEqualTo(expected);
        }
      }
    }
  }

  private static LoadOptions borrowing(Executor executor) {
    return LoadOptions.builder().threads(3).executor(executor).build();
  }

  private static List<Thread> workerThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("adderc-worker"))
        .toList();
  }

  private static byte[] redImage() throws IOException {
    return image(0xff3300);
  }

  private static byte[] image(int colour) throws IOException {
    BufferedImage pixel = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
    pixel.setRGB(0, 0, colour);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(pixel, "png", png);
    return png.toByteArray();
  }
}
