package org.adderc.gpu.run;

/** The unit in which a driver times its commands. */
public enum ProfilingClock {
  NANOSECONDS,
  /** Apple silicon's OpenCL driver counts the ticks of a 24 MHz clock, against the standard. */
  APPLE_TICKS;

  private static final double NANOS_PER_APPLE_TICK = 125.0 / 3;

  public static ProfilingClock ofOpenCl(String deviceName) {
    return deviceName.startsWith("Apple ") ? APPLE_TICKS : NANOSECONDS;
  }

  /**
   * A measurement in nanoseconds. One that would then take longer than the host waited for it was
   * in nanoseconds already, as it is from a driver that follows the standard.
   */
  public LoadedPlan.Measurement inNanos(LoadedPlan.Measurement reported, long hostNanos) {
    long total = reported.kernelNanos().stream().mapToLong(Long::longValue).sum();
    if (this == NANOSECONDS || nanos(total) > hostNanos) {
      return reported;
    }
    return new LoadedPlan.Measurement(
        reported.kernelNanos().stream().map(ProfilingClock::nanos).toList(),
        nanos(reported.toDevice()),
        nanos(reported.toHost()));
  }

  private static LoadedPlan.Copy nanos(LoadedPlan.Copy copy) {
    return new LoadedPlan.Copy(copy.bytes(), nanos(copy.nanos()));
  }

  private static long nanos(long ticks) {
    return Math.round(ticks * NANOS_PER_APPLE_TICK);
  }
}
