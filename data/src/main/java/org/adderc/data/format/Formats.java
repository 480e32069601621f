package org.adderc.data.format;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Folder;
import org.adderc.data.file.Names;
import org.adderc.data.file.Problems;
import org.adderc.data.file.Signature;

/** Recognises the format of a file or a folder. */
public final class Formats {
  private static final String EXPECTED =
      "IDX or CIFAR binary files, .npy or .npz arrays, rows of pixels, a data.yaml, or a folder of images";

  /** Tables of pixels often come with a few pictures that show what they hold. */
  private static final int MOST_ILLUSTRATIONS = 10;

  private Formats() {}

  public static Contents recognise(Path path) {
    return Files.isDirectory(path) ? folder(Folder.list(path), List.of()) : file(path);
  }

  private static Contents folder(Folder folder, List<String> outerClasses) {
    List<String> own = ClassLists.in(folder);
    List<String> classes = own.isEmpty() ? outerClasses : own;
    Optional<Contents> packed =
        Cifar.in(folder)
            .or(() -> ArrayFormats.idx(folder))
            .or(() -> ArrayFormats.numpy(folder, /* anyNames= */ false));
    if (packed.isPresent()) {
      return ArrayTables.label(packed.get(), folder, classes);
    }
    ImageTree tree = ImageTree.scan(folder);
    if (!tree.hasImages()) {
      Optional<Contents> arrays =
          ArrayFormats.numpy(folder, /* anyNames= */ true)
              .or(() -> ArrayFormats.numpyInSplits(folder));
      if (arrays.isPresent()) {
        return ArrayTables.label(arrays.get(), folder, classes);
      }
    }
    if (hasOnlyIllustrations(tree)) {
      Optional<Contents> rows = PixelTables.among(folder.filesNamed(PixelTables.NAME), classes);
      if (rows.isPresent()) {
        return rows.get();
      }
    }
    Optional<Contents> described = DataYaml.in(tree);
    if (described.isPresent()) {
      return described.get();
    }
    if (onlyWraps(tree)) {
      return folder(Folder.list(folder.subfolders().getFirst()), classes);
    }
    if (!tree.hasImages()) {
      throw noData(tree);
    }
    return ImageFolders.of(tree, classes);
  }

  private static boolean hasOnlyIllustrations(ImageTree tree) {
    return tree.childrenWithImages().isEmpty() && tree.images().size() <= MOST_ILLUSTRATIONS;
  }

  /** Whether the data is one folder down, as in torchvision's MNIST/raw or an unpacked archive. */
  private static boolean onlyWraps(ImageTree tree) {
    if (!tree.images().isEmpty() || tree.children().size() != 1) {
      return false;
    }
    ImageTree child = tree.children().getFirst();
    boolean isSplit = child.hasImages() && Part.isExactly(child.name());
    boolean labelsChild = child.hasImages() && !ImageTables.candidates(tree, Map.of()).isEmpty();
    return child.images().isEmpty() && !isSplit && !labelsChild;
  }

  /** Names a file that looks like data in a form that cannot be read, if there is one. */
  private static InvalidDataException noData(ImageTree tree) {
    for (Path file : tree.folders().flatMap(folder -> folder.others().stream()).toList()) {
      Signature signature = Signature.of(file);
      if (signature.hasRemedy()) {
        return signature.insteadOf(EXPECTED, file);
      }
    }
    return Problems.in(tree.path(), "holds no data. Expected " + EXPECTED + ".");
  }

  private static Contents file(Path file) {
    Signature signature = Signature.of(file);
    String name = Names.lowerCase(file);
    if (Cifar.ANY_NAME.matcher(name).matches()) {
      return Cifar.of(file, List.of(file));
    }
    if (signature.isImage()) {
      Samples image = new Samples.ImageFiles(file.toString(), List.of(file), Optional.empty());
      return new Contents("images", Map.of(Part.UNSPLIT, () -> image));
    }
    if (signature == Signature.UNKNOWN && name.matches(".*\\.([ct]sv|txt)")) {
      Folder folder = Folder.around(file);
      List<String> listed = ClassLists.in(folder);
      return PixelTables.among(List.of(file), listed)
          .orElseGet(() -> ImageFolders.ofTable(file, ImageTree.scan(folder), listed));
    }
    if (signature == Signature.UNKNOWN && DataYaml.NAME.matcher(name).matches()) {
      return DataYaml.read(file);
    }
    return switch (signature) {
      case NPY, IDX, GZIP -> ArrayFormats.singleArray(file);
      case ZIP -> ArrayFormats.npz(file);
      default -> throw signature.insteadOf(EXPECTED, file);
    };
  }
}
