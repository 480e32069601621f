package org.adderc.data.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adderc.data.file.Folder;
import org.adderc.data.file.Names;
import org.adderc.data.file.Problems;
import org.adderc.data.file.Signature;

/** A folder's own images and other files, and the same for each folder below it. */
record ImageTree(Path path, List<Path> images, List<Path> others, List<ImageTree> children) {
  /** Such a file is a sample whatever it holds, so that a damaged one is reported. */
  static final Pattern IMAGE_NAME = Pattern.compile("(?is).*\\.(png|jpe?g|jfif|bmp|gif|webp)");

  private static final Pattern PHOTOGRAPHS =
      Pattern.compile(
          "(?i)(jpe?g|png|raw|original|input)?[ _-]?(images?|imgs?)(_dir|t[rs]|_0?[0-3])?"
              + "|leftimg8bit|photos|pictures|frames|inputs?|rgb|jpe?g|png");

  static ImageTree scan(Folder folder) {
    return scan(folder, new HashSet<>());
  }

  private static ImageTree scan(Folder folder, Set<Path> ancestors) {
    Path real = realPath(folder.path());
    if (!ancestors.add(real)) {
      throw Problems.in(folder.path(), "is a link to a folder that holds it. Remove the link.");
    }
    List<Path> images = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    for (Path file : folder.files()) {
      (isImage(file) ? images : others).add(file);
    }
    List<ImageTree> children =
        folder.subfolders().stream().map(child -> scan(Folder.list(child), ancestors)).toList();
    ancestors.remove(real);
    return new ImageTree(folder.path(), images, others, children);
  }

  String name() {
    return Names.composed(Names.of(path));
  }

  boolean hasImages() {
    return !images.isEmpty() || children.stream().anyMatch(ImageTree::hasImages);
  }

  List<ImageTree> childrenWithImages() {
    return children.stream().filter(ImageTree::hasImages).toList();
  }

  List<Path> allImages() {
    return folders().flatMap(tree -> tree.images.stream()).toList();
  }

  /** This folder and all below it. */
  Stream<ImageTree> folders() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(ImageTree::folders));
  }

  /** Steps through folders that only wrap one other, as unpacking an archive leaves them. */
  ImageTree unwrapped() {
    return wrapped().map(ImageTree::unwrapped).orElse(this);
  }

  /** The one folder that holds all of this one's images, unless it may be a class. */
  Optional<ImageTree> wrapped() {
    List<ImageTree> full = childrenWithImages();
    if (!images.isEmpty() || full.size() != 1) {
      return Optional.empty();
    }
    return Optional.of(full.getFirst())
        .filter(child -> child.images.isEmpty() || child.isNamedForPhotographs());
  }

  /** Whether its name says only that it holds images. */
  boolean isNamedForPhotographs() {
    return PHOTOGRAPHS.matcher(name()).matches();
  }

  private static boolean isImage(Path file) {
    return IMAGE_NAME.matcher(Names.of(file)).matches() || Signature.of(file).isImage();
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      throw Problems.reading(path, e);
    }
  }
}
