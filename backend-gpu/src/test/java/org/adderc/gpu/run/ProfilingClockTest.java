package org.adderc.gpu.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adderc.gpu.run.LoadedPlan.Copy;
import org.adderc.gpu.run.LoadedPlan.Measurement;
import org.junit.jupiter.api.Test;

class ProfilingClockTest {
  private static final Measurement REPORTED =
      new Measurement(List.of(24_000L, 48_000L), new Copy(8, 24), new Copy(4, 3));

  @Test
  void appleSiliconCountsTwentyFourTicksToAMicrosecond() {
    assertThat(ProfilingClock.ofOpenCl("Apple M1 Pro").inNanos(REPORTED, 3_500_000))
        .isEqualTo(
            new Measurement(List.of(1_000_000L, 2_000_000L), new Copy(8, 1000), new Copy(4, 125)));
  }

  @Test
  void otherTimesAreNanosecondsAsAreThoseTooLongToBeTicks() {
    assertThat(ProfilingClock.ofOpenCl("AMD Radeon Pro 560").inNanos(REPORTED, 3_500_000))
        .isEqualTo(REPORTED);
    assertThat(ProfilingClock.ofOpenCl("Apple M1 Pro").inNanos(REPORTED, 90_000))
        .isEqualTo(REPORTED);
  }
}
