package org.adderc.onnx.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.core.InvalidModelException;
import org.adderc.onnx.proto.EntryProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.TensorProto;

/**
 * Finds the weights that a model keeps in other files, which must lie inside its folder. A model
 * that is a link has two: its own, and that of its real path.
 */
public final class ExternalData {
  /** A run of bytes that is known to exist. */
  record Region(Path file, long offset, long length) {}

  private final List<Path> folders;

  private ExternalData(List<Path> folders) {
    this.folders = folders;
  }

  static ExternalData beside(Path model) throws IOException {
    Path given = Objects.requireNonNull(model.toAbsolutePath().getParent()).toRealPath();
    return new ExternalData(List.of(given, Objects.requireNonNull(model.toRealPath().getParent())));
  }

  /** For a model that came as bytes, and so has no folder. */
  static ExternalData none() {
    return new ExternalData(List.of());
  }

  /** The files that a model's initializers name. */
  public static Set<String> locations(ModelProto model) {
    return model.getGraph().getInitializerList().stream()
        .filter(tensor -> tensor.getDataLocation() == TensorDecoder.EXTERNAL)
        .flatMap(tensor -> tensor.getExternalDataList().stream())
        .filter(entry -> entry.getKey().equals("location"))
        .map(EntryProto::getValue)
        .collect(Collectors.toSet());
  }

  /** The length of a model's file and of those that its initializers name. */
  public static long storedBytes(Path file, ModelProto model) {
    try {
      long bytes = Files.size(file);
      for (String location : locations(model)) {
        bytes += Files.size(beside(file).resolve(location, "it has data in '" + location + "'"));
      }
      return bytes;
    } catch (IOException e) {
      throw new InvalidModelException("cannot measure its files: " + e.getMessage(), e);
    }
  }

  /** Where a tensor of this many bytes lies. */
  Region locate(TensorProto tensor, long length, String owner) throws IOException {
    Map<String, String> entries = new HashMap<>();
    for (EntryProto entry : tensor.getExternalDataList()) {
      entries.put(entry.getKey(), entry.getValue());
    }
    String location = entries.getOrDefault("location", "");
    String subject = owner + " has its data in '" + location + "'";
    Path file = resolve(location, subject);
    long offset = number(entries.getOrDefault("offset", "0"), subject);
    long declared = number(entries.getOrDefault("length", "0"), subject);
    if (declared != 0 && declared != length) {
      throw new InvalidModelException(
          "%s with a length of %d bytes, but its shape needs %d"
              .formatted(subject, declared, length));
    }
    long size = Files.size(file);
    if (length > size - offset) {
      throw new InvalidModelException(
          "%s, which is truncated: it has %d bytes, and the tensor takes %d from offset %d"
              .formatted(subject, size, length, offset));
    }
    return new Region(file, offset, length);
  }

  private Path resolve(String location, String subject) throws IOException {
    if (folders.isEmpty()) {
      throw new InvalidModelException(subject + ", an external file; load the model by its path");
    }
    String outside = subject + ", which is outside the model's folder; copy the file into it";
    try {
      // Checked as written first, so that nothing outside is so much as looked at.
      List<Path> written = new ArrayList<>();
      for (Path folder : folders) {
        Path candidate = folder.resolve(location).normalize();
        if (candidate.startsWith(folder)) {
          written.add(candidate);
        }
      }
      if (written.isEmpty()) {
        throw new InvalidModelException(outside);
      }
      Path real =
          written.stream()
              .filter(Files::exists)
              .findFirst()
              .orElse(written.getFirst())
              .toRealPath();
      if (folders.stream().noneMatch(real::startsWith)) {
        throw new InvalidModelException(outside);
      }
      if (!Files.isRegularFile(real)) {
        throw new InvalidModelException(subject + ", which is not a regular file");
      }
      return real;
    } catch (NoSuchFileException | InvalidPathException e) {
      throw new InvalidModelException(subject + ", which is missing; put it beside the model", e);
    }
  }

  private static long number(String text, String subject) {
    if (!text.matches("[0-9]{1,18}")) {
      throw new InvalidModelException(subject + " at the bad offset or length '" + text + "'");
    }
    return Long.parseLong(text);
  }
}
