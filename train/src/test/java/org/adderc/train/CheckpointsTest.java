package org.adderc.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.adderc.core.AddercException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointsTest {
  private static final Map<String, String> IDENTITY = Map.of("--rate", "0.1");
  private static final int LAST_BYTE_OF_VERSION = 11;

  private Runs runs;
  private byte[] fixture;

  @BeforeEach
  void readFixture(@TempDir Path folder) throws IOException {
    runs = new Runs(folder);
    try (InputStream in = getClass().getResourceAsStream("version-1.checkpoint")) {
      fixture = in.readAllBytes();
    }
  }

  @Test
  void aFileOfVersionOneStillOpens() throws IOException {
    Files.write(runs.checkpoint, fixture);
    float[] weights = new float[3];

    long step = resume(IDENTITY).restore(Map.of("conv.weights", weights));

    assertThat(step).isEqualTo(42);
    assertThat(weights).containsExactly(1.5f, -2, 0.25f);
  }

  @Test
  void filesAreWrittenInTheDocumentedFormatEvenOnAnInterruptedThread() {
    Checkpoints checkpoints = Checkpoints.open(runs.checkpoint, IDENTITY, false, runs);

    Thread.currentThread().interrupt();
    checkpoints.save(42, Map.of("conv.weights", new float[] {1.5f, -2, 0.25f}));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(runs.checkpoint).hasBinaryContent(fixture);
  }

  @Test
  void everyCutAndEveryChangedByteIsRefused() throws IOException {
    for (int at = 0; at < fixture.length; at++) {
      byte[] changed = fixture.clone();
      changed[at] ^= 0x40;
      for (byte[] damaged : new byte[][] {changed, Arrays.copyOf(fixture, at)}) {
        Files.write(runs.checkpoint, damaged);
        assertThatThrownBy(() -> resume(IDENTITY))
            .isInstanceOf(AddercException.class)
            .hasMessageContaining(runs.checkpoint.toString());
      }
    }
  }

  @Test
  void aLaterVersionIsRefusedByNumber() throws IOException {
    fixture[LAST_BYTE_OF_VERSION] = 9;
    Files.write(runs.checkpoint, fixture);

    assertThatThrownBy(() -> resume(IDENTITY)).hasMessageContaining("version 9");
  }

  @Test
  void theCheckpointOfAnotherRunIsRefusedWithWhatDiffers() throws IOException {
    Files.write(runs.checkpoint, fixture);

    assertThatThrownBy(() -> resume(Map.of("--rate", "0.2")))
        .hasMessageContaining("its --rate is 0.1, not 0.2");
  }

  @Test
  void aResumedRunIsToldTheTermsThatItBeganWith() {
    Checkpoints first = Checkpoints.open(runs.checkpoint, IDENTITY, false, runs);
    assertThat(first.resumedTerms()).isEmpty();
    first.bindTerms(Map.of("stem", 3, "body", 1));
    first.save(1, Map.of());

    assertThat(resume(IDENTITY).resumedTerms()).contains(Map.of("stem", 3, "body", 1));
    assertThatThrownBy(() -> resume(IDENTITY).bindTerms(Map.of("stem", 2, "body", 1)))
        .hasMessageContaining("its layer 'stem' is 3, not 2");
  }

  @Test
  void aFileFromBeforeTermsHasOneInEachLayer() throws IOException {
    Files.write(runs.checkpoint, fixture);

    assertThat(resume(IDENTITY).resumedTerms()).contains(Map.of());
    resume(IDENTITY).bindTerms(Map.of("conv", 1));
    assertThatThrownBy(() -> resume(IDENTITY).bindTerms(Map.of("conv", 2)))
        .hasMessageContaining("its layer 'conv' is 1, not 2");
  }

  @Test
  void aFileThatIsNoCheckpointIsNeverReplaced() throws IOException {
    Files.writeString(runs.checkpoint, "my notes");

    assertThatThrownBy(() -> Checkpoints.open(runs.checkpoint, IDENTITY, false, runs))
        .hasMessageContaining("not an adderc checkpoint");
  }

  @Test
  void aCheckpointIsNeverReplacedByARunThatDoesNotResumeIt() throws IOException {
    Files.write(runs.checkpoint, fixture);

    assertThatThrownBy(() -> Checkpoints.open(runs.checkpoint, IDENTITY, false, runs))
        .hasMessageContainingAll(runs.checkpoint.toString(), "TrainOptions.resume", "delete");
  }

  @Test
  void resumingBeforeTheFirstCheckpointStartsAfreshAndSaysSo() {
    assertThat(resume(IDENTITY).restore(Map.of())).isZero();
    assertThat(runs.warnings).singleElement().asString().contains("starts afresh");
  }

  private Checkpoints resume(Map<String, String> identity) {
    return Checkpoints.open(runs.checkpoint, identity, true, runs);
  }
}
