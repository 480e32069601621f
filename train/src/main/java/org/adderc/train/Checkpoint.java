package org.adderc.train;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidDataException;
import org.adderc.ir.io.AtomicFile;

/**
 * A run between two steps, and its file. docs/training.md gives the format.
 *
 * @param identity what must be the same for a run to go on from here
 * @param terms the number of terms of each adder layer, by its name
 * @param step the number of steps taken
 */
record Checkpoint(
    Map<String, String> identity,
    Map<String, Integer> terms,
    long step,
    Map<String, float[]> state) {
  private static final byte[] MAGIC = "ADDERCKP".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 1;

  /** Terms are stored among the identity, so that a reader that knows none refuses the run. */
  private static final String TERMS_OF = "number of terms of ";

  void write(Path file) {
    AtomicFile.write(file, this::writeTo);
  }

  /** Whether a file begins as a checkpoint of any version does. */
  static boolean isCheckpoint(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static Checkpoint read(Path file) {
    try (var checked =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32C())) {
      Reader reader = new Reader(new DataInputStream(checked), Files.size(file));
      reader.in.skipNBytes(MAGIC.length);
      int version = reader.in.readInt();
      if (version != VERSION) {
        throw new InvalidDataException(
            "the checkpoint %s has version %d, and this adderc reads version %d; resume with the adderc that wrote it"
                .formatted(file, version, VERSION));
      }
      Checkpoint checkpoint = reader.checkpoint();
      int checksum = (int) checked.getChecksum().getValue();
      if (reader.in.readInt() != checksum || reader.in.read() != -1) {
        throw damaged(file);
      }
      return checkpoint;
    } catch (EOFException _) {
      throw damaged(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private void writeTo(OutputStream stream) throws IOException {
    var checked = new CheckedOutputStream(new BufferedOutputStream(stream), new CRC32C());
    DataOutputStream out = new DataOutputStream(checked);
    out.write(MAGIC);
    out.writeInt(VERSION);
    Map<String, String> entries = new LinkedHashMap<>(identity);
    terms.forEach((layer, count) -> entries.put(TERMS_OF + layer, count.toString()));
    out.writeInt(entries.size());
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      writeText(out, entry.getKey());
      writeText(out, entry.getValue());
    }
    out.writeLong(step);
    out.writeInt(state.size());
    for (Map.Entry<String, float[]> entry : state.entrySet()) {
      writeText(out, entry.getKey());
      ByteBuffer bytes = ByteBuffer.allocate(entry.getValue().length * Float.BYTES);
      bytes.asFloatBuffer().put(entry.getValue());
      writeBytes(out, bytes.array());
    }
    out.writeInt((int) checked.getChecksum().getValue());
    out.flush();
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    writeBytes(out, text.getBytes(StandardCharsets.UTF_8));
  }

  private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static AddercException damaged(Path file) {
    return new InvalidDataException(
        "the checkpoint %s is damaged; delete it to start again".formatted(file));
  }

  private static AddercException unreadable(Path file, IOException cause) {
    return new InvalidDataException(
        "cannot read the checkpoint %s: %s".formatted(file, cause), cause);
  }

  private record Reader(DataInputStream in, long fileSize) {
    Checkpoint checkpoint() throws IOException {
      Map<String, String> identity = new LinkedHashMap<>();
      Map<String, Integer> terms = new LinkedHashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        String key = text();
        String value = text();
        if (key.startsWith(TERMS_OF) && value.matches("[1-9][0-9]?")) {
          terms.put(key.substring(TERMS_OF.length()), Integer.valueOf(value));
        } else {
          identity.put(key, value);
        }
      }
      long step = in.readLong();
      Map<String, float[]> state = new LinkedHashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        state.put(text(), floats());
      }
      return new Checkpoint(identity, terms, step, state);
    }

    private String text() throws IOException {
      return new String(bytes(), StandardCharsets.UTF_8);
    }

    private float[] floats() throws IOException {
      byte[] bytes = bytes();
      float[] floats = new float[bytes.length / Float.BYTES];
      ByteBuffer.wrap(bytes).asFloatBuffer().get(floats);
      return floats;
    }

    private byte[] bytes() throws IOException {
      int length = in.readInt();
      if (length < 0 || length > fileSize) {
        throw new EOFException();
      }
      byte[] bytes = new byte[length];
      in.readFully(bytes);
      return bytes;
    }
  }
}
