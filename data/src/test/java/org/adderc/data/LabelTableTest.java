package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.adderc.data.testing.Bytes;
import org.adderc.data.testing.DataFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelTableTest extends DataFolder {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file,label\na.png,2\nb é.png,0\nc.png,1\n",
        "a.png,2\nb é.png,0\nc.png,1",
        "file;label\r\na.png;2\r\nb é.png;0\r\nc.png;1\r\n;\r\n",
        "sep=;\nfile;label\na.png;2,0\nb é.png;0,0\nc.png;1,0\n",
        "file\tlabel\ra.png\t2\rb é.png\t0\rc.png\t1\r",
        "a.png|2\nb é.png|0\nc.png|1\n",
        "a.png 2\nb é.png 0\nc.png 1\n",
        "My photos\n\n\"file\", \"label\"\n \"a.png\" , 2\n\n# seen\nb e\u0301.png,\u00a00\nc.png,1.0\n",
        ",Class,path,width\n0,2,images/a.png,5\n1,0,./images/b é.png,5\n2,1,images/c.png,5\n",
        "id,whatever\na,2\nb é,0\nc,1\n",
        "C:\\photos\\images\\A.PNG,2\nC:\\photos\\images\\b é.png,0\nimages\\c.png,1\n",
        "file,label\na.png,\"zebra, plains\"\nb é.png,ant\nc.png,bee\n",
        "file,label,label_id\na.png,ant,2\nb é.png,zebra,0\nc.png,bee,1\n"
      })
  void aTableIsReadHoweverItIsWritten(String table) {
    writeImages();
    write("labels.csv", table);

    assertThat(levels(training())).containsExactly(10, 20, 30);
    assertThat(labels(training())).containsExactly(2, 0, 1);
    assertThat(source().notices()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-32LE-BOM", "windows-1252"})
  void aTableIsReadInAnyEncoding(String encoding) {
    writeImages();
    write("labels.csv", "a.png,2\nb é.png,0\nc.png,1\n".getBytes(Charset.forName(encoding)));

    assertThat(labels(training())).containsExactly(2, 0, 1);
  }

  @Test
  void aCodePageThatNothingConfirmsIsRefused() {
    writeImages();
    write("labels.csv", "a.png,ant\nc.png,bébé\n".getBytes(WESTERN));

    assertRefused(this::source, "labels.csv", "line 2", "Save it as UTF-8");
  }

  @Test
  void namesFollowTheListOfClasses() {
    writeImages();
    write("labels.csv", "a.png,ant\nb é.png,zebra\nc.png,ant\n");
    write("classes.txt", "zebra\nbee\nant\n");

    assertThat(labels(training())).containsExactly(2, 0, 2);
    assertThat(source().classNames()).containsExactly("zebra", "bee", "ant");

    write("classes.txt", "bee\nant\n");
    assertRefused(this::source, "line 2", "'zebra'", "not in the list");
  }

  @Test
  void eachSplitHasItsTableAndAllShareOneNumbering() {
    image("train/1.png", 10);
    image("train/2.png", 20);
    image("test/1.png", 30);
    write("train.csv", "id,label\n2,ant\n1,bee\n");
    write("test/labels.csv", "id,label\n1,bee\n");
    write("sample_submission.csv", "id,label\n1,ant\n");

    assertThat(levels(training())).containsExactly(20, 10);
    assertThat(levels(evaluation())).containsExactly(30);
    assertThat(labels(evaluation())).containsExactly(1);
  }

  @Test
  void tablesCanSplitOneFolderOfImages() {
    writeImages();
    write("train.txt", "a.png 1\nc.png 0\n");
    write("val.txt", "b é.png 1\n");

    assertThat(levels(training())).containsExactly(10, 30);
    assertThat(levels(evaluation())).containsExactly(20);
  }

  @Test
  void oneTableCanCoverSplitFoldersAndASplitItLeavesOutIsUnlabelled() {
    image("train/a.png", 10);
    image("test/b.png", 20);

    write("labels.csv", "a.png,1\nb.png,0\n");
    assertThat(labels(evaluation())).containsExactly(0);

    write("labels.csv", "a.png,1\n");
    assertThat(levels(evaluation())).containsExactly(20);
    assertThat(evaluation().isLabelled()).isFalse();
  }

  @Test
  void classFoldersWinUnlessTheTableItselfIsGiven() {
    image("x/1.png", 10);
    image("y/1.png", 20);
    Path table = write("labels.csv", "x/1.png,5\ny/1.png,4\n");

    assertThat(labels(training())).containsExactly(0, 1);
    assertThat(source().notices()).singleElement().asString().contains("labels.csv", "skipped");
    assertThat(labels(DataSource.open(table).training(GREY, LEVELS))).containsExactly(5, 4);

    write("labels.csv", "1.png,5\n");
    assertRefused(() -> DataSource.open(table), "line 1", "could be", "whole path");
  }

  @Test
  void unlistedImagesAreReported() {
    writeImages();
    write("labels.csv", "a.png,2\nb é.png,0\n");

    assertThat(levels(training())).containsExactly(10, 20);
    assertThat(source().notices()).singleElement().asString().contains("c.png", "in no table");
  }

  @Test
  void aTableAboutSomethingElseIsIgnored() {
    image("a.png", 1);
    write("costs.csv", "item,price\nlens,3\n");
    write("empty.csv", "");

    assertThat(training().isLabelled()).isFalse();
  }

  @Test
  void whatIsAmbiguousOrWrongIsRefusedWithItsLine() {
    writeImages();

    assertTableRefused("gone.png,1\na.png,2\n", "line 1", "'gone.png'", "no such image");
    assertTableRefused("a.png,1\nother/c.png,2\n", "line 2", "no such image");
    assertTableRefused("a.png,1\nc.png,\n", "line 2", "no label");
    assertTableRefused("a.png,ant\nc.png,NaN\n", "line 2", "no label");
    assertTableRefused("a.png,1\nc.png,-1\n", "line 2", "'-1'", "from 0");
    assertTableRefused("a.png,1\nc.png,0.5\n", "line 2", "'0.5'");
    assertTableRefused("a.png,1\nc.png,1O\n", "line 2", "'1O'", "'1'");
    assertTableRefused("a.png,cat\nc.png,Cat\n", "line 2", "'Cat'", "'cat'");
    assertTableRefused("a.png,1\na.png,2\n", "line 2", "another label than line 1");
    assertTableRefused("a.png,\"cat\nc.png,dog\n", "line 1", "quotes");
    assertTableRefused("a.png,1,2\nc.png,2,1\n", "2 of its columns", "'label'");
    assertTableRefused("a.png,cat\nc.png,c\0at\n", "line 2", "control code");
    assertTableRefused("a.png\nc.png\n", "gives no labels");
    assertTableRefused("file,label\n", "names none of the images");
  }

  @Test
  void aTableCannotLeadOutOfItsFolder() {
    image("secret.png", 1);
    image("data/a.png", 2);
    write("data/labels.csv", "a.png,0\n../secret.png,1\n");

    assertRefused(() -> DataSource.open(folder.resolve("data")), "line 2", "no such image");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2\n0\n1\n",
        "2,0,1\n",
        "2E+00\n0E+00\n1E+00\n",
        "label\n2\n0\n1\n",
        "Digits\nid;label\n0;2\n1;0\n2;1\n",
        "2.000000000000000000e+00\n0.000000000000000000e+00\n1.000000000000000000e+00\n",
        "y\nz\nx\ny\n",
        "0,0,1\n1,0,0\n0,1,0\n",
        ",0,1,2\n0,0,0,1\n1,1,0,0\n2,0,1,0\n",
        "zebra crossing\nant hill\nbee hive\n"
      })
  void anArraysLabelsAreInTheOrderOfItsRows(String table) {
    write("images.npy", Bytes.npy("|u1", "3, 2, 2", new byte[12]));
    write("labels.csv", table);

    assertThat(labels(training())).containsExactly(2, 0, 1);
  }

  @Test
  void anArraysTableMustHaveOneLabelPerRow() {
    write("x_train.npy", Bytes.npy("|u1", "2, 2, 2", new byte[8]));
    write("x_test.npy", Bytes.npy("|u1", "1, 2, 2", new byte[4]));
    write("y_train.csv", "0\n1\n0\n");
    write("y_test.csv", "4\n");

    assertThat(labels(evaluation())).containsExactly(4);
    assertRefused(this::training, "y_train.csv", "3 labels for 2 samples");
  }

  @Test
  void labelsTxtIsAListOfClassesUnlessItKeepsRepeatingItself() {
    write("images.npy", Bytes.npy("|u1", "4, 2, 2", new byte[16]));

    write("labels.txt", "dog\ncat\n");
    assertThat(source().classNames()).containsExactly("dog", "cat");
    assertThat(training().isLabelled()).isFalse();

    write("labels.txt", "dog\ncat\ncat\ndog\n");
    assertThat(labels(training())).containsExactly(1, 0, 0, 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Mine\nid,zebra,bee,ant\n-,-,-,-\na,0,0,1\nb é,1,0,0\nc,0,1,0\n",
        "file; label_zebra; label_bee; label_ant; age\na.png;0,0;0,0;1,0;7\nb é.png;1;0;0;1\nc.png;0;1;0;0\n",
        "file,zebra,bee,ant\na.png,False,False,True\nb é.png,True,False,False\nc.png,False,True,False\n"
      })
  void oneHotColumnsAreClassesInTheirOwnOrder(String table) {
    writeImages();
    write("labels.csv", table);

    assertThat(labels(training())).containsExactly(2, 0, 1);
    assertThat(source().classNames()).containsExactly("zebra", "bee", "ant");
  }

  @Test
  void aRowThatIsNotOneHotIsRefused() {
    writeImages();

    assertTableRefused("id,p,q\na,0,1\nc,1,1\n", "line 3", "marks 2 classes");
    assertTableRefused("id,p,q,r\na,0,O,1\nc,1,0,0\n", "3 of its columns");
  }

  @Test
  void aSplitWithoutClassFoldersTakesItsTable() {
    image("train/n02/images/a.png", 10);
    image("train/n01/images/a.png", 20);
    image("val/images/a.png", 30);
    image("val/images/b.png", 40);
    image("test/images/a.png", 50);
    Path table =
        write("val/val_annotations.txt", "b.png\tn01\t0\t0\t9\t9\na.png\tn02\t0\t0\t3\t4\n");

    assertThat(levels(evaluation())).containsExactly(40, 30);
    assertThat(labels(evaluation())).containsExactly(0, 1);
    assertThat(labels(DataSource.open(table).evaluation(GREY, LEVELS))).containsExactly(0, 1);

    write("val/val_annotations.txt", "a.png\tn03\n");
    assertThat(evaluation().isLabelled()).isFalse();
    assertThat(source().notices()).singleElement().asString().contains("line 1", "'n03'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"trainLabels.csv", "TrainLabels.csv", "trainlabels.csv", "labelsTrain.tsv"})
  void aTableNamedForItsSplitLabelsThatSplitWhichIsThenTheOneToScore(String name) {
    image("train/1.png", 10);
    image("test/1.png", 20);
    write(name, "id,label\n1,4\n");

    Dataset scored = source().labelled(GREY, LEVELS).orElseThrow();

    assertThat(levels(scored)).containsExactly(10);
    assertThat(labels(scored)).containsExactly(4);
    assertThat(scored.split()).isEqualTo(Split.TRAINING);
  }

  @Test
  void aTableOfObjectsGivesImagesNoClass() {
    writeImages();
    write("labels.csv", "file,class,xmin,ymin\na.png,ant,1,1\na.png,bee,2,2\nc.png,ant,1,1\n");

    assertThat(levels(training())).containsExactly(10, 30);
    assertThat(training().isLabelled()).isFalse();
  }

  private void assertTableRefused(String table, String... words) {
    write("labels.csv", table);
    assertRefused(this::source, words);
  }

  private void writeImages() {
    image("images/a.png", 10);
    image("images/b é.png", 20);
    image("images/c.png", 30);
  }
}
