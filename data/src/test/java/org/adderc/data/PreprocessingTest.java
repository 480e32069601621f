package org.adderc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.data.testing.Bytes;
import org.adderc.data.testing.DataFolder;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;

class PreprocessingTest extends DataFolder {
  /** As version 1 stores it. Files with these entries must open for ever. */
  private static final Map<String, String> VERSION_1 =
      Map.of(
          "adderc.format_version", "1",
          "adderc.mean", "103.5,116.25,123.0",
          "adderc.std", "57.0",
          "adderc.resize", "center_crop",
          "adderc.short_side", "256",
          "adderc.channel_order", "bgr",
          "adderc.pixel_range", "0..255");

  @Test
  void pixelsAreScaledToOneAndThenNormalised() {
    Preprocessing normalised = Preprocessing.DEFAULT.withMean(0.5f, 0.4f, 0).withStd(0.5f, 0.1f, 2);

    assertThat(orangePixel(Preprocessing.DEFAULT))
        .containsExactly(new float[] {1, 0.6f, 0.2f}, within(1e-6f));
    assertThat(orangePixel(normalised)).containsExactly(new float[] {1, 2, 0.1f}, within(1e-6f));
  }

  @Test
  void aCaffeStyleMeanIsInTheModelsOrderAndOnItsScale() {
    Preprocessing caffe = LEVELS.withBgr(true).withMean(104, 117, 123);

    assertThat(orangePixel(caffe)).containsExactly(51 - 104, 153 - 117, 255 - 123);
  }

  @Test
  void aCentreCropCutsTheSidesThatStretchingKeeps() {
    write("images.npy", Bytes.npy("|u1", "1, 2, 4", Bytes.of(0, 70, 70, 0, 0, 70, 70, 0)));

    assertThat(values(source().training(GREY, LEVELS.withCenterCrop(0)))).containsOnly(70);
    // The triangle's weights are 3, 3 and 1 sevenths, from the edge inwards.
    assertThat(values(training())).containsOnly(40);
  }

  @Test
  void aLetterboxKeepsTheWholeImageAndPadsIt() {
    Path wide = write("wide.npy", Bytes.npy("|u1", "1, 2, 4", Bytes.of(1, 2, 3, 4, 5, 6, 7, 8)));
    InputSpec input = inputs(1, 1, 5, 4).getFirst();

    assertThat(InputFiles.read(wide, input, letterbox(true, 9)).floats())
        .containsExactly(9, 9, 9, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 9, 9, 9, 9, 9);
    assertThat(InputFiles.read(wide, input, letterbox(false, 0)).floats())
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  @Test
  void aLetterboxScalesEitherWayAndItsFillIsNormalised() {
    InputSpec input = inputs(1, 1, 2, 4).getFirst();
    Preprocessing shifted = letterbox(true, 114).withMean(100);

    for (int side : new int[] {1, 50}) {
      assertThat(InputFiles.read(Bytes.png(side, side, 70), input, shifted).floats())
          .containsExactly(14, -30, -30, 14, 14, -30, -30, 14);
    }
    assertThat(
            InputFiles.read(Bytes.png(900, 1, 70), inputs(1, 1, 2, 2).getFirst(), shifted).floats())
        .containsExactlyInAnyOrder(-30, -30, 14, 14);
  }

  @Test
  void aLetterboxNeedsVersion2AndNoneOfItOutlivesIt() {
    Map<String, String> stored = letterbox(false, 7).toProperties();

    assertThat(stored).containsEntry("adderc.format_version", "2");
    assertThat(Preprocessing.fromProperties(stored)).isEqualTo(letterbox(false, 7));
    assertThat(Preprocessing.fromProperties(VERSION_1).storedIn(stored)).isEqualTo(VERSION_1);
  }

  @Test
  void aModelThatTakesBytesGetsThePixelsAsTheyAre() {
    InputSpec input = InputSpec.of("input", TensorType.of(ElementType.UINT8, 1, 2, 2, 3));

    Tensor tensor = InputFiles.read(orange(), input, Preprocessing.DEFAULT);

    assertThat(tensor.bytes()).startsWith(Bytes.of(255, 153, 51));
    assertRefused(
        () -> InputFiles.read(orange(), input, LEVELS.withMean(1)), "Leave out ImageOptions.mean");
  }

  @Test
  void aMeanForOtherChannelsIsRefused() {
    assertRefused(
        () -> orangePixel(LEVELS.withMean(1, 2)), "ImageOptions.mean has 2 values", "3 channels");
  }

  @Test
  void valuesThatCannotNormaliseAreRefused() {
    assertThatThrownBy(() -> LEVELS.withStd(0)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> LEVELS.withMean(Float.NaN)).hasMessageContaining("finite");
  }

  @Test
  void version1OfTheStoredFormIsReadAndWritten() {
    Preprocessing expected =
        LEVELS.withMean(103.5f, 116.25f, 123).withStd(57).withCenterCrop(256).withBgr(true);

    assertThat(Preprocessing.fromProperties(VERSION_1)).isEqualTo(expected);
    assertThat(expected.toProperties()).isEqualTo(VERSION_1);
    assertThat(Preprocessing.fromProperties(Map.of())).isEqualTo(Preprocessing.DEFAULT);
  }

  @Test
  void aNewerOrDamagedStoredFormIsRefused() {
    assertThatThrownBy(() -> Preprocessing.fromProperties(Map.of("adderc.format_version", "3")))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("Upgrade");
    assertThatThrownBy(() -> Preprocessing.fromProperties(Map.of("adderc.mean", "1,x")))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("adderc.mean is '1,x'");
  }

  @Test
  void aStoredSizeSettlesOnlyWhatIsOpenAndOnlyForPixels() {
    Map<String, String> stored = LEVELS.withImageSize(new ImageSize(3, 2, 5)).toProperties();
    Preprocessing sized = Preprocessing.fromProperties(stored);
    TensorType type = TensorType.float32(1, 3, 4, 4);
    InputSpec open = InputSpec.of("x", type.withDim(2, Dim.UNKNOWN).withDim(3, Dim.UNKNOWN));
    Path floats = write("floats.npy", Bytes.npy("1, 3, 2, 2", new float[12]));

    assertThat(stored)
        .containsEntry("adderc.format_version", "2")
        .containsEntry("adderc.image_size", "3x2x5");
    assertThat(InputFiles.read(Bytes.png(9, 9, 1), open, sized).shape())
        .containsExactly(1, 3, 2, 5);
    assertThat(InputFiles.read(orange(), open, sized).shape()).containsExactly(1, 3, 2, 5);
    assertThat(InputFiles.read(floats, open, sized).shape()).containsExactly(1, 3, 2, 2);
    assertThat(InputFiles.read(orange(), InputSpec.of("x", type), sized).shape())
        .containsExactly(1, 3, 4, 4);
  }

  private float[] orangePixel(Preprocessing preprocessing) {
    float[] planes =
        InputFiles.read(orange(), inputs(1, 3, 2, 2).getFirst(), preprocessing).floats();
    return new float[] {planes[0], planes[4], planes[8]};
  }

  private static Preprocessing letterbox(boolean centred, int fill) {
    return LEVELS.withResize(new Resize.Letterbox(centred, fill));
  }

  private Path orange() {
    byte[] pixel = Bytes.of(255, 153, 51);
    return write("orange.npy", Bytes.npy("|u1", "2, 2, 3", Bytes.join(pixel, pixel, pixel, pixel)));
  }
}
