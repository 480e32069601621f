package org.adderc.data.format;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.adderc.data.file.Names;
import org.adderc.data.file.Problems;
import org.adderc.data.file.Source;
import org.adderc.data.image.Image;
import org.adderc.data.text.LabelColumn;
import org.adderc.data.text.Table;
import org.adderc.data.text.Table.Row;
import org.adderc.data.text.TextFile;

/** A table with a grey square image on each row, as Kaggle has MNIST. Pixels stay off the heap. */
final class PixelTable {
  private final Path file;
  private final Table head;
  private final PixelColumns columns;
  private final int side;
  private final List<Row> labels = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final MemorySegment pixels;

  /** Reads the whole file. */
  PixelTable(Path file, Table head, PixelColumns columns) {
    this.file = file;
    this.head = head;
    this.columns = columns;
    this.side = PixelColumns.side(columns.values(columns.first()).size());
    if (side == 0) {
      throw Problems.in(
          file,
          "its rows hold colour images, and do not say in which order. Save them as a .npy array of"
              + " samples x height x width x 3.");
    }
    this.pixels = readRows();
  }

  Path file() {
    return file;
  }

  /** Each row's split. */
  List<Part> parts() {
    return parts;
  }

  Optional<LabelColumn> labels() {
    return labels.isEmpty() ? Optional.empty() : Optional.of(new LabelColumn(head, labels, 0));
  }

  Image image(int row) {
    long size = (long) side * side;
    return new Image(1, side, side, pixels.asSlice(row * size, size).toArray(JAVA_BYTE));
  }

  private MemorySegment readRows() {
    try (Reader text = TextFile.open(file)) {
      Iterator<Row> rows =
          head.rowsOf(text)
              .dropWhile(row -> !row.cells().equals(columns.first().cells()))
              .iterator();
      return Source.unpacking(file.toString(), new Pixels(rows), Files.size(file)).rest();
    } catch (IOException e) {
      throw Problems.reading(file, e);
    } catch (UncheckedIOException e) {
      throw Problems.reading(file, new IOException(e.getMessage(), e));
    } catch (CsvParseException _) {
      throw Problems.in(file, "has a stray quote. Close it, or remove it.");
    }
  }

  /** Notes a row's label and split, and returns its pixels. */
  private byte[] take(Row row) {
    List<String> values = columns.values(row);
    int cells = columns.first().cells().size();
    if (values.size() != side * side || row.cells().size() != cells) {
      throw head.problem(row, "is not as long as the first image's. Correct it, or remove it.");
    }
    columns.label().ifPresent(at -> labels.add(new Row(row.line(), List.of(row.cell(at)))));
    boolean namesSplit = columns.split().isPresent();
    parts.add(Part.namedIn(namesSplit ? row.cell(columns.split().getAsInt()) : Names.of(file)));
    byte[] image = new byte[values.size()];
    for (int at = 0; at < image.length; at++) {
      image[at] = level(values.get(at), row);
    }
    return image;
  }

  private byte level(String text, Row row) {
    double level = number(text);
    if (level < 0 || level > 255 || level != Math.rint(level)) {
      throw head.problem(
          row,
          "has the pixel %s. Write whole numbers from 0 to 255, or save ready inputs as .npy."
              .formatted(Problems.quote(text)));
    }
    return (byte) (int) level;
  }

  private static double number(String text) {
    try {
      // Parsing integers is several times as fast, and nearly every cell is one.
      boolean isInteger = text.length() <= 3 && text.indexOf('.') < 0 && text.indexOf(',') < 0;
      return isInteger ? Integer.parseInt(text) : Double.parseDouble(text.replace(',', '.'));
    } catch (NumberFormatException _) {
      return Double.NaN;
    }
  }

  /** The rows' pixels, one image after another. */
  private final class Pixels extends InputStream {
    private final Iterator<Row> rows;
    private InputStream image = nullInputStream();

    Pixels(Iterator<Row> rows) {
      this.rows = rows;
    }

    @Override
    public int read() throws IOException {
      return current().read();
    }

    @Override
    public int read(byte[] target, int at, int count) throws IOException {
      return current().read(target, at, count);
    }

    private InputStream current() throws IOException {
      if (image.available() == 0 && rows.hasNext()) {
        image = new ByteArrayInputStream(take(rows.next()));
      }
      return image;
    }
  }
}
