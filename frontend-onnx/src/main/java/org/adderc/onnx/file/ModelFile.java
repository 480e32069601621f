package org.adderc.onnx.file;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.adderc.core.InvalidModelException;
import org.adderc.onnx.proto.ModelProto;

/** Reads and parses a model file, and says what the file is when it is not one. */
public final class ModelFile {
  private static final int HEAD_BYTES = 64;
  private static final String EXPORT = "; export the model with torch.onnx.export";

  /** How the files begin that people mistake for models. */
  private static final Map<String, String> IMPOSTORS =
      Map.of(
          "version https://git-lfs",
          "a Git LFS pointer; fetch the model with 'git lfs pull'",
          "PK\3\4",
          "a ZIP archive, such as a PyTorch checkpoint" + EXPORT,
          "\200\2",
          "a Python pickle, such as a PyTorch checkpoint" + EXPORT,
          "\200\3",
          "a Python pickle, such as a PyTorch checkpoint" + EXPORT,
          "\200\4",
          "a Python pickle, such as a PyTorch checkpoint" + EXPORT,
          "\200\5",
          "a Python pickle, such as a PyTorch checkpoint" + EXPORT,
          "\211HDF",
          "an HDF5 file, such as a Keras model; convert it with tf2onnx",
          "\37\213",
          "a gzip archive; unpack it first",
          "<!DOCTYPE",
          "a web page; download the raw file instead",
          "<html",
          "a web page; download the raw file instead");

  private ModelFile() {}

  /**
   * Gives a reader the model in a file, and the means to decode its tensors. The file stays open
   * meanwhile, so one that is replaced is still read as it was.
   */
  public static <T> T read(Path path, BiFunction<ModelProto, TensorDecoder, T> reader) {
    if (Files.isDirectory(path)) {
      throw new InvalidModelException("this is a folder; name the .onnx file in it");
    }
    // An interrupt that came earlier would close the channel.
    boolean interrupted = Thread.interrupted();
    try {
      if (!Files.readAttributes(path, BasicFileAttributes.class).isRegularFile()) {
        throw new InvalidModelException("this is not a regular file; save the model to one");
      }
      try (SeekableByteChannel file = Files.newByteChannel(path)) {
        return reader.apply(outline(file), new TensorDecoder(ExternalData.beside(path), file));
      }
    } catch (NoSuchFileException e) {
      throw new InvalidModelException("no such file", e);
    } catch (AccessDeniedException e) {
      throw new InvalidModelException("no permission to read the file", e);
    } catch (ClosedByInterruptException _) {
      throw new CancellationException("interrupted while reading " + path);
    } catch (InvalidProtocolBufferException e) {
      throw damaged(e);
    } catch (IOException e) {
      throw new InvalidModelException("cannot read the file: " + e.getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static ModelProto outline(SeekableByteChannel file) throws IOException {
    InputStream in = Channels.newInputStream(file);
    refuseImpostor(in.readNBytes(HEAD_BYTES));
    if (file.size() > FileLimits.FILE_BYTES) {
      throw new InvalidModelException(
          "an ONNX file cannot exceed 2 GB; save the weights as external data");
    }
    int size = (int) file.size();
    file.position(0);
    return parseChecked(WireCensus.check(CodedInputStream.newInstance(in), size).read(file, size));
  }

  /** Parses a model whose weights stay views of {@code bytes}. */
  public static ModelProto parse(byte[] bytes) {
    refuseImpostor(bytes);
    try {
      WireCensus.check(CodedInputStream.newInstance(bytes), bytes.length);
      return parseChecked(bytes);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private static ModelProto parseChecked(byte[] bytes) throws IOException {
    if (bytes.length == 0) {
      throw new InvalidModelException("the file is empty; export or download the model again");
    }
    CodedInputStream in = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
    in.enableAliasing(true);
    ModelProto model = ModelProto.parseFrom(in);
    if (!model.hasGraph()) {
      throw new InvalidModelException(
          "the file has no graph: it is truncated or not an ONNX model");
    }
    return model;
  }

  private static InvalidModelException damaged(IOException cause) {
    return new InvalidModelException(
        "the file is truncated, damaged or not an ONNX model; export or download it again", cause);
  }

  private static void refuseImpostor(byte[] bytes) {
    int length = Math.min(bytes.length, HEAD_BYTES);
    String head = new String(bytes, 0, length, StandardCharsets.ISO_8859_1).stripLeading();
    for (Map.Entry<String, String> impostor : IMPOSTORS.entrySet()) {
      String magic = impostor.getKey();
      if (head.regionMatches(true, 0, magic, 0, magic.length())) {
        throw new InvalidModelException("this is not an ONNX model but " + impostor.getValue());
      }
    }
  }
}
