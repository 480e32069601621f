package org.adderc.onnx.file;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.format.RawData;
import org.adderc.onnx.proto.TensorProto;
import org.jspecify.annotations.Nullable;

/** Decodes the tensors of one model. Nothing is allocated until the data is known to be there. */
public final class TensorDecoder {
  /** The {@code data_location} of a tensor that lies in another file. */
  public static final int EXTERNAL = 1;

  /** Exporters point equal weights at one region. */
  private record Stored(ExternalData.Region region, int dataType) {}

  private final ExternalData externalData;
  private final Map<Stored, Tensor> external = new HashMap<>();
  private final Map<Path, Long> bytesTaken = new HashMap<>();
  private final @Nullable SeekableByteChannel modelFile;
  private long heapTaken;

  /** For a model that came as bytes. */
  public TensorDecoder() {
    this(ExternalData.none(), null);
  }

  TensorDecoder(ExternalData externalData, @Nullable SeekableByteChannel modelFile) {
    this.externalData = externalData;
    this.modelFile = modelFile;
  }

  /** Decodes a tensor. One of bfloat16 becomes float32, which holds it exactly. */
  public Tensor decode(TensorProto proto) {
    String owner = "tensor '" + proto.getName() + "'";
    boolean bfloat = proto.getDataType() == DataTypes.BFLOAT16;
    ElementType type = bfloat ? ElementType.FLOAT32 : DataTypes.element(proto.getDataType(), owner);
    int width = bfloat ? Short.BYTES : DataTypes.width(type);
    int[] shape = Shapes.checked(proto.getDimsList(), owner);
    long size = Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b);
    if (proto.getDataLocation() == EXTERNAL) {
      try {
        ExternalData.Region region = externalData.locate(proto, size * width, owner);
        return load(new Stored(region, proto.getDataType()), type, shape, width);
      } catch (IOException e) {
        throw unreadable("the external data of " + owner, e);
      }
    }
    if (modelFile != null && proto.hasLeftInFile()) {
      requirePresent(size * width, proto.getLeftInFile().getLength(), "bytes", owner);
      try {
        return read(
            modelFile, proto.getLeftInFile().getOffset(), allocate(type, shape, size), width);
      } catch (IOException e) {
        throw unreadable(owner, e);
      }
    }
    if (!proto.getRawData().isEmpty()) {
      requirePresent(size * width, proto.getRawData().size(), "bytes", owner);
      Tensor tensor = allocate(type, shape, size);
      RawData.decode(proto.getRawData().asReadOnlyByteBuffer(), width, tensor, 0);
      return tensor;
    }
    requirePresent(size, listedCount(proto, type, width), "elements", owner);
    Tensor tensor = allocate(type, shape, size);
    copyListed(proto, width, tensor);
    return tensor;
  }

  private static RuntimeException unreadable(String what, IOException cause) {
    return cause instanceof ClosedByInterruptException
        ? new CancellationException("interrupted while reading " + what)
        : new InvalidModelException("cannot read " + what + ": " + cause.getMessage(), cause);
  }

  private static void requirePresent(long declared, long present, String unit, String owner) {
    if (declared != present) {
      throw new InvalidModelException(
          "%s declares %d %s, but the file holds %d".formatted(owner, declared, unit, present));
    }
  }

  private Tensor allocate(ElementType type, int[] shape, long size) {
    int heldWidth =
        switch (type) {
          case INT8, UINT8, BOOL -> Byte.BYTES;
          case FLOAT32, FLOAT16 -> Float.BYTES;
          case FLOAT64, INT16, UINT16, INT32, INT64 -> Long.BYTES;
        };
    heapTaken += size * heldWidth;
    Heap.requireRoom(heapTaken, "holding the weights");
    return Tensor.zeros(type, shape);
  }

  private Tensor load(Stored stored, ElementType type, int[] shape, int width) throws IOException {
    Tensor known = external.get(stored);
    if (known != null) {
      return known.reshape(shape);
    }
    ExternalData.Region region = stored.region();
    if (bytesTaken.merge(region.file(), region.length(), Long::sum) > Files.size(region.file())) {
      throw new InvalidModelException(
          "tensors overlap in '"
              + region.file().getFileName()
              + "', and declare more than it holds");
    }
    Tensor tensor = allocate(type, shape, region.length() / width);
    try (SeekableByteChannel file = Files.newByteChannel(region.file())) {
      external.put(stored, read(file, region.offset(), tensor, width));
    }
    return tensor;
  }

  private static Tensor read(SeekableByteChannel file, long offset, Tensor tensor, int width)
      throws IOException {
    Chunks.read(
        file,
        offset,
        (long) tensor.size() * width,
        (chunk, done) -> RawData.decode(chunk, width, tensor, (int) (done / width)));
    return tensor;
  }

  private static int listedCount(TensorProto proto, ElementType type, int width) {
    if (width == Long.BYTES) {
      return type.isFloatingPoint() ? proto.getDoubleDataCount() : proto.getInt64DataCount();
    }
    boolean floats = type.isFloatingPoint() && width == Float.BYTES;
    return floats ? proto.getFloatDataCount() : proto.getInt32DataCount();
  }

  private static void copyListed(TensorProto proto, int width, Tensor tensor) {
    ElementType type = tensor.type();
    for (int index = 0; index < tensor.size(); index++) {
      if (type == ElementType.FLOAT32 && width == Float.BYTES) {
        tensor.floats()[index] = proto.getFloatData(index);
      } else if (type == ElementType.FLOAT64) {
        tensor.doubles()[index] = proto.getDoubleData(index);
      } else if (type == ElementType.INT64) {
        tensor.longs()[index] = proto.getInt64Data(index);
      } else {
        RawData.setBits(tensor, index, proto.getInt32Data(index));
      }
    }
  }
}
