package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adderc.data.testing.Bytes;
import org.adderc.data.testing.DataFolder;
import org.adderc.data.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageFolderTest extends DataFolder {
  @Test
  void classesAreNumberedAsPythonSortsTheirFolders() {
    image("éclair au café/1.png", 40);
    image("zebra/1.png", 30);
    image("ant/b.png", 21);
    image("ant/a.png", 20);
    image("ant/more/a.png", 22);
    image("Zulu/1.png", 10);

    assertThat(source().classNames()).containsExactly("Zulu", "ant", "zebra", "éclair au café");
    assertThat(levels(training())).containsExactly(10, 20, 21, 22, 30, 40);
    assertThat(labels(training())).containsExactly(0, 1, 1, 1, 2, 3);
    assertThat(source().hasSplits()).isFalse();
    assertThat(source().notices()).isEmpty();
  }

  @Test
  void aFlatFolderIsUnlabelledAndItsFormatsAreToldFromContent() {
    image("a.PNG", 1);
    image("b.jpg", 2);
    image("no extension", 3);

    assertThat(levels(training())).containsExactly(1, 2, 3);
    assertThat(training().isLabelled()).isFalse();
    assertThat(training().split()).isEqualTo(Split.ALL);
  }

  @Test
  void oneImageIsADataSet() {
    assertThat(levels(DataSource.open(image("a.png", 7)).training(GREY, LEVELS)))
        .containsExactly(7);
  }

  @Test
  void imagesOfAnySizeAndColourFitTheModel() {
    write("a.png", Bytes.png(30, 7, 50));
    write("b.png", Bytes.png(1, 1, 60));

    assertThat(values(source().training(inputs(1, 2, 2, 3), LEVELS)))
        .hasSize(24)
        .containsOnly(50, 60);
  }

  @Test
  void whatSystemsLeaveBehindIsIgnoredInSilence() {
    image("cat/1.png", 1);
    image("dog/1.png", 2);
    image(".ipynb_checkpoints/1.png", 9);
    image("__MACOSX/cat/1.png", 9);
    for (String litter : List.of(".DS_Store", "cat/._1.png", "cat/Thumbs.db", "README.md")) {
      write(litter, "litter");
    }

    assertThat(labels(training())).containsExactly(0, 1);
    assertThat(source().notices()).isEmpty();
  }

  @Test
  void skippedFilesAreReported() {
    image("cat/1.png", 1);
    image("dog/1.png", 2);
    image("preview.png", 9);
    write("dog/2.heic", "\0\0\0\u0018ftypheic");
    write("dog/3.heic", "\0\0\0\u0018ftypheic");

    assertThat(levels(training())).containsExactly(1, 2);
    assertThat(source().notices())
        .satisfiesExactly(
            notice -> assertThat(notice).contains("2.heic", "1 more", "not an image"),
            notice -> assertThat(notice).contains("preview.png", "no class"));
  }

  @Test
  void aDamagedImageIsAnErrorAndNotOneSampleFewer() {
    image("a.png", 1);
    write("b.jpg", "");

    assertRefused(() -> values(training()), "b.jpg", "is empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"test", "val", "Validation", "valid", "test_images"})
  void splitsAreToldByTheirFolders(String heldOut) {
    image("train/cat/1.png", 1);
    image("train/dog/1.png", 2);
    image(heldOut + "/cat/1.png", 3);
    image(heldOut + "/dog/1.png", 4);

    assertThat(source().hasSplits()).isTrue();
    assertThat(levels(training())).containsExactly(1, 2);
    assertThat(levels(evaluation())).containsExactly(3, 4);
    assertThat(evaluation().split()).isEqualTo(Split.TEST);
  }

  @Test
  void theTestSplitIsScoredBeforeTheValidationSplit() {
    image("train/1.png", 1);
    image("val/1.png", 2);
    image("test/1.png", 3);

    assertThat(levels(evaluation())).containsExactly(3);
    assertThat(evaluation().isLabelled()).isFalse();
  }

  @Test
  void anUnlabelledTestSplitGivesWayToALabelledValidationSplit() {
    image("train/cat/1.png", 1);
    image("train/dog/1.png", 2);
    image("val/dog/1.png", 3);
    image("test/unknown/1.png", 4);

    assertThat(levels(evaluation())).containsExactly(3);
    assertThat(source().notices()).singleElement().asString().contains("validation split");
  }

  @Test
  void aSplitThatLacksAClassKeepsTheNumbersOfTheOthers() {
    image("train/café/1.png", 1);
    image("train/ant/1.png", 2);
    image("test/cafe\u0301/1.png", 3);

    assertThat(labels(evaluation())).containsExactly(1);
  }

  @Test
  void splitsWithDifferentClassesAreRefused() {
    image("train/cat/1.png", 1);
    image("train/dog/1.png", 2);
    image("test/cat/1.png", 3);
    image("test/Dog/1.png", 4);

    assertRefused(this::source, "Dog", "no class of this name");
  }

  @Test
  void foldersThatNoTwoSplitsShareAreNoClasses() {
    image("train/aachen/1.png", 1);
    image("train/ulm/1.png", 2);
    image("val/lindau/1.png", 3);
    image("val/munster/1.png", 4);

    assertThat(levels(training())).containsExactly(1, 2);
    assertThat(training().isLabelled()).isFalse();
    assertThat(source().notices()).singleElement().asString().contains("no classes");
  }

  @Test
  void classesThatAllHoldTheSameFoldersAreReported() {
    for (String folder : List.of("fold1/cat", "fold1/dog", "fold2/cat", "fold2/dog")) {
      image(folder + "/1.png", 1);
    }

    assertThat(source().notices()).singleElement().asString().contains("the same", "'cat'");
  }

  @Test
  void classesThatAreNamedLikeSplitsStayClasses() {
    image("bus/1.png", 1);
    image("test_tube/1.png", 2);
    image("train/1.png", 3);

    assertThat(labels(training())).containsExactly(0, 1, 2);
  }

  @Test
  void foldersThatOnlyWrapTheDataAreSteppedThrough() {
    image("archive/seg_train/seg_train/cat/1.png", 1);
    image("archive/seg_train/seg_train/dog/1.png", 2);
    image("archive/seg_test/seg_test/cat/1.png", 3);
    image("archive/seg_test/seg_test/dog/1.png", 4);

    assertThat(levels(evaluation())).containsExactly(3, 4);
    assertThat(labels(evaluation())).containsExactly(0, 1);
  }

  @Test
  void anEmptyFolderKeepsItsNumberAndIsReported() throws IOException {
    image("ant/1.png", 1);
    Files.createDirectory(folder.resolve("bee"));
    image("cat/1.png", 2);

    assertThat(labels(training())).containsExactly(0, 2);
    assertThat(source().notices()).singleElement().asString().contains("bee", "still counts");
  }

  @Test
  void numberedFoldersThatSortOutOfOrderAreReported() {
    image("0/1.png", 1);
    image("1/1.png", 2);
    image("10/1.png", 3);
    image("2/1.png", 4);

    assertThat(levels(training())).containsExactly(1, 2, 3, 4);
    assertThat(source().notices()).singleElement().asString().contains("'10' is class 2");
  }

  @Test
  void aListOfClassesRenamesTheFoldersButNeverReordersThem() {
    image("n01/1.png", 1);
    image("n02/1.png", 2);

    write("classes.txt", "tench\ngoldfish\n");
    assertThat(source().classNames()).containsExactly("tench", "goldfish");

    write("classes.txt", "n02\nn01\n");
    assertThat(source().classNames()).containsExactly("n01", "n02");
    assertThat(source().notices()).singleElement().asString().contains("differs from the folders");
  }

  @Test
  void aLinkToAnOuterFolderIsRefused() throws IOException {
    Path image = image("cat/1.png", 1);
    Files.createSymbolicLink(image.resolveSibling("again"), folder);

    assertRefused(this::source, "again", "link");
  }

  @Test
  void aFolderWithoutDataSaysWhatWasExpected() {
    assertRefused(this::source, "holds no data", "folder of images");
    assertRefused(() -> DataSource.open(folder.resolve("gone")), "gone", "no such file");

    write("scans/1.tif", "II*\0");
    assertRefused(this::source, "1.tif", "convert it to PNG");
  }

  @Test
  void aModelThatTakesNoImagesRefusesThem() {
    write("a.png", Fixtures.bytes("images/rgb.png"));

    assertRefused(() -> source().training(inputs(1, 5), LEVELS), "a.png", "3x12x20", "1x5");
  }

  @ParameterizedTest
  @CsvSource({
    "seg_train/seg_train, seg_test/seg_test, seg_pred/seg_pred",
    "training_set,        test_data,         new",
    "TrainImages,         TestImages,        other/unknown",
    "train2017,           val2017,           unlabeled2017"
  })
  void aThirdFolderBesideTheSplitsIsLeftOut(String train, String test, String third) {
    image(train + "/cat/1.png", 1);
    image(train + "/dog/1.png", 2);
    image(test + "/cat/1.png", 3);
    image(test + "/dog/1.png", 4);
    image(third + "/1.png", 5);

    assertThat(source().classNames()).containsExactly("cat", "dog");
    assertThat(levels(evaluation())).containsExactly(3, 4);
    assertThat(source().notices()).singleElement().asString().contains("outside the splits");
  }

  @Test
  void oneSplitWithClassesIsNoClassItself() {
    image("train/cat/1.png", 1);
    image("train/dog/1.png", 2);
    image("new/1.png", 3);

    assertThat(source().classNames()).containsExactly("cat", "dog");
    assertThat(levels(training())).containsExactly(1, 2);
  }

  @Test
  void foldersThatAreSomeOfTheListedClassesTakeTheListsNumbers() {
    image("cat/1.png", 1);
    image("sea_lion/1.png", 2);
    write("classes.txt", "ant\nSea lion\nbee\ncat\n");

    assertThat(labels(training())).containsExactly(3, 1);
    assertThat(source().classNames()).hasSize(4);
  }
}
