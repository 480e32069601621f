package org.adderc.runtime.course;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.adderc.convert.ConversionRequest;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.data.Preprocessing;
import org.adderc.train.recipe.Choices;
import org.adderc.train.tape.Vectors;

/** What must be the same for one run to go on from another's checkpoint. Files may move. */
final class Identity {
  private static final int SAMPLES_CHECKED = 16;

  private Identity() {}

  static Map<String, String> of(
      TrainingRequest request, Choices settings, Dataset data, Preprocessing preprocessing) {
    ConversionRequest conversion = request.conversion();
    Map<String, String> identity = new LinkedHashMap<>();
    identity.put("model", checksum(request.source()));
    request.teacher().ifPresent(teacher -> identity.put("teacher", checksum(teacher)));
    identity.putAll(preprocessing.toProperties());
    identity.put("data", checksum(data));
    identity.put("recipe", request.recipe().name());
    identity.put("--no-adder", String.valueOf(request.noAdder()));
    identity.put("--all-layers", String.valueOf(conversion.allLayers()));
    identity.put("--keep", new TreeSet<>(conversion.keep()).toString());
    conversion.samples().ifPresent(count -> identity.put("--samples", String.valueOf(count)));
    conversion.maxDrop().ifPresent(points -> identity.put("--max-drop", String.valueOf(points)));
    conversion.bits().ifPresent(bits -> identity.put("--bits", String.valueOf(bits)));
    identity.putAll(settings.byFlag());
    return identity;
  }

  private static String checksum(Path file) {
    CRC32C checksum = new CRC32C();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      long bytes = in.transferTo(OutputStream.nullOutputStream());
      return "%d bytes with checksum %08x".formatted(bytes, checksum.getValue());
    } catch (IOException e) {
      throw new InvalidModelException("cannot read %s: %s".formatted(file, e.getMessage()), e);
    }
  }

  /** Every label, but only a few inputs, since the data may be far larger than memory. */
  private static String checksum(Dataset data) {
    CRC32C checksum = new CRC32C();
    for (int index = 0; data.isLabelled() && index < data.size(); index++) {
      checksum.update(data.label(index));
    }
    Dataset some = data.sample(SAMPLES_CHECKED, 0);
    for (Tensor inputs : some.range(0, some.size()).inputs()) {
      float[] values = new float[inputs.size()];
      Vectors.read(inputs, values);
      ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
      bytes.asFloatBuffer().put(values);
      checksum.update(bytes);
    }
    return "%d samples with checksum %08x".formatted(data.size(), checksum.getValue());
  }
}
