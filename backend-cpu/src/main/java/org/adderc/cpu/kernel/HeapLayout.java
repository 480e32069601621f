package org.adderc.cpu.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/**
 * Where this JVM puts arrays.
 *
 * @param headerBytes before the first element of a float array
 * @param alignedBytes an array of this size or more starts a cache line; 0 if all do, or none
 */
record HeapLayout(int headerBytes, long alignedBytes) {
  static final int LINE_BYTES = 64;

  private static final int USUAL_HEADER_BYTES = 16;
  private static final long G1_REGIONS = 2048;
  private static final int G1_SMALLEST_REGION = 1 << 20;
  private static final int G1_LARGEST_REGION = 32 << 20;

  static HeapLayout ofThisJvm() {
    if (option("UseG1GC").isEmpty()) {
      return assumed();
    }
    int header = isOn("UseCompressedClassPointers") ? USUAL_HEADER_BYTES : 20;
    return new HeapLayout(isOn("UseCompactObjectHeaders") ? 12 : header, findAlignedBytes());
  }

  private static long findAlignedBytes() {
    boolean allAre = number("ObjectAlignmentInBytes") >= LINE_BYTES;
    // Above half a region, an array starts a region of its own, and stays there.
    return isOn("UseG1GC") && !allAre ? number("G1HeapRegionSize") / 2 : 0;
  }

  /** HotSpot's defaults. G1 rounds its region size up to a power of two, so this is over half. */
  private static HeapLayout assumed() {
    long region = Runtime.getRuntime().maxMemory() / G1_REGIONS;
    return new HeapLayout(
        USUAL_HEADER_BYTES, Math.clamp(region, G1_SMALLEST_REGION, G1_LARGEST_REGION));
  }

  private static boolean isOn(String name) {
    return option(name).map(Boolean::parseBoolean).orElse(false);
  }

  private static long number(String name) {
    return option(name).map(Long::parseLong).orElse(0L);
  }

  /** Empty if the JVM has no such option, or no way to tell. */
  private static Optional<String> option(String name) {
    if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.ofNullable(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class))
          .map(jvm -> jvm.getVMOption(name).getValue());
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }
}
