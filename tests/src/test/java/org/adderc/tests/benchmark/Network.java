package org.adderc.tests.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.adderc.Adderc;
import org.adderc.Model;
import org.adderc.TensorInfo;
import org.adderc.core.ElementType;

/**
 * A CNN to time, in all its forms.
 *
 * @param key starts the names of its prepared files
 * @param isWeightless whether the source has constants in place of weights
 * @param adderNet its trained AdderNet, if there is one
 * @param shape of its input
 */
record Network(
    String key,
    String title,
    Path source,
    boolean isWeightless,
    Optional<Path> adderNet,
    List<Integer> shape) {

  /** A user's file. An empty shape stands for the file's own, with a batch of 1. */
  static Network of(Path cnn, List<Integer> shape) throws IOException {
    List<Integer> chosen = shape.isEmpty() ? declaredShape(cnn) : shape;
    // By contents, so that what was prepared from an earlier file of this name is not used.
    String key = UUID.nameUUIDFromBytes(Files.readAllBytes(cnn)).toString();
    return new Network(key, cnn.getFileName().toString(), cnn, false, Optional.empty(), chosen);
  }

  private static List<Integer> declaredShape(Path cnn) {
    try (Model model = Adderc.load(cnn)) {
      TensorInfo input = model.inputs().getFirst();
      if (model.inputs().size() != 1 || input.type() != ElementType.FLOAT32) {
        throw new IllegalArgumentException(cnn + " must have one float32 input.");
      }
      int[] shape = input.shape();
      if (shape[0] == TensorInfo.DYNAMIC) {
        shape[0] = 1;
      }
      if (Arrays.stream(shape).anyMatch(length -> length == TensorInfo.DYNAMIC)) {
        throw new IllegalArgumentException(cnn + " leaves its input's size open: give --shape.");
      }
      return Arrays.stream(shape).boxed().toList();
    }
  }

  /** A trained AdderNet has the one term that it was trained with. */
  boolean has(Form form) {
    return adderNet.isEmpty() || form.terms() <= 1;
  }

  boolean hasRandomWeights(Form form) {
    return isWeightless || (form.isAdderNet() && adderNet.isEmpty());
  }

  List<Integer> shape(int batch) {
    List<Integer> batched = new ArrayList<>(shape);
    batched.set(0, batch);
    return batched;
  }
}
