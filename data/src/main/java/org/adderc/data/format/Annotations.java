package org.adderc.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adderc.data.file.Names;
import org.adderc.data.file.Notices;

/**
 * Takes the masks and label folders of segmentation and detection data out of a tree. A name alone
 * never suffices, since "mask" is also a class.
 */
final class Annotations {
  private static final String PLURALS =
      "masks|labels|targets|annotations?|annots?|anns?|gts?|gtfine|gtcoarse|ground[ _-]?truths?"
          + "|segs?|segmaps?|segmentations?(class|object)?(aug)?|trimaps?|mattes?|manual"
          + "|panoptic|semantic|depths?";
  private static final Pattern SURE_FOLDER = Pattern.compile("(?i)" + PLURALS);
  private static final Pattern LIKELY_FOLDER =
      Pattern.compile(
          "(?i)(.*[ _-]|train|val|test)?(%s|mask|label|target)([ _-].*|t[rs])?".formatted(PLURALS));

  private static final Pattern ENDS_IN_IMAGES = Pattern.compile("(?i).*[ _-](images?|imgs?)");

  private static final Pattern MASK_STEM =
      Pattern.compile("(.+?)[ _.-](mask|seg|segmentation|label|gt)([_-]?\\d+)?");
  private static final Pattern PHOTO_SUFFIX = Pattern.compile("[ _.-](img|image|sat|rgb)$");

  private final List<Path> masks = new ArrayList<>();

  private Annotations() {}

  static ImageTree without(ImageTree root, Notices notices) {
    Annotations annotations = new Annotations();
    ImageTree photographs = annotations.strip(root);
    notices.skipped("a mask, and no photograph", annotations.masks);
    return photographs;
  }

  private ImageTree strip(ImageTree folder) {
    List<ImageTree> dropped = annotationsAmong(folder);
    dropped.forEach(child -> masks.addAll(child.allImages()));
    List<ImageTree> children =
        folder.children().stream()
            .filter(child -> dropped.stream().noneMatch(other -> other.path().equals(child.path())))
            .map(this::strip)
            .toList();
    ImageTree stripped =
        new ImageTree(folder.path(), photographs(folder.images()), folder.others(), children);
    return dropped.isEmpty() ? stripped : withoutLoneClass(stripped);
  }

  /** The one folder that lay beside the annotations holds their photographs, whatever its name. */
  private static ImageTree withoutLoneClass(ImageTree folder) {
    List<ImageTree> full = folder.childrenWithImages();
    if (!folder.images().isEmpty() || full.size() != 1 || isNoClass(full.getFirst())) {
      return folder;
    }
    ImageTree only = full.getFirst();
    return new ImageTree(folder.path(), only.images(), folder.others(), only.children());
  }

  private static List<ImageTree> annotationsAmong(ImageTree folder) {
    List<ImageTree> children = folder.children();
    List<ImageTree> named = children.stream().filter(Annotations::mayBeAnnotations).toList();
    List<ImageTree> rest =
        folder.childrenWithImages().stream().filter(child -> !mayBeAnnotations(child)).toList();
    List<ImageTree> photographs = rest.stream().filter(ImageTree::isNamedForPhotographs).toList();
    if (photographs.size() == 1 && rest.stream().allMatch(mirrorOf(photographs.getFirst()))) {
      Path kept = photographs.getFirst().path();
      return children.stream()
          .filter(child -> mayBeAnnotations(child) || child.hasImages())
          .filter(child -> !child.path().equals(kept))
          .toList();
    }
    if (!rest.isEmpty() && rest.stream().allMatch(Annotations::isNoClass)) {
      return named;
    }
    return named.stream()
        .filter(child -> SURE_FOLDER.matcher(child.name()).matches() || isCounterpart(child, rest))
        .filter(child -> !child.hasImages() || mirrorsTheOthers(child, folder, rest))
        .toList();
  }

  private static boolean mayBeAnnotations(ImageTree folder) {
    // As seg_train, which is a split of photographs.
    boolean isSplit = folder.name().matches("(?i)seg[ _-].*");
    return !isSplit && LIKELY_FOLDER.matcher(folder.name()).matches();
  }

  /** As DUTS-TR-Mask is to DUTS-TR-Image, and mask_images is not to face_images. */
  private static boolean isCounterpart(ImageTree folder, List<ImageTree> rest) {
    return rest.size() == 1
        && ENDS_IN_IMAGES.matcher(rest.getFirst().name()).matches()
        && !ENDS_IN_IMAGES.matcher(folder.name()).matches();
  }

  private static boolean isNoClass(ImageTree folder) {
    return folder.isNamedForPhotographs() || Part.namedIn(folder.name()) != Part.UNSPLIT;
  }

  private static boolean mirrorsTheOthers(ImageTree child, ImageTree folder, List<ImageTree> rest) {
    if (rest.size() > 1) {
      return false;
    }
    List<Path> others = rest.isEmpty() ? folder.images() : rest.getFirst().allImages();
    return mirrors(child, stems(others));
  }

  private static Predicate<ImageTree> mirrorOf(ImageTree photographs) {
    Set<String> stems = stems(photographs.allImages());
    return folder -> mirrors(folder, stems);
  }

  /** Whether each image is named after a photograph. */
  private static boolean mirrors(ImageTree folder, Set<String> stems) {
    return folder.allImages().stream()
        .allMatch(image -> stems.contains(stem(image)) || isMaskOf(image, stems));
  }

  private List<Path> photographs(List<Path> images) {
    Set<String> stems = stems(images);
    List<Path> photographs = new ArrayList<>();
    images.forEach(image -> (isMaskOf(image, stems) ? masks : photographs).add(image));
    return photographs;
  }

  private static boolean isMaskOf(Path image, Set<String> stems) {
    Matcher mask = MASK_STEM.matcher(stem(image));
    return mask.matches() && stems.contains(mask.group(1));
  }

  private static Set<String> stems(List<Path> images) {
    return images.stream().map(Annotations::stem).collect(Collectors.toSet());
  }

  private static String stem(Path image) {
    String name = Names.lowerCase(image);
    int dot = name.lastIndexOf('.');
    return PHOTO_SUFFIX.matcher(dot < 0 ? name : name.substring(0, dot)).replaceFirst("");
  }
}
