package org.adderc.data.format;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adderc.core.InvalidDataException;
import org.adderc.data.file.Folder;
import org.adderc.data.file.Names;
import org.adderc.data.file.Notices;
import org.adderc.data.file.Problems;
import org.adderc.data.text.TextFile;
import org.adderc.data.text.YamlFile;

/** A YOLO data set by its data.yaml. Its labels are boxes, so the images have no classes. */
final class DataYaml {
  static final Pattern NAME = Pattern.compile(".*\\.ya?ml");

  private static final Pattern OWN_NAME = Pattern.compile("data(set)?\\.ya?ml");

  private final Path file;
  private final Map<String, List<String>> entries;
  private final Notices notices = new Notices();

  private DataYaml(Path file) {
    this.file = file;
    this.entries = YamlFile.parse(TextFile.read(file));
  }

  static Contents read(Path file) {
    return new DataYaml(file).contents();
  }

  /**
   * Follows a folder's own description, if all that it names is there and has no class folders.
   * Otherwise the folders say more than it does.
   */
  static Optional<Contents> in(ImageTree folder) {
    return folder.others().stream()
        .filter(file -> OWN_NAME.matcher(Names.lowerCase(file)).matches() && TextFile.isText(file))
        .map(DataYaml::new)
        .filter(DataYaml::describesDetection)
        .map(DataYaml::contents)
        .findFirst();
  }

  private boolean describesDetection() {
    List<Optional<Path>> places =
        Stream.of("train", "val")
            .flatMap(key -> entries.getOrDefault(key, List.of()).stream())
            .map(place -> find(place, roots()))
            .toList();
    return !places.isEmpty()
        && places.stream().allMatch(place -> place.isPresent() && !hasClassFolders(place.get()));
  }

  private static boolean hasClassFolders(Path place) {
    return Files.isDirectory(place) && ClassFolders.areIn(ImageTree.scan(Folder.list(place)));
  }

  private Contents contents() {
    Map<Part, Samples.ImageFiles> parts = new EnumMap<>(Part.class);
    for (String key : List.of("train", "val", "valid", "validation", "test")) {
      List<Path> images = images(key);
      // Small sets name the same images for each split, and so have only one.
      boolean repeated = parts.values().stream().anyMatch(part -> part.files().equals(images));
      if (!images.isEmpty() && !repeated) {
        var samples = new Samples.ImageFiles(file.toString(), images, Optional.empty());
        parts.putIfAbsent(Part.namedIn(key), samples);
      }
    }
    if (parts.isEmpty()) {
      throw Problems.in(
          file, "leads to no images. Name their folder, as in 'train: images/train'.");
    }
    return ImageFolders.contents(parts, List.of(), notices);
  }

  private List<Path> images(String key) {
    List<Path> images = new ArrayList<>();
    for (String place : entries.getOrDefault(key, List.of())) {
      Optional<Path> found = find(place, roots());
      String problem = "its '%s' is %s, which was not found.".formatted(key, Problems.quote(place));
      if (found.isPresent()) {
        images.addAll(imagesAt(found.get()));
      } else if (key.equals("test")) {
        // Exporters name a test split even where there is none.
        notices.add(file, problem);
      } else {
        throw Problems.in(file, problem + " Give its path from this file's folder.");
      }
    }
    return images;
  }

  private List<Path> imagesAt(Path place) {
    if (Files.isDirectory(place)) {
      return Annotations.without(ImageTree.scan(Folder.list(place)), notices).allImages();
    }
    List<Path> roots =
        Stream.concat(Stream.of(place.resolveSibling("")), roots().stream()).toList();
    return TextFile.read(place)
        .text()
        .lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .map(line -> find(line, roots).orElseThrow(() -> missing(place, line)))
        .toList();
  }

  /** The entry 'path' is often of another machine, so this file's own folder is tried too. */
  private List<Path> roots() {
    Path folder = file.resolveSibling("");
    Stream<Path> named =
        entries.getOrDefault("path", List.of()).stream()
            .flatMap(path -> find(path, List.of(folder, folder.resolve(".."))).stream());
    return Stream.concat(named, Stream.of(folder)).toList();
  }

  /** Roboflow starts each path with a "../" too many. */
  private static Optional<Path> find(String place, List<Path> roots) {
    String path = place.replace('\\', '/');
    try {
      return Stream.of(path, path.replaceFirst("^\\.\\./", ""))
          .flatMap(relative -> roots.stream().map(root -> root.resolve(relative)))
          .filter(Files::exists)
          .findFirst();
    } catch (InvalidPathException _) {
      return Optional.empty();
    }
  }

  private static InvalidDataException missing(Path list, String line) {
    return Problems.in(
        list,
        "names %s, and there is no such image. Correct the line, or remove it."
            .formatted(Problems.quote(line)));
  }
}
