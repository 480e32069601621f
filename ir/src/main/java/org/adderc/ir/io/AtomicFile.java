package org.adderc.ir.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.UUID;
import org.adderc.core.AddercException;

/** Writes a file so that it appears whole or not at all. */
public final class AtomicFile {
  private static final int BUFFER_BYTES = 1 << 16;

  private AtomicFile() {}

  /** What goes into a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a buffered stream, which it may close or leave open. */
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Writes a temporary file beside the target, syncs it and moves it into place. After a failure or
   * Ctrl-C, an earlier file is as it was and nothing is left over. A file that is replaced keeps
   * its permissions, and a link to a file is followed.
   *
   * @throws AddercException if the file cannot be written
   */
  public static void write(Path file, Content content) {
    checkWritable(file);
    try (Temporary temporary = new Temporary(destination(file))) {
      temporary.fill(content);
      temporary.moveIntoPlace();
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /**
   * The same for a file that refers to a second one. Nothing changes until both are written. The
   * earlier file goes first, so that even a crash never leaves it beside the other's new content.
   */
  public static void writePair(Path file, Content content, Path second, Content secondContent) {
    checkWritable(file);
    checkWritable(second);
    try (Temporary main = new Temporary(destination(file));
        Temporary referred = new Temporary(destination(second))) {
      referred.fill(secondContent);
      main.fill(content);
      main.moveIntoPlaceAfter(referred);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Fails now where {@link #write} plainly would, so that no long job ends in that failure. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw refusal(file, "it is a folder; give a file name");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw refusal(file, "it is not an ordinary file; give another name");
    }
    if (Files.exists(file) && !Files.isWritable(file)) {
      throw refusal(file, "it is read-only; give another name");
    }
    Path folder = Objects.requireNonNull(destination(file).getParent());
    if (!Files.isDirectory(folder)) {
      throw refusal(file, "there is no folder " + folder + "; create it first");
    }
    if (!Files.isWritable(folder)) {
      throw refusal(file, "the folder " + folder + " is not writable; choose another");
    }
  }

  private static Path destination(Path file) {
    try {
      return Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static AddercException failure(Path file, IOException cause) {
    return new AddercException("cannot write " + file + ": " + reason(cause), cause);
  }

  private static void copyPermissions(Path from, Path to) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view != null && Files.exists(from)) {
      view.setPermissions(Files.getPosixFilePermissions(from));
    }
  }

  private static AddercException refusal(Path file, String reason) {
    return new AddercException("cannot write " + file + ": " + reason);
  }

  private static String reason(IOException failure) {
    return switch (failure) {
      case AccessDeniedException _ -> "permission denied";
      case NoSuchFileException _ -> "its folder is gone";
      case FileSystemException e when e.getReason() != null -> e.getReason();
      default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    };
  }

  /** A file that is deleted on closing, or when the JVM exits before that. */
  private static final class Temporary implements AutoCloseable {
    private final Path target;
    private final Path path;
    private final Thread exitHook = new Thread(this::delete, "adderc-delete-temporary");
    private boolean hooked;

    Temporary(Path target) {
      this.target = target;
      // Files.createTempFile would leave the result readable by its owner alone.
      path = target.resolveSibling(".adderc-" + UUID.randomUUID() + ".tmp");
    }

    void fill(Content content) throws IOException {
      try (FileChannel channel = create()) {
        copyPermissions(target, path);
        OutputStream out = new KeptOpen(Channels.newOutputStream(channel));
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
    }

    void moveIntoPlace() throws IOException {
      Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Holds off the hooks of both, so that Ctrl-C cannot come between the moves. */
    synchronized void moveIntoPlaceAfter(Temporary other) throws IOException {
      synchronized (other) {
        if (!Files.exists(path) || !Files.exists(other.path)) {
          throw new IOException("its temporary file is gone");
        }
        Files.deleteIfExists(target);
        other.moveIntoPlace();
        moveIntoPlace();
      }
    }

    /** Synchronized with {@link #delete}, so that the hook cannot run before the file exists. */
    private synchronized FileChannel create() throws IOException {
      try {
        Runtime.getRuntime().addShutdownHook(exitHook);
        hooked = true;
      } catch (IllegalStateException _) {
        // The JVM is exiting, and this is a last write, such as a checkpoint. Closing cleans up.
      }
      return FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    private synchronized void delete() {
      try {
        Files.deleteIfExists(path);
      } catch (IOException _) {
        // The failure that led here matters more than a hidden file left behind.
      }
    }

    @Override
    public void close() {
      delete();
      try {
        if (hooked) {
          Runtime.getRuntime().removeShutdownHook(exitHook);
        }
      } catch (IllegalStateException _) {
        // The JVM is exiting, and the hook finds nothing to delete.
      }
    }
  }

  /** Survives a wrapper that closes it, as a zip stream does, since the sync comes after. */
  private static final class KeptOpen extends BufferedOutputStream {
    KeptOpen(OutputStream out) {
      super(out, BUFFER_BYTES);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
