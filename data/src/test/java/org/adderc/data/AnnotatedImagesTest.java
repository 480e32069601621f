package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.adderc.data.testing.DataFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data for segmentation and detection gives photographs, and no classes. */
class AnnotatedImagesTest extends DataFolder {
  @ParameterizedTest
  @CsvSource({
    "images/1.jpg,                     masks/1.png",
    "imgs/1.jpg,                       mask/other.png",
    "VOC2012/JPEGImages/1.jpg,         VOC2012/SegmentationClass/1.png",
    "images/1.jpg,                     annotations/trimaps/1.png",
    "images/1.jpg,                     normals/1.png",
    "CXR_png/1.png,                    masks/1_mask.png",
    "train/images/1.jpg,               train/labels/1.png",
    "images/training/1.jpg,            annotations/training/1.png",
    "leftImg8bit/train/ulm/1_left.png, gtFine/train/ulm/1_color.png",
    "train/1.jpg,                      train_masks/1_mask.gif",
    "train/1.png,                      trainannot/1.png",
    "DUTS-TR-Image/1.jpg,              DUTS-TR-Mask/1.png",
    "train_images/1.png,               train_labels/1.png",
    "1.png,                            1_mask.png",
    "1_sat.jpg,                        1_mask.png"
  })
  void masksAreLeftOut(String photograph, String mask) {
    image(photograph, 1);
    image(mask, 2);

    assertThat(levels(training())).containsExactly(1);
    assertThat(source().classNames()).isEmpty();
    assertThat(source().notices()).singleElement().asString().contains(mask, "a mask");
  }

  @ParameterizedTest
  @CsvSource({
    "mask, no_mask",
    "mask, face",
    "with_mask, without_mask",
    "target, background",
    "mask_images, face_images"
  })
  void classesThatAreNamedLikeMasksStayClasses(String first, String second) {
    image(first + "/1.png", 1);
    image(second + "/1.png", 2);

    assertThat(source().classNames()).containsExactlyInAnyOrder(first, second);
  }

  @Test
  void classesMayHoldMasksOfTheirOwn() {
    image("ill/images/1.png", 1);
    image("ill/masks/1.png", 9);
    image("well/1.png", 2);
    image("well/1_mask.png", 9);

    assertThat(levels(training())).containsExactly(1, 2);
    assertThat(labels(training())).containsExactly(0, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "images/train, labels/train, images/val,   labels/val",
    "train/images, train/labels, valid/images, valid/labels",
    "training/image_2, training/label_2, val/image_2, val/label_2"
  })
  void yoloFoldersGiveSplits(String train, String trainBoxes, String val, String valBoxes) {
    image(train + "/a.jpg", 1);
    image(val + "/b.jpg", 2);
    write(trainBoxes + "/a.txt", "0 .5 .5 .1 .1\n");
    write(valBoxes + "/b.txt", "0 .5 .5 .1 .1\n");

    assertHasBothSplits(source());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "train: set/one\nval: set/two\nnames: [a, b]\n",
        "# Mine\r\npath: set # root\r\ntrain: 'one'\r\nval: \"two\"\r\ntest:\r\nnames:\r\n  0: train\r\n",
        "path: ../elsewhere\ntrain: ../set/one\nval: ..\\set\\two\n",
        "train:\n  - set/one\nval: [\n 'set/two' ]\ndownload: |\n  train: no\n",
        "train: set/list.txt\nval: ./set/two/\n"
      })
  void aDataYamlNamesTheSplits(String text) {
    image("set/one/a.jpg", 1);
    image("set/two/b.jpg", 2);
    write("set/list.txt", "./one/a.jpg\n");

    assertHasBothSplits(DataSource.open(write("data.yaml", text)));
    assertHasBothSplits(source());
  }

  @Test
  void aDataYamlThatNamesOneFolderTwiceHasOneSplit() {
    image("images/a.jpg", 1);

    Path file = write("tiny.yml", "train: images\nval: images\n");

    assertThat(DataSource.open(file).hasSplits()).isFalse();
  }

  @Test
  void aDataYamlThatLeadsNowhereIsRefused() {
    assertRefused(() -> DataSource.open(write("a.yaml", "train: gone\n")), "a.yaml", "'gone'");
    assertRefused(() -> DataSource.open(write("b.yaml", "rate: 3\n")), "b.yaml", "no images");
  }

  private static void assertHasBothSplits(DataSource source) {
    assertThat(levels(source.training(GREY, LEVELS))).containsExactly(1);
    assertThat(levels(source.evaluation(GREY, LEVELS))).containsExactly(2);
    assertThat(source.labelled(GREY, LEVELS)).isEmpty();
    assertThat(source.classNames()).isEmpty();
    assertThat(source.notices()).isEmpty();
  }
}
